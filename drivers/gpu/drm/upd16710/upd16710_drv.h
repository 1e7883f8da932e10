/* SPDX-License-Identifier: GPL-2.0-only */
/* The two ways to drive uPD16710 glass. */

#ifndef UPD16710_DRV_H
#define UPD16710_DRV_H

struct device;
struct upd16710_glass;

int upd16710_scan_probe(struct device *dev, const struct upd16710_glass *glass);
int upd16710_rgb_probe(struct device *dev, const struct upd16710_glass *glass);
void upd16710_rgb_shutdown(struct device *dev);

#endif
