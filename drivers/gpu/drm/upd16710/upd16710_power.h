/* SPDX-License-Identifier: GPL-2.0-only */
/* Supplies and static lines of uPD16710 glass. */

#ifndef UPD16710_POWER_H
#define UPD16710_POWER_H

#include <linux/types.h>

struct device;
struct gpio_desc;
struct regulator;

/* In the order in which they come on. */
enum upd16710_supply {
	UPD16710_VDD1,
	UPD16710_VGL,
	UPD16710_VDD2,
	UPD16710_GAMMA,
	UPD16710_VGH,
	UPD16710_SUPPLIES
};

/**
 * struct upd16710_power - the power state; callers serialise its use
 * @dev: the panel
 * @supply: the regulators, NULL where the board has no switch
 * @level: how many of @supply are on
 * @oe: the gate driver's output enable, or NULL
 * @pol2: the data inversion input, or NULL
 * @lpc: the low-power input, or NULL
 * @negative: the glass needs inverted data
 * @low_power: the level for @lpc
 */
struct upd16710_power {
	struct device *dev;
	struct regulator *supply[UPD16710_SUPPLIES];
	unsigned int level;
	struct gpio_desc *oe;
	struct gpio_desc *pol2;
	struct gpio_desc *lpc;
	bool negative;
	bool low_power;
};

int upd16710_power_init(struct upd16710_power *power, struct device *dev);
int upd16710_logic_on(struct upd16710_power *power);
int upd16710_drive_on(struct upd16710_power *power);
int upd16710_cut_drive(struct upd16710_power *power);
int upd16710_drive_off(struct upd16710_power *power);
int upd16710_logic_off(struct upd16710_power *power);

#endif
