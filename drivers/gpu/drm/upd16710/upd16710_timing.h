/* SPDX-License-Identifier: GPL-2.0-only */
/* Time limits of uPD16710 glass, and the lines that satisfy them. */

#ifndef UPD16710_TIMING_H
#define UPD16710_TIMING_H

#include <linux/types.h>

struct videomode;

/* Data sheet, section 11 */
#define UPD16710_MAX_CLK_HZ		45000000
#define UPD16710_HALF_CLK_NS		11
#define UPD16710_STB_NS			1000
#define UPD16710_STB_STH_NS		60
#define UPD16710_LAST_DATA_CLOCKS	2
#define UPD16710_SETTLE_NS		15000

#define UPD16710_MAX_SIZE		4096
#define UPD16710_MAX_TIME_NS		100000

/**
 * struct upd16710_glass - what the gate driver and the glass ask for, in ns
 * @ckv_pulse: shortest high time, and low time, of CKV
 * @stv_setup: STV steady before CKV rises
 * @stv_hold: STV steady after CKV rises
 * @gate_off: from the rise of CKV until the previous gate is off
 * @settle: from the fall of STB until the gate may close
 */
struct upd16710_glass {
	u32 ckv_pulse;
	u32 stv_setup;
	u32 stv_hold;
	u32 gate_off;
	u32 settle;
};

/**
 * struct upd16710_trailer - the words that follow a scanned row and its two clocks
 * @lead: with STB and CKV low
 * @latch: with both high
 * @gap: with both low again
 */
struct upd16710_trailer {
	unsigned int lead;
	unsigned int latch;
	unsigned int gap;
};

void upd16710_plan_trailer(struct upd16710_trailer *trailer, const struct upd16710_glass *glass,
			   u32 word_ns, u64 load_ns);
int upd16710_check_video(const struct videomode *vm, const struct upd16710_glass *glass,
			 char *why, size_t size);

#endif
