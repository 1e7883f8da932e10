// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps DC off the glass: it is driven only while the scan is seen to flow.
 *
 * A timer notices a stall and blanks at once, if the blanking line allows that
 * in interrupt context. A thread does everything that sleeps.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/math64.h>
#include <linux/panic_notifier.h>
#include <linux/pinbus.h>
#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

#include "rawlcd_internal.h"

/**
 * enum rawlcd_flow - what is known of the scan
 * @RAWLCD_STOPPED: it has stopped or failed
 * @RAWLCD_STARTING: it runs, but no whole frame has been played
 * @RAWLCD_FLOWING: the glass may be driven
 */
enum rawlcd_flow {
	RAWLCD_STOPPED,
	RAWLCD_STARTING,
	RAWLCD_FLOWING,
};

/* In &rawlcd_guard.fault; bus errors are negative. */
#define FAULT_STALL	1

static bool rawlcd_guard_can_blank_atomically(const struct rawlcd_panel *panel)
{
	return panel->blank_gpio && !gpiod_cansleep(panel->blank_gpio);
}

static void rawlcd_guard_blank_atomically(struct rawlcd *lcd)
{
	struct rawlcd_panel *panel = lcd->panel;

	if (READ_ONCE(lcd->guard.lit) && rawlcd_guard_can_blank_atomically(panel))
		gpiod_set_value(panel->blank_gpio, panel->blank_value);
}

static bool rawlcd_guard_may_drive(struct rawlcd_guard *guard)
{
	return READ_ONCE(guard->wanted) && atomic_read(&guard->state) == RAWLCD_FLOWING;
}

void rawlcd_guard_report(struct rawlcd *lcd, const char *what, int error)
{
	atomic_inc(&lcd->guard.errors);
	dev_err_ratelimited(lcd->panel->dev, "%s: %pe; the glass stays blank until that ends\n",
			    what, ERR_PTR(error));
}

static void rawlcd_guard_darken(struct rawlcd *lcd)
{
	struct rawlcd_guard *guard = &lcd->guard;
	struct rawlcd_panel *panel = lcd->panel;

	if (guard->lit && panel->blank_gpio)
		gpiod_set_value_cansleep(panel->blank_gpio, panel->blank_value);
	WRITE_ONCE(guard->lit, false);

	if (guard->driven)
		panel->funcs->drive_off(panel);
	guard->driven = false;

	backlight_disable(panel->backlight);
}

static void rawlcd_guard_light(struct rawlcd *lcd)
{
	struct rawlcd_guard *guard = &lcd->guard;
	struct rawlcd_panel *panel = lcd->panel;
	int ret;

	ret = guard->driven ? 0 : panel->funcs->drive_on(panel);
	if (ret) {
		rawlcd_guard_report(lcd, "cannot switch the drive supply on", ret);
		kthread_queue_delayed_work(guard->worker, &guard->retry, HZ / 2);
		return;
	}
	guard->driven = true;

	/* Any change of state queues this work again. */
	if (!rawlcd_guard_may_drive(guard))
		return;

	WRITE_ONCE(guard->lit, true);
	if (panel->blank_gpio)
		gpiod_set_value_cansleep(panel->blank_gpio, !panel->blank_value);
	backlight_enable(panel->backlight);
}

static void rawlcd_guard_work(struct kthread_work *work)
{
	struct rawlcd *lcd = container_of(work, struct rawlcd, guard.work);
	int fault = atomic_xchg(&lcd->guard.fault, 0);

	if (rawlcd_guard_may_drive(&lcd->guard))
		rawlcd_guard_light(lcd);
	else
		rawlcd_guard_darken(lcd);

	/* Last, because a console can be slow. */
	if (fault == FAULT_STALL)
		dev_err_ratelimited(lcd->panel->dev,
				    "the scan stalled; the glass stays blank until it flows again\n");
	else if (fault)
		rawlcd_guard_report(lcd, "the bus failed", fault);
}

static void rawlcd_guard_retry(struct kthread_work *work)
{
	struct rawlcd_guard *guard = container_of(work, struct rawlcd_guard, retry.work);

	kthread_queue_work(guard->worker, &guard->work);
}

/* Safe in any context. */
void rawlcd_guard_trip(struct rawlcd *lcd, int fault)
{
	struct rawlcd_guard *guard = &lcd->guard;

	if (atomic_xchg(&guard->state, RAWLCD_STOPPED) == RAWLCD_STOPPED)
		return;

	/* With PREEMPT_RT, a GPIO driver's spinlock may sleep. */
	if (!IS_ENABLED(CONFIG_PREEMPT_RT))
		rawlcd_guard_blank_atomically(lcd);

	if (fault == FAULT_STALL)
		atomic_inc(&guard->stalls);
	atomic_set(&guard->fault, fault);
	kthread_queue_work(guard->worker, &guard->work);
}

bool rawlcd_guard_tripped(struct rawlcd *lcd)
{
	return atomic_read(&lcd->guard.state) == RAWLCD_STOPPED;
}

static enum hrtimer_restart rawlcd_guard_watchdog(struct hrtimer *timer)
{
	struct rawlcd *lcd = container_of(timer, struct rawlcd, guard.watchdog);
	ktime_t deadline = max(pinbus_player_progress(lcd->panel->player), lcd->guard.since);

	deadline = ktime_add_ns(deadline, lcd->plan.watchdog_ns);
	if (ktime_before(ktime_get(), deadline)) {
		hrtimer_set_expires(timer, deadline);
		return HRTIMER_RESTART;
	}

	rawlcd_guard_trip(lcd, FAULT_STALL);

	return HRTIMER_NORESTART;
}

/* The scan is about to start. */
void rawlcd_guard_watch(struct rawlcd *lcd)
{
	struct rawlcd_guard *guard = &lcd->guard;

	hrtimer_cancel(&guard->watchdog);
	guard->since = ktime_get();
	atomic_set(&guard->state, RAWLCD_STARTING);
	hrtimer_start(&guard->watchdog, ktime_add_ns(guard->since, lcd->plan.watchdog_ns),
		      HRTIMER_MODE_ABS_HARD);
}

/* A whole frame has been played. */
void rawlcd_guard_confirm(struct rawlcd *lcd)
{
	struct rawlcd_guard *guard = &lcd->guard;

	if (atomic_cmpxchg(&guard->state, RAWLCD_STARTING, RAWLCD_FLOWING) == RAWLCD_STARTING)
		kthread_queue_work(guard->worker, &guard->work);
}

/* The scan is about to stop, with the drive already off. */
void rawlcd_guard_rest(struct rawlcd *lcd)
{
	atomic_set(&lcd->guard.state, RAWLCD_STOPPED);
	hrtimer_cancel(&lcd->guard.watchdog);
}

/* Without @wanted, this returns when the glass is blank and the drive is off. */
void rawlcd_guard_want(struct rawlcd *lcd, bool wanted)
{
	struct rawlcd_guard *guard = &lcd->guard;

	WRITE_ONCE(guard->wanted, wanted);
	if (wanted)
		return;

	kthread_queue_work(guard->worker, &guard->work);
	kthread_flush_work(&guard->work);
	kthread_cancel_delayed_work_sync(&guard->retry);
}

static int rawlcd_guard_panic(struct notifier_block *block, unsigned long event, void *message)
{
	rawlcd_guard_blank_atomically(container_of(block, struct rawlcd, guard.panic));

	return NOTIFY_DONE;
}

static void rawlcd_guard_release(void *data)
{
	struct rawlcd_guard *guard = data;

	atomic_notifier_chain_unregister(&panic_notifier_list, &guard->panic);
	kthread_destroy_worker(guard->worker);
}

static void rawlcd_guard_check_wiring(struct rawlcd *lcd)
{
	struct rawlcd_panel *panel = lcd->panel;

	if (!rawlcd_guard_can_blank_atomically(panel))
		dev_warn(panel->dev,
			 "%s is %s, so a panic or a stuck bus can leave DC on the glass; wire it to a GPIO of the SoC, or add a hardware watchdog\n",
			 panel->blank_name, panel->blank_gpio ? "on a line that sleeps" : "absent");

	if (lcd->plan.watchdog_ns > RAWLCD_WATCHDOG_NS)
		dev_warn(panel->dev,
			 "this bus is so slow that a stall takes %llu ms to notice; use a faster one, or add a hardware watchdog\n",
			 div_u64(lcd->plan.watchdog_ns, NSEC_PER_MSEC));
}

int rawlcd_guard_init(struct rawlcd *lcd)
{
	/* Only the deadline class gets past a real-time task that starves the scan. */
	const struct sched_attr attr = {
		.size = sizeof(attr),
		.sched_policy = SCHED_DEADLINE,
		.sched_runtime = 800 * NSEC_PER_USEC,
		.sched_deadline = 8 * NSEC_PER_MSEC,
		.sched_period = 8 * NSEC_PER_MSEC,
	};
	struct rawlcd_guard *guard = &lcd->guard;
	struct device *dev = lcd->panel->dev;

	kthread_init_work(&guard->work, rawlcd_guard_work);
	kthread_init_delayed_work(&guard->retry, rawlcd_guard_retry);
	hrtimer_setup(&guard->watchdog, rawlcd_guard_watchdog, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS_HARD);

	guard->worker = kthread_run_worker(0, "lcdguard/%s", dev_name(dev));
	if (IS_ERR(guard->worker))
		return PTR_ERR(guard->worker);

	if (sched_setattr_nocheck(guard->worker->task, &attr)) {
		dev_warn(dev, "no deadline bandwidth left; a real-time task can keep the drive on\n");
		sched_set_fifo(guard->worker->task);
	}

	/* Ahead of the notifiers that take long or never return. */
	guard->panic.notifier_call = rawlcd_guard_panic;
	guard->panic.priority = INT_MAX;
	atomic_notifier_chain_register(&panic_notifier_list, &guard->panic);

	rawlcd_guard_check_wiring(lcd);

	return devm_add_action_or_reset(dev, rawlcd_guard_release, guard);
}
