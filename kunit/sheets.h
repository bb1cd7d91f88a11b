/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The types in which sheets.c holds the expected values of each model. They differ from
 * the driver's types on purpose, so that a figure cannot be copied from one to the other.
 */
#ifndef ITV_SHEETS_H
#define ITV_SHEETS_H

#include <linux/types.h>
#include <video/videomode.h>

#define HALF_PERCENT(x)	((x) / 200)

#define SYNCS_HIGH	(DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_HIGH)

/*
 * A progressive mode with positive syncs. After the pixel clock come the active length,
 * front porch, sync and back porch: first in pixels of the whole line, and then in lines.
 */
#define MODE(hz, ha, hf, hs, hb, va, vf, vs, vb) {				\
	.pixelclock = hz,							\
	.hactive = ha, .hfront_porch = hf, .hsync_len = hs, .hback_porch = hb,	\
	.vactive = va, .vfront_porch = vf, .vsync_len = vs, .vback_porch = vb,	\
	.flags = SYNCS_HIGH,							\
}

struct datasheet_range {
	u32 min, typ, max;
};

struct datasheet_porches {
	u32 front, sync, back;
};

/**
 * struct datasheet_stereo - what a timing table requires in 3D
 * @vtotal: the fixed vertical total, or 0 if the table has no 3D
 * @tolerance_lines: how far the vertical total may be from @vtotal
 * @tolerance_hz: how far the frame rate may be from the typical one
 *
 * Both tolerances are 0 if the datasheet prints none. We then assume that the frame rate
 * and the clock may each be 0.5% from their typical values.
 */
struct datasheet_stereo {
	u32 vtotal, tolerance_lines, tolerance_hz;
};

/**
 * struct datasheet_timing - one timing table of section 6.1
 * @name: names the table in the test's output
 * @hdisplay: visible clocks in a line
 * @vdisplay: visible lines
 * @clock: the LVDS clock, in kHz
 * @rate: the frame rate, in mHz
 * @htotal: clocks in a line
 * @vtotal: lines in a frame
 * @hmin: the shortest horizontal porches and sync
 * @vmin: the shortest vertical porches and sync
 * @vback_max: the longest vertical back porch, or 0 for no limit
 * @odsel: the ODSEL pin must be high in this timing
 * @stereo: the limits in 3D
 * @offered: the mode that the driver must offer for this table
 *
 * Clocks and horizontal figures are for one LVDS link, except in @offered. How @offered
 * divides the blanking is our choice. The tests hold it fixed, because userspace stores modes.
 */
struct datasheet_timing {
	const char *name;
	u32 hdisplay, vdisplay;
	struct datasheet_range clock, rate, htotal, vtotal;
	struct datasheet_porches hmin, vmin;
	u32 vback_max;
	bool odsel;
	struct datasheet_stereo stereo;
	struct videomode offered;
};

/**
 * struct datasheet_delays - the minimum gaps of the power sequence (section 6.2), in ms
 * @t2: from VCC on to LVDS on
 * @t3: from LVDS off to VCC off
 * @t4: from VCC off to VCC on
 * @t5: from LVDS on to the backlight on
 * @t6: from the backlight off to LVDS off
 */
struct datasheet_delays {
	u32 t2, t3, t4, t5, t6;
};

/**
 * struct datasheet_backlight - a built-in backlight (sections 3.2.2 and 3.2.3)
 * @vbl: the supply voltage, in mV
 * @pwm: the frequency of the dimming PWM, in mHz
 * @min_duty_percent: the lowest duty cycle other than 0
 * @max_duty_percent: the highest duty cycle other than 100%
 * @pwm_delay_ms: the minimum from VBL on to the PWM on
 * @blon_delay_ms: the minimum from the PWM on to BLON high
 * @blon_off_ms: the minimum from BLON low to the PWM or VBL off, and to BLON high again
 * @pwm_delay_max_ms: the maximum from VBL on to the PWM on, or 0 if there is none
 * @blon_delay_max_ms: the maximum from VBL on to BLON high, or 0 if there is none
 * @blon_off_max_ms: the maximum from BLON low to VBL off, or 0 if there is none
 * @duty_hold_ms: the minimum from BLON high to a new duty cycle; assumed
 * @vbl_min_off_ms: the minimum from VBL off to VBL on; assumed
 * @false_err_ms: how long after BLON rises the fake hardware signals ERR without a fault.
 *	It is our choice, just inside the time for which the driver ignores ERR.
 * @lead_ms: how long before the backlight is due the driver turns VBL on. It is our
 *	choice, and is repeated here so that it cannot change by accident.
 */
struct datasheet_backlight {
	struct datasheet_range vbl, pwm;
	u32 min_duty_percent, max_duty_percent;
	u32 pwm_delay_ms, blon_delay_ms, blon_off_ms;
	u32 pwm_delay_max_ms, blon_delay_max_ms, blon_off_max_ms;
	u32 duty_hold_ms, vbl_min_off_ms;
	u32 false_err_ms, lead_ms;
};

/**
 * struct datasheet - the expected values of one model
 * @name: the full name, such as "V570H1-L02"
 * @compatible: the device tree compatible
 * @width: the width of the active area, in micrometres
 * @height: its height, in micrometres
 * @links: the number of LVDS links
 * @bits: bits per colour
 * @pins: a bit for each &enum itv_pin that the model has
 * @vcc: the supply voltage, in mV
 * @positive_syncs: both syncs must be active high
 * @delays: the default delays of the power sequence
 * @black_ms: after an edge of 2D/3D or a change of input, the backlight must stay off for
 *	more than this time. It is 0 if the model has neither.
 * @builtin_bl: the built-in backlight, or NULL for an open cell
 * @mode_selection: the datasheet says that I2C is "for mode selection"
 * @address_8bit: the T-con's I2C address as printed, with the R/W bit, or 0 if there is none
 * @demo: the I2C write that turns the demo of local dimming on
 * @demo_len: the length of that write, or 0 if the model has no demo
 * @timings: the timing tables, in the order in which the driver offers their modes
 * @num_timings: the number of @timings
 */
struct datasheet {
	const char *name, *compatible;
	u32 width, height, links, bits, pins;
	struct datasheet_range vcc;
	bool positive_syncs;
	struct datasheet_delays delays;
	u32 black_ms;
	const struct datasheet_backlight *builtin_bl;
	bool mode_selection;
	u8 address_8bit, demo[16], demo_len;
	const struct datasheet_timing *timings;
	unsigned int num_timings;
};

/* An entry without a name ends the array. */
extern const struct datasheet itv_datasheets[];

static inline const struct datasheet_timing *timings_end(const struct datasheet *datasheet)
{
	return datasheet->timings + datasheet->num_timings;
}

#endif
