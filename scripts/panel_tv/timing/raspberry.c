// SPDX-License-Identifier: GPL-2.0
/* Reading a mode from a Raspberry Pi's config.txt. */

#include <string.h>

#include "tool.h"

/* What may follow a setting's name: the number of an HDMI port, and a space in place of "=". */
#define IS	"(:[0-9])?[ =]+\"?"

/* The figures of hdmi_timings and dpi_timings. */
enum {
	HACTIVE, HPOLARITY, HFRONT, HSYNC, HBACK,
	VACTIVE, VPOLARITY, VFRONT, VSYNC, VBACK,
	OFFSET_A, OFFSET_B, REPETITION, RATE, INTERLACED, CLOCK, ASPECT, FIGURES
};

static void require_zero(const char *figure, const char *name)
{
	if (whole(figure, U32_MAX, name))
		bad_mode("%s is %s, and only 0 can be judged", name, figure);
}

/* dpi_timings, or hdmi_timings, which vcgencmd also takes and prints. */
bool read_pi_timings(const char *flat, struct mode *mode)
{
	static const u8 places[NUM_FIELDS] = {
		HACTIVE, HFRONT, HSYNC, HBACK, VACTIVE, VFRONT, VSYNC, VBACK,
	};
	struct videomode *vm = &mode->vm;
	char *figure[FIGURES];
	struct match m;
	unsigned int i;

	if (!find(flat, "[ \"']((hdmi|dpi)_timings)" IS FIGURE_LIST, &m))
		return false;

	split_figures(m.group[4], m.group[1], figure, FIGURES);
	for (i = 0; i < NUM_FIELDS; i++)
		*field(vm, i) = whole(figure[places[i]], UINT16_MAX, "size, porch or sync");
	vm->pixelclock = whole(figure[CLOCK], U32_MAX, "clock in Hz");

	add_flag(vm, whole(figure[HPOLARITY], 1, "h_sync_polarity, 0 or 1") ?
		 DISPLAY_FLAGS_HSYNC_HIGH : DISPLAY_FLAGS_HSYNC_LOW);
	add_flag(vm, whole(figure[VPOLARITY], 1, "v_sync_polarity, 0 or 1") ?
		 DISPLAY_FLAGS_VSYNC_HIGH : DISPLAY_FLAGS_VSYNC_LOW);
	add_flag(vm, whole(figure[INTERLACED], 1, "value of interlaced, 0 or 1") *
		 DISPLAY_FLAGS_INTERLACED);

	require_zero(figure[OFFSET_A], "v_sync_offset_a");
	require_zero(figure[OFFSET_B], "v_sync_offset_b");
	require_zero(figure[REPETITION], "pixel_rep");
	if (!parse_thousandths(figure[RATE], U32_MAX, &mode->stated_millihz))
		bad_mode("'%s' is no frame rate", figure[RATE]);

	return true;
}

static bool find_parameter(const char *flat, const char *name, struct match *m)
{
	char pattern[64];

	snprintf(pattern, sizeof(pattern), "[=,] ?%s( ?= ?([^ ,]*))?[ ,]", name);

	return find(flat, pattern, m);
}

static u32 parameter(const char *flat, const char *name, u32 most)
{
	struct match m;
	u32 value;

	if (!find_parameter(flat, name, &m))
		bad_mode("the overlay's parameters have no %s", name);
	if (!parse_whole(m.group[2], most, &value))
		bad_mode("'%s' is no value of %s", m.group[2], name);

	return value;
}

/* The parameters of vc4-kms-dpi-generic and vc4-kms-dsi-generic, on one line or several. */
bool read_pi_overlay(const char *flat, struct mode *mode)
{
	static const char *const names[NUM_FIELDS] = {
		"hactive", "hfp", "hsync", "hbp", "vactive", "vfp", "vsync", "vbp",
	};
	struct videomode *vm = &mode->vm;
	unsigned int i;

	if (!find_parameter(flat, "hactive", NULL))
		return false;

	for (i = 0; i < NUM_FIELDS; i++)
		*field(vm, i) = parameter(flat, names[i], UINT16_MAX);
	vm->pixelclock = parameter(flat, "clock-frequency", U32_MAX);

	add_flag(vm, find_parameter(flat, "hsync-invert", NULL) ? DISPLAY_FLAGS_HSYNC_LOW :
								  DISPLAY_FLAGS_HSYNC_HIGH);
	add_flag(vm, find_parameter(flat, "vsync-invert", NULL) ? DISPLAY_FLAGS_VSYNC_LOW :
								  DISPLAY_FLAGS_VSYNC_HIGH);
	mode->de_low = find_parameter(flat, "de-invert", NULL);

	return true;
}

/* These settings leave the figures to the firmware. Name the program that prints them. */
void refuse_pi_names(const char *flat)
{
	enum { NAME = 1, PORT, WIDTH, HEIGHT, RATE_HZ, REST, REDUCED = REST + 2 };
	struct match m;

	if (find(flat, " (hdmi_cvt)" IS N " " N " " N "(( [0-9]+){3} (1))?( [0-9]+)* ", &m))
		bad_mode("%s has no porches or clock: give the output of \"cvt %s%s %s %s\"",
			 m.group[NAME], *m.group[REDUCED] ? "-r " : "", m.group[WIDTH],
			 m.group[HEIGHT], m.group[RATE_HZ]);

	if (find(flat, " (hdmi|dpi)_mode" IS "[0-9].*", &m))
		bad_mode("%s_mode only numbers a mode.\n"
			 "For group 1, give the output of \"edid-decode --vic N\".\n"
			 "For group 2, that of \"edid-decode --dmt N\"; for its 87, %s_timings.",
			 m.group[1], m.group[1]);
}
