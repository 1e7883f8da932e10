// SPDX-License-Identifier: GPL-2.0-only
/*
 * SPI-to-parallel bridge: a chain of 74x595, latched either by the chip select
 * or by a counter that lets one long transfer play a waveform.
 */

#include <linux/delay.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/gpio/spi-parallel.h>
#include <linux/ktime.h>
#include <linux/math64.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/mutex.h>
#include <linux/property.h>
#include <linux/slab.h>
#include <linux/spi/spi.h>
#include <linux/spinlock.h>
#include <linux/unaligned.h>
#include <linux/wait.h>

#define MAX_REGISTERS		4
#define MIN_HZ			50000U
#define WORDS_PER_MESSAGE	64
/* Chip select idles at least this long: it is RCLK, or clears the counter. */
#define DESELECT_NS		100U
/* A few buffers' time. A stream that takes longer to carry a level is stuck. */
#define CARRY_TIMEOUT_MS	250

/**
 * struct spi_parallel - a bridge
 * @chip: the lines
 * @spi: the SPI device
 * @info: fixed properties
 * @lock: orders all messages, and protects the members up to @transfers
 * @levels: the last word sent, with changes that await a streamed buffer
 * @claimed: the lines that streamed buffers drive
 * @invert: those of them that are inverted on the way out
 * @wanted: counts the changes to spare lines
 * @words: DMA-safe room for %WORDS_PER_MESSAGE words
 * @transfers: one for each of them
 * @wait: woken as buffers end. Its lock protects the members below.
 * @in_flight: streamed buffers that the SPI core holds
 * @carried: the value of @wanted that has reached the pins
 */
struct spi_parallel {
	struct gpio_chip chip;
	struct spi_device *spi;
	struct spi_parallel_info info;

	struct mutex lock;	/* messages and levels */
	u32 levels;
	u32 claimed;
	u32 invert;
	unsigned int wanted;
	u8 *words;
	struct spi_transfer transfers[WORDS_PER_MESSAGE];

	wait_queue_head_t wait;
	unsigned int in_flight;
	unsigned int carried;
};

struct spi_parallel_buffer {
	struct spi_parallel *bridge;
	struct spi_message message;
	struct spi_transfer transfer;
	u8 *data;
	unsigned int carries;
	bool in_flight;
	/* NULL once the owner has let go of a buffer that is still in flight. */
	void (*done)(void *context, int status);
	void *context;
};

static void spi_parallel_put_word(u8 *pos, u32 word, unsigned int bytes)
{
	while (bytes--)
		*pos++ = word >> (8 * bytes);
}

static int spi_parallel_send(struct spi_parallel *bridge, u32 mask, const u32 *words,
			     unsigned int count, unsigned int hold_ns)
{
	unsigned int bytes = bridge->info.word_bytes;
	struct spi_delay pause = { max(hold_ns, DESELECT_NS), SPI_DELAY_UNIT_NSECS };
	unsigned int i;

	lockdep_assert_held(&bridge->lock);

	if (hold_ns > U16_MAX) {
		pause.value = DIV_ROUND_UP(hold_ns, NSEC_PER_USEC);
		pause.unit = SPI_DELAY_UNIT_USECS;
	}

	for (i = 0; i < count; i++) {
		bridge->levels = (bridge->levels & ~mask) | (words[i] & mask);
		spi_parallel_put_word(bridge->words + i * bytes, bridge->levels, bytes);
		bridge->transfers[i] = (struct spi_transfer) {
			.tx_buf = bridge->words + i * bytes,
			.len = bytes,
			.cs_change = i + 1 < count,
			.cs_change_delay = pause,
		};
	}

	return spi_sync_transfer(bridge->spi, bridge->transfers, count) ?:
	       spi_delay_exec(&pause, NULL);
}

static bool spi_parallel_has_carried(struct spi_parallel *bridge, unsigned int change)
{
	return (int)(READ_ONCE(bridge->carried) - change) >= 0;
}

/* A word sent between two buffers would disturb the stream, so let it ride in one. */
static int spi_parallel_ride(struct spi_parallel *bridge, u32 mask, u32 word)
{
	unsigned long deadline = jiffies + msecs_to_jiffies(CARRY_TIMEOUT_MS);
	unsigned int change = ++bridge->wanted;

	bridge->levels = (bridge->levels & ~mask) | (word & mask);

	while (!spi_parallel_has_carried(bridge, change)) {
		long left = deadline - jiffies;

		if (!READ_ONCE(bridge->in_flight))
			return spi_parallel_send(bridge, mask, &word, 1, 0);
		if (left <= 0)
			return -ETIMEDOUT;

		mutex_unlock(&bridge->lock);
		wait_event_timeout(bridge->wait, spi_parallel_has_carried(bridge, change) ||
				   !READ_ONCE(bridge->in_flight), left);
		mutex_lock(&bridge->lock);
	}

	return 0;
}

/**
 * spi_parallel_write() - put words on some of a bridge's lines
 * @bridge: the bridge
 * @mask: the lines to drive; the others keep their levels
 * @words: line n is bit n
 * @count: the number of words
 * @hold_ns: the least time that each word lasts, up to 65 ms
 *
 * While a stream plays, each word waits for a buffer to carry it.
 *
 * Return: 0 once the last word is on the pins, or a negative error code.
 */
int spi_parallel_write(struct spi_parallel *bridge, u32 mask, const u32 *words,
		       unsigned int count, unsigned int hold_ns)
{
	unsigned int n;
	int ret = 0;

	guard(mutex)(&bridge->lock);

	for (; count && !ret; words += n, count -= n) {
		if (!READ_ONCE(bridge->in_flight)) {
			n = min_t(unsigned int, count, WORDS_PER_MESSAGE);
			ret = spi_parallel_send(bridge, mask, words, n, hold_ns);
			continue;
		}

		if (mask & bridge->claimed)
			return -EBUSY;

		n = 1;
		ret = spi_parallel_ride(bridge, mask, *words);
		if (hold_ns)
			fsleep(DIV_ROUND_UP(hold_ns, NSEC_PER_USEC));
	}

	return ret;
}
EXPORT_SYMBOL_GPL(spi_parallel_write);

/* The shortest of a few tries is the one that nothing interrupted. */
static s64 spi_parallel_time(struct spi_parallel *bridge, struct spi_transfer *transfer)
{
	s64 best = S64_MAX;
	int i, ret;

	for (i = 0; i < 4; i++) {
		ktime_t start = ktime_get();

		ret = spi_sync_transfer(bridge->spi, transfer, 1);
		if (ret)
			return ret;
		best = min(best, ktime_to_ns(ktime_sub(ktime_get(), start)));
	}

	return best;
}

static int spi_parallel_time_clock(struct spi_parallel *bridge, struct spi_transfer *transfer,
				   unsigned int long_len)
{
	unsigned int short_len = transfer->len;
	s64 short_ns, long_ns;

	/* The difference between two lengths is free of the set-up time. */
	short_ns = spi_parallel_time(bridge, transfer);
	transfer->len = long_len;
	long_ns = short_ns < 0 ? short_ns : spi_parallel_time(bridge, transfer);
	if (long_ns < 0)
		return long_ns;
	if (long_ns <= short_ns)
		return transfer->speed_hz;

	return min_t(u64, transfer->speed_hz,
		     div64_u64(8ULL * NSEC_PER_SEC * (long_len - short_len), long_ns - short_ns));
}

/**
 * spi_parallel_measure_clock() - learn what the host makes of a clock rate
 * @bridge: a bridge with a counter, and no stream playing
 * @hz: the rate to ask for
 *
 * No line changes, but the strobe runs.
 *
 * Return: the true rate in Hz, or a negative error code.
 */
int spi_parallel_measure_clock(struct spi_parallel *bridge, u32 hz)
{
	unsigned int bytes = bridge->info.word_bytes;
	/* 4 ms, and long enough for hosts to use DMA as they will for a stream. */
	unsigned int words = min_t(size_t, max(hz / 2000, 1024U), bridge->info.max_bytes) / bytes;
	struct spi_transfer transfer = { .len = max(words / 4, 1U) * bytes, .speed_hz = hz };
	unsigned int i;
	u8 *data;
	int ret;

	data = kmalloc_array(words, bytes, GFP_KERNEL);
	if (!data)
		return -ENOMEM;
	transfer.tx_buf = data;

	guard(mutex)(&bridge->lock);

	for (i = 0; i < words; i++)
		spi_parallel_put_word(data + i * bytes, bridge->levels, bytes);

	ret = READ_ONCE(bridge->in_flight) ? -EBUSY : spi_sync_transfer(bridge->spi, &transfer, 1);
	if (!ret)
		ret = transfer.effective_speed_hz ?:
		      spi_parallel_time_clock(bridge, &transfer, words * bytes);

	kfree(data);
	return ret;
}
EXPORT_SYMBOL_GPL(spi_parallel_measure_clock);

/**
 * spi_parallel_claim() - become a bridge's only source of streamed buffers
 * @bridge: a bridge with a counter
 * @mask: the lines that the buffers drive. Their other bits must be 0.
 * @invert: lines of @mask that the buffers hold inverted
 *
 * Return: 0, or -EBUSY.
 */
int spi_parallel_claim(struct spi_parallel *bridge, u32 mask, u32 invert)
{
	guard(mutex)(&bridge->lock);

	if (bridge->claimed)
		return -EBUSY;

	bridge->claimed = mask;
	bridge->invert = invert;

	return 0;
}
EXPORT_SYMBOL_GPL(spi_parallel_claim);

/**
 * spi_parallel_release() - undo spi_parallel_claim()
 * @bridge: the bridge
 */
void spi_parallel_release(struct spi_parallel *bridge)
{
	guard(mutex)(&bridge->lock);

	bridge->claimed = 0;
}
EXPORT_SYMBOL_GPL(spi_parallel_release);

static void spi_parallel_buffer_destroy(struct spi_parallel_buffer *buffer)
{
	kfree(buffer->data);
	kfree(buffer);
}

static void spi_parallel_buffer_complete(void *context)
{
	struct spi_parallel_buffer *buffer = context;
	struct spi_parallel *bridge = buffer->bridge;
	int status = buffer->message.status;

	guard(spinlock_irqsave)(&bridge->wait.lock);

	if (!status)
		WRITE_ONCE(bridge->carried, buffer->carries);
	WRITE_ONCE(bridge->in_flight, bridge->in_flight - 1);
	buffer->in_flight = false;

	if (buffer->done)
		buffer->done(buffer->context, status);
	else
		spi_parallel_buffer_destroy(buffer);

	wake_up_all_locked(&bridge->wait);
}

/**
 * spi_parallel_buffer_alloc() - allocate a DMA-safe buffer for streaming
 * @bridge: the bridge
 * @size: in bytes
 * @done: called in atomic context when the buffer has been played
 * @context: argument of @done
 *
 * Return: the buffer, or NULL.
 */
struct spi_parallel_buffer *spi_parallel_buffer_alloc(struct spi_parallel *bridge, size_t size,
						      void (*done)(void *context, int status),
						      void *context)
{
	struct spi_parallel_buffer *buffer;

	buffer = kzalloc(sizeof(*buffer), GFP_KERNEL);
	if (!buffer)
		return NULL;

	buffer->data = kzalloc(size, GFP_KERNEL);
	if (!buffer->data) {
		kfree(buffer);
		return NULL;
	}

	buffer->bridge = bridge;
	buffer->done = done;
	buffer->context = context;

	return buffer;
}
EXPORT_SYMBOL_GPL(spi_parallel_buffer_alloc);

/**
 * spi_parallel_buffer_free() - let go of a buffer, without waiting
 * @buffer: the buffer, or NULL
 *
 * SPI cannot cancel a message, so a buffer in flight lives on until it ends.
 * Its callback is not called any more.
 */
void spi_parallel_buffer_free(struct spi_parallel_buffer *buffer)
{
	if (!buffer)
		return;

	guard(spinlock_irqsave)(&buffer->bridge->wait.lock);

	if (buffer->in_flight)
		buffer->done = NULL;
	else
		spi_parallel_buffer_destroy(buffer);
}
EXPORT_SYMBOL_GPL(spi_parallel_buffer_free);

/**
 * spi_parallel_buffer_data() - find a buffer's bytes
 * @buffer: the buffer
 *
 * Return: the bytes, which the caller may write while the buffer is not in flight.
 */
void *spi_parallel_buffer_data(struct spi_parallel_buffer *buffer)
{
	return buffer->data;
}
EXPORT_SYMBOL_GPL(spi_parallel_buffer_data);

static void spi_parallel_xor(u8 *data, size_t len, u32 word, unsigned int bytes)
{
	/* Three longs hold a whole number of words of any size. */
	unsigned long pattern[3], *pos = (unsigned long *)data;
	size_t i;

	for (i = 0; i < sizeof(pattern); i += bytes)
		spi_parallel_put_word((u8 *)pattern + i, word, bytes);

	for (; len >= sizeof(pattern); len -= sizeof(pattern), pos += 3) {
		pos[0] ^= pattern[0];
		pos[1] ^= pattern[1];
		pos[2] ^= pattern[2];
	}
	for (i = 0; i < len; i++)
		((u8 *)pos)[i] ^= ((u8 *)pattern)[i];
}

/**
 * spi_parallel_buffer_submit() - queue a buffer behind those in flight
 * @buffer: the buffer; its bytes are changed
 * @len: bytes to play, a whole number of words
 * @hz: the SPI clock
 *
 * Return: 0 if the buffer's callback will be called, or a negative error code.
 */
int spi_parallel_buffer_submit(struct spi_parallel_buffer *buffer, size_t len, u32 hz)
{
	struct spi_parallel *bridge = buffer->bridge;
	unsigned int bytes = bridge->info.word_bytes;
	u32 extra, last = 0;
	size_t i;
	int ret;

	guard(mutex)(&bridge->lock);

	extra = (bridge->levels & ~bridge->claimed) | bridge->invert;
	if (extra)
		spi_parallel_xor(buffer->data, len, extra, bytes);
	for (i = len - bytes; i < len; i++)
		last = last << 8 | buffer->data[i];
	bridge->levels = last;

	buffer->carries = bridge->wanted;
	buffer->transfer = (struct spi_transfer) {
		.tx_buf = buffer->data,
		.len = len,
		.speed_hz = hz,
	};
	spi_message_init_with_transfers(&buffer->message, &buffer->transfer, 1);
	buffer->message.complete = spi_parallel_buffer_complete;
	buffer->message.context = buffer;

	scoped_guard(spinlock_irqsave, &bridge->wait.lock) {
		WRITE_ONCE(bridge->in_flight, bridge->in_flight + 1);
		buffer->in_flight = true;
	}

	ret = spi_async(bridge->spi, &buffer->message);
	if (ret) {
		guard(spinlock_irqsave)(&bridge->wait.lock);

		WRITE_ONCE(bridge->in_flight, bridge->in_flight - 1);
		buffer->in_flight = false;
		wake_up_all_locked(&bridge->wait);
	}

	return ret;
}
EXPORT_SYMBOL_GPL(spi_parallel_buffer_submit);

static int spi_parallel_set_lines(struct gpio_chip *chip, u32 mask, u32 levels)
{
	int ret = spi_parallel_write(gpiochip_get_data(chip), mask, &levels, 1, 0);

	/* Not every kernel passes this on to the consumer. */
	if (ret)
		dev_err_ratelimited(chip->parent, "cannot set lines %#x: %pe\n", mask,
				    ERR_PTR(ret));

	return ret;
}

static int spi_parallel_set(struct gpio_chip *chip, unsigned int line, int value)
{
	if (line == SPI_PARALLEL_STROBE)
		return -EPERM;

	return spi_parallel_set_lines(chip, BIT(line), value ? BIT(line) : 0);
}

static int spi_parallel_set_multiple(struct gpio_chip *chip, unsigned long *mask,
				     unsigned long *bits)
{
	return spi_parallel_set_lines(chip, *mask, *bits);
}

DEFINE_GPIO_SETTERS(spi_parallel_init_setters, spi_parallel_set, spi_parallel_set_multiple)

static int spi_parallel_get(struct gpio_chip *chip, unsigned int line)
{
	struct spi_parallel *bridge = gpiochip_get_data(chip);

	guard(mutex)(&bridge->lock);

	/* The strobe idles high. */
	return line == SPI_PARALLEL_STROBE || bridge->levels & BIT(line);
}

static int spi_parallel_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

/* A short chain leaves a hole below the strobe. */
static int spi_parallel_request(struct gpio_chip *chip, unsigned int line)
{
	struct spi_parallel *bridge = gpiochip_get_data(chip);

	return line < 8 * bridge->info.word_bytes || line == SPI_PARALLEL_STROBE ? 0 : -EINVAL;
}

/**
 * spi_parallel_from_gpiod() - find the bridge that a line is on
 * @desc: a requested line, whose provider the caller keeps bound by a device link
 * @line: set to the line's number on the bridge
 *
 * Return: the bridge, or NULL if the line is on another controller.
 */
struct spi_parallel *spi_parallel_from_gpiod(struct gpio_desc *desc, unsigned int *line)
{
	struct gpio_chip *chip = gpiod_to_chip(desc);

	if (!chip || chip->get_direction != spi_parallel_get_direction)
		return NULL;

	*line = desc_to_gpio(desc) - chip->base;

	return gpiochip_get_data(chip);
}
EXPORT_SYMBOL_GPL(spi_parallel_from_gpiod);

/**
 * spi_parallel_get_info() - describe a bridge
 * @bridge: the bridge
 *
 * Return: its fixed properties.
 */
const struct spi_parallel_info *spi_parallel_get_info(struct spi_parallel *bridge)
{
	return &bridge->info;
}
EXPORT_SYMBOL_GPL(spi_parallel_get_info);

static void spi_parallel_drain(void *data)
{
	struct spi_parallel *bridge = data;

	wait_event_idle(bridge->wait, !READ_ONCE(bridge->in_flight));

	/* The last completion may still hold this. */
	spin_lock_irq(&bridge->wait.lock);
	spin_unlock_irq(&bridge->wait.lock);
}

static int spi_parallel_read_info(struct spi_device *spi, struct spi_parallel_info *info)
{
	struct device *dev = &spi->dev;
	u32 registers;

	if (device_property_read_u32(dev, "registers-number", &registers))
		return dev_err_probe(dev, -EINVAL, "registers-number is missing; give 1 to %d\n",
				     MAX_REGISTERS);
	if (registers < 1 || registers > MAX_REGISTERS)
		return dev_err_probe(dev, -EINVAL, "registers-number is %u; give 1 to %d\n",
				     registers, MAX_REGISTERS);
	if (!device_property_present(dev, "spi-max-frequency"))
		return dev_err_probe(dev, -EINVAL,
				     "spi-max-frequency is missing; give the parts' limit in Hz\n");
	if (spi->max_speed_hz < MIN_HZ)
		return dev_err_probe(dev, -EINVAL, "spi-max-frequency is %u; give %u Hz or more\n",
				     spi->max_speed_hz, MIN_HZ);
	if (spi->mode & (SPI_MODE_X_MASK | SPI_LSB_FIRST))
		return dev_err_probe(dev, -EINVAL,
				     "spi-cpol, spi-cpha or spi-lsb-first is set; the bridge needs none\n");

	info->word_bytes = registers;
	info->counter = device_property_read_bool(dev, "word-counter");
	info->max_bytes = rawlcd_spi_max_transfer_size(spi);
	info->max_hz = min_t(u32, spi->max_speed_hz, INT_MAX);
	info->min_hz = min(max(spi->controller->min_speed_hz, MIN_HZ), info->max_hz);

	if (info->max_bytes < registers)
		return dev_err_probe(dev, -EINVAL,
				     "registers-number is %u, but the host sends %zu bytes at most\n",
				     registers, info->max_bytes);

	return 0;
}

static int spi_parallel_probe(struct spi_device *spi)
{
	struct device *dev = &spi->dev;
	struct spi_parallel *bridge;
	struct gpio_chip *chip;
	const u32 low = 0;
	int ret;

	bridge = devm_kzalloc(dev, sizeof(*bridge), GFP_KERNEL);
	if (!bridge)
		return -ENOMEM;

	bridge->words = devm_kcalloc(dev, WORDS_PER_MESSAGE, MAX_REGISTERS, GFP_KERNEL);
	if (!bridge->words)
		return -ENOMEM;

	bridge->spi = spi;
	mutex_init(&bridge->lock);
	init_waitqueue_head(&bridge->wait);

	ret = spi_parallel_read_info(spi, &bridge->info);
	if (ret)
		return ret;

	/* The host's message pump starts each buffer, and must not queue behind user work. */
	spi->rt = bridge->info.counter && spi->controller->queued;
	spi->bits_per_word = 8;
	ret = spi_setup(spi);
	if (ret)
		return dev_err_probe(dev, ret, "cannot set up SPI\n");

	/* A 74x595 powers up holding anything. */
	ret = spi_parallel_write(bridge, U32_MAX, &low, 1, 0);
	if (ret)
		return dev_err_probe(dev, ret, "cannot clear the registers\n");

	ret = devm_add_action_or_reset(dev, spi_parallel_drain, bridge);
	if (ret)
		return ret;

	chip = &bridge->chip;
	chip->label = dev_name(dev);
	chip->parent = dev;
	chip->owner = THIS_MODULE;
	chip->base = -1;
	chip->ngpio = bridge->info.counter ? SPI_PARALLEL_STROBE + 1 : 8 * bridge->info.word_bytes;
	chip->can_sleep = true;
	chip->request = spi_parallel_request;
	chip->get_direction = spi_parallel_get_direction;
	chip->direction_output = spi_parallel_set;
	chip->get = spi_parallel_get;
	spi_parallel_init_setters(chip);

	return devm_gpiochip_add_data(dev, chip, bridge);
}

static const struct of_device_id spi_parallel_of_match[] = {
	{ .compatible = "spi-parallel-bridge" },
	{ }
};
MODULE_DEVICE_TABLE(of, spi_parallel_of_match);

static const struct spi_device_id spi_parallel_ids[] = {
	{ "spi-parallel-bridge" },
	{ }
};
MODULE_DEVICE_TABLE(spi, spi_parallel_ids);

static struct spi_driver spi_parallel_driver = {
	.driver = {
		.name = "spi-parallel-bridge",
		.of_match_table = spi_parallel_of_match,
	},
	.id_table = spi_parallel_ids,
	.probe = spi_parallel_probe,
};
module_spi_driver(spi_parallel_driver);

MODULE_DESCRIPTION("74x595 SPI-to-parallel bridge with streaming");
MODULE_LICENSE("GPL");
