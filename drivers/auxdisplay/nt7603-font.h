/* SPDX-License-Identifier: GPL-2.0-only */

#ifndef NT7603_FONT_H
#define NT7603_FONT_H

#include <linux/types.h>

#define NT7603_GLYPH_ROWS	8

/*
 * A cell holds either a code point that nt7603_font_draw() can draw, or one of
 * the chip's own codes, in the range that the Linux console keeps for direct
 * access to a font.
 */
#define NT7603_CODE(code)	(0xf000 | (code))

static inline bool nt7603_is_code(u32 cell)
{
	return cell >> 8 == NT7603_CODE(0) >> 8;
}

unsigned int nt7603_font_cells(u32 ch, u16 cells[2]);
bool nt7603_font_is_accent(u32 ch);
u16 nt7603_font_add_accent(u16 cell, u32 accent);
bool nt7603_font_draw(u32 ch, u8 rows[NT7603_GLYPH_ROWS]);
u8 nt7603_font_fallback(u32 ch);
u16 nt7603_font_unicode(u8 code);

#endif /* NT7603_FONT_H */
