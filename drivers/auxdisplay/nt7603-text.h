/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the NT7603's glass should show. Nothing here touches the chip, locks or
 * reads a clock.
 */

#ifndef NT7603_TEXT_H
#define NT7603_TEXT_H

#include <linux/ktime.h>
#include <linux/types.h>

#include "nt7603-font.h"

/* 16 commons and 80 segments show two DDRAM lines of 16 characters. */
#define NT7603_LINES		2
#define NT7603_COLUMNS		16
#define NT7603_CELLS		(NT7603_LINES * NT7603_COLUMNS)
#define NT7603_DDRAM_SIZE	80
#define NT7603_LINE_STRIDE	0x40
#define NT7603_SLOTS		8

/*
 * How long the glass keeps its old look while the rest of a cleared screen, or
 * of a UTF-8 character, may still be on its way. This covers a script's next
 * few commands, and the liquid crystal is slower still.
 */
#define NT7603_HOLD_MS		50

/* A cell that has not been written since the screen was cleared. */
#define NT7603_CLEARED		0

enum nt7603_charset {
	NT7603_CHARSET_AUTO,
	NT7603_CHARSET_RAW,
	NT7603_CHARSET_UTF8,
};

/**
 * struct nt7603_layout - the glass
 * @width: Columns.
 * @height: Rows.
 * @split: If not 0, the single row continues on the second line from this column.
 * @tall: The glass is made for the 5x10 font.
 */
struct nt7603_layout {
	unsigned int width;
	unsigned int height;
	unsigned int split;
	bool tall;
};

/**
 * struct nt7603_mode - the switches that are not text
 * @display: The text is shown.
 * @cursor: The underline is shown.
 * @blink: The blinking block is shown.
 * @two_lines: The chip scans both lines.
 * @tall: The 5x10 font is chosen; it has effect in one-line mode only.
 * @backlight: The light is on.
 */
struct nt7603_mode {
	bool display;
	bool cursor;
	bool blink;
	bool two_lines;
	bool tall;
	bool backlight;
};

/**
 * struct nt7603_page - all that printing a character can change
 * @cells: The text, by row and column.
 * @x: Column of the next character.
 * @y: Row of the next character.
 * @at_edge: The row is full, and the cursor is shown on its last cell.
 * @scroll_due: The last row has ended; the next character scrolls first.
 * @printed: The cell left of @x holds the last character, and may take an accent.
 * @joining: The next character is part of the previous one's picture.
 */
struct nt7603_page {
	u16 cells[NT7603_LINES][NT7603_CELLS];
	unsigned int x;
	unsigned int y;
	bool at_edge;
	bool scroll_due;
	bool printed;
	bool joining;
};

/**
 * struct nt7603_slots - which CGRAM slots are lent to drawn characters
 * @ch: The character in each slot, or 0.
 * @used: The value of @clock when each slot was last on the glass.
 * @clock: Counts pictures.
 */
struct nt7603_slots {
	u16 ch[NT7603_SLOTS];
	u64 used[NT7603_SLOTS];
	u64 clock;
};

/**
 * struct nt7603_text - the screen
 * @layout: The glass.
 * @charset: How bytes are read.
 * @wrap: Text runs on to the next row.
 * @scroll: Text moves up after the last row.
 * @mode: The switches.
 * @shift: Cells that the text has slid to the left, modulo the DDRAM's size.
 * @page: The text.
 * @utf8: A character that is still incomplete.
 * @utf8.before: @page as it was before the first byte.
 * @utf8.until: When to stop showing @utf8.before.
 * @utf8.ch: The bits so far.
 * @utf8.missing: Bytes to come; 0 if no character is open.
 * @utf8.min: Lowest value of the next byte.
 * @utf8.max: Highest value of the next byte.
 * @held: What each place on the glass showed before it was cleared.
 * @held_until: When that gives way to a blank.
 * @user_rows: The user's glyphs.
 * @user_slots: Bit n is set once the user has defined glyph n.
 * @slots: The other slots.
 */
struct nt7603_text {
	struct nt7603_layout layout;
	enum nt7603_charset charset;
	bool wrap;
	bool scroll;
	struct nt7603_mode mode;
	unsigned int shift;
	struct nt7603_page page;
	struct {
		struct nt7603_page before;
		ktime_t until;
		u32 ch;
		u8 missing;
		u8 min;
		u8 max;
	} utf8;
	u16 held[NT7603_CELLS];
	ktime_t held_until[NT7603_CELLS];
	u8 user_rows[NT7603_SLOTS][NT7603_GLYPH_ROWS];
	u8 user_slots;
	struct nt7603_slots slots;
};

/**
 * struct nt7603_image - the screen in the chip's terms
 * @mode: The switches.
 * @codes: The DDRAM bytes behind the segments, first line first.
 * @cgram: The glyphs.
 * @slots: Bit n is set if slot n of @cgram is on the glass; the rest do not matter.
 * @cursor: Index into @codes of the cursor, or NT7603_CELLS if it is off the glass.
 */
struct nt7603_image {
	struct nt7603_mode mode;
	u8 codes[NT7603_CELLS];
	u8 cgram[NT7603_SLOTS][NT7603_GLYPH_ROWS];
	u8 slots;
	u8 cursor;
};

/* nt7603-text.c */
void nt7603_text_reset(struct nt7603_text *text, ktime_t now);
void nt7603_text_clear(struct nt7603_text *text, ktime_t now);
void nt7603_text_put(struct nt7603_text *text, u8 byte, ktime_t now);
void nt7603_text_settle(struct nt7603_text *text);
void nt7603_text_goto(struct nt7603_text *text, unsigned long x, unsigned long y);
void nt7603_text_newline(struct nt7603_text *text);
void nt7603_text_define(struct nt7603_text *text, const char *definition);

/* nt7603-render.c */
void nt7603_render_hold(struct nt7603_text *text, ktime_t now);
ktime_t nt7603_render(struct nt7603_text *text, ktime_t now, struct nt7603_image *image);
size_t nt7603_render_utf8(const struct nt7603_text *text, char *buf);

/* Room for nt7603_render_utf8(): three bytes a cell and a newline a row. */
#define NT7603_UTF8_SIZE	(3 * NT7603_CELLS + NT7603_LINES)

#endif /* NT7603_TEXT_H */
