// SPDX-License-Identifier: GPL-2.0-only
/*
 * From the screen's cells to the NT7603's codes and glyphs.
 *
 * Display shifts are done here, never by the chip. Text then slides across the
 * split of a one-row glass, and a repair can send Home without moving it.
 */

#include <linux/bits.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "nt7603-text.h"

/* Codes below this show CGRAM; bit 3 is ignored. */
#define CGRAM_CODES	0x10

/* Finds the row and column behind a place on the glass; false if it is unused. */
static bool render_locate(const struct nt7603_text *text, unsigned int place,
			  unsigned int *x, unsigned int *y)
{
	unsigned int line = place / NT7603_COLUMNS, column = place % NT7603_COLUMNS;
	const struct nt7603_layout *layout = &text->layout;
	unsigned int address;

	if (layout->split) {
		*x = (line * layout->split + column + text->shift) % NT7603_DDRAM_SIZE;
		*y = 0;
		return column < (line ? layout->width - layout->split : layout->split);
	}
	if (text->mode.two_lines) {
		*x = (column + text->shift) % (NT7603_DDRAM_SIZE / NT7603_LINES);
		*y = line;
		return true;
	}

	/* One-line mode has one ring, with the second row near its end. */
	address = (column + text->shift) % NT7603_DDRAM_SIZE;
	*x = address % NT7603_LINE_STRIDE;
	*y = address / NT7603_LINE_STRIDE;

	return !line;
}

static u16 render_cell(const struct nt7603_text *text, const struct nt7603_page *page,
		       unsigned int place)
{
	unsigned int x, y;

	if (!render_locate(text, place, &x, &y) || x >= text->layout.width)
		return NT7603_CLEARED;

	return page->cells[y][x];
}

/**
 * nt7603_render_hold() - keep the glass as it is across a clear
 * @text: The screen, about to be cleared.
 * @now: The time.
 *
 * Each place has its own deadline. A loop that clears and rewrites therefore
 * never shows a blank, and what it no longer writes still goes away.
 */
void nt7603_render_hold(struct nt7603_text *text, ktime_t now)
{
	unsigned int place;

	for (place = 0; place < NT7603_CELLS; place++) {
		u16 cell = render_cell(text, &text->page, place);

		if (cell == NT7603_CLEARED)
			continue;
		text->held[place] = cell;
		text->held_until[place] = cell == NT7603_CODE(' ') ? 0 :
					  ktime_add_ms(now, NT7603_HOLD_MS);
	}
}

/* The slots that a CGRAM code shows: a 5x10 glyph fills two. */
static u8 render_slot_mask(const struct nt7603_mode *mode, u8 code)
{
	if (mode->tall && !mode->two_lines)
		return 3 << (code & 6);

	return BIT(code & 7);
}

static int render_find_slot(const struct nt7603_slots *slots, u16 ch)
{
	int slot;

	for (slot = 0; slot < NT7603_SLOTS; slot++)
		if (slots->ch[slot] == ch)
			return slot;

	return -1;
}

/* Prefers the slot longest off the glass, then high ones: users start from 0. */
static int render_free_slot(const struct nt7603_slots *slots, const struct nt7603_mode *mode,
			    u8 taken)
{
	int slot, best = -1;

	for (slot = 0; slot < NT7603_SLOTS; slot++) {
		u8 mask = render_slot_mask(mode, slot);

		if (mask & (taken | (BIT(slot) - 1)))
			continue;
		if (best < 0 || slots->used[slot] <= slots->used[best])
			best = slot;
	}

	return best;
}

/* Lends slots to the drawn characters in @cells, as far as they go. */
static void render_lend_slots(const struct nt7603_text *text, struct nt7603_slots *slots,
			      const u16 *cells)
{
	u8 taken = text->user_slots;
	unsigned int place;
	int slot;

	/* A code on the glass is the user's even if its glyph comes later. */
	for (place = 0; place < NT7603_CELLS; place++)
		if (nt7603_is_code(cells[place]) && (u8)cells[place] < CGRAM_CODES)
			taken |= render_slot_mask(&text->mode, cells[place]);

	for (slot = 0; slot < NT7603_SLOTS; slot++)
		if (render_slot_mask(&text->mode, slot) & (taken | (BIT(slot) - 1)))
			slots->ch[slot] = 0;

	for (place = 0; place < NT7603_CELLS; place++) {
		slot = nt7603_is_code(cells[place]) ? -1 : render_find_slot(slots, cells[place]);
		if (slot >= 0)
			taken |= BIT(slot);
	}

	for (place = 0; place < NT7603_CELLS; place++) {
		if (nt7603_is_code(cells[place]) || render_find_slot(slots, cells[place]) >= 0)
			continue;
		slot = render_free_slot(slots, &text->mode, taken);
		if (slot < 0)
			break;
		slots->ch[slot] = cells[place];
		taken |= BIT(slot);
	}
}

static u8 render_code(const struct nt7603_slots *slots, u16 cell)
{
	int slot;

	if (nt7603_is_code(cell))
		return cell;
	slot = render_find_slot(slots, cell);

	return slot < 0 ? nt7603_font_fallback(cell) : slot;
}

static void render_glyphs(struct nt7603_text *text, struct nt7603_image *image)
{
	unsigned int place, slot;

	image->slots = 0;
	for (place = 0; place < NT7603_CELLS; place++)
		if (image->codes[place] < CGRAM_CODES)
			image->slots |= render_slot_mask(&text->mode, image->codes[place]);

	memcpy(image->cgram, text->user_rows, sizeof(image->cgram));
	text->slots.clock++;
	for (slot = 0; slot < NT7603_SLOTS; slot++) {
		if (!(image->slots & BIT(slot)))
			continue;
		text->slots.used[slot] = text->slots.clock;
		if (text->slots.ch[slot])
			nt7603_font_draw(text->slots.ch[slot], image->cgram[slot]);
	}
}

static u8 render_cursor(const struct nt7603_text *text, const struct nt7603_page *page)
{
	unsigned int place, x, y;

	for (place = 0; place < NT7603_CELLS; place++)
		if (render_locate(text, place, &x, &y) && x == page->x - page->at_edge &&
		    y == page->y)
			break;

	return place;
}

/**
 * nt7603_render() - work out what the chip should hold
 * @text: The screen. Slots are assigned and expired holds dropped.
 * @now: The time; KTIME_MAX to have nothing held back.
 * @image: Gets the result.
 *
 * Return: When the result changes by itself, or KTIME_MAX for never.
 */
ktime_t nt7603_render(struct nt7603_text *text, ktime_t now, struct nt7603_image *image)
{
	const struct nt7603_page *page = &text->page;
	ktime_t next = KTIME_MAX;
	u16 cells[NT7603_CELLS];
	unsigned int place;

	if (text->utf8.missing && now < text->utf8.until) {
		page = &text->utf8.before;
		next = text->utf8.until;
	}

	for (place = 0; place < NT7603_CELLS; place++) {
		cells[place] = render_cell(text, page, place);
		if (cells[place] != NT7603_CLEARED)
			continue;
		if (now < text->held_until[place]) {
			cells[place] = text->held[place];
			next = min(next, text->held_until[place]);
		} else {
			cells[place] = NT7603_CODE(' ');
			/* What has been let go early must not come back. */
			text->held_until[place] = 0;
		}
	}
	if (page == &text->page)
		text->utf8.until = 0;

	render_lend_slots(text, &text->slots, cells);
	for (place = 0; place < NT7603_CELLS; place++)
		image->codes[place] = render_code(&text->slots, cells[place]);
	render_glyphs(text, image);
	image->mode = text->mode;
	image->cursor = text->mode.cursor || text->mode.blink ? render_cursor(text, page) :
								NT7603_CELLS;

	return next;
}

/* By hand, because utf32_to_utf8() would make the driver depend on NLS. */
static char *render_append(char *out, u16 ch)
{
	if (ch < 0x80) {
		*out++ = ch;
		return out;
	}
	if (ch < 0x800) {
		*out++ = 0xc0 | ch >> 6;
	} else {
		*out++ = 0xe0 | ch >> 12;
		*out++ = 0x80 | (ch >> 6 & 0x3f);
	}
	*out++ = 0x80 | (ch & 0x3f);

	return out;
}

/**
 * nt7603_render_utf8() - read the glass back, with nothing held
 * @text: The screen.
 * @buf: Gets each row at full width and a newline; NT7603_UTF8_SIZE bytes at most.
 *
 * Return: The length, with no terminator.
 */
size_t nt7603_render_utf8(const struct nt7603_text *text, char *buf)
{
	const struct nt7603_layout *layout = &text->layout;
	struct nt7603_slots slots = text->slots;
	u16 cells[NT7603_CELLS];
	unsigned int place, x, y;
	char *out = buf;

	for (place = 0; place < NT7603_CELLS; place++)
		cells[place] = render_cell(text, &text->page, place) ?: NT7603_CODE(' ');
	render_lend_slots(text, &slots, cells);

	for (y = 0; y < layout->height; y++) {
		for (x = 0; x < layout->width; x++) {
			u16 cell;
			u8 code;

			if (layout->split && x >= layout->split)
				cell = cells[NT7603_COLUMNS + x - layout->split];
			else
				cell = cells[y * NT7603_COLUMNS + x];
			code = render_code(&slots, cell);
			if (nt7603_is_code(cell) || code >= CGRAM_CODES)
				cell = nt7603_font_unicode(code);
			out = render_append(out, cell);
		}
		*out++ = '\n';
	}

	return out - buf;
}
