// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdarg.h>
#include <string.h>

#include "verdict.h"

struct finding {
	const char *name;
	int64_t at;
	uint64_t count;
	char text[240];
};

/* One per name, and the names are literals in this program. */
static struct finding findings[64];
static unsigned int finding_count;
static struct limit *limits, **last_limit = &limits;

void verdict_reset(void)
{
	finding_count = 0;
	limits = NULL;
	last_limit = &limits;
}

void limit_init(struct limit *limit, const char *name, const char *what, int64_t min)
{
	*limit = (struct limit){
		.name = name, .what = what, .min = min, .watch = TIME_MAX, .worst = TIME_MAX,
	};
	*last_limit = limit;
	last_limit = &limit->next;
}

void limits_init(struct limit *limit, const struct limit *table, unsigned int count)
{
	for (; count--; limit++, table++) {
		limit_init(limit, table->name, table->what, table->min);
		limit->pulse = table->pulse;
	}
}

void limit_note(struct limit *limit, int64_t now, int64_t interval)
{
	if (interval < limit->worst) {
		limit->worst = interval;
		limit->at = now;
		limit->watch = max64(interval, limit->min);
	}
	limit->count += interval < limit->min;
}

void fault(const char *name, int64_t now, const char *format, ...)
{
	struct finding *finding;
	va_list args;

	for (finding = findings; finding < findings + finding_count; finding++) {
		if (!strcmp(finding->name, name)) {
			finding->count++;
			return;
		}
	}
	if (finding_count == ARRAY_SIZE(findings))
		return;
	finding_count++;
	*finding = (struct finding){ .name = name, .at = now, .count = 1 };
	va_start(args, format);
	vsnprintf(finding->text, sizeof(finding->text), format, args);
	va_end(args);
}

struct duration {
	char text[32];
};

static struct duration duration(int64_t time)
{
	int64_t size = max64(time, -time), unit = size >= MS ? MS : size >= 2 * US ? US : NS;
	struct duration result;

	snprintf(result.text, sizeof(result.text), "%.6g %s", (double)time / unit,
		 unit == MS ? "ms" : unit == US ? "us" : "ns");
	return result;
}

/* A sampled interval is right only to within one sample period, either way. */
static void judge(const struct limit *limit, const struct options *options, int64_t period)
{
	if (limit->worst == TIME_MAX)
		return;
	if (options->margins)
		printf("margin: %s: %s: shortest %s, limit %s\n", limit->name, limit->what,
		       duration(limit->worst).text, duration(limit->min).text);

	if (limit->worst + max64(period, 1) <= limit->min)
		fault(limit->name, limit->at, "%s was %s, the limit is %s (worst of %" PRIu64 ")",
		      limit->what, duration(limit->worst).text, duration(limit->min).text,
		      limit->count);
	else if (limit->worst - period < limit->min)
		printf("unresolved: %s: not resolvable at this sample rate: %s needs %s\n",
		       limit->name, limit->what, duration(limit->min).text);

	if (limit->pulse && limit->worst < period + period / 2)
		printf("warning: %s was a single sample, so whole pulses may be missing\n",
		       limit->what);
}

static bool is_ignored(const struct options *options, const char *name)
{
	for (unsigned int i = 0; i < options->ignore.count; i++) {
		for (const char *item = options->ignore.item[i]; *item; ) {
			size_t length = strcspn(item, ",");

			if (length == strlen(name) && !strncmp(item, name, length))
				return true;
			item += length + (item[length] == ',');
		}
	}
	return false;
}

enum exit_code verdict_report(const struct options *options, int64_t sample_period)
{
	bool failed = false, coarse = false;

	for (const struct limit *limit = limits; limit; limit = limit->next) {
		judge(limit, options, sample_period);
		coarse |= limit->min > NS && limit->min < sample_period;
	}
	if (coarse)
		printf("resolution: limits under %s are not resolvable at this sample rate, %s\n",
		       duration(sample_period).text, "unless they are met by a whole sample");

	for (const struct finding *found = findings; found < findings + finding_count; found++) {
		bool ignored = is_ignored(options, found->name);

		printf("%s: %s at %" PRId64 " ns: %s", ignored ? "ignored" : "violation",
		       found->name, found->at / NS, found->text);
		if (found->count > 1)
			printf(" (first of %" PRIu64 ")", found->count);
		putchar('\n');
		failed |= !ignored;
	}
	report_text("verdict", failed ? "fail" : "pass");
	return failed ? EXIT_VIOLATION : EXIT_PASS;
}

void report_real(const char *key, int decimals, double value)
{
	if (isfinite(value))
		printf("%s: %.*f\n", key, decimals, value);
	else
		report_text(key, "-");
}

void report_count(const char *key, uint64_t value)
{
	printf("%s: %" PRIu64 "\n", key, value);
}

void report_time(const char *key, int64_t time)
{
	if (time == NEVER)
		report_text(key, "-");
	else
		report_count(key, time / NS);
}

void report_text(const char *key, const char *value)
{
	printf("%s: %s\n", key, value);
}
