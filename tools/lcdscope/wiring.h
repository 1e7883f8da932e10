/* SPDX-License-Identifier: GPL-2.0-only */
/* Which channel of the capture, or which output of the bridge, reaches which pin. */
#ifndef LCDSCOPE_WIRING_H
#define LCDSCOPE_WIRING_H

#include "input/source.h"

/**
 * struct pinout - a chip's inputs; pin n is bit n of a pin word
 * @names: per pin, its name and then its aliases, separated by spaces
 * @count: the number of pins
 * @idle_high: pins that are high when nothing is wired to them
 * @supplies: the supplies' enable lines
 * @logic_supply: the one of them that feeds the chip's inputs
 */
struct pinout {
	const char * const *names;
	unsigned int count;
	uint64_t idle_high, supplies, logic_supply;
};

/* The bridge's inputs follow the chip's pins in the pin word. */
enum { PIN_SCLK = 61, PIN_MOSI, PIN_CS, MAX_PINS };

struct wiring {
	const struct pinout *pinout;
	uint64_t wired, inverted, tied_high;
	uint64_t on_outputs, on_strobe, on_nstrobe;
	uint64_t watched;
	/* The pins that each value of each byte of the channels, and of Q0-Q31, drives high. */
	uint64_t channels[8][256], outputs[4][256];
};

struct pin_name {
	char text[16];
};

void wiring_connect(struct wiring *wiring, const struct pinout *pinout, struct source *source);
void wiring_require(const struct wiring *wiring, const struct source *source, uint64_t pins);
/* The name of the lowest pin in @pins. */
struct pin_name pin_name(const struct pinout *pinout, uint64_t pins);

static inline uint64_t wiring_translate(const uint64_t (*table)[256], uint64_t levels)
{
	uint64_t pins = 0;

	for (; levels; levels >>= 8, table++)
		pins |= (*table)[levels & 0xff];
	return pins;
}

#endif
