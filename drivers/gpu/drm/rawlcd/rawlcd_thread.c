// SPDX-License-Identifier: GPL-2.0-only
/*
 * Threads that live as long as a panel is bound.
 */

#include <linux/device.h>
#include <linux/sched.h>
#include <uapi/linux/sched/types.h>

#include "rawlcd_internal.h"

static void rawlcd_worker_destroy(void *worker)
{
	kthread_destroy_worker(worker);
}

struct kthread_worker *devm_rawlcd_worker(struct device *dev, const char *name)
{
	struct kthread_worker *worker = kthread_run_worker(0, "%s/%s", name, dev_name(dev));
	int ret;

	if (IS_ERR(worker))
		return worker;

	ret = devm_add_action_or_reset(dev, rawlcd_worker_destroy, worker);

	return ret ? ERR_PTR(ret) : worker;
}

/* Only the deadline class gets past a real-time task that starves the scan. */
struct kthread_worker *devm_rawlcd_urgent_worker(struct device *dev, const char *name)
{
	const struct sched_attr attr = {
		.size = sizeof(attr),
		.sched_policy = SCHED_DEADLINE,
		.sched_runtime = 800 * NSEC_PER_USEC,
		.sched_deadline = 8 * NSEC_PER_MSEC,
		.sched_period = 8 * NSEC_PER_MSEC,
	};
	struct kthread_worker *worker = devm_rawlcd_worker(dev, name);

	if (!IS_ERR(worker) && sched_setattr_nocheck(worker->task, &attr)) {
		dev_warn(dev, "no deadline bandwidth left; a real-time task can keep the drive on\n");
		sched_set_fifo(worker->task);
	}

	return worker;
}
