// SPDX-License-Identifier: GPL-2.0-only
/*
 * From pixels to bit planes of bus words. This runs once per commit, so that a
 * frame costs only a choice between planes.
 */

#include <kunit/visibility.h>
#include <linux/device.h>
#include <linux/minmax.h>
#include <linux/sched.h>
#include <linux/string.h>

#include <drm/drm_rect.h>

#include "nt7703.h"

/* BT.601 weights in 256ths. One product holds the sum for red and blue. */
static inline u32 nt7703_luma(u32 pixel)
{
	return ((pixel & 0xff00ff) * (29 << 16 | 77) + (pixel & 0xff00) * (150 << 8)) >> 24;
}

/* Where a segment, counted from the glass's left edge, comes in shift order. */
static unsigned int nt7703_output(const struct nt7703 *nt, unsigned int segment)
{
	const struct rawlcd_panel *panel = &nt->panel;

	return panel->x_offset +
	       (panel->flip_h ? panel->width * nt->channels - 1 - segment : segment);
}

/* Turns @count pixels, from column @x on, into the drive levels of their segments. */
void nt7703_quantise(const struct nt7703 *nt, u8 *levels, const u32 *pixels, unsigned int x,
		     unsigned int count)
{
	const u32 *end = pixels + count;
	const u8 *drive = nt->drive;
	long step = nt->panel.flip_h ? -1 : 1;

	levels += nt7703_output(nt, x * nt->channels);

	if (nt->channels == 1) {
		for (; pixels < end; pixels++, levels += step)
			*levels = drive[nt7703_luma(*pixels)];
		return;
	}

	for (; pixels < end; pixels++, levels += 3 * step) {
		u32 pixel = *pixels;

		levels[0] = drive[pixel >> 16 & 0xff];
		levels[step] = drive[pixel >> 8 & 0xff];
		levels[2 * step] = drive[pixel & 0xff];
	}
}
EXPORT_SYMBOL_IF_KUNIT(nt7703_quantise);

/* Gathers one bit from each of eight levels, the first level's on top. */
static inline u8 nt7703_gather(const u8 *levels, unsigned int bit)
{
	u64 bits = le64_to_cpup((const __le64 *)levels) >> bit & 0x0101010101010101ULL;

	return bits * 0x8040201008040201ULL >> 56;
}

/* Writes the groups from @first to before @end of &nt7703.levels into a store line. */
void nt7703_pack(const struct nt7703 *nt, void *line, unsigned int first, unsigned int end)
{
	const unsigned int step = nt->format->word_bytes * NT7703_GROUP / nt->bus_width;
	const u8 *upper = nt->levels[0], *lower = nt->halves == 2 ? nt->levels[1] : NULL;
	unsigned int i;
	int bit;

	for (bit = NT7703_PLANES - 1; bit >= 0; bit--, line += nt->data_longs * sizeof(long)) {
		/* Each store is eight bytes wide, and spills over what follows. */
		u64 after = get_unaligned_le64(line + end * step);
		void *pos = line + first * step;

		for (i = first * NT7703_GROUP; i < end * NT7703_GROUP; i += NT7703_GROUP) {
			u64 words = nt->spread[0][nt7703_gather(upper + i, bit)];

			if (lower)
				words |= nt->spread[1][nt7703_gather(lower + i, bit)];
			put_unaligned_le64(words, pos);
			pos += step;
		}
		put_unaligned_le64(after, pos);
	}
}
EXPORT_SYMBOL_IF_KUNIT(nt7703_pack);

void nt7703_convert(struct rawlcd_panel *panel, void *store, const struct rawlcd_source *source,
		    const struct drm_rect *rect)
{
	struct nt7703 *nt = to_nt7703(panel);
	unsigned int left = nt7703_output(nt, rect->x1 * nt->channels);
	unsigned int right = nt7703_output(nt, rect->x2 * nt->channels - 1);
	unsigned int lines = min_t(unsigned int, drm_rect_height(rect), panel->store_lines);
	unsigned int x1, x2, y, half;

	/* Whole groups are packed, so read every pixel that may share one with the damage. */
	x1 = max(rect->x1 - (NT7703_GROUP - 1), 0);
	x2 = min_t(unsigned int, rect->x2 + NT7703_GROUP - 1, panel->width);

	for (y = rect->y1; lines--; y++) {
		y %= panel->store_lines;

		for (half = 0; half < nt->halves; half++)
			nt7703_quantise(nt, nt->levels[half],
					rawlcd_fetch(source, y + half * panel->store_lines, x1,
						     x2 - x1), x1, x2 - x1);

		nt7703_pack(nt, store + y * panel->store_pitch, min(left, right) / NT7703_GROUP,
			    max(left, right) / NT7703_GROUP + 1);
		cond_resched();
	}
}

static u64 nt7703_spread(const struct nt7703 *nt, const u32 *data_lines, u8 pattern)
{
	unsigned int segment;
	u64 words = 0;

	/* The first segment of a word is on the highest data line. */
	for (segment = 0; segment < NT7703_GROUP; segment++)
		if (pattern & 0x80 >> segment)
			words |= (u64)data_lines[nt->bus_width - 1 - segment % nt->bus_width] <<
				 (segment / nt->bus_width * 8 * nt->format->word_bytes);

	return words;
}

/* Derives the geometry and the tables from the properties and the bus's words. */
int nt7703_pixels_init(struct nt7703 *nt)
{
	struct rawlcd_panel *panel = &nt->panel;
	unsigned int i, level;

	nt->groups = DIV_ROUND_UP(panel->x_offset + panel->width * nt->channels, NT7703_GROUP);
	nt->data_words = nt->groups * NT7703_GROUP / nt->bus_width;
	nt->data_longs = DIV_ROUND_UP(nt->data_words * nt->format->word_bytes, sizeof(long));
	panel->store_lines = panel->height / nt->halves;
	panel->store_pitch = NT7703_PLANES * nt->data_longs * sizeof(long);
	nt->rows = panel->y_offset + panel->store_lines;

	for (i = 0; i < 256; i++) {
		level = DIV_ROUND_CLOSEST(i * NT7703_MAX_CYCLE, 255);
		nt->drive[i] = nt->negative ? level : NT7703_MAX_CYCLE - level;
		nt->spread[0][i] = nt7703_spread(nt, &nt->word[NT7703_DATA], i);
		nt->spread[1][i] = nt7703_spread(nt, &nt->word[NT7703_LOWER_DATA], i);
	}

	for (i = 0; i < nt->halves; i++) {
		nt->levels[i] = devm_kcalloc(panel->dev, nt->groups, NT7703_GROUP, GFP_KERNEL);
		if (!nt->levels[i])
			return -ENOMEM;
	}

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(nt7703_pixels_init);
