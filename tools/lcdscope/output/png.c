// SPDX-License-Identifier: GPL-2.0-only
/* Drawing the glass as it looks: dots with gaps and shadows, in a bezel. */
#include <png.h>

#include "output/picture.h"

#define BEZEL		14
#define INNER_SHADE	8
#define MAX_PNG_PIXELS	(1 << 27)

const struct look look_green = {
	{ 24, 40, 38 }, { 172, 200, 92 }, { 172, 200, 92 }, .gap = 150, .shadow = 34, .margin = 5,
};

const struct look look_blue = {
	{ 26, 52, 176 }, { 226, 238, 255 }, { 26, 52, 176 }, .gap = 150, .margin = 5,
};

const struct look look_color_stn = {
	{ 22, 20, 36 }, { 238, 236, 226 }, { 22, 20, 36 }, .gap = 70, .margin = 4,
};

const struct look look_tft = {
	{ 4, 4, 6 }, { 255, 255, 255 }, { 4, 4, 6 }, .gap = 50, .margin = 3,
};

struct canvas {
	const struct picture *picture;
	const struct look *look;
	int scale, border;
	struct picture image;
};

static int blend(int from, int to, int share)
{
	return from + (to - from) * share / 255;
}

/* The dot at a point of the image, or NULL in the margin. */
static const uint8_t *dot_at(const struct canvas *canvas, int x, int y)
{
	const struct picture *picture = canvas->picture;

	x -= canvas->border;
	y -= canvas->border;
	if (x < 0 || y < 0 || x >= picture->width * canvas->scale ||
	    y >= picture->height * canvas->scale)
		return NULL;
	return picture_at(picture, x / canvas->scale, y / canvas->scale);
}

static void paint_glass(const struct canvas *canvas, int x, int y, uint8_t *out)
{
	const struct look *look = canvas->look;
	int scale = canvas->scale, lift = scale / 2, shade = 0;
	const uint8_t *dot = dot_at(canvas, x, y), *above = dot_at(canvas, x - lift, y - lift);
	int depth = min64(x, y) - BEZEL;
	bool in_gap = scale >= 3 && ((x - canvas->border) % scale == scale - 1 ||
				     (y - canvas->border) % scale == scale - 1);

	if (above && lift)
		shade = look->shadow * (255 - above[1]) / 255;
	if (depth < INNER_SHADE)
		shade += (INNER_SHADE - depth) * 8;
	for (int c = 0; c < 3; c++) {
		int value = dot ? blend(look->dark[c], look->light[c], dot[c]) : look->ground[c];

		if (in_gap)
			value = blend(value, look->ground[c], look->gap);
		out[c] = blend(value, 0, shade);
	}
}

static void paint(const struct canvas *canvas)
{
	const struct picture *image = &canvas->image;

	for (int y = 0; y < image->height; y++) {
		for (int x = 0; x < image->width; x++) {
			int to_far_edge = min64(image->width - x, image->height - y) - 1;
			int edge = min64(min64(x, y), to_far_edge);
			uint8_t *out = picture_at(image, x, y);

			if (edge >= BEZEL) {
				paint_glass(canvas, x, y, out);
				continue;
			}
			for (int c = 0; c < 3; c++)
				out[c] = (edge < 2 ? 74 : edge < BEZEL - 2 ? 40 : 18) + 2 * c;
		}
	}
}

void picture_put_png(const struct picture *picture, const char *path, const struct look *look,
		     int scale)
{
	struct canvas canvas = { picture, look, scale, BEZEL + look->margin * scale, {} };
	png_image png = {
		.version = PNG_IMAGE_VERSION, .format = PNG_FORMAT_RGB,
		.width = picture->width * scale + 2 * canvas.border,
		.height = picture->height * scale + 2 * canvas.border,
	};
	FILE *file;

	if ((uint64_t)png.width * png.height > MAX_PNG_PIXELS)
		die("%s would be %ux%u; give a smaller --scale", path, png.width, png.height);
	canvas.image = picture_new(png.width, png.height);
	paint(&canvas);
	file = create_file(path);
	if (!png_image_write_to_stdio(&png, file, 0, canvas.image.rgb, 0, NULL))
		die("cannot write %s: %s", path, png.message);
	close_file(file, path);
	picture_free(&canvas.image);
}
