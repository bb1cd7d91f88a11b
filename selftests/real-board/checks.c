// SPDX-License-Identifier: GPL-2.0
/*
 * The checks that need nobody to look at the panel. They set modes and write to sysfs as an
 * application would, and then read panel_state to learn whether the driver shows a picture.
 */

#include "selftest.h"

/*
 * Each step is held for this long, so that it takes effect. That is longer than a built-in
 * backlight needs to start and to accept a new duty cycle.
 */
#define HOLD_MS		1000
/* If the brightness is 0, the test runs at max_brightness divided by this. */
#define FALLBACK_DIVISOR	4
/* Every model that has 3D has it only in modes with this many lines. */
#define STEREO_LINES	1080
#define POLL_MS		50

static const char *mode_name(const struct drm_mode_modeinfo *mode)
{
	return text("%ux%u at %.2f Hz", mode->hdisplay, mode->vdisplay, mode_rate(mode));
}

/* Returns whether @ret is 0. If it is a negative errno, the check fails with "cannot @what". */
static bool succeeded(int ret, const char *what)
{
	if (ret)
		return fail("cannot %s: %s", what, strerror(-ret));

	return true;
}

/* Returns a hint to append to the message about an unexpected panel_state. */
static const char *likely_cause(const struct panel *panel)
{
	if (file_is(panel->dir, "backlight_fault", "1"))
		return ": the backlight signals a fault";

	if (file_is(panel->dir, "panel_state", "bad-mode"))
		return ": if the host can make only the preferred mode, use --preferred-only";

	return "";
}

/* Polls panel_state, because a display host may finish a commit after the ioctl returns. */
static bool expect_state(struct panel *panel, const char *state, const char *when)
{
	for (int ms = 0; ms < HOLD_MS && !file_is(panel->dir, "panel_state", state); ms += POLL_MS)
		pause_ms(POLL_MS);

	if (file_is(panel->dir, "panel_state", state))
		return true;

	save_status(panel, true);

	return fail("%s, panel_state is %s, not %s%s", when, get(panel->dir, "panel_state"), state,
		    likely_cause(panel));
}

static bool expect_picture(struct panel *panel, const char *when)
{
	if (!expect_state(panel, "on", when))
		return false;

	save_status(panel, false);

	return true;
}

static bool turn_off(struct panel *panel)
{
	return succeeded(display_off(&panel->display), "turn the display off") &&
	       expect_state(panel, "off", "with the display off");
}

/* Writes a sysfs file, and fails the check unless the value reads back. */
bool set(const char *dir, const char *name, const char *value)
{
	if (!succeeded(put(dir, name, value), text("write %s to %s", value, name)))
		return false;
	if (!file_is(dir, name, value))
		return fail("%s is %s, not %s", name, get(dir, name), value);

	return true;
}

/* Shows a picture in @mode, and fails the check unless panel_state becomes "on". */
bool show(struct panel *panel, const struct drm_mode_modeinfo *mode, painter *paint)
{
	return succeeded(display_set(panel, mode, paint), text("set %s", mode_name(mode))) &&
	       expect_picture(panel, text("in %s", mode_name(mode)));
}

/*
 * Shows a picture in the first mode that allows 3D, and switches to 3D. Only the driver knows
 * which modes allow it, so this tries each in turn.
 */
bool show_3d(struct panel *panel, painter *paint)
{
	const struct display *display = &panel->display;

	if (!file_exists(panel->dir, "stereo_mode"))
		return skip("the node has no mode-3d-gpios");

	for (int i = 0; i < display->mode_count && !interrupted; i++) {
		const struct drm_mode_modeinfo *mode = &display->modes[i];
		int ret;

		if (mode->vdisplay != STEREO_LINES)
			continue;
		if (!show(panel, mode, paint))
			return false;

		ret = put(panel->dir, "stereo_mode", "3d");
		if (ret != -EOPNOTSUPP)
			return succeeded(ret, "switch to 3D") && expect_picture(panel, "in 3D");
	}

	if (panel->preferred_only || file_exists(panel->dir, "of_node/panel-timing"))
		return skip("the preferred mode has no 3D");

	return fail("no offered mode has 3D on this host: the log says why");
}

/* Overrides the user's settings that would keep the backlight off. */
static void allow_backlight_on(const char *backlight)
{
	int fallback = atoi(get(backlight, "max_brightness")) / FALLBACK_DIVISOR ?: 1;

	if (!file_is(backlight, "bl_power", "0")) {
		note("bl_power keeps the backlight off, and is 0 for the test.");
		set(backlight, "bl_power", "0");
	}

	if (file_is(backlight, "brightness", "0")) {
		note("brightness is 0, and is %d for the test.", fallback);
		set(backlight, "brightness", text("%d", fallback));
	}
}

/*
 * Turns the panel off, selects 2D, and makes sure that the backlight can come on. The trace starts
 * after this, so it begins with every signal low.
 */
void reset_for_test(struct panel *panel)
{
	const char *backlight = panel->backlight;

	if (!display_was_on(&panel->display) && file_is(panel->dir, "panel_state", "on"))
		note("The bootloader's picture goes out, and cannot be put back.");

	/* DRM does not know of a bootloader's picture, so it must set a mode to turn that off. */
	if (!file_is(panel->dir, "panel_state", "off") && !panel->display.old_crtc.mode_valid)
		display_set(panel, &panel->display.modes[0], paint_ramp);

	if (!turn_off(panel))
		return;

	if (file_exists(panel->dir, "stereo_mode"))
		set(panel->dir, "stereo_mode", "2d");
	if (backlight)
		allow_backlight_on(backlight);

	/* A built-in backlight finishes its power-down after the panel does. */
	pause_ms(HOLD_MS);
}

/*
 * Measures the frame rate. The driver can only validate the timing that the host reports, so this
 * finds a pixel clock that differs from the reported one.
 */
static void expect_rate(struct panel *panel, const struct drm_mode_modeinfo *mode)
{
	double hz;
	int ret;

	ret = display_measure_rate(&panel->display, &hz);
	if (ret == -EOPNOTSUPP) {
		note("%s: lit; the host has no vblank to measure the rate by", mode_name(mode));
		return;
	}
	if (!succeeded(ret, text("count the frames of %s", mode_name(mode))))
		return;

	note("%s: lit, and measured at %.2f Hz", mode_name(mode), hz);
	if (!rate_is_legal(get(panel->node, "compatible"), mode_rate(mode), hz))
		fail("%s runs at %.2f Hz: check the host's pixel clock", mode_name(mode), hz);
}

/* Shows each of the connector's modes, and measures its frame rate. */
void check_modes(struct panel *panel)
{
	const struct display *display = &panel->display;

	for (int i = 0; i < display->mode_count && !interrupted; i++) {
		const struct drm_mode_modeinfo *mode = &display->modes[i];

		if (show(panel, mode, paint_ramp)) {
			expect_rate(panel, mode);

			/* The driver reports a backlight fault only after the start-up time. */
			pause_ms(HOLD_MS);
			expect_picture(panel, text("after a second in %s", mode_name(mode)));
		}
		turn_off(panel);
	}
}

/* Turns the display off and on again through DPMS. */
void check_blanking(struct panel *panel)
{
	struct display *display = &panel->display;

	if (show(panel, &display->modes[0], paint_ramp) &&
	    succeeded(display_blank(display, true), "blank") &&
	    expect_state(panel, "off", "after blanking") &&
	    succeeded(display_blank(display, false), "unblank"))
		expect_picture(panel, "after unblanking");
}

/* Changes a setting, and checks a moment later that it still holds and the panel is on. */
static bool try_value(struct panel *panel, const char *dir, const char *name, const char *value)
{
	if (interrupted || !set(dir, name, value))
		return false;

	pause_ms(HOLD_MS);

	/* The driver reverts a setting if its I2C write to the T-con fails. */
	if (!file_is(dir, name, value))
		return fail("%s fell back from %s to %s", name, value, get(dir, name));

	return expect_picture(panel, text("with %s at %s", name, value));
}

/*
 * Dims the backlight in steps. It never exceeds the brightness that it found, because the board's
 * supply may not be rated for more.
 */
void check_brightness(struct panel *panel)
{
	const char *backlight = panel->backlight;
	int found = backlight ? atoi(get(backlight, "brightness")) : 0, last = found;
	const int levels[] = { (found + 1) / 2, 1, 0, found };

	if (!backlight) {
		skip("the node has no backlight");
		return;
	}

	if (!show(panel, &panel->display.modes[0], paint_ramp))
		return;

	for (int i = 0; i < COUNT(levels); i++) {
		if (levels[i] != last)
			try_value(panel, backlight, "brightness", text("%d", levels[i]));
		last = levels[i];
	}
}

/* Tries each of the space-separated @words in a file, and ends with its original value. */
static void try_each_value(struct panel *panel, const char *name, const char *words)
{
	const char *found = get(panel->dir, name);
	char *rest = text("%s", words), *word;

	if (!file_exists(panel->dir, name))
		return;

	while ((word = strsep(&rest, " ")))
		if (strcmp(word, found))
			try_value(panel, panel->dir, name, word);

	try_value(panel, panel->dir, name, found);
}

/* Tries every value of each picture setting that the board has wired. */
void check_settings(struct panel *panel)
{
	if (!file_exists(panel->dir, "local_dimming") &&
	    !file_exists(panel->dir, "scanning_backlight") &&
	    !file_exists(panel->dir, "dynamic_contrast")) {
		skip("the node wires none of them");
		return;
	}

	if (!show(panel, &panel->display.modes[0], paint_ramp))
		return;

	try_each_value(panel, "local_dimming", get(panel->dir, "local_dimming_available"));
	try_each_value(panel, "scanning_backlight", "0 1");
	try_each_value(panel, "dynamic_contrast", "0 1");
}

/* Switches to 3D and back. */
void check_3d(struct panel *panel)
{
	if (!show_3d(panel, paint_ramp))
		return;

	/* Stay in 3D only briefly, because each frame adds an edge of L/R to the report. */
	pause_ms(HOLD_MS / 10);
	if (!file_is(panel->dir, "stereo_mode", "3d"))
		fail("it fell back to 2D");

	try_value(panel, panel->dir, "stereo_mode", "2d");
}

/* Turns the panel off, so that the trace ends with every signal low, and reads the trace. */
void check_trace(struct panel *panel)
{
	if (!panel->trace_instance) {
		skip("the kernel has no event tracing, so check-sequence has nothing to judge");
		return;
	}

	turn_off(panel);
	pause_ms(HOLD_MS);
	if (trace_read(panel) && !strstr(panel->trace, " vcc=0") &&
	    !strstr(panel->trace, " enable=0"))
		fail("VCC never went off: its rail is always on, or another device holds it");
}
