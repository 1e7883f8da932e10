// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <string.h>

#include "input/grid.h"

/* A finer grid than this would fit any times, given a tick of rounding. */
#define MIN_ROUNDED_PERIOD	8
#define MAX_SAMPLES_IN_GAP	16

void grid_add(struct grid *grid, uint64_t gap)
{
	unsigned int at = 0;

	for (uint64_t other = gap; grid->divisor != 1 && other; ) {
		uint64_t rest = grid->divisor % other;

		grid->divisor = other;
		other = rest;
	}

	while (at < grid->count && grid->gaps[at] < gap)
		at++;
	if (at == ARRAY_SIZE(grid->gaps) || (at < grid->count && grid->gaps[at] == gap))
		return;
	if (grid->count < ARRAY_SIZE(grid->gaps))
		grid->count++;
	memmove(&grid->gaps[at + 1], &grid->gaps[at], (grid->count - at - 1) * sizeof(gap));
	grid->gaps[at] = gap;
}

/* The period if the shortest gap is @samples long and all the others agree, else 0. */
static double fit(const struct grid *grid, unsigned int samples)
{
	double period = (double)grid->gaps[0] / samples, error = 1.0 / samples;

	for (unsigned int i = 1; i < grid->count; i++) {
		double n = round(grid->gaps[i] / period);

		if (1 + n * error > period / 4)
			break;
		if (fabs(grid->gaps[i] - n * period) > 1 + n * error)
			return 0;
		period = grid->gaps[i] / n;
		error = 1 / n;
	}
	return period;
}

/*
 * Usually the gaps' common divisor. But 24 MHz written in nanoseconds gives gaps of 41 and 42,
 * whose divisor would claim a precision that the analyser never had.
 */
double grid_period(const struct grid *grid)
{
	for (unsigned int samples = 1; grid->divisor == 1 && samples <= MAX_SAMPLES_IN_GAP &&
	     grid->gaps[0] / samples >= MIN_ROUNDED_PERIOD; samples++) {
		double period = fit(grid, samples);

		if (period)
			return period;
	}
	return grid->divisor ?: 1;
}
