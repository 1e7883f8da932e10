/* SPDX-License-Identifier: GPL-2.0-only */
/* A capture in any format, read as a stream of events in constant memory. */
#ifndef LCDSCOPE_SOURCE_H
#define LCDSCOPE_SOURCE_H

#include <zlib.h>

#include "options.h"

#define MAX_CHANNELS	65536
#define MAX_WATCHED	64

enum event_type { EVENT_LEVELS, EVENT_SELECT, EVENT_SPI };

/**
 * struct event - something that happened on the wires
 * @type: what happened; a source's first event is EVENT_LEVELS
 * @time: when; never earlier than the event before
 * @value: the levels of the watched channels, or whether chip select is asserted
 * @bytes: an SPI transfer's data, valid until the next transfer but one is read
 * @length: its size in bytes
 * @hz: its clock
 */
struct event {
	enum event_type type;
	int64_t time;
	uint64_t value;
	const uint8_t *bytes;
	uint32_t length, hz;
};

/**
 * struct channel - one wire of the capture
 * @name: its name
 * @scope: the module that holds it, if the format has modules
 * @signal: channels with the same number are the same wire
 */
struct channel {
	char *name, *scope;
	unsigned int signal;
};

struct source;

/**
 * struct format - a reader
 * @open: read the header and add the channels
 * @watch: give a channel a bit in &event.value; without it, that bit is &channel.signal
 * @next: read one event; false at the end, with &source.end and &source.sample_period set
 * @close: free &source.reader
 */
struct format {
	void (*open)(struct source *source);
	unsigned int (*watch)(struct source *source, const struct channel *channel);
	bool (*next)(struct source *source, struct event *event);
	void (*close)(struct source *source);
};

extern const struct format trace_format, vcd_format, sigrok_format;

struct source {
	const struct options *options;
	const char *path;
	const struct format *format;
	void *reader;

	struct channel *channels;
	unsigned int channel_count;
	bool has_spi_events, rewindable;
	int64_t end;
	/* A file that says neither gets a period from its times, at its end. */
	int64_t sample_period;
	bool exact;

	gzFile file;
	int64_t size;
	uint8_t *at, *limit;
	uint8_t buffer[1 << 16];

	int64_t next_progress_ms;
	bool progress_shown;
};

struct source *source_open(const struct options *options);
unsigned int source_watch(struct source *source, const struct channel *channel);
int64_t source_sample_period(const struct source *source);
void source_end_progress(struct source *source);
void source_close(struct source *source);

/* For the readers. */
void source_add_channel(struct source *source, const char *scope, const char *name,
			unsigned int signal);
bool source_fill(struct source *source);
bool source_read(struct source *source, void *data, size_t size);
void source_progress(struct source *source, int64_t done, int64_t total);
double period_of_rate(const char *text);

#endif
