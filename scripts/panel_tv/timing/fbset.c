// SPDX-License-Identifier: GPL-2.0
/* Reading a mode as fbset prints it, and as fb.modes holds it. */

#include <string.h>
#include <strings.h>

#include "tool.h"

#define KHZ_TIMES_PS	1000000000

/* A word, so that a mistyped figure can be named. */
#define WORD		" ([^ ]+)"

static _Noreturn void no_clock(void)
{
	bad_mode("fbset shows no clock, as under any DRM driver: give modetest's line instead");
}

/* Is this option given, and on? It may also be spelt as on fbset's command line. */
static bool is_on(const char *flat, const char *name)
{
	char pattern[64];
	struct match m;

	snprintf(pattern, sizeof(pattern), " -?%s" WORD " ", name);
	if (!find(flat, pattern, &m) || find(m.group[1], "^(low|false|off|0)$", NULL))
		return false;
	if (!find(m.group[1], "^(high|true|on|1)$", NULL))
		bad_mode("'%s' is no value of %s", m.group[1], name);

	return true;
}

static void set_options(struct videomode *vm, const char *flat)
{
	static const char *const other_syncs[] = { "csync", "gsync", "extsync", "bcast" };
	unsigned int i;

	add_flag(vm, is_on(flat, "hsync") ? DISPLAY_FLAGS_HSYNC_HIGH : DISPLAY_FLAGS_HSYNC_LOW);
	add_flag(vm, is_on(flat, "vsync") ? DISPLAY_FLAGS_VSYNC_HIGH : DISPLAY_FLAGS_VSYNC_LOW);
	add_flag(vm, is_on(flat, "laced") * DISPLAY_FLAGS_INTERLACED);
	add_flag(vm, is_on(flat, "double") * DISPLAY_FLAGS_DOUBLESCAN);

	for (i = 0; i < ARRAY_SIZE(other_syncs); i++)
		if (is_on(flat, other_syncs[i]))
			bad_mode("'%s' is no flag known here", other_syncs[i]);
}

/*
 * geometry WIDTH HEIGHT ...
 * timings PICOSECONDS LEFT RIGHT UPPER LOWER HSYNC VSYNC
 *
 * The left and upper margins are the back porches.
 */
bool read_fbset(const char *flat, struct mode *mode)
{
	enum { PERIOD, LEFT, RIGHT, UPPER, LOWER, HSYNC, VSYNC, FIGURES };
	bool has_size, has_timings;
	struct videomode *vm = &mode->vm;
	struct match size, timings;
	char *figure[FIGURES];
	u32 picoseconds;

	has_size = find(flat, " (-*geometry|-g) " N "[ ,;]+" N "[ ,;]", &size);
	has_timings = find(flat, " (-*timings|-t) " FIGURE_LIST, &timings);
	if (!has_size && (!has_timings || !strcasecmp(timings.group[1], "-t")))
		return false;
	if (!has_size || !has_timings)
		bad_mode("fbset's %s line is missing", has_size ? "timings" : "geometry");

	split_figures(timings.group[2], "fbset's timings", figure, FIGURES);
	picoseconds = whole(figure[PERIOD], KHZ_TIMES_PS, "pixel's length in picoseconds");
	if (!picoseconds)
		no_clock();

	/* The kernel keeps whole kHz of it. */
	vm->pixelclock = min(KHZ_TIMES_PS / picoseconds, KHZ_MAX) * 1000UL;
	vm->hactive = whole(size.group[2], UINT16_MAX, "width");
	vm->hfront_porch = whole(figure[RIGHT], UINT16_MAX, "right margin");
	vm->hsync_len = whole(figure[HSYNC], UINT16_MAX, "horizontal sync");
	vm->hback_porch = whole(figure[LEFT], UINT16_MAX, "left margin");
	vm->vactive = whole(size.group[3], UINT16_MAX, "height");
	vm->vfront_porch = whole(figure[LOWER], UINT16_MAX, "lower margin");
	vm->vsync_len = whole(figure[VSYNC], UINT16_MAX, "vertical sync");
	vm->vback_porch = whole(figure[UPPER], UINT16_MAX, "upper margin");
	set_options(vm, flat);

	return true;
}

static void set_axis(struct videomode *vm, unsigned int first, const char *flat, const char *name)
{
	char pattern[64], *figure[NUM_FIELDS / 2];
	struct match m;
	unsigned int i;

	snprintf(pattern, sizeof(pattern), " %s " FIGURE_LIST, name);
	if (!find(flat, pattern, &m))
		bad_mode("the %s line is missing", name);

	split_figures(m.group[1], name, figure, ARRAY_SIZE(figure));
	for (i = 0; i < ARRAY_SIZE(figure); i++)
		set_position(vm, first + i, figure[i]);
}

/* fbset -x, and xorg.conf's Mode section: DotClock MHZ, HTimings ..., VTimings ..., Flags ... */
bool read_mode_section(const char *flat, struct mode *mode)
{
	struct match m;
	char *word;

	if (!find(flat, " DotClock" WORD " ", &m))
		return false;
	if (!strcasecmp(m.group[1], "Unknown"))
		no_clock();

	mode->vm.pixelclock = megahertz(m.group[1]);
	set_axis(&mode->vm, 0, flat, "HTimings");
	set_axis(&mode->vm, NUM_FIELDS / 2, flat, "VTimings");

	if (find(flat, " Flags(( \"[^\"]*\"| [-+][^ ]+| Interlace| DoubleScan)*) ", &m))
		for (word = strtok(m.group[1], " \""); word; word = strtok(NULL, " \""))
			if (!add_x_flag(&mode->vm, word))
				bad_mode("'%s' is no flag known here", word);

	return true;
}
