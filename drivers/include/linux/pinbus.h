/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The pin bus puts words of pin levels on GPIO lines or on an SPI-to-parallel
 * bridge. It knows nothing about the chip that listens.
 *
 * pinbus_write() serves chips that are written now and then. A player serves
 * chips that need an endless waveform: the caller fills buffers of words and
 * the player puts them out back to back.
 */

#ifndef __LINUX_PINBUS_H
#define __LINUX_PINBUS_H

#include <linux/ktime.h>
#include <linux/types.h>
#include <linux/unaligned.h>

#define PINBUS_MAX_LINES	31
/* Buffers in a player: one on the wire, and one queued behind it. */
#define PINBUS_BUFFERS		2
/* Bytes past the end of a player's buffer that wide stores may spill into. */
#define PINBUS_SLACK		8

struct device;
struct gpio_desc;
struct pinbus;
struct pinbus_player;

struct pinbus *devm_pinbus_create(struct device *dev, struct gpio_desc *const *lines,
				  unsigned int count);
int pinbus_write(struct pinbus *bus, const u32 *words, unsigned int count, unsigned int hold_ns);
void pinbus_invalidate(struct pinbus *bus);
int pinbus_link_provider(struct device *dev, struct gpio_desc *line);

/**
 * struct pinbus_clock - how the listener takes words
 * @name: the clock's device tree property, for messages
 * @line: the clock's index in the array of lines
 * @rising: data is taken on the rising edge, not on the falling one
 * @half_ns: the shortest half period, set-up time and hold time allowed
 * @busy_lines: the lines that change from word to word in the busiest content
 *	which must play at full rate. Busier content slows a paced bus down.
 */
struct pinbus_clock {
	const char *name;
	unsigned int line;
	bool rising;
	unsigned int half_ns;
	u32 busy_lines;
};

/**
 * struct pinbus_format - the words that a player takes
 * @word_bytes: the size of a word in a buffer, 1 to 4
 * @streamed: hardware plays the words at an even rate, with a pause of unknown
 *	length after each buffer. Otherwise the bus is paced: the CPU puts out a
 *	line of words as fast as it can, lines start at even intervals, and
 *	buffers follow each other without a pause.
 * @threaded: a paced bus that plays from a real-time thread, not from a timer
 * @free_clock: every word is clocked. Otherwise only the words that have the
 *	clock line's bit are.
 * @hold: on a paced bus, a word with this bit lasts @word_ns; else 0
 * @word_ns: the least time that a word lasts (paced: a word with @hold)
 * @rate: words per second: the wire's rate, or what the CPU can keep up
 * @max_words: the most words in a buffer
 *
 * pinbus_player_tune() changes @word_ns and @rate of a streamed bus.
 */
struct pinbus_format {
	unsigned int word_bytes;
	bool streamed;
	bool threaded;
	bool free_clock;
	u32 hold;
	unsigned int word_ns;
	u32 rate;
	unsigned int max_words;
};

/**
 * struct pinbus_program - the shape of what will be played
 * @buffer_words: the most words that will be put in one buffer
 * @line_words: paced bus: words in a line. Buffers hold whole lines.
 * @line_ns: paced bus: the interval between lines
 * @done: called once per submitted buffer, in order, possibly from a timer
 * @context: argument of @done
 */
struct pinbus_program {
	unsigned int buffer_words;
	unsigned int line_words;
	u32 line_ns;
	void (*done)(void *context, int status);
	void *context;
};

struct pinbus_player *devm_pinbus_player_create(struct device *dev, struct gpio_desc *const *lines,
						unsigned int count,
						const struct pinbus_clock *clock);
const struct pinbus_format *pinbus_player_format(const struct pinbus_player *player);
u32 pinbus_player_word(const struct pinbus_player *player, u32 lines);
int pinbus_player_tune(struct pinbus_player *player, u32 rate);
int devm_pinbus_player_prepare(struct pinbus_player *player, const struct pinbus_program *program);

unsigned int pinbus_player_queued(const struct pinbus_player *player);
void *pinbus_player_buffer(struct pinbus_player *player);
int pinbus_player_submit(struct pinbus_player *player, unsigned int words);
ktime_t pinbus_player_progress(const struct pinbus_player *player);
u32 pinbus_player_line_ns(const struct pinbus_player *player);
int pinbus_player_park(struct pinbus_player *player);

/**
 * pinbus_put() - append a word to a player's buffer
 * @pos: where to; the four bytes from here are overwritten
 * @word: results of pinbus_player_word(), combined with OR
 * @word_bytes: from &struct pinbus_format
 *
 * Words may also be copied and combined bytewise once they are in memory.
 *
 * Return: the position of the next word.
 */
static inline void *pinbus_put(void *pos, u32 word, unsigned int word_bytes)
{
	put_unaligned_le32(word, pos);
	return pos + word_bytes;
}

/**
 * pinbus_get() - read a word back
 * @pos: where from; the four bytes from here are read
 * @word_bytes: from &struct pinbus_format
 *
 * Return: the word.
 */
static inline u32 pinbus_get(const void *pos, unsigned int word_bytes)
{
	return get_unaligned_le32(pos) & (U32_MAX >> (32 - 8 * word_bytes));
}

#endif
