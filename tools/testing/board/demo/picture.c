// SPDX-License-Identifier: GPL-2.0-only
/* Draw the demo's colour picture on a 32 bpp framebuffer: a Julia set above colour ramps. */

#include <err.h>
#include <fcntl.h>
#include <linux/fb.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#define ONE		(1 << 14)
#define STEPS		96
#define RAMP_ROWS	8

static uint32_t blend(uint32_t from, uint32_t to, unsigned int part, unsigned int whole)
{
	uint32_t colour = 0;

	for (int shift = 0; shift < 24; shift += 8)
		colour |= ((from >> shift & 255) * (whole - part) + (to >> shift & 255) * part) /
			  whole << shift;
	return colour;
}

/* In fixed point, which an emulator is much faster at */
static uint32_t julia(int64_t x, int64_t y)
{
	static const uint32_t palette[] = {
		0x081040, 0x1060d0, 0x30d0d0, 0xffffff, 0xffd020, 0xf05010, 0x901070, 0x200830,
	};
	const unsigned int span = STEPS / 6;
	unsigned int step;

	for (step = 0; step < STEPS && x * x + y * y < 4LL * ONE * ONE; step++) {
		int64_t next = (x * x - y * y) / ONE - ONE * 790 / 1000;

		y = 2 * x * y / ONE + ONE * 160 / 1000;
		x = next;
	}
	return blend(palette[step / span], palette[step / span + 1], step % span, span);
}

int main(int argc, char **argv)
{
	static const uint32_t ramps[] = { 0xffffff, 0x0000ff, 0x00ff00, 0xff0000 };
	struct fb_var_screeninfo var;
	struct fb_fix_screeninfo fix;
	uint32_t *pixels;
	size_t size;
	int fd;

	if (argc != 2)
		errx(2, "usage: picture /dev/fbN");
	fd = open(argv[1], O_WRONLY);
	if (fd < 0 || ioctl(fd, FBIOGET_VSCREENINFO, &var) || ioctl(fd, FBIOGET_FSCREENINFO, &fix))
		err(1, "%s", argv[1]);
	size = (size_t)fix.line_length * var.yres;
	pixels = calloc(1, size);
	if (!pixels)
		err(1, "calloc");

	for (int y = 0, width = var.xres, height = var.yres; y < height; y++) {
		uint32_t *row = pixels + y * fix.line_length / sizeof(*row);
		int ramp = (height - 1 - y) / RAMP_ROWS, middle = (height - 4 * RAMP_ROWS) / 2;

		for (int x = 0; x < width; x++)
			row[x] = ramp < 4 ? blend(0, ramps[ramp], x, width - 1) :
				 julia((x - width / 2) * 3 * ONE / width,
				       (y - middle) * 3 * ONE / width);
	}
	if (write(fd, pixels, size) != (ssize_t)size)
		err(1, "%s", argv[1]);
	return 0;
}
