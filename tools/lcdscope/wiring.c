// SPDX-License-Identifier: GPL-2.0-only
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "wiring.h"

#define NAME_SIZE 600

struct plan {
	struct wiring *wiring;
	struct source *source;
	/* Channels that --map has used do not also match a pin by their names. */
	bool taken[MAX_CHANNELS];
};

static const char *names_of(const struct pinout *pinout, unsigned int pin)
{
	static const char * const bridge[] = {
		"SCLK SCK SRCLK SHCP", "MOSI SER SDI COPI", "CS NCS SS NSS CE0 RCLK STCP",
	};

	if (pin >= PIN_SCLK)
		return bridge[pin - PIN_SCLK];
	return pin < pinout->count ? pinout->names[pin] : "";
}

struct pin_name pin_name(const struct pinout *pinout, uint64_t pins)
{
	const char *names = names_of(pinout, __builtin_ctzll(pins));
	struct pin_name name;

	snprintf(name.text, sizeof(name.text), "%.*s", (int)strcspn(names, " "), names);
	return name;
}

/* "lcd_r/w" and "RW" are the same name, and so are "DB[4]" and "db4". */
static void simplify(char *simple, const char *name, size_t length)
{
	size_t used = 0;

	for (size_t i = 0; i < length && used < NAME_SIZE - 1; i++)
		if (isalnum((unsigned char)name[i]))
			simple[used++] = toupper((unsigned char)name[i]);
	simple[used] = 0;
	if (used > 3 && !strncmp(simple, "LCD", 3))
		memmove(simple, simple + 3, used - 2);
}

static bool alike(const char *name, const char *other, size_t other_length)
{
	char a[NAME_SIZE], b[NAME_SIZE];

	simplify(a, name, strlen(name));
	simplify(b, other, other_length);
	return *a && !strcmp(a, b);
}

static const char *next_alias(const char *names)
{
	names += strcspn(names, " ");
	return names + (*names == ' ');
}

enum match { BY_PATH, BY_NAME, BY_LIKENESS, BY_LIKENESS_IF_FREE };

static bool matches(const struct plan *plan, const struct channel *channel, const char *name,
		    size_t length, enum match match)
{
	char path[NAME_SIZE];

	if (match == BY_LIKENESS_IF_FREE && plan->taken[channel->signal])
		return false;
	if (match >= BY_LIKENESS)
		return alike(channel->name, name, length);
	snprintf(path, sizeof(path), "%s.%s", channel->scope, channel->name);
	return !strcmp(match == BY_PATH ? path : channel->name, name);
}

static const struct channel *find_channel(const struct plan *plan, const char *name, size_t length,
					  enum match match)
{
	const struct source *source = plan->source;
	const struct channel *found = NULL;

	for (unsigned int i = 0; i < source->channel_count; i++) {
		const struct channel *channel = &source->channels[i];

		if (!matches(plan, channel, name, length, match))
			continue;
		if (found && found->signal != channel->signal)
			die("%s: both %s%s%s and %s%s%s could be %.*s; choose with --map",
			    source->path, found->scope, *found->scope ? "." : "", found->name,
			    channel->scope, *channel->scope ? "." : "", channel->name,
			    (int)length, name);
		found = channel;
	}
	return found;
}

static const char *channel_list(const struct source *source)
{
	static char list[400];
	size_t used = 0;

	for (unsigned int i = 0; i < source->channel_count && used < sizeof(list); i++)
		used += snprintf(list + used, sizeof(list) - used, "%s%s", i ? ", " : "",
				 source->channels[i].name);
	return used ? list : "no named channels";
}

static void join(uint64_t (*table)[256], unsigned int bit, unsigned int pin)
{
	for (unsigned int value = 0; value < 256; value++)
		if (value & BIT(bit % 8))
			table[bit / 8][value] |= BIT(pin);
}

static void connect_channel(struct plan *plan, unsigned int pin, const struct channel *channel)
{
	unsigned int bit = source_watch(plan->source, channel);

	join(plan->wiring->channels, bit, pin);
	plan->wiring->watched |= BIT(bit);
	plan->wiring->wired |= BIT(pin);
}

static bool connect_bridge(struct plan *plan, unsigned int pin, const char *name)
{
	const struct options *options = plan->source->options;
	bool strobe = !strcasecmp(name, "STROBE");
	struct wiring *wiring = plan->wiring;
	unsigned long output;
	char *end;

	if (strobe || !strcasecmp(name, "NSTROBE")) {
		if (!options->counter)
			die("--map: %s needs --counter", name);
		*(strobe ? &wiring->on_strobe : &wiring->on_nstrobe) |= BIT(pin);
		return true;
	}
	if (toupper((unsigned char)name[0]) != 'Q' || !isdigit((unsigned char)name[1]))
		return false;
	output = strtoul(name + 1, &end, 10);
	if (*end)
		return false;
	if (output >= 8UL * options->registers)
		die("--map: no output %s; --bridge %d has Q0 to Q%d", name, options->registers,
		    8 * options->registers - 1);
	join(wiring->outputs, output, pin);
	wiring->on_outputs |= BIT(pin);
	return true;
}

static unsigned int find_pin(const struct plan *plan, const char *name)
{
	const struct options *options = plan->source->options;

	for (unsigned int pin = 0; pin < (options->registers ? MAX_PINS : PIN_SCLK); pin++)
		for (const char *alias = names_of(plan->wiring->pinout, pin); *alias;
		     alias = next_alias(alias))
			if (alike(name, alias, strcspn(alias, " ")))
				return pin;
	die("--map: %s has no pin '%s'", options->name, name);
}

static void connect_named(struct plan *plan, const char *pin_text, const char *name, bool invert)
{
	unsigned int pin = find_pin(plan, pin_text);
	struct wiring *wiring = plan->wiring;
	const struct channel *channel = NULL;

	if (wiring->wired & BIT(pin))
		die("--map: %s is given twice", pin_text);
	wiring->wired |= BIT(pin);
	if (invert)
		wiring->inverted |= BIT(pin);
	if (plan->source->options->registers && pin < PIN_SCLK && connect_bridge(plan, pin, name))
		return;

	for (enum match match = BY_PATH; !channel && match <= BY_LIKENESS; match++)
		channel = find_channel(plan, name, strlen(name), match);
	if (channel) {
		connect_channel(plan, pin, channel);
		plan->taken[channel->signal] = true;
	} else if (!strcasecmp(name, "high")) {
		wiring->tied_high |= BIT(pin);
	} else if (strcasecmp(name, "low")) {
		die("--map: %s has no channel '%s'; it has %s", plan->source->path, name,
		    channel_list(plan->source));
	}
}

/* A name such as D0-3, D00-D05 or Q7-4. Any other name is a span of one. */
struct span {
	const char *text;
	int stem, digits, first, step, count;
};

static struct span parse_span(const char *text)
{
	struct span span = { .text = text, .count = 1 };
	const char *dash = strrchr(text, '-'), *number = dash, *last;
	char *end;
	long to;

	while (number && number > text && isdigit((unsigned char)number[-1]))
		number--;
	if (number == dash || dash - number > 4)
		return span;
	last = dash + 1;
	if (!strncasecmp(last, text, number - text))
		last += number - text;
	to = strtol(last, &end, 10);
	if (end == last || *end || to < 0 || to > 9999)
		return span;
	span.stem = number - text;
	span.digits = *number == '0' ? dash - number : 1;
	span.first = strtol(number, NULL, 10);
	span.step = to >= span.first ? 1 : -1;
	span.count = labs(to - span.first) + 1;
	return span;
}

static void span_name(char *name, const struct span *span, int index)
{
	if (span->step)
		snprintf(name, NAME_SIZE, "%.*s%0*d", span->stem, span->text, span->digits,
			 span->first + index * span->step);
	else
		snprintf(name, NAME_SIZE, "%s", span->text);
}

static void apply_item(struct plan *plan, char *item)
{
	char *target = strchr(item, '='), pin[NAME_SIZE], channel[NAME_SIZE];
	struct span pins, channels;
	bool invert;

	if (!target)
		die("--map: '%s' is not PIN=CHANNEL", item);
	*target++ = 0;
	invert = *target == '!';
	pins = parse_span(item);
	channels = parse_span(target + invert);
	if (pins.count == 1)
		channels = (struct span){ .text = target + invert, .count = 1 };
	if (channels.count != pins.count && channels.count != 1)
		die("--map: %s is %d pins but %s is %d channels", item, pins.count, target,
		    channels.count);
	for (int i = 0; i < pins.count; i++) {
		span_name(pin, &pins, i);
		span_name(channel, &channels, channels.count > 1 ? i : 0);
		connect_named(plan, pin, channel, invert);
	}
}

static void connect_by_name(struct plan *plan, unsigned int pin)
{
	for (const char *alias = names_of(plan->wiring->pinout, pin);
	     *alias && !(plan->wiring->wired & BIT(pin)); alias = next_alias(alias)) {
		const struct channel *channel = find_channel(plan, alias, strcspn(alias, " "),
							     BY_LIKENESS_IF_FREE);

		if (channel)
			connect_channel(plan, pin, channel);
	}
}

void wiring_connect(struct wiring *wiring, const struct pinout *pinout, struct source *source)
{
	const struct options *options = source->options;
	bool spi_pins = options->registers && !source->has_spi_events;
	struct plan plan = { .wiring = wiring, .source = source };

	memset(wiring, 0, sizeof(*wiring));
	wiring->pinout = pinout;
	for (unsigned int i = 0; i < options->map.count; i++) {
		char *copy = copy_string(options->map.item[i]), *rest = copy;

		while (rest)
			apply_item(&plan, strsep(&rest, ","));
		free(copy);
	}
	for (unsigned int pin = 0; pin < (spi_pins ? MAX_PINS : PIN_SCLK); pin++)
		connect_by_name(&plan, pin);
	wiring->tied_high |= pinout->idle_high & ~wiring->wired;

	if (options->registers && !wiring->on_outputs)
		die("--bridge needs --map to say where its outputs go, such as D0-3=Q0-3");
	if (spi_pins)
		wiring_require(wiring, source, BIT(PIN_SCLK) | BIT(PIN_MOSI) | BIT(PIN_CS));
}

void wiring_require(const struct wiring *wiring, const struct source *source, uint64_t pins)
{
	uint64_t missing = pins & ~wiring->wired;

	if (missing) {
		struct pin_name name = pin_name(wiring->pinout, missing);

		die("%s: no channel for the pin %s; give --map %s=CHANNEL. The file has %s",
		    source->path, name.text, name.text, channel_list(source));
	}
}
