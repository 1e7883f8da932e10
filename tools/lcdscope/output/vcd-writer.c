// SPDX-License-Identifier: GPL-2.0-only
#include "output/vcd-writer.h"

/*
 * PulseView makes a sample of every tick, so ticks are no finer than the fastest SPI clock
 * needs.
 */
#define TICK		100
#define FIRST_CODE	'%'

void vcd_writer_open(struct vcd_writer *writer, const char *path, int64_t sample_period)
{
	*writer = (struct vcd_writer){
		path ? create_file(path) : stdout, path ?: "standard output", -1
	};
	fputs("$version lcdscope $end\n", writer->file);
	if (!sample_period)
		fputs("$comment Times are exact $end\n", writer->file);
	else if (sample_period > 0)
		fprintf(writer->file, "$comment Sampled channels at %.0f Hz $end\n",
			(double)SECOND / sample_period);
	fprintf(writer->file, "$timescale %d ps $end\n$scope module lcd $end\n", TICK);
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
	int64_t ticks = (now + TICK / 2) / TICK;

	if (ticks > writer->time) {
		writer->time = ticks;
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
