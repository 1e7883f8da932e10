// SPDX-License-Identifier: GPL-2.0-only
/*
 * Unicode on the NT7603: what its ROM has, what can be drawn into CGRAM, and
 * what stands in for the rest.
 *
 * The ROM table in the data sheets is unreadable; the HD44780's A00 layout is
 * assumed.
 */

#include <linux/kernel.h>
#include <linux/string.h>

#include "nt7603-font.h"

#define REPLACEMENT		'?'
#define ROM_KANA_FIRST		0xa1
#define ROM_DAKUTEN		0xde
#define ROM_HANDAKUTEN		0xdf
#define ROM_DEGREE		0xdf
#define ROM_BLOCK		0xff

#define HALFWIDTH_KANA_FIRST	0xff61
#define HALFWIDTH_KANA_LAST	0xff9f
#define KATAKANA_FIRST		0x30a1
#define LATIN_FIRST		0x00c0
#define LATIN_COUNT		192
#define LATIN_PAGE		64

struct font_range {
	u32 first;
	u32 last;
	u8 code;
};

struct font_pair {
	u16 ch;
	u8 code;
};

/* The first entry for a code is the one that it reads back as. */
static const struct font_pair font_rom[] = {
	{ 0x00a5, 0x5c }, { 0x2192, 0x7e }, { 0x2190, 0x7f },	/* ¥ → ← */
	{ 0x00b0, 0xdf }, { 0x03b1, 0xe0 }, { 0x00e4, 0xe1 },	/* ° α ä */
	{ 0x00df, 0xe2 }, { 0x03b2, 0xe2 }, { 0x03b5, 0xe3 },	/* ß β ε */
	{ 0x00b5, 0xe4 }, { 0x03bc, 0xe4 }, { 0x03c3, 0xe5 },	/* µ μ σ */
	{ 0x03c1, 0xe6 }, { 0x221a, 0xe8 }, { 0x00a2, 0xec },	/* ρ √ ¢ */
	{ 0x00f1, 0xee }, { 0x00f6, 0xef }, { 0x03b8, 0xf2 },	/* ñ ö θ */
	{ 0x221e, 0xf3 }, { 0x03a9, 0xf4 }, { 0x2126, 0xf4 },	/* ∞ Ω, ohm */
	{ 0x00fc, 0xf5 }, { 0x03a3, 0xf6 }, { 0x2211, 0xf6 },	/* ü Σ ∑ */
	{ 0x03c0, 0xf7 }, { 0x5343, 0xfa }, { 0x4e07, 0xfb },	/* π 千 万 */
	{ 0x5186, 0xfc }, { 0x00f7, 0xfd }, { 0x2588, 0xff },	/* 円 ÷ █ */
	{ 0x00b7, 0xa5 }, { 0x00ba, 0xdf }, { 0x02da, 0xdf },	/* · º ˚ */
	{ 0x3001, 0xa4 }, { 0x3002, 0xa1 }, { 0x300c, 0xa2 },	/* 、。「 */
	{ 0x300d, 0xa3 }, { 0x30fb, 0xa5 }, { 0x30fc, 0xb0 },	/* 」・ー */
	{ 0x3099, 0xde }, { 0x309a, 0xdf }, { 0x309b, 0xde },	/* voicing marks */
	{ 0x309c, 0xdf }, { 0xffe5, 0x5c },
};

/* Full-width katakana: the ROM's letter, and the mark that follows it. */
static const u8 font_katakana[] = {
	0xa7, 0xb1, 0xa8, 0xb2, 0xa9, 0xb3, 0xaa, 0xb4, 0xab, 0xb5, 0xb6, 0xb6,
	0xb7, 0xb7, 0xb8, 0xb8, 0xb9, 0xb9, 0xba, 0xba, 0xbb, 0xbb, 0xbc, 0xbc,
	0xbd, 0xbd, 0xbe, 0xbe, 0xbf, 0xbf, 0xc0, 0xc0, 0xc1, 0xc1, 0xaf, 0xc2,
	0xc2, 0xc3, 0xc3, 0xc4, 0xc4, 0xc5, 0xc6, 0xc7, 0xc8, 0xc9, 0xca, 0xca,
	0xca, 0xcb, 0xcb, 0xcb, 0xcc, 0xcc, 0xcc, 0xcd, 0xcd, 0xcd, 0xce, 0xce,
	0xce, 0xcf, 0xd0, 0xd1, 0xd2, 0xd3, 0xac, 0xd4, 0xad, 0xd5, 0xae, 0xd6,
	0xd7, 0xd8, 0xd9, 0xda, 0xdb, 0xdc, 0xdc, 0xb2, 0xb4, 0xa6, 0xdd, 0xb3,
	0xb6, 0xb9,
};

static const char font_katakana_marks[] =
	"           : : : : : : : : : : : :  : : :      :o :o :o :o :o                      :  ";
static_assert(sizeof(font_katakana_marks) == sizeof(font_katakana) + 1);

/* U+00C0 to U+017F, each as a base letter and a key into font_accents[]. */
static const struct {
	char bases[LATIN_PAGE + 1];
	char accents[LATIN_PAGE + 1];
} font_latin[LATIN_COUNT / LATIN_PAGE] = {
	{ "AAAAAAACEEEEIIIIDNOOOOOxOUUUUYPsaaaaaaaceeeeiiiidnooooo/ouuuuypy",
	  "`'^~:o ,`'^:`'^: ~`'^~:  `'^:'  `'^~:o ,`'^:`'^: ~`'^~:  `'^:' :" },
	{ "AaAaAaCcCcCcCcDdDdEeEeEeEeEeGgGgGgGgHhHhIiIiIiIiIiIiJjKkkLlLlLlL",
	  "--uu;;''^^..vvvv  --uu..;;vv^^uu..,,^^  ~~--uu;;.   ^^,, '',,vv " },
	{ "lLlNnNnNnnNnOoOoOoOoRrRrRrSsSsSsSsTtTtTtUuUuUuUuUuUuWwYyYZzZzZzs",
	  "   '',,vv   --uu==  '',,vv''^^,,vv,,vv  ~~--uuoo==;;^^^^:''..vv " },
};

/* Runs of characters, each with a plain stand-in. */
static const struct {
	u16 first;
	const char *plain;
} font_runs[] = {
	{ 0x00a0, " !cL*Y|S\"ca<--R-o+23'uP.,1o>????" },
	{ 0x00c0, font_latin[0].bases },
	{ 0x0100, font_latin[1].bases },
	{ 0x0140, font_latin[2].bases },
	{ 0x01a0, "Oo?????????????Uu" },
	{ 0x01cd, "AaIiOoUuUuUuUuUu?AaAaAa??GgKkOoOo??j???Gg??NnAaAaOoAaAaEeEeIiIiO" },
	{ 0x020d, "oOoRrRrUuUuSsTt??Hh??????AaEeOoOoOoOoYy" },
	{ 0x1e00, "AaBbBbBbCcDdDdDdDdDdEeEeEeEeEeFfGgHhHhHhHhHhIiIiKkKkKkLlLlLlLlMm" },
	{ 0x1e40, "MmMmNnNnNnNnOoOoOoOoPpPpRrRrRrRrSsSsSsSsSsTtTtTtTtUuUuUuUuUuVvVv" },
	{ 0x1e80, "WwWwWwWwWwXxXxYyZzZzZzhtwy?s??S?AaAaAaAaAaAaAaAaAaAaAaAaEeEeEeEe" },
	{ 0x1ec0, "EeEeEeEeIiIiOoOoOoOoOoOoOoOoOoOoOoOoUuUuUuUuUuUuUuYyYyYyYy" },
	{ 0x2010, "------|_'','\"\"\"\"++*>...-  " },
	{ 0x2500, "--||--||--||" },
};

/* Ranges that share one stand-in; the first match counts. */
static const struct font_range font_alike[] = {
	{ '\\', '\\', '/' }, { '~', '~', '-' }, { 0x0085, 0x0085, ' ' },
	{ 0x02bc, 0x02bc, '\'' }, { 0x2000, 0x200a, ' ' }, { 0x202f, 0x202f, ' ' },
	{ 0x2032, 0x2032, '\'' }, { 0x2033, 0x2033, '"' }, { 0x2039, 0x2039, '<' },
	{ 0x203a, 0x203a, '>' }, { 0x2044, 0x2044, '/' }, { 0x205f, 0x205f, ' ' },
	{ 0x20ac, 0x20ac, 'E' }, { 0x2191, 0x2191, '^' }, { 0x2193, 0x2193, 'v' },
	{ 0x2212, 0x2212, '-' }, { 0x2550, 0x2550, '=' }, { 0x2551, 0x2551, '|' },
	{ 0x250c, 0x257f, '+' }, { 0x2581, 0x2583, '_' }, { 0x258d, 0x258f, '|' },
	{ 0x2580, 0x2593, ROM_BLOCK }, { 0x25a0, 0x25a0, ROM_BLOCK }, { 0x3000, 0x3000, ' ' },
};

/* Soft hyphen, joiners, direction marks, variation selectors, BOM, skin tones, tags. */
static const struct font_range font_invisible[] = {
	{ 0x00ad, 0x00ad }, { 0x061c, 0x061c }, { 0x1ab0, 0x1aff }, { 0x1dc0, 0x1dff },
	{ 0x200b, 0x200f }, { 0x202a, 0x202e }, { 0x2060, 0x206f }, { 0x20d0, 0x20ff },
	{ 0xfe00, 0xfe0f }, { 0xfeff, 0xfeff }, { 0x1f3fb, 0x1f3ff }, { 0xe0000, 0xe01ef },
};

/* An accent takes the top two rows; those with no rows hang below the letter. */
static const struct font_accent {
	char key;
	u16 combining;
	u8 rows[2];
} font_accents[] = {
	{ '`', 0x0300, { 0x08, 0x04 } },
	{ '\'', 0x0301, { 0x02, 0x04 } },
	{ '^', 0x0302, { 0x04, 0x0a } },
	{ '~', 0x0303, { 0x0d, 0x12 } },
	{ '-', 0x0304, { 0x0e, 0x00 } },
	{ 'u', 0x0306, { 0x11, 0x0e } },
	{ '.', 0x0307, { 0x04, 0x00 } },
	{ ':', 0x0308, { 0x0a, 0x00 } },
	{ 'o', 0x030a, { 0x0e, 0x0a } },
	{ '=', 0x030b, { 0x09, 0x12 } },
	{ 'v', 0x030c, { 0x0a, 0x04 } },
	{ ',', 0x0327 },
	{ ';', 0x0328 },
};

/* Letters five rows high. Capitals are square, to tell them from small letters. */
static const struct {
	char letter;
	u8 rows[5];
} font_bodies[] = {
	{ 'A', { 0x0e, 0x11, 0x1f, 0x11, 0x11 } }, { 'a', { 0x0e, 0x01, 0x0f, 0x11, 0x0f } },
	{ 'C', { 0x1f, 0x10, 0x10, 0x10, 0x1f } }, { 'c', { 0x0e, 0x10, 0x10, 0x11, 0x0e } },
	{ 'E', { 0x1f, 0x10, 0x1e, 0x10, 0x1f } }, { 'e', { 0x0e, 0x11, 0x1f, 0x10, 0x0e } },
	{ 'I', { 0x00, 0x0e, 0x04, 0x04, 0x0e } }, { 'i', { 0x00, 0x0c, 0x04, 0x04, 0x0e } },
	{ 'N', { 0x11, 0x19, 0x15, 0x13, 0x11 } }, { 'n', { 0x1e, 0x11, 0x11, 0x11, 0x11 } },
	{ 'O', { 0x1f, 0x11, 0x11, 0x11, 0x1f } }, { 'o', { 0x0e, 0x11, 0x11, 0x11, 0x0e } },
	{ 'R', { 0x1e, 0x11, 0x1e, 0x12, 0x11 } }, { 'r', { 0x16, 0x19, 0x10, 0x10, 0x10 } },
	{ 'S', { 0x1f, 0x10, 0x1f, 0x01, 0x1f } }, { 's', { 0x0f, 0x10, 0x0e, 0x01, 0x1e } },
	{ 'U', { 0x11, 0x11, 0x11, 0x11, 0x0e } }, { 'u', { 0x00, 0x11, 0x11, 0x13, 0x0d } },
	{ 'Y', { 0x11, 0x0a, 0x04, 0x04, 0x04 } }, { 'y', { 0x11, 0x11, 0x0f, 0x01, 0x0e } },
	{ 'Z', { 0x1f, 0x02, 0x04, 0x08, 0x1f } }, { 'z', { 0x00, 0x1e, 0x04, 0x08, 0x1e } },
};

static const struct {
	u16 ch;
	u8 rows[NT7603_GLYPH_ROWS];
} font_glyphs[] = {
	{ '\\',   { 0x00, 0x10, 0x08, 0x04, 0x02, 0x01, 0x00 } },
	{ '~',    { 0x00, 0x00, 0x08, 0x15, 0x02, 0x00, 0x00 } },
	{ 0x00a1, { 0x04, 0x00, 0x04, 0x04, 0x04, 0x04, 0x04 } },	/* ¡ */
	{ 0x00a3, { 0x06, 0x09, 0x08, 0x1e, 0x08, 0x08, 0x1f } },	/* £ */
	{ 0x00a7, { 0x07, 0x08, 0x0e, 0x0a, 0x0e, 0x02, 0x1c } },	/* § */
	{ 0x00ab, { 0x00, 0x05, 0x0a, 0x14, 0x0a, 0x05, 0x00 } },	/* « */
	{ 0x00b1, { 0x04, 0x04, 0x1f, 0x04, 0x04, 0x00, 0x1f } },	/* ± */
	{ 0x00b2, { 0x18, 0x04, 0x08, 0x10, 0x1c, 0x00, 0x00 } },	/* ² */
	{ 0x00b3, { 0x18, 0x04, 0x08, 0x04, 0x18, 0x00, 0x00 } },	/* ³ */
	{ 0x00bb, { 0x00, 0x14, 0x0a, 0x05, 0x0a, 0x14, 0x00 } },	/* » */
	{ 0x00bf, { 0x04, 0x00, 0x04, 0x08, 0x10, 0x11, 0x0e } },	/* ¿ */
	{ 0x00c6, { 0x0f, 0x14, 0x14, 0x1f, 0x14, 0x14, 0x17 } },	/* Æ */
	{ 0x00c7, { 0x0e, 0x11, 0x10, 0x10, 0x11, 0x0e, 0x04, 0x0c } },	/* Ç */
	{ 0x00d0, { 0x0e, 0x09, 0x09, 0x1d, 0x09, 0x09, 0x0e } },	/* Ð */
	{ 0x00d7, { 0x00, 0x00, 0x0a, 0x04, 0x0a, 0x00, 0x00 } },	/* × */
	{ 0x00d8, { 0x0d, 0x12, 0x13, 0x15, 0x19, 0x09, 0x16 } },	/* Ø */
	{ 0x00de, { 0x10, 0x1e, 0x11, 0x11, 0x1e, 0x10, 0x10 } },	/* Þ */
	{ 0x00e6, { 0x00, 0x00, 0x1a, 0x05, 0x0f, 0x14, 0x0b } },	/* æ */
	{ 0x00e7, { 0x00, 0x00, 0x0f, 0x10, 0x10, 0x0f, 0x04, 0x0c } },	/* ç */
	{ 0x00f0, { 0x0d, 0x02, 0x05, 0x0f, 0x11, 0x11, 0x0e } },	/* ð */
	{ 0x00f8, { 0x00, 0x00, 0x0d, 0x12, 0x15, 0x09, 0x16 } },	/* ø */
	{ 0x00fe, { 0x10, 0x10, 0x1c, 0x12, 0x12, 0x1c, 0x10, 0x10 } },	/* þ */
	{ 0x0141, { 0x08, 0x08, 0x0a, 0x0c, 0x18, 0x08, 0x0f } },	/* Ł */
	{ 0x0142, { 0x0c, 0x04, 0x06, 0x0c, 0x04, 0x04, 0x0e } },	/* ł */
	{ 0x0152, { 0x0f, 0x14, 0x14, 0x17, 0x14, 0x14, 0x0f } },	/* Œ */
	{ 0x0153, { 0x00, 0x00, 0x0a, 0x15, 0x17, 0x14, 0x0b } },	/* œ */
	{ 0x2022, { 0x00, 0x00, 0x0e, 0x0e, 0x0e, 0x00, 0x00 } },	/* • */
	{ 0x2026, { 0x00, 0x00, 0x00, 0x00, 0x00, 0x00, 0x15 } },	/* … */
	{ 0x20ac, { 0x07, 0x08, 0x1e, 0x08, 0x1e, 0x08, 0x07 } },	/* € */
	{ 0x2191, { 0x04, 0x0e, 0x15, 0x04, 0x04, 0x04, 0x04 } },	/* ↑ */
	{ 0x2193, { 0x04, 0x04, 0x04, 0x04, 0x15, 0x0e, 0x04 } },	/* ↓ */
	{ 0x2580, { 0x1f, 0x1f, 0x1f, 0x1f } },				/* ▀ */
	{ 0x2590, { 0x03, 0x03, 0x03, 0x03, 0x03, 0x03, 0x03, 0x03 } },	/* ▐ */
	{ 0x2591, { 0x11, 0x04, 0x11, 0x04, 0x11, 0x04, 0x11, 0x04 } },	/* ░ */
	{ 0x2592, { 0x15, 0x0a, 0x15, 0x0a, 0x15, 0x0a, 0x15, 0x0a } },	/* ▒ */
	{ 0x2593, { 0x0e, 0x1b, 0x0e, 0x1b, 0x0e, 0x1b, 0x0e, 0x1b } },	/* ▓ */
};

static const struct font_range *font_find(const struct font_range *ranges, size_t count, u32 ch)
{
	for (; count--; ranges++)
		if (ch >= ranges->first && ch <= ranges->last)
			return ranges;

	return NULL;
}

static char font_latin_base(unsigned int index)
{
	return font_latin[index / LATIN_PAGE].bases[index % LATIN_PAGE];
}

static char font_latin_accent(unsigned int index)
{
	return font_latin[index / LATIN_PAGE].accents[index % LATIN_PAGE];
}

static bool font_draw_block(u32 ch, u8 *rows)
{
	unsigned int size;

	if (ch >= 0x2581 && ch <= 0x2587) {
		/* ▁ to ▇: one to seven eighths from the bottom. */
		size = ch - 0x2580;
		memset(rows + NT7603_GLYPH_ROWS - size, 0x1f, size);
		return true;
	}
	if (ch >= 0x2589 && ch <= 0x258f) {
		/* ▉ to ▏: seven to one eighths from the left, in five columns. */
		size = DIV_ROUND_CLOSEST((0x2590 - ch) * 5, 8U);
		memset(rows, 0x1f & ~(0x1f >> size), NT7603_GLYPH_ROWS);
		return true;
	}

	return false;
}

static bool font_draw_accented(u32 ch, u8 *rows)
{
	const struct font_accent *accent = NULL;
	u32 index = ch - LATIN_FIRST;
	unsigned int i;

	if (index >= LATIN_COUNT)
		return false;

	for (i = 0; i < ARRAY_SIZE(font_accents); i++)
		if (font_accents[i].key == font_latin_accent(index))
			accent = &font_accents[i];
	if (!accent)
		return false;

	for (i = 0; i < ARRAY_SIZE(font_bodies); i++) {
		if (font_bodies[i].letter != font_latin_base(index))
			continue;
		memcpy(rows, accent->rows, sizeof(accent->rows));
		memcpy(rows + sizeof(accent->rows), font_bodies[i].rows,
		       sizeof(font_bodies[i].rows));
		if (!accent->rows[0])
			rows[NT7603_GLYPH_ROWS - 1] = accent->key == ',' ? 0x0c : 0x03;
		return true;
	}

	return false;
}

/**
 * nt7603_font_draw() - draw a character for CGRAM
 * @ch: A code point.
 * @rows: Gets the glyph, top row first, leftmost dot in bit 4.
 *
 * Return: Whether there is such a glyph.
 */
bool nt7603_font_draw(u32 ch, u8 rows[NT7603_GLYPH_ROWS])
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(font_glyphs); i++) {
		if (font_glyphs[i].ch == ch) {
			memcpy(rows, font_glyphs[i].rows, NT7603_GLYPH_ROWS);
			return true;
		}
	}
	memset(rows, 0, NT7603_GLYPH_ROWS);

	return font_draw_block(ch, rows) || font_draw_accented(ch, rows);
}

/**
 * nt7603_font_fallback() - choose a stand-in from the ROM
 * @ch: A code point that is not in the ROM.
 *
 * Return: The code of its base letter, of a look-alike or of the replacement mark.
 */
u8 nt7603_font_fallback(u32 ch)
{
	const struct font_range *alike = font_find(font_alike, ARRAY_SIZE(font_alike), ch);
	unsigned int i;

	if (alike)
		return alike->code;

	for (i = 0; i < ARRAY_SIZE(font_runs); i++) {
		u32 index = ch - font_runs[i].first;

		if (index <= U8_MAX && index < strlen(font_runs[i].plain))
			return font_runs[i].plain[index];
	}

	return REPLACEMENT;
}

static u16 font_cell(u32 ch)
{
	u8 rows[NT7603_GLYPH_ROWS];
	unsigned int i;

	/* Full-width ASCII */
	if (ch >= 0xff01 && ch <= 0xff5e)
		ch -= 0xff01 - '!';

	if (nt7603_is_code(ch) || (ch < '~' && ch != '\\'))
		return NT7603_CODE(ch);
	if (ch >= HALFWIDTH_KANA_FIRST && ch <= HALFWIDTH_KANA_LAST)
		return NT7603_CODE(ch - HALFWIDTH_KANA_FIRST + ROM_KANA_FIRST);
	for (i = 0; i < ARRAY_SIZE(font_rom); i++)
		if (font_rom[i].ch == ch)
			return NT7603_CODE(font_rom[i].code);

	return nt7603_font_draw(ch, rows) ? ch : NT7603_CODE(nt7603_font_fallback(ch));
}

/**
 * nt7603_font_cells() - spell a character in cells
 * @ch: A code point.
 * @cells: Gets the cells.
 *
 * Return: How many cells it takes, from 0 to 2.
 */
unsigned int nt7603_font_cells(u32 ch, u16 cells[2])
{
	u32 kana = ch - KATAKANA_FIRST;

	if (nt7603_font_is_accent(ch) || font_find(font_invisible, ARRAY_SIZE(font_invisible), ch))
		return 0;

	if (kana < ARRAY_SIZE(font_katakana)) {
		char mark = font_katakana_marks[kana];

		cells[0] = NT7603_CODE(font_katakana[kana]);
		cells[1] = NT7603_CODE(mark == ':' ? ROM_DAKUTEN : ROM_HANDAKUTEN);
		return mark == ' ' ? 1 : 2;
	}
	/* ℃ and ℉ */
	if (ch == 0x2103 || ch == 0x2109) {
		cells[0] = NT7603_CODE(ROM_DEGREE);
		cells[1] = NT7603_CODE(ch == 0x2103 ? 'C' : 'F');
		return 2;
	}
	cells[0] = font_cell(ch);

	return 1;
}

bool nt7603_font_is_accent(u32 ch)
{
	return ch >= 0x0300 && ch <= 0x036f;
}

/**
 * nt7603_font_add_accent() - compose a letter that arrives decomposed
 * @cell: The cell before the accent.
 * @accent: A combining mark.
 *
 * Return: The accented letter's cell, or @cell if there is none.
 */
u16 nt7603_font_add_accent(u16 cell, u32 accent)
{
	unsigned int i;
	char key = 0;

	for (i = 0; i < ARRAY_SIZE(font_accents); i++)
		if (font_accents[i].combining == accent)
			key = font_accents[i].key;

	for (i = 0; i < LATIN_COUNT; i++)
		if (NT7603_CODE(font_latin_base(i)) == cell && font_latin_accent(i) == key)
			return font_cell(LATIN_FIRST + i);

	return cell;
}

/**
 * nt7603_font_unicode() - name one of the chip's codes
 * @code: The code.
 *
 * Return: The character that the ROM shows for it, or else NT7603_CODE(@code).
 */
u16 nt7603_font_unicode(u8 code)
{
	unsigned int i;

	if (code >= ' ' && code < '~' && code != '\\')
		return code;
	if (code >= ROM_KANA_FIRST && code < ROM_DEGREE)
		return code - ROM_KANA_FIRST + HALFWIDTH_KANA_FIRST;
	for (i = 0; i < ARRAY_SIZE(font_rom); i++)
		if (font_rom[i].code == code)
			return font_rom[i].ch;

	return NT7603_CODE(code);
}
