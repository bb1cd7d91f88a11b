// SPDX-License-Identifier: GPL-2.0
/*
 * Reading a mode as edid-decode prints it:
 *
 *   DTD 1:  1920x1080   60.000000 Hz  16:9     67.500 kHz    148.500000 MHz
 *                Hfront   88 Hsync  44 Hback  148 Hpol P
 *                Vfront   20 Vsync   5 Vback   20 Vpol P
 */

#include <ctype.h>

#include "tool.h"

#define PORCHES	"front " N " .sync " N " .back " N "( .pol ([PN]))?( .border " N ")? "

/* An interlaced mode has a line for each field. Either will do, as the mode is refused. */
#define FIELD	"Vfront \\+0.5 Odd"

static void set_axis(struct videomode *vm, unsigned int first, const struct match *m,
		     u32 high, u32 low)
{
	enum { FRONT = 1, SYNC, BACK, POLARITY = 5, BORDER = 7 };
	u32 border = *m->group[BORDER] ? whole(m->group[BORDER], UINT16_MAX, "border") : 0;

	/* A border is blanking too, on each side of the picture. */
	*field(vm, first + 1) = whole(m->group[FRONT], UINT16_MAX, "front porch") + border;
	*field(vm, first + 2) = whole(m->group[SYNC], UINT16_MAX, "sync");
	*field(vm, first + 3) = whole(m->group[BACK], UINT16_MAX, "back porch") + border;
	if (*m->group[POLARITY])
		add_flag(vm, toupper(*m->group[POLARITY]) == 'P' ? high : low);
}

bool read_edid_decode(const char *flat, struct mode *mode)
{
	enum { WIDTH = 1, HEIGHT, INTERLACED, CLOCK };
	struct videomode *vm = &mode->vm;
	struct match m, h, v;

	if (!find(flat, "[ :]" N "x" N "(i?) [0-9.,]+ Hz [0-9]+:[0-9]+ [0-9.,]+ kHz ([0-9.,]+) MHz",
		  &m))
		return false;

	if (!find(flat, " H" PORCHES, &h) ||
	    !find(flat, *m.group[INTERLACED] ? " V" PORCHES FIELD : " V" PORCHES, &v)) {
		/* With -X, a modeline follows instead. */
		if (has_modeline(flat))
			return false;
		bad_mode("the Hfront or the Vfront line is missing; edid-decode -L prints them");
	}

	vm->pixelclock = megahertz(m.group[CLOCK]);
	vm->hactive = whole(m.group[WIDTH], UINT16_MAX, "width");
	vm->vactive = whole(m.group[HEIGHT], UINT16_MAX, "height");
	set_axis(vm, 0, &h, DISPLAY_FLAGS_HSYNC_HIGH, DISPLAY_FLAGS_HSYNC_LOW);
	set_axis(vm, 4, &v, DISPLAY_FLAGS_VSYNC_HIGH, DISPLAY_FLAGS_VSYNC_LOW);
	if (*m.group[INTERLACED])
		add_flag(vm, DISPLAY_FLAGS_INTERLACED);

	return true;
}
