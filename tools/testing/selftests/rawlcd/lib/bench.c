// SPDX-License-Identifier: GPL-2.0-only

#include <errno.h>
#include <linux/perf_event.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "bench.h"

#define BASELINE_DEVICE "baseline-panel"

uint64_t bench_cpu_ns(void)
{
	static int counter = -1;
	uint64_t count;

	if (counter < 0) {
		struct perf_event_attr attr = {
			.size = sizeof(attr),
			.type = PERF_TYPE_HARDWARE,
			.config = PERF_COUNT_HW_INSTRUCTIONS,
			.pinned = 1,
		};

		counter = syscall(SYS_perf_event_open, &attr, -1, 0, -1, PERF_FLAG_FD_CLOEXEC);
	}
	if (counter < 0 || read(counter, &count, sizeof(count)) != sizeof(count))
		fatal("cannot count instructions, which needs the board with one CPU: %m");
	return count;
}

double bench_cpu_percent(unsigned int ms)
{
	uint64_t busy = bench_cpu_ns(), start = now_ns();

	sleep_ms(ms);
	return 100.0 * (bench_cpu_ns() - busy) / (now_ns() - start);
}

static double measure_peer(const char *file)
{
	int ret = device_bind("platform", BASELINE_DEVICE);
	double ps;
	char *text;

	if (ret && ret != -EBUSY)
		fatal("no baseline (is BASELINE in the overlay?): %s", strerror(-ret));
	text = read_file(NULL, "/sys/kernel/debug/rawlcd-baseline/%s", file);
	if (!text)
		fatal("baseline %s: %m", file);
	ps = strtod(text, NULL);
	free(text);
	return ps / 1000;
}

double baseline_stn_clock_ns(void)
{
	return measure_peer("stn_clock_ps");
}

double baseline_tft_clock_ns(void)
{
	return measure_peer("tft_clock_ps");
}

double baseline_to_mono_ns(void)
{
	return measure_peer("to_mono_ps");
}
