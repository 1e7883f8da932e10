// SPDX-License-Identifier: GPL-2.0-only
/*
 * Supplies and static lines of uPD16710 glass.
 *
 * Section 5 of the data sheet orders VDD1, the logic inputs, then VDD2 and the
 * gamma voltages. The gate supplies go around the last two: VGL first, so that
 * every transistor is held off while the columns move, and VGH last.
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/err.h>
#include <linux/gpio/consumer.h>
#include <linux/property.h>
#include <linux/regulator/consumer.h>

#include <drm/rawlcd.h>

#include "upd16710_power.h"

/* Keeps neighbouring rails apart, on top of the ramp times that their regulators declare. */
#define RAIL_STEP_US	1000
/* A disabled rail only starts to fall; the logic supply must outlast them all. */
#define RAIL_DECAY_MS	20

static const char * const supply_names[UPD16710_SUPPLIES] = {
	[UPD16710_VDD1] = "vdd1",
	[UPD16710_VGL] = "vgl",
	[UPD16710_VDD2] = "vdd2",
	[UPD16710_GAMMA] = "gamma",
	[UPD16710_VGH] = "vgh",
};

static void rail_step(void)
{
	usleep_range(RAIL_STEP_US, RAIL_STEP_US + 100);
}

static int raise_to(struct upd16710_power *power, unsigned int level)
{
	for (; power->level < level; power->level++) {
		struct regulator *supply = power->supply[power->level];
		int ret;

		if (!supply)
			continue;

		ret = regulator_enable(supply);
		if (ret) {
			dev_err_ratelimited(power->dev, "cannot enable %s-supply: %pe\n",
					    supply_names[power->level], ERR_PTR(ret));
			return ret;
		}
		rail_step();
	}

	return 0;
}

/* Stops at a rail that stays on, because taking those below it away destroys the chips. */
static int lower_to(struct upd16710_power *power, unsigned int level)
{
	for (; power->level > level; power->level--) {
		struct regulator *supply = power->supply[power->level - 1];
		int ret;

		if (!supply)
			continue;

		ret = regulator_disable(supply);
		if (ret) {
			dev_err_ratelimited(power->dev,
					    "cannot disable %s-supply (%pe), so the supplies below it stay on\n",
					    supply_names[power->level - 1], ERR_PTR(ret));
			return ret;
		}
		rail_step();
	}

	return 0;
}

/*
 * An unpowered input stands only 0.5 V, so the line rests low whatever its
 * polarity. Where VDD1 has no switch it rests inactive.
 */
static int park_line(struct upd16710_power *power, struct gpio_desc *line)
{
	if (!line)
		return 0;

	if (power->supply[UPD16710_VDD1])
		return gpiod_direction_output_raw(line, 0);

	return gpiod_direction_output(line, 0);
}

static int get_line(struct upd16710_power *power, const char *name, struct gpio_desc **line)
{
	int ret = rawlcd_get_lines(power->dev, name, line, 0, 1);

	if (ret < 0)
		return ret;

	ret = park_line(power, *line);

	return ret ? dev_err_probe(power->dev, ret, "cannot drive %s-gpios\n", name) : 0;
}

/**
 * upd16710_power_init - claim the supplies and the static lines, all off
 * @power: zeroed state
 * @dev: the panel
 *
 * Return: 0, or an error that has been logged.
 */
int upd16710_power_init(struct upd16710_power *power, struct device *dev)
{
	unsigned int i;
	int ret;

	power->dev = dev;
	power->negative = device_property_read_bool(dev, "nec,negative");
	power->low_power = device_property_read_bool(dev, "nec,low-power");

	for (i = 0; i < UPD16710_SUPPLIES; i++) {
		ret = rawlcd_get_supply(dev, supply_names[i], &power->supply[i]);
		if (ret)
			return ret;
	}

	ret = get_line(power, "gate-enable", &power->oe) ?:
	      get_line(power, "pol2", &power->pol2) ?:
	      get_line(power, "lpc", &power->lpc);
	if (ret)
		return ret;

	if (power->low_power && !power->lpc)
		return dev_err_probe(dev, -EINVAL,
				     "nec,low-power needs lpc-gpios; an open LPC pin is high already\n");

	return 0;
}

/**
 * upd16710_logic_on - switch VDD1 on and set the static lines, with the gates off
 * @power: the state
 *
 * Return: 0, or the regulator's error.
 */
int upd16710_logic_on(struct upd16710_power *power)
{
	int ret = raise_to(power, UPD16710_VDD1 + 1);

	if (ret)
		return ret;

	gpiod_set_value_cansleep(power->oe, 0);
	gpiod_set_value_cansleep(power->pol2, power->negative);
	gpiod_set_value_cansleep(power->lpc, power->low_power);

	return 0;
}

/**
 * upd16710_drive_on - switch the supplies that drive the glass on
 * @power: the state, with the logic on
 *
 * The scan must be running, and have shifted the gate driver's random power-on
 * state out. The caller opens the gates afterwards.
 *
 * Return: 0, or a regulator's error with the drive off again.
 */
int upd16710_drive_on(struct upd16710_power *power)
{
	int ret;

	if (!power->level)
		return -EIO;

	ret = raise_to(power, UPD16710_SUPPLIES);
	if (ret)
		upd16710_cut_drive(power);

	return ret;
}

/**
 * upd16710_cut_drive - switch off all supplies but the logic's
 * @power: the state, at any level
 *
 * Return: 0, or the error of a regulator that stays on.
 */
int upd16710_cut_drive(struct upd16710_power *power)
{
	return lower_to(power, UPD16710_VDD1 + 1);
}

/**
 * upd16710_drive_off - close the gates and switch off all but the logic
 * @power: the state, at any level
 *
 * Return: 0, or the error of a regulator that stays on.
 */
int upd16710_drive_off(struct upd16710_power *power)
{
	if (!power->level)
		return 0;

	gpiod_set_value_cansleep(power->oe, 0);

	return upd16710_cut_drive(power);
}

/**
 * upd16710_logic_off - switch everything off
 * @power: the state, at any level
 *
 * The caller's own lines must be low.
 *
 * Return: 0, or the error of a regulator that stays on.
 */
int upd16710_logic_off(struct upd16710_power *power)
{
	int ret;

	if (!power->level)
		return 0;

	ret = upd16710_drive_off(power);
	if (ret)
		return ret;

	msleep(RAIL_DECAY_MS);
	park_line(power, power->oe);
	park_line(power, power->pol2);
	park_line(power, power->lpc);

	return lower_to(power, 0);
}
