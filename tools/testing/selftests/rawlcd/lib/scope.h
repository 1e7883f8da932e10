/* SPDX-License-Identifier: GPL-2.0-only */
/* lcdscope's reports and pictures. */
#ifndef LIB_SCOPE_H
#define LIB_SCOPE_H

#include "board.h"
#include "util.h"

struct picture {
	unsigned int width, height;
	uint64_t time;		/* of a frame from --frames */
	uint8_t *rgb;		/* three bytes a pixel, rows without padding */
};

struct scope {
	int status;		/* 0 if no limit was broken, else 1 */
	char *text;		/* the report */
};

/*
 * Stop the recording and judge it. lcdscope gets the recorder's
 * "rawlcd,lcdscope" property and then @extra, such as "--from %llu -o a.ppm".
 * The same trace can be judged again. A usage or input error is fatal.
 */
__printf(3, 4) void scope_run(struct scope *scope, const struct board *board,
			      const char *extra, ...);
void scope_free(struct scope *scope);
void scope_print(const struct scope *scope);

/* The value of the first "key: value" line, or NULL. It is valid for the next seven calls. */
const char *scope_text(const struct scope *scope, const char *key);

/* The same as a number. A missing key is fatal. */
double scope_number(const struct scope *scope, const char *key);

bool scope_violation(const struct scope *scope, const char *name);

/* Keep the trace as NAME.trace in the run's output folder. */
void scope_keep_trace(const struct board *board, const char *name);

/* Read the file's first PPM. */
void picture_read(struct picture *picture, const char *path);
void picture_free(struct picture *picture);

/* Read all of a file's PPMs and return their number. Free each, and then the array. */
size_t pictures_read(struct picture **pictures, const char *path);

/* As 0xRRGGBB */
static inline uint32_t picture_pixel(const struct picture *picture, unsigned int x, unsigned int y)
{
	const uint8_t *rgb = picture->rgb + 3 * ((size_t)y * picture->width + x);

	return rgb[0] << 16 | rgb[1] << 8 | rgb[2];
}

/* Count the pixels that differ from @expected's 0xRRGGBB values, and print the first few. */
size_t picture_differences(const struct picture *picture, const uint32_t *expected,
			   unsigned int width, unsigned int height);

#endif
