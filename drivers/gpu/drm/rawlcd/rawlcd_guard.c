// SPDX-License-Identifier: GPL-2.0-only
/*
 * Keeps DC off the glass: it is driven only while the scan is seen to flow.
 *
 * A timer notices a stall and blanks at once, if the blanking line allows that
 * in interrupt context. A thread does everything that sleeps.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/math64.h>
#include <linux/pinbus.h>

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

/* How long, after a fault, the supplies wait for a blanking line that sleeps. */
#define BLANK_PATIENCE_MS	3
#define RETRY_JIFFIES		(HZ / 10)

/* PREEMPT_RT would run a plain timer in a thread, which can be starved. */
#define WATCHDOG_MODE	(IS_ENABLED(CONFIG_PREEMPT_RT) ? HRTIMER_MODE_ABS_HARD : HRTIMER_MODE_ABS)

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

static void rawlcd_guard_supply_failed(struct rawlcd *lcd, const char *what, int error)
{
	rawlcd_guard_report(lcd, what, error);
	kthread_queue_delayed_work(lcd->guard.worker, &lcd->guard.retry, RETRY_JIFFIES);
}

static void rawlcd_guard_darken(struct rawlcd *lcd)
{
	struct rawlcd_guard *guard = &lcd->guard;
	int ret, patience = BLANK_PATIENCE_MS;

	/* While the scan flows there is no hurry, and the order can be kept. */
	rawlcd_blank_set(lcd, false);
	while (!rawlcd_blank_settled(lcd) && patience) {
		patience -= rawlcd_guard_tripped(lcd);
		usleep_range(1000, 1100);
	}

	ret = guard->undriven ? 0 : lcd->panel->funcs->drive_off(lcd->panel);
	WRITE_ONCE(guard->driven, false);
	guard->undriven = !ret;
	if (ret)
		rawlcd_guard_supply_failed(lcd, "cannot switch the drive supply off", ret);
}

static void rawlcd_guard_light(struct rawlcd *lcd)
{
	struct rawlcd_guard *guard = &lcd->guard;
	int ret;

	ret = guard->driven ? 0 : lcd->panel->funcs->drive_on(lcd->panel);
	WRITE_ONCE(guard->driven, !ret);
	guard->undriven = false;

	/* Any change of state from here on queues this work again. */
	if (ret)
		rawlcd_guard_supply_failed(lcd, "cannot switch the drive supply on", ret);
	else if (rawlcd_guard_may_drive(guard))
		rawlcd_blank_set(lcd, true);
}

static void rawlcd_guard_update(struct rawlcd *lcd)
{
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

static void rawlcd_guard_work(struct kthread_work *work)
{
	rawlcd_guard_update(container_of(work, struct rawlcd, guard.work));
}

static void rawlcd_guard_retry(struct kthread_work *work)
{
	rawlcd_guard_update(container_of(work, struct rawlcd, guard.retry.work));
}

/* Safe in any context. */
void rawlcd_guard_trip(struct rawlcd *lcd, int fault)
{
	struct rawlcd_guard *guard = &lcd->guard;

	if (atomic_xchg(&guard->state, RAWLCD_STOPPED) == RAWLCD_STOPPED)
		return;

	/* With PREEMPT_RT, a GPIO driver's spinlock may sleep. */
	if (!IS_ENABLED(CONFIG_PREEMPT_RT))
		rawlcd_blank_now(lcd);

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
	struct pinbus_player *player = lcd->panel->player;
	ktime_t deadline = max(pinbus_player_progress(player), lcd->guard.since);

	deadline = ktime_add_ns(deadline, max(lcd->plan.watchdog_ns,
					      pinbus_player_line_ns(player) * 5ULL / 4));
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
		      WATCHDOG_MODE);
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
	kthread_flush_work(&lcd->guard.work);
	kthread_cancel_delayed_work_sync(&lcd->guard.retry);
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
	if (lcd->blank.worker)
		kthread_flush_worker(lcd->blank.worker);
}

int rawlcd_guard_init(struct rawlcd *lcd)
{
	struct rawlcd_guard *guard = &lcd->guard;
	struct device *dev = lcd->panel->dev;

	guard->undriven = true;
	kthread_init_work(&guard->work, rawlcd_guard_work);
	kthread_init_delayed_work(&guard->retry, rawlcd_guard_retry);
	hrtimer_setup(&guard->watchdog, rawlcd_guard_watchdog, CLOCK_MONOTONIC, WATCHDOG_MODE);

	if (lcd->plan.watchdog_ns > RAWLCD_WATCHDOG_NS)
		dev_warn(dev,
			 "this bus is so slow that a stall takes %llu ms to notice; use a faster one, or add a hardware watchdog\n",
			 div_u64(lcd->plan.watchdog_ns, NSEC_PER_MSEC));

	guard->worker = devm_rawlcd_urgent_worker(dev, "lcdguard");

	return PTR_ERR_OR_ZERO(guard->worker);
}
