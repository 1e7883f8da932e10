/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NT7603_H
#define NT7603_H

#include <linux/mutex.h>
#include <linux/workqueue.h>

#include "nt7603-chip.h"
#include "nt7603-text.h"
#include "rawlcd-charlcd.h"

struct attribute_group;
struct regulator;

/**
 * struct nt7603 - one display
 * @dev: The platform device.
 * @lcd: The core's side of it.
 * @vdd: The supply.
 * @backlight: The backlight's line, or NULL.
 * @chip_lock: Guards @chip, @powered, @lit and @failing. Taken before @text_lock.
 * @chip: What the chip holds.
 * @powered: @vdd is enabled.
 * @lit: The level of @backlight.
 * @failing: The last update failed, and the log says so.
 * @text_lock: Guards @text, @running, @repair_due and @repair_ms. Never held
 *	while the bus is busy, so the kernel's core can go on printing.
 * @text: What the glass should show.
 * @running: Changes are sent to the chip; else they wait in @text.
 * @repair_due: The next update starts with a repair.
 * @repair_ms: The time between repairs, or 0.
 * @update: Sends the changes that no writer is waiting for.
 * @repair: Sends everything again, as a write-only chip cannot report a reset.
 */
struct nt7603 {
	struct device *dev;
	struct charlcd *lcd;
	struct regulator *vdd;
	struct gpio_desc *backlight;

	struct mutex chip_lock; /* see above */
	struct nt7603_chip chip;
	bool powered;
	bool lit;
	bool failing;

	struct mutex text_lock; /* see above */
	struct nt7603_text text;
	bool running;
	bool repair_due;
	unsigned int repair_ms;

	struct delayed_work update;
	struct delayed_work repair;
};

/* nt7603-ops.c */
extern const struct charlcd_ops nt7603_ops;
extern const struct charlcd_stream_ops nt7603_stream_ops;

/* nt7603-sysfs.c */
extern const struct attribute_group *nt7603_groups[];

/* nt7603-update.c */
void nt7603_update_init(struct nt7603 *nt);
int nt7603_update(struct nt7603 *nt, bool all);
void nt7603_update_soon(struct nt7603 *nt);
void nt7603_schedule_repair(struct nt7603 *nt);
void nt7603_start(struct nt7603 *nt);
void nt7603_stop(struct nt7603 *nt, bool dark);

#endif /* NT7603_H */
