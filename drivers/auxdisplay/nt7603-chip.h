/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NT7603_CHIP_H
#define NT7603_CHIP_H

#include "nt7603-bus.h"
#include "nt7603-text.h"

/* How far the shadow can be trusted, from best to worst. */
enum nt7603_trust {
	NT7603_IN_STEP,
	NT7603_SUSPECT,		/* repair it without disturbing the glass */
	NT7603_UNKNOWN,		/* initialise it */
};

/**
 * struct nt7603_chip - a shadow of the chip's memories and registers
 * @bus: The way to the chip.
 * @trust: What the next update must do first.
 * @function: The last Function Set's font and line bits.
 * @control: The last display control instruction, or 0.
 * @address: The instruction that would leave the address counter as it is, or 0.
 * @codes: The DDRAM behind the segments.
 * @codes_known: Bit n is set if @codes[n] is valid.
 * @cgram: The CGRAM.
 * @slots_known: Bit n is set if @cgram[n] is valid.
 */
struct nt7603_chip {
	struct nt7603_bus bus;
	enum nt7603_trust trust;
	u8 function;
	u8 control;
	u8 address;
	u8 codes[NT7603_CELLS];
	u32 codes_known;
	u8 cgram[NT7603_SLOTS][NT7603_GLYPH_ROWS];
	u8 slots_known;
};

int nt7603_chip_update(struct nt7603_chip *chip, const struct nt7603_image *image);

#endif /* NT7603_CHIP_H */
