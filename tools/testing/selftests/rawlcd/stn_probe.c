// SPDX-License-Identifier: GPL-2.0-only
/* Bad device trees for the STN driver and the bridge. */

#include "lib/test.h"

FIXTURE(bad) {
	struct board board;
};

FIXTURE_VARIANT(bad) {
	const char *board, *message;
	bool bridge;
};

#define BAD(name, ...) FIXTURE_VARIANT_ADD(bad, name) { #name, __VA_ARGS__ }

BAD(no_timing, "panel-timing is missing");
BAD(no_width, "hactive is missing; give 1 to 2048");
BAD(no_rows, "vactive is 0; give 1 to 2048");
BAD(wide, "hactive is 4294967295; give 1 to 2048");
BAD(triple, "hactive is not one 32-bit number");
BAD(porch, "hback-porch is 2147483648; give 0 to 1024");
BAD(rate_in_hz, "clock-frequency is 70; give .* 1024 to 512000");
BAD(rotation, "rotation is 45; give 0, 90, 180 or 270");
BAD(fr_zero, "novatek,fr-lines is 0; give 1 to");
BAD(fr_absent, "novatek,fr-lines is 7, but fr-gpios is missing");
BAD(lower, "lower-data-gpios has 8 lines; give 4");
BAD(odd, "vactive is 15; give an even number");
BAD(no_lines, "data-gpios is missing");
BAD(six, "data-gpios has 6 lines; give 4 or 8");
BAD(twice, "entry 0 of lp-gpios");
BAD(beyond, "entry 0 of lp-gpios");
BAD(twin, "xck-gpios has the wrong strobe.*GPIO_ACTIVE_HIGH");
BAD(apart, "xck-gpios is a bridge's strobe");
BAD(strobed_lp, "line 32 is the strobe");
BAD(tiny_host, "transfers hold 64 words.*word-counter");
BAD(high_v0, "v0-supply gives 35000 mV");
BAD(five, "registers-number is 5; give 1 to 4", true);

FIXTURE_SETUP(bad)
{
	board_open(&self->board, variant->board);
}

FIXTURE_TEARDOWN(bad)
{
	board_close(&self->board);
}

TEST_F(bad, is_refused_by_name_with_the_supplies_off)
{
	struct board *board = &self->board;
	int ret = variant->bridge ? device_bind("spi", board_spi_device(board)) : board_bind(board);

	EXPECT_GT(0, ret);
	EXPECT_EQ(1, klog_count(variant->message));
	EXPECT_EQ(0, board_get(board, "levels"));
}

TEST_HARNESS_MAIN
