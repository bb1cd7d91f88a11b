// SPDX-License-Identifier: GPL-2.0
/* Reading a panel-timing node, as the driver would read it once it is compiled. */

#include <ctype.h>
#include <string.h>

#include "tool.h"

/* The first NUM_FIELDS are in the order of field(). All up to CLOCK are required. */
enum { CLOCK = NUM_FIELDS, HSYNC, VSYNC, DE, INTERLACED, DOUBLESCAN, DOUBLECLK };

static const char *const names[] = {
	"hactive", "hfront-porch", "hsync-len", "hback-porch",
	"vactive", "vfront-porch", "vsync-len", "vback-porch",
	"clock-frequency", "hsync-active", "vsync-active", "de-active",
	"interlaced", "doublescan", "doubleclk",
	/* These make no mode legal or illegal. */
	"pixelclk-active", "syncclk-active", "phandle", "linux,phandle",
};

struct properties {
	bool given[ARRAY_SIZE(names)];
	u32 value[ARRAY_SIZE(names)];
};

/* A flat copy in lower case, without comments. */
static char *without_comments(const char *text)
{
	char *copy = strdup(text), *at, *end, *flat;

	if (!copy)
		die("out of memory");

	for (at = copy; *at; at++) {
		end = at;
		if (!strncmp(at, "//", 2))
			end += strcspn(at, "\r\n");
		else if (!strncmp(at, "/*", 2) && strstr(at + 2, "*/"))
			end = strstr(at + 2, "*/") + 2;
		memset(at, ' ', end - at);
		*at = tolower((u8)*at);
	}
	flat = flatten(copy);
	free(copy);

	return flat;
}

/* One cell, or the middle of a minimum, a typical value and a maximum. */
static u32 read_cells(const char *name, char *cells)
{
	unsigned long long values[3];
	unsigned int count = 0;
	char *cell, *end, *rest;

	for (cell = strtok_r(cells, " ", &rest); cell; cell = strtok_r(NULL, " ", &rest)) {
		values[count % 3] = strtoull(cell, &end, 0);
		if (*end || !isdigit((u8)*cell) || values[count++ % 3] > U32_MAX)
			bad_mode("%s: '%s' is no plain number of 32 bits", name, cell);
	}
	if (count != 1 && count != 3)
		bad_mode("%s: give one number, or the minimum, typical and maximum", name);

	return values[count / 2];
}

static void add_property(struct properties *p, const char *text)
{
	enum { NAME = 1, VALUE, CELLS };
	unsigned int i = 0;
	struct match m;

	if (!find(text, "^ ?([^ =]+) ?(= ?<([^<>]*)> ?)?$", &m))
		bad_mode("'%s' is not of the form NAME = <NUMBER>;", text + (*text == ' '));

	while (strcmp(m.group[NAME], names[i]))
		if (++i == ARRAY_SIZE(names))
			bad_mode("'%s' is no property of a panel-timing node", m.group[NAME]);
	if (p->given[i])
		bad_mode("%s is given twice", names[i]);

	p->given[i] = true;
	if (i <= DE)
		p->value[i] = read_cells(names[i], m.group[CELLS]);
}

static void to_mode(const struct properties *p, struct mode *mode)
{
	struct videomode *vm = &mode->vm;
	unsigned int i;

	for (i = 0; i <= CLOCK; i++)
		if (!p->given[i])
			bad_mode("the node has no %s", names[i]);
	for (i = 0; i < NUM_FIELDS; i++)
		*field(vm, i) = p->value[i];

	/* The driver keeps whole kHz, and takes a sync that is not given as positive. */
	vm->pixelclock = p->value[CLOCK] / 1000 * 1000;
	vm->flags = p->given[HSYNC] && !p->value[HSYNC] ? DISPLAY_FLAGS_HSYNC_LOW :
							  DISPLAY_FLAGS_HSYNC_HIGH;
	vm->flags |= p->given[VSYNC] && !p->value[VSYNC] ? DISPLAY_FLAGS_VSYNC_LOW :
							   DISPLAY_FLAGS_VSYNC_HIGH;
	vm->flags |= p->given[INTERLACED] * DISPLAY_FLAGS_INTERLACED |
		     p->given[DOUBLESCAN] * DISPLAY_FLAGS_DOUBLESCAN |
		     p->given[DOUBLECLK] * DISPLAY_FLAGS_DOUBLECLK;
	mode->is_node = true;
	mode->de_low = p->given[DE] && !p->value[DE];
}

/* The properties between the braces that enclose hactive, or the whole text if it has none. */
bool read_node(const char *text, struct mode *mode)
{
	char *flat = without_comments(text), *body, *property, *rest;
	struct properties p = { };
	/* After "," or "=", it is a parameter of a Raspberry Pi's overlay. */
	bool found = find(flat, "([{;]|[^,=] |^ )hactive ?=", NULL);

	if (found) {
		body = strstr(flat, "hactive");
		while (strchr(",=", body[-1]))
			body = strstr(body + 1, "hactive");
		while (body > flat && body[-1] != '{')
			body--;
		body[strcspn(body, "}")] = '\0';

		for (property = strtok_r(body, ";", &rest); property;
		     property = strtok_r(NULL, ";", &rest))
			if (strcmp(property, " "))
				add_property(&p, property);
		to_mode(&p, mode);
	}
	free(flat);

	return found;
}
