// SPDX-License-Identifier: GPL-2.0-only
/* sigrok's session files: a zip archive of an INI "metadata" and chunks of raw samples. */
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "input/source.h"

#define MAX_METADATA	(1 << 20)
#define MAX_UNIT	8

struct sigrok {
	zip_t *zip;
	zip_file_t *chunk;
	unsigned int chunks, unit;
	char prefix[64];
	double period;
	uint64_t samples, watched, levels;
	int64_t total_bytes;
	uint8_t *at, *limit;
	uint8_t buffer[1 << 16];
};

static void parse_setting(struct source *source, unsigned int line, const char *key,
			  const char *value)
{
	struct sigrok *sr = source->reader;

	if (!strcmp(key, "capturefile")) {
		snprintf(sr->prefix, sizeof(sr->prefix), "%s", value);
	} else if (!strcmp(key, "samplerate")) {
		sr->period = period_of_rate(value);
		source->sample_period = sr->period + 0.5;
	} else if (!strcmp(key, "unitsize")) {
		sr->unit = strtoul(value, NULL, 10);
	} else if (!strncmp(key, "probe", 5)) {
		unsigned long probe = strtoul(key + 5, NULL, 10);

		if (probe < 1 || probe > MAX_WATCHED)
			die("%s: metadata line %u: '%s' is not probe1 to probe%d", source->path,
			    line, key, MAX_WATCHED);
		source_add_channel(source, "", value, probe - 1);
	}
}

static void read_metadata(struct source *source)
{
	static char text[MAX_METADATA + 1];
	struct sigrok *sr = source->reader;
	zip_file_t *file = zip_fopen(sr->zip, "metadata", 0);
	zip_int64_t size = file ? zip_fread(file, text, MAX_METADATA) : -1;
	bool first_device = false;
	char *rest = text;

	if (size < 0)
		die("%s: not a sigrok session: it has no readable 'metadata'", source->path);
	zip_fclose(file);
	text[size] = 0;

	for (unsigned int line = 1; rest; line++) {
		char *key = strsep(&rest, "\n"), *value, *end;

		key[strcspn(key, "\r")] = 0;
		if (*key == '[')
			first_device = !strcmp(key, "[device 1]");
		value = strchr(key, '=');
		if (!first_device || !value)
			continue;
		for (end = value++; end > key && end[-1] == ' '; end--)
			;
		*end = 0;
		parse_setting(source, line, key, value + strspn(value, " "));
	}

	if (source->options->sample_rate >= 1 && !sr->period)
		sr->period = SECOND / source->options->sample_rate;
	if (!sr->period)
		die("%s: the metadata has no usable samplerate; give --sample-rate", source->path);
	if (!*sr->prefix)
		die("%s: the session holds no logic channels", source->path);
	if (sr->unit < 1 || sr->unit > MAX_UNIT)
		die("%s: the metadata's unitsize is not 1 to %d", source->path, MAX_UNIT);
}

/* Samples are in PREFIX-1, PREFIX-2 and so on, or in old sessions in PREFIX alone. */
static zip_int64_t find_chunk(struct sigrok *sr, unsigned int number)
{
	char name[sizeof(sr->prefix) + 12];
	zip_int64_t index;

	snprintf(name, sizeof(name), "%s-%u", sr->prefix, number);
	index = zip_name_locate(sr->zip, name, 0);
	return index < 0 && number == 1 ? zip_name_locate(sr->zip, sr->prefix, 0) : index;
}

static void sigrok_open(struct source *source)
{
	struct sigrok *sr = zalloc(1, sizeof(*sr));
	zip_int64_t index;
	zip_stat_t status;

	source->reader = sr;
	if (!source->rewindable)
		die("%s: a sigrok session must be a file, not a pipe", source->path);
	sr->zip = zip_open(source->path, ZIP_RDONLY, NULL);
	if (!sr->zip)
		die("%s: the zip archive is damaged or cut short", source->path);
	read_metadata(source);
	for (unsigned int number = 1; (index = find_chunk(sr, number)) >= 0; number++)
		if (!zip_stat_index(sr->zip, index, 0, &status))
			sr->total_bytes += status.size & (BIT(40) - 1);
	sr->at = sr->buffer;
	sr->limit = sr->buffer;
}

static unsigned int sigrok_watch(struct source *source, const struct channel *channel)
{
	struct sigrok *sr = source->reader;

	if (channel->signal >= 8 * sr->unit)
		die("%s: channel %s is outside the %u-byte samples", source->path, channel->name,
		    sr->unit);
	sr->watched |= BIT(channel->signal);
	return channel->signal;
}

/* Get at least one whole sample into the buffer. A sample may span two chunks. */
static bool refill(struct source *source)
{
	struct sigrok *sr = source->reader;
	size_t held = sr->limit - sr->at;

	memmove(sr->buffer, sr->at, held);
	while (held < sr->unit) {
		zip_int64_t got = -1;

		if (!sr->chunk) {
			zip_int64_t index = find_chunk(sr, ++sr->chunks);

			if (index < 0)
				return false;
			sr->chunk = zip_fopen_index(sr->zip, index, 0);
		}
		if (sr->chunk)
			got = zip_fread(sr->chunk, sr->buffer + held, sizeof(sr->buffer) - held);
		if (got < 0)
			die("%s: chunk %u of the samples is damaged", source->path, sr->chunks);
		if (!got) {
			zip_fclose(sr->chunk);
			sr->chunk = NULL;
		}
		held += got;
	}
	sr->at = sr->buffer;
	sr->limit = sr->buffer + held;
	source_progress(source, sr->samples * sr->unit, sr->total_bytes);
	return true;
}

static int64_t sample_time(const struct source *source, uint64_t sample)
{
	const struct sigrok *sr = source->reader;
	double time = sample * sr->period + 0.5;

	if (time > TIME_MAX)
		die("%s: the capture is longer than 13 days", source->path);
	return time;
}

static bool sigrok_next(struct source *source, struct event *event)
{
	struct sigrok *sr = source->reader;

	while (sr->limit - sr->at >= (ptrdiff_t)sr->unit || refill(source)) {
		uint64_t levels = 0;

		for (unsigned int i = 0; i < sr->unit; i++)
			levels |= (uint64_t)sr->at[i] << 8 * i;
		sr->at += sr->unit;
		levels &= sr->watched;
		if (sr->samples++ && levels == sr->levels)
			continue;
		sr->levels = levels;
		event->type = EVENT_LEVELS;
		event->time = sample_time(source, sr->samples - 1);
		event->value = levels;
		return true;
	}
	if (!sr->samples)
		die("%s: the session holds no samples", source->path);
	source->end = sample_time(source, sr->samples);
	return false;
}

static void sigrok_close(struct source *source)
{
	struct sigrok *sr = source->reader;

	if (sr->chunk)
		zip_fclose(sr->chunk);
	zip_discard(sr->zip);
	free(sr);
}

const struct format sigrok_format = {
	.open = sigrok_open, .watch = sigrok_watch, .next = sigrok_next, .close = sigrok_close,
};
