// SPDX-License-Identifier: GPL-2.0-only
/*
 * When the NT7603 is written to: after a change, when a hold runs out, and at
 * intervals to repair it.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/jiffies.h>

#include "nt7603.h"

/* Two tries within 5 s: the first may come while the chip is still in reset. */
#define DEFAULT_REPAIR_MS	2000
#define RETRY_MS		1000

static void nt7603_schedule(struct nt7603 *nt, struct delayed_work *work, unsigned long delay)
{
	lockdep_assert_held(&nt->text_lock);

	if (nt->running)
		mod_delayed_work(system_freezable_wq, work, delay);
}

/**
 * nt7603_update_soon() - have a change sent in the background
 * @nt: The display, with its text_lock held.
 */
void nt7603_update_soon(struct nt7603 *nt)
{
	nt7603_schedule(nt, &nt->update, 0);
}

/**
 * nt7603_schedule_repair() - start the repair interval afresh
 * @nt: The display, with its text_lock held.
 */
void nt7603_schedule_repair(struct nt7603 *nt)
{
	if (nt->repair_ms)
		nt7603_schedule(nt, &nt->repair, msecs_to_jiffies(nt->repair_ms));
	else
		cancel_delayed_work(&nt->repair);
}

static int nt7603_send(struct nt7603 *nt, const struct nt7603_image *image)
{
	int ret = nt7603_chip_update(&nt->chip, image);

	if (nt->lit != image->mode.backlight || nt->failing) {
		nt->lit = image->mode.backlight;
		gpiod_set_value_cansleep(nt->backlight, nt->lit);
	}

	if (ret && !nt->failing)
		dev_err_ratelimited(nt->dev, "cannot write to the display: %pe\n", ERR_PTR(ret));
	nt->failing = ret;

	return ret;
}

/**
 * nt7603_update() - send the screen's changes and wait for that
 * @nt: The display.
 * @all: Hold nothing back.
 *
 * Return: 0, or the bus's error; the changes are then tried again by themselves.
 */
int nt7603_update(struct nt7603 *nt, bool all)
{
	struct nt7603_image image;
	ktime_t now, next;
	int ret;

	guard(mutex)(&nt->chip_lock);

	scoped_guard(mutex, &nt->text_lock) {
		if (!nt->running)
			return 0;

		now = ktime_get();
		next = nt7603_render(&nt->text, all ? KTIME_MAX : now, &image);
		if (next != KTIME_MAX)
			nt7603_schedule(nt, &nt->update,
					usecs_to_jiffies(ktime_us_delta(next, now) + 1));

		if (nt->repair_due && nt->chip.trust == NT7603_IN_STEP)
			nt->chip.trust = NT7603_SUSPECT;
		nt->repair_due = false;
	}

	ret = nt7603_send(nt, &image);
	/* A hold or a new change may already have asked for an earlier try. */
	if (ret)
		queue_delayed_work(system_freezable_wq, &nt->update, msecs_to_jiffies(RETRY_MS));

	return ret;
}

static void nt7603_update_work(struct work_struct *work)
{
	nt7603_update(container_of(work, struct nt7603, update.work), false);
}

static void nt7603_repair_work(struct work_struct *work)
{
	struct nt7603 *nt = container_of(work, struct nt7603, repair.work);

	scoped_guard(mutex, &nt->text_lock)
		nt->repair_due = true;
	nt7603_update(nt, false);

	/* Counted from the end, so that a slow bus is never kept busy. */
	scoped_guard(mutex, &nt->text_lock)
		nt7603_schedule_repair(nt);
}

void nt7603_update_init(struct nt7603 *nt)
{
	mutex_init(&nt->chip_lock);
	mutex_init(&nt->text_lock);
	INIT_DELAYED_WORK(&nt->update, nt7603_update_work);
	INIT_DELAYED_WORK(&nt->repair, nt7603_repair_work);
	nt->repair_ms = DEFAULT_REPAIR_MS;
}

/**
 * nt7603_start() - let updates reach the chip
 * @nt: The display, powered.
 */
void nt7603_start(struct nt7603 *nt)
{
	guard(mutex)(&nt->text_lock);

	nt->running = true;
	nt7603_schedule_repair(nt);
}

/**
 * nt7603_stop() - send the last text, then leave the bus alone
 * @nt: The display.
 * @dark: Switch the glass and the backlight off, until the next start.
 */
void nt7603_stop(struct nt7603 *nt, bool dark)
{
	struct nt7603_image image;
	bool was_running;

	mutex_lock(&nt->chip_lock);
	scoped_guard(mutex, &nt->text_lock) {
		was_running = nt->running;
		nt->running = false;
		nt7603_render(&nt->text, KTIME_MAX, &image);
	}
	if (was_running) {
		image.mode.display &= !dark;
		image.mode.backlight &= !dark;
		nt7603_send(nt, &image);
		nt7603_bus_park(&nt->chip.bus);
	}
	mutex_unlock(&nt->chip_lock);

	cancel_delayed_work_sync(&nt->update);
	cancel_delayed_work_sync(&nt->repair);
}
