// SPDX-License-Identifier: GPL-2.0
/* Telling which program printed a mode, and what the readers of the forms share. */

#include <stdarg.h>
#include <string.h>

#include "tool.h"

static const char forms[] =
	"Give one mode in one of these forms:\n"
	"  cvt, gtf, X's log  Modeline \"NAME\" MHZ, 4 horizontal and 4 vertical figures, flags\n"
	"  xrandr --verbose   a mode's three lines: the name, h: and v:\n"
	"  modetest           #0 NAME HZ, the 8 figures, KHZ flags: ...\n"
	"  the kernel's log   \"NAME\": HZ KHZ, the 8 figures, 0xTYPE 0xFLAGS\n"
	"  edid-decode        a timing's three lines: the size, Hfront and Vfront\n"
	"  fbset              the geometry and timings lines, and the options; or fbset -x\n"
	"  a Pi's config.txt  hdmi_timings, dpi_timings, or an overlay's hactive=N,hfp=N,...\n"
	"  a device tree      a panel-timing node\n"
	"  debugfs status     mode: WIDTHxHEIGHT, CLOCK Hz, h FRONT/SYNC/BACK, v FRONT/SYNC/BACK\n";

void bad_mode(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fputs("panel-timing: mode: ", stderr);
	vfprintf(stderr, format, args);
	fprintf(stderr, "\n%s", forms);
	va_end(args);
	exit(BAD_INPUT);
}

u32 whole(const char *word, u32 most, const char *what)
{
	u32 value;

	if (!parse_whole(word, most, &value))
		bad_mode("'%s' is no %s", word, what);

	return value;
}

unsigned long megahertz(const char *word)
{
	u32 khz;

	if (!parse_thousandths(word, KHZ_MAX, &khz))
		bad_mode("'%s' is no clock in MHz", word);

	return khz * 1000UL;
}

/* Cut up what FIGURE_LIST matched. */
void split_figures(char *list, const char *what, char **figures, unsigned int count)
{
	static const char separators[] = " ,;\"'";
	unsigned int found = 0;
	char *word;

	for (word = strtok(list, separators); word; word = strtok(NULL, separators), found++)
		if (found < count)
			figures[found] = word;

	if (found != count)
		bad_mode("%s must have %u figures, not %u", what, count, found);
}

/* The figures in the order in which they pass: the size, front porch, sync and back porch. */
u32 *field(struct videomode *vm, unsigned int index)
{
	u32 *const fields[NUM_FIELDS] = {
		&vm->hactive, &vm->hfront_porch, &vm->hsync_len, &vm->hback_porch,
		&vm->vactive, &vm->vfront_porch, &vm->vsync_len, &vm->vback_porch,
	};

	return fields[index];
}

const char *position_name(unsigned int index)
{
	static const char *const names[NUM_FIELDS] = {
		"horizontal size", "horizontal sync start", "horizontal sync end",
		"horizontal total",
		"vertical size", "vertical sync start", "vertical sync end", "vertical total",
	};

	return names[index];
}

/* X and DRM count each figure from the start of the line or frame. Give them in order. */
void set_position(struct videomode *vm, unsigned int index, const char *word)
{
	u32 i, last = 0, value = whole(word, UINT16_MAX, position_name(index));

	for (i = index - index % 4; i < index; i++)
		last += *field(vm, i);

	if (value < last)
		bad_mode("the %s, %u, is less than the %s, %u",
			 position_name(index), value, position_name(index - 1), last);
	if (!value)
		bad_mode("the %s is 0", position_name(index));

	*field(vm, index) = value - last;
}

void add_flag(struct videomode *vm, u32 flag)
{
	const u32 h = DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_HSYNC_LOW;
	const u32 v = DISPLAY_FLAGS_VSYNC_HIGH | DISPLAY_FLAGS_VSYNC_LOW;

	vm->flags |= flag;
	if ((vm->flags & h) == h || (vm->flags & v) == v)
		bad_mode("%csync is both positive and negative", flag & h ? 'h' : 'v');
}

/* Lines around the mode, such as a log's or a table's heading, do no harm. */
struct mode parse_mode(char *text)
{
	char *flat = flatten(text), *settings = flatten_settings(text);
	const struct {
		bool (*read)(const char *flat, struct mode *mode);
		const char *input;
	} readers[] = {
		{ read_node, text },
		{ read_modetest, flat },
		{ read_kernel_log, flat },
		{ read_status, flat },
		{ read_edid_decode, flat },
		{ read_fbset, settings },
		{ read_mode_section, settings },
		{ read_pi_timings, settings },
		{ read_pi_overlay, settings },
	};
	unsigned int i, found = 0;
	struct mode mode = { };

	for (i = 0; i < ARRAY_SIZE(readers); i++) {
		struct mode other = { };

		if (readers[i].read(readers[i].input, &other)) {
			mode = other;
			found++;
		}
	}
	if (found + has_modeline(settings) > 1)
		die("mode: there are several; give one mode at a time");

	if (!found) {
		if (!has_modeline(settings))
			refuse_pi_names(settings);
		mode.vm = parse_modeline(text);
	}
	free(flat);
	free(settings);

	return mode;
}
