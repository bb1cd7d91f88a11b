// SPDX-License-Identifier: GPL-2.0
/*
 * Reads the device tree from sysfs, and prints nodes as source for the report. A node is given as
 * the path of its directory.
 */

#include <ctype.h>
#include <endian.h>
#include <fnmatch.h>

#include "selftest.h"

#define TREE		"/sys/firmware/devicetree/base"
/* Follow this many phandles, which reaches the supply of a backlight's supply and ends a loop. */
#define MAX_HOPS	3

static uint32_t cell_at(const char *data)
{
	uint32_t cell;

	memcpy(&cell, data, sizeof(cell));

	return be32toh(cell);
}

/* Reads the first cell of a property. Returns false if it has none. */
bool node_cell(const char *node, const char *property, uint32_t *value)
{
	size_t len;
	char *data = read_file(node, property, &len);

	if (!data || len < sizeof(*value))
		return false;

	*value = cell_at(data);

	return true;
}

static char **children(const char *node)
{
	char **paths = list(text("%s/*/", node));

	for (char **path = paths; *path; path++)
		*strrchr(*path, '/') = '\0';

	return paths;
}

static const char *find_phandle(const char *node, uint32_t wanted)
{
	const char *found = NULL;
	uint32_t phandle;

	if (node_cell(node, "phandle", &phandle) && phandle == wanted)
		return node;

	for (char **child = children(node); *child && !found; child++)
		found = find_phandle(*child, wanted);

	return found;
}

/* Returns the node that a phandle property refers to, or NULL. */
const char *node_follow(const char *node, const char *property)
{
	uint32_t phandle;

	return node_cell(node, property, &phandle) ? find_phandle(TREE, phandle) : NULL;
}

/* Returns whether a value is a list of printable strings, none of them empty. */
static bool is_strings(const char *data, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		bool starts_string = !i || !data[i - 1];

		if (!data[i] && starts_string)
			return false;
		if (data[i] && !isprint((unsigned char)data[i]))
			return false;
	}

	return !data[len - 1];
}

static void print_value(FILE *out, const char *data, size_t len)
{
	if (is_strings(data, len)) {
		for (size_t i = 0; i < len; i += strlen(data + i) + 1)
			fprintf(out, "%s\"%s\"", i ? ", " : "", data + i);
	} else if (len % sizeof(uint32_t)) {
		for (size_t i = 0; i < len; i++)
			fprintf(out, "%c%02x", i ? ' ' : '[', (unsigned char)data[i]);
		fputc(']', out);
	} else {
		for (size_t i = 0; i < len; i += sizeof(uint32_t))
			fprintf(out, "%c%u", i ? ' ' : '<', cell_at(data + i));
		fputc('>', out);
	}
}

static void print_source(FILE *out, const char *node, const char *name, int indent)
{
	fprintf(out, "%*s%s {\n", indent, "", name);
	for (char **path = list(text("%s/*", node)); *path; path++) {
		const char *property = last_part(*path);
		size_t len;
		char *data = read_file(node, property, &len);

		/* Skip child nodes, and the "name" property that the kernel adds. */
		if (!data || !strcmp(property, "name"))
			continue;

		fprintf(out, "%*s%s%s", indent + 4, "", property, len ? " = " : "");
		if (len)
			print_value(out, data, len);
		fputs(";\n", out);
	}

	for (char **child = children(node); *child; child++)
		print_source(out, *child, last_part(*child), indent + 4);
	fprintf(out, "%*s};\n", indent, "");
}

static void print_with_suppliers(FILE *out, const char *node, int hops)
{
	print_source(out, node, node + strlen(TREE), 0);

	for (char **path = list(text("%s/*", node)); *path && hops; path++) {
		const char *property = last_part(*path), *supplier;

		if (fnmatch("*-supply", property, 0) && strcmp(property, "backlight"))
			continue;

		supplier = node_follow(node, property);
		if (supplier)
			print_with_suppliers(out, supplier, hops - 1);
	}
}

/* Prints a node, and then its supplies and its backlight, whose delays add to the panel's. */
void node_print(FILE *out, const char *node)
{
	print_with_suppliers(out, node, MAX_HOPS);
}
