// SPDX-License-Identifier: GPL-2.0-only
/* Guessing a TFT panel's size from the first frames of a capture. */
#include "model/tft.h"

#define ENOUGH_MARKERS 3

struct survey {
	struct model model;
	unsigned int markers;
	bool in_line, line_varies;
	uint64_t pixel;
	int clocks, line;
	int seen_clocks, used_clocks, seen_lines, used_lines;
};

static void take_pixel(struct survey *survey, uint64_t pixel)
{
	if (survey->clocks && pixel != survey->pixel) {
		survey->used_clocks = max64(survey->used_clocks, survey->clocks);
		survey->line_varies = true;
	}
	survey->pixel = pixel;
	survey->clocks++;
}

static void next_gate(struct survey *survey, bool stv)
{
	if (stv && survey->markers++)
		survey->seen_lines = max64(survey->seen_lines, survey->line);
	/* A row's data is loaded while the row before it is open. */
	if (!stv && survey->markers && survey->line_varies)
		survey->used_lines = max64(survey->used_lines, survey->line);
	survey->line = stv ? 1 : survey->line + 1;
	survey->line_varies = false;
	survey->model.done = survey->markers == ENOUGH_MARKERS || survey->line > 4 * MAX_SIDE;
}

static void survey_step(struct model *model, int64_t now, uint64_t old, uint64_t pins)
{
	struct survey *survey = container_of(model, struct survey, model);
	uint64_t rose = pins & ~old;

	if (rose & TFT_CLK && old & TFT_STH) {
		survey->in_line = true;
		survey->clocks = 0;
	} else if (rose & TFT_CLK && survey->in_line && survey->clocks < 4 * MAX_SIDE) {
		take_pixel(survey, old & TFT_DATA);
	}
	if (rose & TFT_STB && survey->in_line) {
		survey->seen_clocks = max64(survey->seen_clocks, survey->clocks);
		survey->in_line = false;
	}
	if (rose & TFT_CKV)
		next_gate(survey, old & TFT_STV);
}

struct point tft_survey(struct bench *bench)
{
	struct survey survey = { .model.step = survey_step };
	struct point offset = bench->options->offset, size;

	if (!bench->source->rewindable)
		die("the size cannot be detected in a pipe; give --size");
	bench_survey(bench, &survey.model);
	size.x = likely_size(survey.used_clocks - offset.x,
			     survey.seen_clocks - TFT_LAST_DATA_CLOCKS - offset.x);
	size.y = likely_size(survey.used_lines - offset.y, survey.seen_lines - offset.y);
	if (!is_possible_size(size))
		die("%s: no whole frame (two STV pulses, with STH and STB) to measure; give --size",
		    bench->source->path);
	return size;
}
