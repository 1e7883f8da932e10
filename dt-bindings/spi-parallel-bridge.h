/* SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause) */
/*
 * Line numbers of the spi-parallel-bridge GPIO controller. Lines 0 to 31 are
 * the outputs of its shift registers.
 */

#ifndef _DT_BINDINGS_SPI_PARALLEL_BRIDGE_H
#define _DT_BINDINGS_SPI_PARALLEL_BRIDGE_H

/* The word counter's strobe; with GPIO_ACTIVE_LOW, its inverted twin */
#define SPI_PARALLEL_STROBE	32

#endif
