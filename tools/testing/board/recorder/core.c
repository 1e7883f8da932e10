// SPDX-License-Identifier: GPL-2.0-only
/* A GPIO controller and an SPI host that write down what their pins do. */

#include <linux/debugfs.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/platform_device.h>

#include "internal.h"

static struct dentry *recorder_debugfs;
static LIST_HEAD(recorders);
static DEFINE_MUTEX(recorders_lock);

/* In a panic the lock's holder may have been stopped for good, so go on without it. */
struct recorder_hold recorder_lock(struct recorder *rec)
{
	struct recorder_hold hold = { };

	local_irq_save(hold.flags);
	while (!raw_spin_trylock(&rec->lock)) {
		if (oops_in_progress)
			return hold;
		cpu_relax();
	}
	hold.taken = &rec->lock;
	return hold;
}

void recorder_unlock(const struct recorder_hold *hold)
{
	if (hold->taken)
		raw_spin_unlock(hold->taken);
	local_irq_restore(hold->flags);
}

/**
 * recorder_find() - look up a recorder
 * @node: its device tree node
 *
 * Return: the recorder, valid for as long as its node is, or NULL before its probe.
 */
struct recorder *recorder_find(const struct device_node *node)
{
	struct recorder *rec;

	guard(mutex)(&recorders_lock);
	list_for_each_entry(rec, &recorders, link)
		if (rec->dev->of_node == node)
			return rec;
	return NULL;
}
EXPORT_SYMBOL_GPL(recorder_find);

static void recorder_withdraw(void *data)
{
	struct recorder *rec = data;

	debugfs_remove(rec->debugfs);
	guard(mutex)(&recorders_lock);
	list_del_init(&rec->link);
}

static int recorder_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct recorder *rec;
	int ret;

	rec = devm_kzalloc(dev, sizeof(*rec), GFP_KERNEL);
	if (!rec)
		return -ENOMEM;

	rec->dev = dev;
	INIT_LIST_HEAD(&rec->link);
	raw_spin_lock_init(&rec->lock);
	mutex_init(&rec->buffer_lock);
	rec->debugfs = debugfs_create_dir(dev_name(dev), recorder_debugfs);

	ret = recorder_add_trace(rec) ?: recorder_add_gpio(rec) ?: recorder_add_spi(rec);
	if (ret) {
		recorder_withdraw(rec);
		return ret;
	}

	scoped_guard(mutex, &recorders_lock)
		list_add(&rec->link, &recorders);
	return devm_add_action_or_reset(dev, recorder_withdraw, rec);
}

static const struct of_device_id recorder_of_match[] = {
	{ .compatible = "rawlcd,recorder" },
	{ }
};
MODULE_DEVICE_TABLE(of, recorder_of_match);

static struct platform_driver recorder_driver = {
	.probe = recorder_probe,
	.driver = {
		.name = "rawlcd-recorder",
		.of_match_table = recorder_of_match,
	},
};

static int __init recorder_init(void)
{
	int ret;

	recorder_debugfs = debugfs_create_dir("rawlcd-recorder", NULL);
	ret = platform_driver_register(&recorder_driver);
	if (ret)
		debugfs_remove(recorder_debugfs);
	return ret;
}
module_init(recorder_init);

static void __exit recorder_exit(void)
{
	platform_driver_unregister(&recorder_driver);
	debugfs_remove(recorder_debugfs);
}
module_exit(recorder_exit);

MODULE_DESCRIPTION("Recording GPIO controller and SPI host for the rawlcd tests");
MODULE_LICENSE("GPL");
