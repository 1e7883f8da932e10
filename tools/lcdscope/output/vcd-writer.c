// SPDX-License-Identifier: GPL-2.0-only
#include "output/vcd-writer.h"

#define FINEST_TICK	100
#define FIRST_CODE	'%'

/* PulseView makes a sample of every tick, so ticks are no finer than the source's times. */
static int64_t choose_tick(const struct source *source)
{
	int64_t grain = source->has_spi_events ? NS : source->sample_period;
	int64_t tick = FINEST_TICK;

	while (grain && grain % (10 * tick) == 0 && tick < 100 * NS)
		tick *= 10;
	return tick;
}

void vcd_writer_open(struct vcd_writer *writer, const char *path, const struct source *source)
{
	int64_t period = source_sample_period(source), tick = choose_tick(source);

	*writer = (struct vcd_writer){
		path ? create_file(path) : stdout, path ?: "standard output", tick, -1
	};
	fputs("$version lcdscope $end\n", writer->file);
	if (period)
		fprintf(writer->file, "$comment Sampled channels at %.0f Hz $end\n",
			(double)SECOND / period);
	else if (source->exact || !source->options->sample_rate)
		fputs("$comment Times are exact $end\n", writer->file);
	fprintf(writer->file, "$timescale %" PRId64 " %s $end\n$scope module lcd $end\n",
		tick < NS ? tick : tick / NS, tick < NS ? "ps" : "ns");
}

void vcd_writer_name(struct vcd_writer *writer, unsigned int signal, const char *name)
{
	fprintf(writer->file, "$var wire 1 %c ", FIRST_CODE + signal);
	for (; *name; name++)
		putc(*name == ' ' || *name == '$' ? '_' : *name, writer->file);
	fputs(" $end\n", writer->file);
}

void vcd_writer_begin(struct vcd_writer *writer)
{
	fputs("$upscope $end\n$enddefinitions $end\n", writer->file);
}

static void stamp(struct vcd_writer *writer, int64_t now)
{
	int64_t ticks = (now + writer->tick / 2) / writer->tick;

	if (ticks > writer->ticks) {
		writer->ticks = ticks;
		fprintf(writer->file, "#%" PRId64 "\n", ticks);
	}
}

void vcd_writer_change(struct vcd_writer *writer, int64_t now, unsigned int first,
		       uint64_t changed, uint64_t levels)
{
	if (changed)
		stamp(writer, now);
	for (; changed; changed &= changed - 1) {
		unsigned int bit = __builtin_ctzll(changed);

		putc_unlocked('0' + (levels >> bit & 1), writer->file);
		putc_unlocked(FIRST_CODE + first + bit, writer->file);
		putc_unlocked('\n', writer->file);
	}
}

void vcd_writer_close(struct vcd_writer *writer, int64_t end)
{
	stamp(writer, end);
	if (writer->file != stdout)
		close_file(writer->file, writer->path);
}
