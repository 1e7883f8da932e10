// SPDX-License-Identifier: GPL-2.0-only
/* A faulty SPI driver, for the recorder to catch: its probe changes a buffer that is in flight. */

#include <linux/delay.h>
#include <linux/mod_devicetable.h>
#include <linux/module.h>
#include <linux/spi/spi.h>

static void scribbler_complete(void *done)
{
	complete(done);
}

static int scribbler_probe(struct spi_device *spi)
{
	struct spi_transfer transfer = { .len = 1000, .speed_hz = 100000 };
	u8 *bytes = devm_kzalloc(&spi->dev, transfer.len, GFP_KERNEL);
	DECLARE_COMPLETION_ONSTACK(done);
	struct spi_message message;
	int ret;

	if (!bytes)
		return -ENOMEM;
	transfer.tx_buf = bytes;
	spi_message_init_with_transfers(&message, &transfer, 1);
	message.complete = scribbler_complete;
	message.context = &done;
	ret = spi_async(spi, &message);
	if (ret)
		return ret;

	msleep(20);
	WRITE_ONCE(bytes[transfer.len - 1], 1);
	wait_for_completion(&done);
	dev_info(&spi->dev, "effective speed %u Hz\n", transfer.effective_speed_hz);
	return message.status;
}

static const struct spi_device_id scribbler_ids[] = {
	{ "spi-scribbler" },
	{ }
};
MODULE_DEVICE_TABLE(spi, scribbler_ids);

static struct spi_driver scribbler_driver = {
	.probe = scribbler_probe,
	.id_table = scribbler_ids,
	.driver.name = "spi-scribbler",
};
module_spi_driver(scribbler_driver);

MODULE_DESCRIPTION("Faulty SPI driver for the recorder's selftest");
MODULE_LICENSE("GPL");
