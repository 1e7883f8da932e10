// SPDX-License-Identifier: GPL-2.0-only
/*
 * The supplies of STN glass. V0 without VDD destroys the chips (section 7).
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/regulator/consumer.h>

#include "nt7703.h"

/* The sheets give no figures. These let the bias ladder's capacitors follow. */
#define VDD_SETTLE_US	1000
#define V0_SETTLE_US	20000

/* A regulator that fails to go off stays counted, and must not be enabled twice. */
static int nt7703_switch(struct nt7703_supply *supply, bool on)
{
	int ret = 0;

	if (supply->regulator && supply->on != on)
		ret = on ? regulator_enable(supply->regulator) :
			   regulator_disable(supply->regulator);
	if (!ret)
		supply->on = on;

	return ret;
}

int nt7703_logic_on(struct rawlcd_panel *panel)
{
	struct nt7703 *nt = to_nt7703(panel);
	int ret;

	ret = nt7703_switch(&nt->vdd, true);
	if (ret)
		return ret;

	fsleep(VDD_SETTLE_US);
	gpiod_set_value_cansleep(nt->md, nt->md_value);

	return 0;
}

void nt7703_logic_off(struct rawlcd_panel *panel)
{
	struct nt7703 *nt = to_nt7703(panel);
	int ret;

	ret = nt7703_switch(&nt->v0, false);
	if (ret) {
		dev_err_ratelimited(panel->dev,
				    "cannot disable v0-supply (%pe), so vdd-supply stays on\n",
				    ERR_PTR(ret));
		return;
	}

	fsleep(V0_SETTLE_US);
	gpiod_set_value_cansleep(nt->md, 0);

	/* V0 may be always on, or shared. */
	if (!nt->v0.regulator || regulator_is_enabled(nt->v0.regulator) <= 0)
		nt7703_switch(&nt->vdd, false);
}

int nt7703_drive_on(struct rawlcd_panel *panel)
{
	int ret = nt7703_switch(&to_nt7703(panel)->v0, true);

	if (!ret)
		fsleep(V0_SETTLE_US);

	return ret;
}

int nt7703_drive_off(struct rawlcd_panel *panel)
{
	return nt7703_switch(&to_nt7703(panel)->v0, false);
}

static void nt7703_power_release(void *data)
{
	struct nt7703 *nt = data;

	if (!nt7703_switch(&nt->v0, false))
		nt7703_switch(&nt->vdd, false);
}

int nt7703_power_init(struct nt7703 *nt)
{
	struct device *dev = nt->panel.dev;

	return rawlcd_get_supply(dev, "vdd", &nt->vdd.regulator) ?:
	       rawlcd_get_supply(dev, "v0", &nt->v0.regulator) ?:
	       devm_add_action_or_reset(dev, nt7703_power_release, nt);
}
