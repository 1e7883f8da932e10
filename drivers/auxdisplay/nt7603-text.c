// SPDX-License-Identifier: GPL-2.0-only
/*
 * Editing the NT7603's screen: bytes and UTF-8 in, cells out.
 */

#include <linux/bits.h>
#include <linux/hex.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "nt7603-text.h"

#define ZERO_WIDTH_JOINER	0x200d

/**
 * nt7603_text_settle() - take the bytes of an open UTF-8 character as ROM codes
 * @text: The screen.
 */
void nt7603_text_settle(struct nt7603_text *text)
{
	text->utf8.missing = 0;
}

/**
 * nt7603_text_goto() - move the cursor
 * @text: The screen.
 * @x: Any column.
 * @y: Any row. Characters printed off the glass are dropped.
 */
void nt7603_text_goto(struct nt7603_text *text, unsigned long x, unsigned long y)
{
	struct nt7603_page *page = &text->page;

	nt7603_text_settle(text);
	page->x = min_t(unsigned long, x, U16_MAX);
	page->y = min_t(unsigned long, y, U16_MAX);
	page->at_edge = false;
	page->scroll_due = false;
	page->printed = false;
	page->joining = false;
}

void nt7603_text_clear(struct nt7603_text *text, ktime_t now)
{
	nt7603_render_hold(text, now);
	memset16(&text->page.cells[0][0], NT7603_CLEARED, NT7603_LINES * NT7603_CELLS);
	text->shift = 0;
	nt7603_text_goto(text, 0, 0);
}

/**
 * nt7603_text_reset() - return to the state that the kernel's hd44780 starts in
 * @text: The screen, with its layout set. The user's glyphs stay.
 * @now: The time.
 */
void nt7603_text_reset(struct nt7603_text *text, ktime_t now)
{
	nt7603_text_clear(text, now);
	text->mode.display = true;
	text->mode.cursor = true;
	text->mode.blink = true;
	text->mode.two_lines = text->layout.height > 1 || text->layout.split;
	text->mode.tall = text->layout.tall;
}

static void text_next_row(struct nt7603_text *text)
{
	struct nt7603_page *page = &text->page;

	page->x = 0;
	page->at_edge = false;
	page->printed = false;
	/* Scrolling late keeps the last row in use when text ends in a newline. */
	if (text->scroll && page->y == text->layout.height - 1)
		page->scroll_due = true;
	else
		page->y = (page->y + 1) % text->layout.height;
}

void nt7603_text_newline(struct nt7603_text *text)
{
	nt7603_text_settle(text);
	text_next_row(text);
}

static void text_put_cell(struct nt7603_text *text, u16 cell)
{
	const struct nt7603_layout *layout = &text->layout;
	struct nt7603_page *page = &text->page;

	if (text->wrap && page->x == layout->width && page->y < layout->height)
		text_next_row(text);

	if (page->scroll_due) {
		page->scroll_due = false;
		memmove(page->cells[0], page->cells[1], page->y * sizeof(page->cells[0]));
		memset16(page->cells[page->y], NT7603_CODE(' '), layout->width);
	}

	page->joining = false;
	page->printed = page->x < layout->width && page->y < NT7603_LINES;
	if (page->printed)
		page->cells[page->y][page->x] = cell;
	if (page->x < layout->width)
		page->at_edge = ++page->x == layout->width;
}

static void text_put_char(struct nt7603_text *text, u32 ch)
{
	struct nt7603_page *page = &text->page;
	u16 *last = page->printed ? &page->cells[page->y][page->x - 1] : NULL;
	unsigned int count, i;
	u16 cells[2];

	count = nt7603_font_cells(ch, cells);
	if (last && nt7603_font_is_accent(ch))
		*last = nt7603_font_add_accent(*last, ch);

	/* Emoji joined into one picture, and a flag's two letters, get one mark. */
	if (ch == ZERO_WIDTH_JOINER)
		page->joining = true;
	if (count && page->joining && ch >= 0x2600 && cells[0] == NT7603_CODE('?')) {
		page->joining = false;
		return;
	}

	for (i = 0; i < count; i++)
		text_put_cell(text, cells[i]);
	if (ch >= 0x1f1e6 && ch <= 0x1f1ff)
		page->joining = true;
}

/* The limits on the second byte exclude overlong forms, surrogates and > U+10FFFF. */
static void text_open_char(struct nt7603_text *text, u8 lead, ktime_t now)
{
	text->utf8.before = text->page;
	text->utf8.until = ktime_add_ms(now, NT7603_HOLD_MS);
	text->utf8.missing = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
	text->utf8.ch = lead & (0x3f >> text->utf8.missing);
	text->utf8.min = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
	text->utf8.max = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
}

/**
 * nt7603_text_put() - print a byte
 * @text: The screen.
 * @byte: The byte.
 * @now: The time.
 *
 * Only later bytes tell whether one starts UTF-8 or is a ROM code, and they may
 * never come. So each is printed as a ROM code, and the page is put back when
 * a character turns out to be complete.
 */
void nt7603_text_put(struct nt7603_text *text, u8 byte, ktime_t now)
{
	if (text->utf8.missing && byte >= text->utf8.min && byte <= text->utf8.max) {
		text->utf8.ch = text->utf8.ch << 6 | (byte & 0x3f);
		text->utf8.min = 0x80;
		text->utf8.max = 0xbf;
		if (!--text->utf8.missing) {
			text->page = text->utf8.before;
			text_put_char(text, text->utf8.ch);
			return;
		}
	} else if (text->charset != NT7603_CHARSET_RAW && byte >= 0xc2 && byte <= 0xf4) {
		text_open_char(text, byte, now);
	} else {
		nt7603_text_settle(text);
	}

	if (text->charset == NT7603_CHARSET_UTF8 && (byte == '\\' || byte == '~'))
		text_put_cell(text, byte);
	else
		text_put_cell(text, NT7603_CODE(byte));
}

/**
 * nt7603_text_define() - set one of the user's glyphs
 * @text: The screen.
 * @definition: The slot's digit, then up to eight rows as pairs of hex digits,
 *	ended by any other character. Rows not given keep their dots.
 */
void nt7603_text_define(struct nt7603_text *text, const char *definition)
{
	unsigned int slot = *definition++ - '0';
	unsigned int row;

	if (slot >= NT7603_SLOTS)
		return;

	/* As with hd44780, the cursor leaves the last cell of a full row. */
	text->page.at_edge = false;
	text->user_slots |= BIT(slot);
	for (row = 0; row < NT7603_GLYPH_ROWS; row++, definition += 2)
		if (hex2bin(&text->user_rows[slot][row], definition, 1))
			break;
}
