// SPDX-License-Identifier: GPL-2.0
/* Makes a supply of the current panel instance fail, and checks how the driver recovers. */

#include "rig.h"

/* The signals that must be low while the panel has no VCC, besides the backlight. */
static const char *const need_vcc[] = {
	"lvds", "sellvds", "odsel", "mode_3d", "lr", "ld_en", "scn_en", "dcren", "tst_age",
};

/*
 * Turns "vcc", "vbl" or "vin" off behind the driver's back, and has its regulator report @event.
 * For EVENT_FORCE_DISABLE, the regulator core does both. Returns the time of the fault.
 */
long trip(const char *rail, int event)
{
	long tripped_at = now();

	set_knob(fmt("%s/%s", rail, event == EVENT_FORCE_DISABLE ? "force_off" : "trip"), event);

	return tripped_at;
}

long fault_count(void)
{
	return atol(attr("fault_count"));
}

static bool is_low(const char *name)
{
	if (!wired(name) || !level(name))
		return true;

	printf("# %s is still high\n", name);

	return false;
}

/* Waits until SAFE_MS after a loss of VCC. Returns whether nothing feeds the panel by then. */
bool becomes_safe(long tripped_at)
{
	long left_us = tripped_at + MS(SAFE_MS) - now();
	bool safe;

	if (left_us > 0)
		usleep(left_us);

	safe = is_low(backlight());
	for (int i = 0; i < COUNT(need_vcc); i++)
		safe &= is_low(need_vcc[i]);

	return safe;
}

/* Waits for the backlight. Returns whether it has come on over a picture, and sysfs says so. */
bool picture_returns(void)
{
	if (!wait_for_level(backlight(), true))
		return false;

	wait_ms(10);
	if (level("vcc") && level("lvds") && !strcmp(attr("panel_state"), "on"))
		return true;

	printf("# vcc is %ld, lvds is %ld, and panel_state is %s\n", level("vcc"), level("lvds"),
	       attr("panel_state"));

	return false;
}

/*
 * Trips VCC, or the rail that feeds it, under a picture. Returns whether the panel was made safe in
 * time, and got its picture back after T4. T4 counts from the stop of the video if that came later.
 */
bool recovers_from(const char *rail, int event)
{
	long off_since;

	if (!becomes_safe(trip(rail, event)))
		return false;

	if (strcmp(attr("panel_state"), "failed")) {
		printf("# panel_state is %s\n", attr("panel_state"));
		return false;
	}

	if (!picture_returns())
		return false;

	off_since = sig("vcc").fell > sig("lvds").fell ? sig("vcc").fell : sig("lvds").fell;
	if (sig("vcc").rose - off_since >= T4_US)
		return true;

	printf("# T4 was %ld us\n", sig("vcc").rose - off_since);

	return false;
}
