// SPDX-License-Identifier: GPL-2.0
/* Reading a mode as modetest, the kernel's log and the driver's status file print it. */

#include <string.h>
#include <strings.h>

#include "tool.h"

#define POSITIONS	N " " N " " N " " N " " N " " N " " N " " N

/* No model is faster, and no model takes a clock much under as many MHz. */
#define RATE_MAX	126

/* The picture's aspect ratio, which is not part of a timing. */
#define ASPECT_BITS	(0xf << 19)

/* DRM_MODE_FLAG_*, under modetest's names. */
static const struct {
	const char *name;
	u32 bit, flag;
} drm_flags[] = {
	{ "phsync", BIT(0), DISPLAY_FLAGS_HSYNC_HIGH },
	{ "nhsync", BIT(1), DISPLAY_FLAGS_HSYNC_LOW },
	{ "pvsync", BIT(2), DISPLAY_FLAGS_VSYNC_HIGH },
	{ "nvsync", BIT(3), DISPLAY_FLAGS_VSYNC_LOW },
	{ "interlace", BIT(4), DISPLAY_FLAGS_INTERLACED },
	{ "dblscan", BIT(5), DISPLAY_FLAGS_DOUBLESCAN },
	{ "dblclk", BIT(12), DISPLAY_FLAGS_DOUBLECLK },
};

static void set_positions(struct videomode *vm, const struct match *m, unsigned int first)
{
	unsigned int i;

	for (i = 0; i < NUM_FIELDS; i++)
		set_position(vm, i, m->group[first + i]);
}

static void add_named_flag(struct videomode *vm, const char *name)
{
	unsigned int i;

	for (i = 0; i < ARRAY_SIZE(drm_flags); i++)
		if (!strcasecmp(name, drm_flags[i].name))
			return add_flag(vm, drm_flags[i].flag);

	bad_mode("'%s' is no flag known here", name);
}

/*
 * #0 1920x1080 60.00 1920 2008 2052 2200 1080 1100 1105 1125 148500 flags: phsync; type: driver
 *
 * Old versions print no index and no clock, which leaves what looks like X's
 * name and clock.
 */
bool read_modetest(const char *flat, struct mode *mode)
{
	enum { BEFORE = 1, RATE, FIRST, CLOCK = FIRST + NUM_FIELDS, LABEL, FLAGS, AFTER };
	struct match m;
	char *name;
	u32 rate;

	if (!find(flat, "([^ ]*) [0-9]+x[0-9]+i? ([0-9.,]+) " POSITIONS
		  "( [0-9]+)?( flags:([^;]*);?)?( [^ ]?|$)", &m))
		return false;

	if (!*m.group[CLOCK]) {
		bool marked = *m.group[LABEL] || find(m.group[BEFORE], "^#[0-9]+$", NULL);
		bool bare = !m.group[BEFORE][0] && strlen(m.group[AFTER]) < 2;

		if (!marked && !(bare && parse_whole(m.group[RATE], RATE_MAX, &rate)))
			return false;

		bad_mode("the line has no clock: %s is modetest's rate; a clock would be %sMHz",
			 m.group[RATE], m.group[RATE]);
	}

	set_positions(&mode->vm, &m, FIRST);
	mode->vm.pixelclock = whole(m.group[CLOCK] + 1, KHZ_MAX, "clock in kHz") * 1000UL;
	for (name = strtok(m.group[FLAGS], ", "); name; name = strtok(NULL, ", "))
		add_named_flag(&mode->vm, name);

	return true;
}

/* "1920x1080": 60 148500 1920 2008 2052 2200 1080 1100 1105 1125 0x48 0x5 */
bool read_kernel_log(const char *flat, struct mode *mode)
{
	enum { CLOCK = 1, FIRST, FLAGS = FIRST + NUM_FIELDS };
	unsigned long long bits;
	struct match m;
	unsigned int i;

	if (!find(flat, " [0-9]+ " N " " POSITIONS " 0x[0-9a-f]+ (0x[0-9a-f]+) ", &m))
		return false;

	set_positions(&mode->vm, &m, FIRST);
	mode->vm.pixelclock = whole(m.group[CLOCK], KHZ_MAX, "clock in kHz") * 1000UL;

	bits = strtoull(m.group[FLAGS], NULL, 16) & ~ASPECT_BITS;
	for (i = 0; i < ARRAY_SIZE(drm_flags); i++) {
		if (bits & drm_flags[i].bit)
			add_flag(&mode->vm, drm_flags[i].flag);
		bits &= ~(u64)drm_flags[i].bit;
	}
	if (bits)
		bad_mode("%#llx, in the flags %s, is no flag known here", bits, m.group[FLAGS]);

	return true;
}

/* mode: 1920x1080, 148500000 Hz, h 88/44/148, v 20/5/20 (front/sync/back) */
bool read_status(const char *flat, struct mode *mode)
{
	static const u8 groups[NUM_FIELDS] = { 1, 4, 5, 6, 2, 7, 8, 9 };
	struct match m;
	unsigned int i;

	if (!find(flat, " " N "x" N ", ?" N " ?Hz, ?h " N "/" N "/" N ", ?v " N "/" N "/" N " ",
		  &m)) {
		if (find(flat, " mode: (none|unknown) ", &m))
			bad_mode("the status says \"%s\": read it while the panel shows a picture",
				 m.group[1]);
		return false;
	}

	for (i = 0; i < NUM_FIELDS; i++)
		*field(&mode->vm, i) = whole(m.group[groups[i]], UINT16_MAX, "size, porch or sync");
	mode->vm.pixelclock = whole(m.group[3], U32_MAX, "clock in Hz");
	mode->vm.flags = DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_HIGH;
	mode->polarity_assumed = true;

	return true;
}
