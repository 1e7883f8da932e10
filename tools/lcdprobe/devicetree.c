// SPDX-License-Identifier: GPL-2.0-only
/* Wiring from a device tree in the form of directories, as sysfs shows it */

#include <endian.h>
#include <err.h>
#include <ftw.h>
#include <glob.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lcdprobe.h"

#define GPIO_ACTIVE_LOW		1
#define BRIDGE_STROBE		32
#define LINES_PER_BANK		32
#define MAX_CELLS		(18 * 4)

static char **nodes;
static size_t n_nodes;

/* The property's length, or -1 if it is absent */
static ssize_t read_property(const char *node, const char *name, void *value, size_t size)
{
	char path[PATH_MAX];
	ssize_t length;
	FILE *file;

	snprintf(path, sizeof(path), "%s/%s", node, name);
	file = fopen(path, "re");
	if (!file)
		return -1;
	length = fread(value, 1, size, file);
	fclose(file);
	return length;
}

static bool has(const char *node, const char *name)
{
	char byte;

	return read_property(node, name, &byte, 1) >= 0;
}

static uint32_t read_u32(const char *node, const char *name)
{
	uint32_t cell;

	return read_property(node, name, &cell, sizeof(cell)) == sizeof(cell) ? be32toh(cell) : 0;
}

static bool string_is(const char *node, const char *name, const char *expected)
{
	char value[64] = "";

	read_property(node, name, value, sizeof(value) - 1);
	return !strcmp(value, expected);
}

static char *follow(const char *node, const char *property, uint32_t phandle)
{
	for (size_t i = 0; phandle && i < n_nodes; i++)
		if (read_u32(nodes[i], "phandle") == phandle)
			return nodes[i];
	errx(EXIT_USAGE, "%s: %s points to no node (phandle %u)", node, property, phandle);
}

/* The sysfs directory of the device on @bus that @node describes, or NULL */
char *dt_find_device(const char *bus, const char *node)
{
	char pattern[PATH_MAX], target[PATH_MAX];
	char *device = NULL;
	glob_t links = {};

	snprintf(pattern, sizeof(pattern), "/sys/bus/%s/devices/*/of_node", bus);
	glob(pattern, 0, NULL, &links);
	for (size_t i = 0; !device && i < links.gl_pathc; i++) {
		const char *link = links.gl_pathv[i];

		if (realpath(link, target) && !strcmp(target, node))
			device = strndup(link, strrchr(link, '/') - link);
	}
	globfree(&links);
	return device;
}

static void note_bridge(struct panel *panel, const struct pin *data)
{
	panel->registers = read_u32(data->controller, "registers-number");
	panel->max_sclk_hz = read_u32(data->controller, "spi-max-frequency");
	panel->latched = !has(data->controller, "word-counter");
}

static bool on_bridge(const struct pin *pin)
{
	return pin->wired && string_is(pin->controller, "compatible", "spi-parallel-bridge");
}

/* Read at most @max lines of a *-gpios property; returns their number. */
static unsigned int read_gpios(const char *node, const char *property, struct pin *pins,
			       unsigned int max)
{
	uint32_t cells[MAX_CELLS + 1];
	ssize_t length = read_property(node, property, cells, sizeof(cells));
	unsigned int count = 0;

	for (ssize_t at = 0; at < length / 4; count++) {
		char *controller = follow(node, property, be32toh(cells[at]));
		uint32_t n = read_u32(controller, "#gpio-cells");
		struct pin *pin = &pins[count];
		char *device;

		if (count == max)
			errx(EXIT_USAGE, "%s: %s has more than %u lines", node, property, max);
		if (n != 2 && n != 3)
			errx(EXIT_USAGE, "%s: cannot read lines of %u cells; use --chip",
			     controller, n);
		if (at + (ssize_t)n >= length / 4)
			errx(EXIT_USAGE, "%s: %s is cut short", node, property);

		pin->wired = true;
		pin->controller = controller;
		pin->offset = be32toh(cells[at + n - 1]);
		/* Allwinner's controllers put the bank first. */
		if (n == 3)
			pin->offset += be32toh(cells[at + 1]) * LINES_PER_BANK;
		pin->inverted = be32toh(cells[at + n]) & GPIO_ACTIVE_LOW;
		pin->strobe = on_bridge(pin) && pin->offset == BRIDGE_STROBE;

		device = dt_find_device("gpio", controller);
		if (device && asprintf(&pin->gpiochip, "/dev/%s", basename(device)) < 0)
			err(EXIT_FAILURE, NULL);
		free(device);
		at += n + 1;
	}
	return count;
}

/* Only a regulator with an enable line can be switched from here. */
static void read_supply(const char *node, const char *property, struct pin *pin)
{
	char *regulator;

	if (!has(node, property))
		return;
	regulator = follow(node, property, read_u32(node, property));
	if (has(regulator, "regulator-always-on"))
		return;
	if (!read_gpios(regulator, "gpio", pin, 1) && !read_gpios(regulator, "gpios", pin, 1) &&
	    !read_gpios(regulator, "enable-gpios", pin, 1))
		return;
	pin->regulator = regulator;
	/* The regulator bindings ignore the line's own flag. */
	pin->inverted = !has(regulator, "enable-active-high");
	pin->settle_us = read_u32(regulator, "startup-delay-us");
}

static void read_pins(struct panel *panel)
{
	const struct chip *chip = panel->chip;

	for (unsigned int i = 0, n; i < chip->n_pins; i += n) {
		const struct pin_type *type = &chip->pins[i];
		struct pin *pins = &panel->pins[i];

		for (n = 1; i + n < chip->n_pins && !strcmp(type[n].property, type->property);)
			n++;
		if (type->role == ROLE_LOGIC || type->role == ROLE_DRIVE)
			read_supply(panel->node, type->property, pins);
		else
			read_gpios(panel->node, type->property, pins, n);
	}
	if (on_bridge(&panel->pins[0]))
		note_bridge(panel, &panel->pins[0]);
}

static void read_character_panel(struct panel *panel)
{
	struct pin *pins = panel->pins;

	panel->width = read_u32(panel->node, "display-width-chars");
	panel->height = read_u32(panel->node, "display-height-chars");
	panel->split = read_u32(panel->node, "novatek,split-column");

	/* Four data lines are DB4 to DB7. */
	if (!pins[CHAR_DB4].wired) {
		memcpy(&pins[CHAR_DB4], &pins[CHAR_DB0], 4 * sizeof(*pins));
		memset(&pins[CHAR_DB0], 0, 4 * sizeof(*pins));
	}
}

static void read_graphic_panel(struct panel *panel)
{
	const char *node = panel->node;

	panel->width = read_u32(node, "panel-timing/hactive");
	panel->height = read_u32(node, "panel-timing/vactive");
	panel->color = has(node, "novatek,color");
	panel->negative = has(node, "novatek,negative");
	panel->flip_h = has(node, "flip-horizontal");
	panel->flip_v = has(node, "flip-vertical");
	panel->rgb = has(node, "port");
	if (!panel->rgb && panel->width && panel->height) {
		panel->x_offset = read_u32(node, "panel-timing/hback-porch");
		panel->y_offset = read_u32(node, "panel-timing/vback-porch");
		panel->rate = (double)read_u32(node, "panel-timing/clock-frequency") /
			      panel->width / panel->height;
	}

	/* The tree says when the display is off; the pin is low then. */
	if (panel->chip->family == FAMILY_STN)
		panel->pins[STN_DISPOFF].inverted ^= true;
}

static const struct chip *node_chip(const char *node)
{
	char list[256] = "";
	ssize_t length = read_property(node, "compatible", list, sizeof(list) - 1);

	if (length <= 0 || (has(node, "status") && !string_is(node, "status", "okay") &&
			    !string_is(node, "status", "ok")))
		return NULL;
	for (const char *name = list; name < list + length; name += strlen(name) + 1)
		if (chip_find(name))
			return chip_find(name);
	return NULL;
}

static int add_node(const char *path, const struct stat *stat, int type, struct FTW *ftw)
{
	if (type != FTW_D)
		return 0;
	nodes = reallocarray(nodes, n_nodes + 1, sizeof(*nodes));
	if (!nodes)
		return -1;
	nodes[n_nodes] = strdup(path);
	return nodes[n_nodes++] ? 0 : -1;
}

/* Read every enabled panel under @root into a new array; returns their number. */
unsigned int dt_read_panels(const char *root, struct panel **panels)
{
	unsigned int count = 0;
	char path[PATH_MAX];

	if (!realpath(root, path) || nftw(path, add_node, 16, FTW_PHYS))
		err(EXIT_USAGE, "no device tree to read, so give --chip and --pins: %s", root);

	*panels = NULL;
	for (size_t i = 0; i < n_nodes; i++) {
		const struct chip *chip = node_chip(nodes[i]);
		struct panel *panel;

		if (!chip)
			continue;
		*panels = reallocarray(*panels, count + 1, sizeof(**panels));
		if (!*panels)
			err(EXIT_FAILURE, NULL);
		panel = &(*panels)[count++];
		*panel = (struct panel){ .chip = chip, .node = nodes[i] };
		read_pins(panel);
		if (chip->family == FAMILY_CHAR)
			read_character_panel(panel);
		else
			read_graphic_panel(panel);
	}
	return count;
}
