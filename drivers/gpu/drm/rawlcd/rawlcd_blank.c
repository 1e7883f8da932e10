// SPDX-License-Identifier: GPL-2.0-only
/*
 * The blanking line and the backlight. Either may sleep for long, or for ever on
 * a stuck bus, so neither is switched by the thread that must cut the supplies.
 */

#include <linux/backlight.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/panic_notifier.h>

#include "rawlcd_internal.h"

static void rawlcd_blank_line_work(struct kthread_work *work)
{
	struct rawlcd *lcd = container_of(work, struct rawlcd, blank.line_work);
	/* Pairs with rawlcd_blank_set(): @lit is no older than this count. */
	unsigned int asked = smp_load_acquire(&lcd->blank.asked);
	struct rawlcd_panel *panel = lcd->panel;

	gpiod_set_value_cansleep(panel->blank_gpio, panel->blank_value ^ READ_ONCE(lcd->blank.lit));
	WRITE_ONCE(lcd->blank.done, asked);
}

static void rawlcd_blank_backlight_work(struct work_struct *work)
{
	struct rawlcd *lcd = container_of(work, struct rawlcd, blank.backlight_work);

	if (READ_ONCE(lcd->blank.lit) && !READ_ONCE(lcd->blank.dimmed))
		backlight_enable(lcd->panel->backlight);
	else
		backlight_disable(lcd->panel->backlight);
}

/* For the guard's thread. It does not sleep; see rawlcd_blank_settled(). */
void rawlcd_blank_set(struct rawlcd *lcd, bool lit)
{
	struct rawlcd_blank *blank = &lcd->blank;
	struct rawlcd_panel *panel = lcd->panel;

	/* The logic supply may be off by now. */
	if (!lit && !blank->lit)
		return;

	WRITE_ONCE(blank->lit, lit);
	if (blank->worker) {
		/* Pairs with rawlcd_blank_line_work(). */
		smp_store_release(&blank->asked, blank->asked + 1);
		kthread_queue_work(blank->worker, &blank->line_work);
	} else {
		gpiod_set_value(panel->blank_gpio, panel->blank_value ^ lit);
	}

	if (panel->backlight)
		schedule_work(&blank->backlight_work);
}

bool rawlcd_blank_settled(struct rawlcd *lcd)
{
	return READ_ONCE(lcd->blank.done) == lcd->blank.asked;
}

/* Blanks from any context, if the line allows that. */
void rawlcd_blank_now(struct rawlcd *lcd)
{
	if (READ_ONCE(lcd->blank.lit) && !lcd->blank.worker)
		gpiod_set_value(lcd->panel->blank_gpio, lcd->panel->blank_value);
}

/* Turns the backlight off and keeps it so, or lets it follow the picture again. */
void rawlcd_blank_dim(struct rawlcd *lcd, bool dimmed)
{
	WRITE_ONCE(lcd->blank.dimmed, dimmed);
	if (!dimmed || !lcd->panel->backlight)
		return;

	schedule_work(&lcd->blank.backlight_work);
	flush_work(&lcd->blank.backlight_work);
}

static int rawlcd_blank_panic(struct notifier_block *block, unsigned long event, void *message)
{
	rawlcd_blank_now(container_of(block, struct rawlcd, blank.panic));

	return NOTIFY_DONE;
}

static void rawlcd_blank_release(void *data)
{
	struct rawlcd_blank *blank = data;

	atomic_notifier_chain_unregister(&panic_notifier_list, &blank->panic);
	cancel_work_sync(&blank->backlight_work);
}

int rawlcd_blank_init(struct rawlcd *lcd)
{
	struct rawlcd_blank *blank = &lcd->blank;
	struct rawlcd_panel *panel = lcd->panel;

	kthread_init_work(&blank->line_work, rawlcd_blank_line_work);
	INIT_WORK(&blank->backlight_work, rawlcd_blank_backlight_work);
	rawlcd_blank_dim(lcd, true);

	if (gpiod_cansleep(panel->blank_gpio)) {
		blank->worker = devm_rawlcd_urgent_worker(panel->dev, "lcdblank");
		if (IS_ERR(blank->worker))
			return PTR_ERR(blank->worker);
	}

	if (blank->worker || !panel->blank_gpio)
		dev_warn(panel->dev,
			 "%s is %s, so a panic or a stuck bus can leave DC on the glass; wire it to a GPIO of the SoC, or add a hardware watchdog\n",
			 panel->blank_name, blank->worker ? "on a line that sleeps" : "absent");

	/* Ahead of the notifiers that take long or never return. */
	blank->panic.notifier_call = rawlcd_blank_panic;
	blank->panic.priority = INT_MAX;
	atomic_notifier_chain_register(&panic_notifier_list, &blank->panic);

	return devm_add_action_or_reset(panel->dev, rawlcd_blank_release, blank);
}
