// SPDX-License-Identifier: GPL-2.0-only
/*
 * usage: dtparam TREE.dtb OVERLAY.dtbo [PARAMETER[=VALUE]...]
 *
 * Merge an overlay into a tree, in place, with parameters as the Raspberry
 * Pi's firmware takes them: references are resolved, then the parameters patch
 * the overlay, then its fragments are merged. Debian packages no program that
 * does so. This one knows only the forms that our overlays use, and fails on
 * any other.
 */

#include <err.h>
#include <libfdt.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SPACE		(1 << 20)
#define MAX_VALUE	1024

static uint64_t tree[SPACE / 8];
static uint64_t overlay[SPACE / 8];

static int check(int result, const char *what)
{
	if (result < 0)
		errx(1, "%s: %s", what, fdt_strerror(result));
	return result;
}

static void load(void *fdt, const char *path)
{
	FILE *file = fopen(path, "r");

	if (!file || !fread(fdt, 1, SPACE, file))
		err(1, "%s", path);
	fclose(file);
	check(fdt_open_into(fdt, fdt, SPACE), path);
}

static void *cell_at(int node, const char *property, unsigned int offset)
{
	int length;
	char *value = fdt_getprop_w(overlay, node, property, &length);

	if (offset + 4 > (unsigned int)check(length, property))
		errx(1, "%s has no cell at %u", property, offset);
	return value + offset;
}

static void add_to_cell(void *cell, uint32_t delta)
{
	fdt32_st(cell, fdt32_ld(cell) + delta);
}

static void shift_references(int fixups, int node, uint32_t delta)
{
	int at, length;

	fdt_for_each_property_offset(at, overlay, fixups) {
		const char *name;
		const fdt32_t *offsets = fdt_getprop_by_offset(overlay, at, &name, &length);

		for (int i = 0; i < length / 4; i++)
			add_to_cell(cell_at(node, name, fdt32_ld(&offsets[i])), delta);
	}
	fdt_for_each_subnode(at, overlay, fixups) {
		const char *name = fdt_get_name(overlay, at, NULL);

		shift_references(at, check(fdt_subnode_offset(overlay, node, name), name), delta);
	}
}

static uint32_t phandle_of(const char *label)
{
	const char *path = fdt_getprop(tree, fdt_path_offset(tree, "/__symbols__"), label, NULL);
	uint32_t phandle = path ? fdt_get_phandle(tree, fdt_path_offset(tree, path)) : 0;

	if (!phandle)
		errx(1, "the tree has no label '%s'", label);
	return phandle;
}

static void resolve(void)
{
	int local = fdt_path_offset(overlay, "/__local_fixups__"), at, length;
	uint32_t delta;

	check(fdt_find_max_phandle(tree, &delta), "phandles");
	for (at = 0; at >= 0; at = fdt_next_node(overlay, at, NULL))
		if (fdt_get_phandle(overlay, at))
			add_to_cell(cell_at(at, "phandle", 0), delta);
	if (local >= 0)
		shift_references(local, 0, delta);

	fdt_for_each_property_offset(at, overlay, fdt_path_offset(overlay, "/__fixups__")) {
		const char *label, *list = fdt_getprop_by_offset(overlay, at, &label, &length);

		for (const char *use = list; use < list + length; use += strlen(use) + 1) {
			char *rest = strdupa(use), *path = strsep(&rest, ":");
			char *property = strsep(&rest, ":");

			fdt32_st(cell_at(fdt_path_offset(overlay, path), property, atoi(rest)),
				 phandle_of(label));
		}
	}
}

static uint32_t number(const char *text)
{
	char *end;
	uint32_t value = strtoul(text, &end, 0);

	if (!strcmp(text, "on") || !strcmp(text, "off"))
		return !strcmp(text, "on");
	if (*end)
		errx(1, "'%s' is not an integer", text);
	return value;
}

/* "+N" wakes fragment N, and "=N" does if the value is true. */
static void wake_fragments(char *list, const char *value)
{
	while (*list) {
		char action = *list, path[64];
		int node;

		if (action != '+' && action != '=')
			errx(1, "unknown fragment action in '%s'", list);
		snprintf(path, sizeof(path), "/fragment@%lu", strtoul(list + 1, &list, 10));
		node = check(fdt_path_offset(overlay, path), path);
		node = fdt_subnode_offset(overlay, node, "__dormant__");
		if (node >= 0 && (action == '+' || number(value)))
			check(fdt_set_name(overlay, node, "__overlay__"), path);
	}
}

/* A property that is too short grows; "reg" also sets the unit address. */
static void set_cell(int node, const char *property, int offset, uint32_t value)
{
	char cells[MAX_VALUE] = {}, name[64];
	int length;
	const void *old = fdt_getprop(overlay, node, property, &length);

	if (offset % 4 || offset + 4 > MAX_VALUE || length > MAX_VALUE)
		errx(1, "%s: bad offset %d", property, offset);
	if (old)
		memcpy(cells, old, length);
	fdt32_st(cells + offset, value);
	check(fdt_setprop(overlay, node, property, cells,
			  length > offset + 4 ? length : offset + 4), property);

	if (!strcmp(property, "reg")) {
		old = fdt_get_name(overlay, node, NULL);
		snprintf(name, sizeof(name), "%.*s@%x", (int)strcspn(old, "@"), (char *)old, value);
		check(fdt_set_name(overlay, node, name), name);
	}
}

/* Apply one "<phandle>, target" pair; returns the next. */
static char *apply_target(char *pair, const char *value)
{
	uint32_t phandle = fdt32_ld((void *)pair);
	char *target = pair + 4, *next = target + strlen(target) + 1;
	char *literal = target, *kind;
	int node;

	if (!phandle) {
		wake_fragments(target, value);
		return next;
	}
	node = check(fdt_node_offset_by_phandle(overlay, phandle), target);
	strsep(&literal, "=");
	value = literal ?: value;
	kind = strpbrk(target, ".;:#?![{");

	if (!kind && !strcmp(target, "name")) {
		check(fdt_set_name(overlay, node, value), value);
	} else if (!kind) {
		check(fdt_setprop_string(overlay, node, target, value), target);
	} else if (*kind == '?') {
		*kind = '\0';
		fdt_delprop(overlay, node, target);
		if (number(value))
			check(fdt_setprop_empty(overlay, node, target), target);
	} else if (*kind == ':') {
		*kind = '\0';
		set_cell(node, target, atoi(kind + 1),
			 *value ? number(value) : fdt32_ld((void *)next));
		next += *value ? 0 : 4;
	} else {
		errx(1, "unknown form '%s'", target);
	}
	return next;
}

static void apply_parameter(char *value)
{
	const char *name = strsep(&value, "=");
	char targets[MAX_VALUE];
	int length;
	const void *found = fdt_getprop(overlay, fdt_path_offset(overlay, "/__overrides__"), name,
					&length);

	if (!found || length > MAX_VALUE)
		errx(1, "the overlay has no parameter '%s'", name);
	memcpy(targets, found, length);
	for (char *pair = targets; pair < targets + length;)
		pair = apply_target(pair, value && *value ? value : "on");
}

static void merge(int from, int to, bool top)
{
	const char *name;
	int at, length;

	fdt_for_each_property_offset(at, overlay, from) {
		const void *value = fdt_getprop_by_offset(overlay, at, &name, &length);

		if (!top || strcmp(name, "phandle"))
			check(fdt_setprop(tree, to, name, value, length), name);
	}
	fdt_for_each_subnode(at, overlay, from) {
		name = fdt_get_name(overlay, at, NULL);
		fdt_add_subnode(tree, to, name);
		merge(at, check(fdt_subnode_offset(tree, to, name), name), false);
	}
}

static void merge_fragments(void)
{
	int fragment;

	fdt_for_each_subnode(fragment, overlay, 0) {
		const char *path = fdt_getprop(overlay, fragment, "target-path", NULL);
		int body = fdt_subnode_offset(overlay, fragment, "__overlay__"), target;

		if (body < 0)
			continue;
		target = path ? fdt_path_offset(tree, path) :
			 fdt_node_offset_by_phandle(tree, fdt32_ld(cell_at(fragment, "target", 0)));
		merge(body, check(target, fdt_get_name(overlay, fragment, NULL)), true);
	}
}

int main(int argc, char **argv)
{
	FILE *file;

	if (argc < 3)
		errx(2, "usage: dtparam TREE.dtb OVERLAY.dtbo [PARAMETER[=VALUE]...]");
	load(tree, argv[1]);
	load(overlay, argv[2]);
	resolve();
	for (int i = 3; i < argc; i++)
		apply_parameter(argv[i]);
	merge_fragments();

	fdt_pack(tree);
	file = fopen(argv[1], "w");
	if (!file || !fwrite(tree, fdt_totalsize(tree), 1, file) || fclose(file))
		err(1, "%s", argv[1]);
	return 0;
}
