/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef RAWLCD_COMPAT_SPI_H
#define RAWLCD_COMPAT_SPI_H

#include <linux/of.h>
#include <linux/spi/spi.h>

#define BCM2835_SPI_MAX_TRANSFER	65532

/**
 * rawlcd_spi_max_transfer_size() - the longest transfer that goes out in one piece
 * @spi: the device
 *
 * Older versions of spi-bcm2835 cut long transfers up without reporting a limit.
 *
 * Return: the length in bytes.
 */
static inline size_t rawlcd_spi_max_transfer_size(struct spi_device *spi)
{
	struct spi_controller *host = spi->controller;
	size_t size = spi_max_transfer_size(spi);

	if (!host->max_transfer_size &&
	    of_device_is_compatible(host->dev.of_node, "brcm,bcm2835-spi"))
		return min_t(size_t, size, BCM2835_SPI_MAX_TRANSFER);

	return size;
}

#endif
