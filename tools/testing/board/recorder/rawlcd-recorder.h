/* SPDX-License-Identifier: GPL-2.0-only */
/* What other test modules may ask of a recorder. */
#ifndef RAWLCD_RECORDER_H
#define RAWLCD_RECORDER_H

#include <linux/types.h>

struct device_node;
struct recorder;

/**
 * struct recorder_watcher - a chip on a recorder's lines
 * @update: called after every write and before every read, with interrupts
 *	off. It gets the trace time, the lines' levels and the mask of those
 *	that are outputs, and returns the levels of the inputs.
 */
struct recorder_watcher {
	u64 (*update)(struct recorder_watcher *watcher, u64 ns, u64 levels, u64 outputs);
};

struct recorder *recorder_find(const struct device_node *node);
void recorder_watch(struct recorder *rec, struct recorder_watcher *watcher);
const void *recorder_stop(struct recorder *rec, size_t *size);

#endif
