// SPDX-License-Identifier: GPL-2.0-only
/* Opening a capture, telling its format, buffering and progress. */
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "input/source.h"

#define PROGRESS_EVERY_MS 500

static int64_t clock_ms(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

void source_progress(struct source *source, int64_t done, int64_t total)
{
	if (clock_ms() < source->next_progress_ms)
		return;
	source->next_progress_ms = clock_ms() + PROGRESS_EVERY_MS;
	source->progress_shown = true;
	if (total)
		fprintf(stderr, "reading: %3.0f%% of %.0f MB\r", 100.0 * done / total, total / 1e6);
	else
		fprintf(stderr, "reading: %.0f MB\r", done / 1e6);
}

/* Refill the empty buffer. False at the end of the file. */
bool source_fill(struct source *source)
{
	int got = gzread(source->file, source->buffer, sizeof(source->buffer));
	int error;

	gzerror(source->file, &error);
	if (error == Z_ERRNO)
		die("%s: %s", source->path, strerror(errno));
	if (got < 0 || (!got && error))
		die("%s: the gzip data is damaged or cut short", source->path);
	source->at = source->buffer;
	source->limit = source->buffer + got;
	source_progress(source, source->size ? gzoffset(source->file) : gztell(source->file),
			source->size);
	return got;
}

bool source_read(struct source *source, void *data, size_t size)
{
	for (uint8_t *to = data; size; ) {
		size_t part;

		if (source->at == source->limit && !source_fill(source))
			return false;
		part = min64(size, source->limit - source->at);
		memcpy(to, source->at, part);
		source->at += part;
		to += part;
		size -= part;
	}
	return true;
}

void source_add_channel(struct source *source, const char *scope, const char *name,
			unsigned int signal)
{
	if (source->channel_count == MAX_CHANNELS)
		die("%s: more than %d channels", source->path, MAX_CHANNELS);
	source->channels[source->channel_count++] = (struct channel){
		printable(copy_string(name)), printable(copy_string(scope)), signal
	};
}

/* The period of a rate such as "24 MHz", or 0 if @text is none. */
double period_of_rate(const char *text)
{
	static const char prefixes[] = "kmg";
	const char *prefix;
	char *end;
	double rate = strtod(text, &end);

	end += strspn(end, " ");
	prefix = *end ? strchr(prefixes, tolower((unsigned char)*end)) : NULL;
	if (prefix)
		rate *= pow(1000, prefix - prefixes + 1);
	return rate >= 1 && rate <= SECOND ? SECOND / rate : 0;
}

static bool starts_with(const struct source *source, const char *magic)
{
	size_t length = strlen(magic);

	return (size_t)(source->limit - source->at) >= length && !memcmp(source->at, magic, length);
}

struct source *source_open(const struct options *options)
{
	struct source *source = zalloc(1, sizeof(*source));
	bool is_stdin = !strcmp(options->input, "-");
	int fd = is_stdin ? dup(STDIN_FILENO) : open(options->input, O_RDONLY);
	struct stat status;

	source->options = options;
	source->path = is_stdin ? "standard input" : options->input;
	if (fd < 0 || fstat(fd, &status))
		die("%s: %s", source->path, strerror(errno));
	source->size = S_ISREG(status.st_mode) ? status.st_size : 0;
	source->rewindable = S_ISREG(status.st_mode) && !is_stdin;
	source->channels = zalloc(MAX_CHANNELS, sizeof(*source->channels));
	if (!options->progress)
		source->next_progress_ms = isatty(STDERR_FILENO) ? clock_ms() + PROGRESS_EVERY_MS :
								   INT64_MAX;
	source->file = gzdopen(fd, "rb");
	if (!source->file)
		die("out of memory");
	if (!source_fill(source))
		die("%s: the file is empty", source->path);

	if (starts_with(source, "LCDTRACE"))
		source->format = &trace_format;
	else if (starts_with(source, "PK\3\4"))
		source->format = &sigrok_format;
	else
		source->format = &vcd_format;
	source->format->open(source);
	return source;
}

/* Ask for a channel's levels. Returns its bit in &event.value. */
unsigned int source_watch(struct source *source, const struct channel *channel)
{
	return source->format->watch ? source->format->watch(source, channel) : channel->signal;
}

int64_t source_sample_period(const struct source *source)
{
	double rate = source->options->sample_rate;

	if (rate < 0)
		return source->sample_period;
	return rate < 1 ? 0 : llround(SECOND / rate);
}

void source_end_progress(struct source *source)
{
	if (source->progress_shown)
		fprintf(stderr, "%32s\r", "");
	source->progress_shown = false;
}

void source_close(struct source *source)
{
	source_end_progress(source);
	source->format->close(source);
	gzclose(source->file);
	for (unsigned int i = 0; i < source->channel_count; i++) {
		free(source->channels[i].name);
		free(source->channels[i].scope);
	}
	free(source->channels);
	free(source);
}
