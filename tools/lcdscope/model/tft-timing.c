// SPDX-License-Identifier: GPL-2.0-only
/* The uPD16710's "conditions required for timing", and the gate driver's from the options. */
#include "model/tft.h"

void tft_timing_init(struct tft_timing *timing, const struct options *options)
{
	const struct limit sheet[TFT_LIMITS] = {
		[CLK_PERIOD] = { "clk-period", "CLK's period (PWCLK)", 22 * NS },
		[CLK_HIGH] = { "clk-high", "CLK high (PWCLK(H))", 6 * NS, true },
		[CLK_LOW] = { "clk-low", "CLK low (PWCLK(L))", 6 * NS, true },
		[TFT_DATA_SETUP] = { "data-setup", "data before CLK rises (tSETUP1)", 6 * NS },
		[TFT_DATA_HOLD] = { "data-hold", "data after CLK rises (tHOLD1)", 6 * NS },
		[STH_SETUP] = { "sth-setup", "STH before CLK rises (tSETUP2)", 4 * NS },
		[STH_HOLD] = { "sth-hold", "STH after CLK rises (tHOLD2)", 6 * NS },
		[STH_LOW] = { "sth-low", "STH low (tSPL)", 6 * NS },
		[POL2_SETUP] = { "pol2-setup", "POL2 before CLK rises (tSETUP3)", 6 * NS },
		[POL2_HOLD] = { "pol2-hold", "POL2 after CLK rises (tHOLD3)", 6 * NS },
		[STB_HIGH] = { "stb-high", "STB high (PWSTB)", US, true },
		[CLK_TO_STB] = { "clk-to-stb", "CLK rise to STB fall (tCLK-STB)", 6 * NS },
		[STB_TO_CLK] = { "stb-to-clk", "STB fall to CLK rise (tSTB-CLK)", 6 * NS },
		[STB_TO_STH] = { "stb-to-sth", "STB fall to STH rise (tSTB-STH)", 60 * NS },
		[POL_SETUP] = { "pol-setup", "POL before STB rises (tPOL-STB)", -5 * NS },
		[POL_HOLD] = { "pol-hold", "POL after STB falls (tSTB-POL)", 6 * NS },
		[CKV_HIGH] = { "ckv-high", "CKV high", options->gate_pulse, true },
		[CKV_LOW] = { "ckv-low", "CKV low", options->gate_pulse },
		[STV_SETUP] = { "stv-setup", "STV before CKV rises", options->gate_setup },
		[STV_HOLD] = { "stv-hold", "STV after CKV rises", options->gate_hold },
		[SETTLING] = { "settling", "STB fall to the gate's closing", options->settle },
		[GATE_ON] = { "gate-on", "a gate's time open", options->gate_on },
		[GATE_OFF] = { "gate-off", "the gate's closing to STB fall", options->gate_off },
	};

	*timing = (struct tft_timing){
		.clk_rise = NEVER, .clk_fall = NEVER, .data_change = NEVER, .data_taken = NEVER,
		.pol2_change = NEVER, .sth_change = NEVER, .stb_rise = NEVER, .stb_fall = NEVER,
		.ckv_rise = NEVER, .ckv_fall = NEVER, .stv_change = NEVER,
	};
	limits_init(timing->limit, sheet, TFT_LIMITS);
}

static void check_line_pins(struct tft_timing *timing, int64_t now, uint64_t old, uint64_t pins)
{
	uint64_t changed = old ^ pins, rose = changed & pins, fell = changed & old;
	struct limit *limit = timing->limit;

	if (rose & TFT_STB)
		timing->stb_rise = now;
	if (fell & TFT_STB) {
		limit_check(&limit[STB_HIGH], now, timing->stb_rise);
		limit_check(&limit[CLK_TO_STB], now, timing->clk_rise);
		timing->stb_fall = now;
	}
	if (rose & TFT_STH) {
		limit_check(&limit[STH_LOW], now, timing->sth_change);
		limit_check(&limit[STB_TO_STH], now, pins & TFT_STB ? now : timing->stb_fall);
	}
	if (changed & TFT_STH) {
		limit_check(&limit[STH_HOLD], now, timing->clk_rise);
		timing->sth_change = now;
	}
	if (changed & TFT_POL && !(pins & TFT_STB))
		limit_check(&limit[POL_HOLD], now, timing->stb_fall);
	else if (changed & TFT_POL && timing->stb_rise != NEVER)
		limit_check(&limit[POL_SETUP], timing->stb_rise, now);
	if (changed & TFT_POL2) {
		limit_check(&limit[POL2_HOLD], now, timing->data_taken);
		timing->pol2_change = now;
	}

	/* Without VGH the gate driver drives nothing, and hosts park its inputs. */
	if (!(old & TFT_VGH))
		return;
	if (rose & TFT_CKV) {
		limit_check(&limit[CKV_LOW], now, timing->ckv_fall);
		limit_check(&limit[STV_SETUP], now, timing->stv_change);
		timing->ckv_rise = now;
	} else if (fell & TFT_CKV) {
		limit_check(&limit[CKV_HIGH], now, timing->ckv_rise);
		timing->ckv_fall = now;
	}
	if (changed & TFT_STV) {
		limit_check(&limit[STV_HOLD], now, timing->ckv_rise);
		timing->stv_change = now;
	}
}

void tft_timing_step(struct tft_timing *timing, int64_t now, uint64_t old, uint64_t pins,
		     bool loading)
{
	struct limit *limit = timing->limit;
	uint64_t changed = old ^ pins;

	if (changed & pins & TFT_CLK) {
		limit_check(&limit[CLK_LOW], now, timing->clk_fall);
		limit_check(&limit[CLK_PERIOD], now, timing->clk_rise);
		limit_check(&limit[STH_SETUP], now, timing->sth_change);
		limit_check(&limit[STB_TO_CLK], now, timing->stb_fall);
		timing->clk_rise = now;
		if (loading) {
			limit_check(&limit[TFT_DATA_SETUP], now, timing->data_change);
			limit_check(&limit[POL2_SETUP], now, timing->pol2_change);
			timing->data_taken = now;
		}
	} else if (changed & TFT_CLK) {
		limit_check(&limit[CLK_HIGH], now, timing->clk_rise);
		timing->clk_fall = now;
	}
	if (changed & TFT_DATA) {
		limit_check(&limit[TFT_DATA_HOLD], now, timing->data_taken);
		timing->data_change = now;
	}
	if (changed & ~(TFT_DATA | TFT_CLK))
		check_line_pins(timing, now, old, pins);
}
