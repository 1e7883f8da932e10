// SPDX-License-Identifier: GPL-2.0-only
/*
 * Bringing the NT7603 in line with an image, by sending only what differs.
 */

#include <linux/string.h>

#include "nt7603-chip.h"

/* Valid in both line modes, and behind no segment. */
#define OFF_GLASS_ADDRESS	0x20

static u8 chip_ddram_address(unsigned int place)
{
	return NT7603_SET_DDRAM | (place / NT7603_COLUMNS * NT7603_LINE_STRIDE +
				   place % NT7603_COLUMNS);
}

static void chip_seek(struct nt7603_chip *chip, u8 address)
{
	if (chip->address != address)
		nt7603_bus_command(&chip->bus, address);
	chip->address = address;
}

static void chip_store(struct nt7603_chip *chip, u8 address, u8 data)
{
	chip_seek(chip, address);
	nt7603_bus_write(&chip->bus, data);

	/* The end of CGRAM does not lead into DDRAM. */
	chip->address = address + 1 == NT7603_SET_DDRAM ? 0 : address + 1;
}

static void chip_set_control(struct nt7603_chip *chip, const struct nt7603_mode *mode)
{
	u8 control = NT7603_CONTROL | (mode->display ? NT7603_DISPLAY_ON : 0) |
		     (mode->cursor ? NT7603_CURSOR_ON : 0) | (mode->blink ? NT7603_BLINK_ON : 0);

	if (chip->control != control)
		nt7603_bus_command(&chip->bus, control);
	chip->control = control;
}

static void chip_set_function(struct nt7603_chip *chip, const struct nt7603_mode *mode)
{
	u8 function = mode->two_lines ? NT7603_TWO_LINES : mode->tall ? NT7603_5X10 : 0;
	struct nt7603_bus *bus = &chip->bus;

	if (chip->trust == NT7603_IN_STEP && chip->function == function)
		return;

	if (chip->trust == NT7603_UNKNOWN) {
		nt7603_bus_init(bus, function);
	} else if (chip->trust == NT7603_SUSPECT) {
		nt7603_bus_resync(bus, function);
		/* A cursor would follow the address counter across the glass. */
		if (mode->display && (mode->cursor || mode->blink))
			nt7603_bus_command(bus, NT7603_CONTROL | NT7603_DISPLAY_ON);
		/* Garbage may have been any instruction. Home undoes a display shift. */
		nt7603_bus_command(bus, NT7603_ENTRY_MODE | NT7603_INCREMENT);
		nt7603_bus_command(bus, NT7603_HOME);
	} else {
		/* This rearranges the DDRAM. */
		nt7603_bus_function(bus, function);
	}

	memset(chip->codes, ' ', sizeof(chip->codes));
	chip->codes_known = chip->trust == NT7603_UNKNOWN ? U32_MAX : 0;
	chip->slots_known = 0;
	chip->control = 0;
	chip->address = 0;
	chip->function = function;
	chip->trust = NT7603_IN_STEP;
}

static void chip_set_glyphs(struct nt7603_chip *chip, const struct nt7603_image *image)
{
	unsigned int slot, row;

	for (slot = 0; slot < NT7603_SLOTS; slot++) {
		if (!(image->slots & BIT(slot)))
			continue;
		for (row = 0; row < NT7603_GLYPH_ROWS; row++) {
			u8 dots = image->cgram[slot][row];

			if ((chip->slots_known & BIT(slot)) && chip->cgram[slot][row] == dots)
				continue;
			chip_store(chip, NT7603_SET_CGRAM | (slot * NT7603_GLYPH_ROWS + row), dots);
			chip->cgram[slot][row] = dots;
		}
		chip->slots_known |= BIT(slot);
	}
}

static void chip_set_codes(struct nt7603_chip *chip, const struct nt7603_image *image)
{
	unsigned int place, count = image->mode.two_lines ? NT7603_CELLS : NT7603_COLUMNS;

	for (place = 0; place < count; place++) {
		if ((chip->codes_known & BIT(place)) && chip->codes[place] == image->codes[place])
			continue;
		chip_store(chip, chip_ddram_address(place), image->codes[place]);
		chip->codes[place] = image->codes[place];
		chip->codes_known |= BIT(place);
	}
}

/**
 * nt7603_chip_update() - make the glass show an image
 * @chip: The chip, powered.
 * @image: The image.
 *
 * Return: 0 or the bus's error, after which the next update repairs the chip.
 */
int nt7603_chip_update(struct nt7603_chip *chip, const struct nt7603_image *image)
{
	enum nt7603_trust trust = chip->trust;

	if (chip->bus.error)
		nt7603_bus_recover(&chip->bus);

	chip_set_function(chip, &image->mode);
	/* Text that is written with the display off must not show. */
	if (!image->mode.display)
		chip_set_control(chip, &image->mode);
	chip_set_glyphs(chip, image);
	chip_set_codes(chip, image);
	if (image->cursor < NT7603_CELLS)
		chip_seek(chip, chip_ddram_address(image->cursor));
	else if (image->mode.cursor || image->mode.blink)
		chip_seek(chip, NT7603_SET_DDRAM | OFF_GLASS_ADDRESS);
	chip_set_control(chip, &image->mode);

	if (chip->bus.error)
		chip->trust = trust == NT7603_UNKNOWN ? NT7603_UNKNOWN : NT7603_SUSPECT;

	return chip->bus.error;
}
