/* SPDX-License-Identifier: GPL-2.0 */
/* The shape of a model's description. */
#ifndef ITV_MODELS_H
#define ITV_MODELS_H

#include <linux/bits.h>
#include <linux/mod_devicetable.h>
#include <linux/types.h>

/* Named as in section 5.1 of the datasheets, and from BLON as in 5.3. */
enum itv_pin {
	ITV_PIN_SELLVDS,
	ITV_PIN_ODSEL,
	ITV_PIN_3D,
	ITV_PIN_LR,
	ITV_PIN_LD_EN,
	ITV_PIN_SCN_EN,
	ITV_PIN_DCREN,
	ITV_PIN_TST_AGE,
	ITV_PIN_BLON,
	ITV_PIN_SEL,
	ITV_PIN_ERR,
	ITV_PIN_ENABLE,		/* not the panel's own: the board's switch for VCC */
	ITV_NUM_PINS
};

/* The pins before BLON belong to the T-con, which runs on VCC. */
#define ITV_NUM_VCC_PINS	ITV_PIN_BLON
#define ITV_VCC_PINS		(BIT(ITV_NUM_VCC_PINS) - 1)

#define ITV_DEMO_PREFIX_MAX	8

struct itv_range {
	u32 min, typ, max;
};

struct itv_blanking {
	u8 front, sync, back;
};

/**
 * struct itv_stereo_timing - what 3D adds to a timing's limits
 * @vtotal: the fixed vertical total, or 0 if the timing has no 3D
 * @vtotal_slack: lines tolerated either side of @vtotal
 * @rate_slack_millihz: the same for the typical frame rate
 * @clock_slack_hz: the same for the typical clock, or 0 if 3D does not fix it
 */
struct itv_stereo_timing {
	u16 vtotal;
	u16 vtotal_slack;
	u16 rate_slack_millihz;
	u32 clock_slack_hz;
};

/**
 * struct itv_timing - one table of section 6.1, and the mode offered for it
 * @hactive: visible clocks in a line
 * @vactive: visible lines
 * @rate_millihz: frame rate
 * @clock_khz: LVDS clock
 * @htotal: clocks in a line
 * @vtotal: lines in a frame
 * @hmin: shortest horizontal porches and sync
 * @vmin: shortest vertical porches and sync
 * @vback_max: longest vertical back porch, or 0 for no limit
 * @odsel: ODSEL is high in this timing
 * @stereo: the limits in 3D
 * @hsync: sync of the offered mode
 * @hback: back porch of the offered mode
 * @vsync: sync of the offered mode
 * @vback: back porch of the offered mode
 *
 * Clocks and horizontal figures are per link, as the datasheets print them.
 * The last four fields are our choice; the front porches take what is left.
 */
struct itv_timing {
	u16 hactive, vactive;
	struct itv_range rate_millihz, clock_khz, htotal, vtotal;
	struct itv_blanking hmin, vmin;
	u8 vback_max;
	bool odsel;
	struct itv_stereo_timing stereo;
	u8 hsync, hback, vsync, vback;
};

/**
 * struct itv_delays - the least gaps of the power sequence, named as in 6.2
 * @t2_ms: from VCC on to LVDS on
 * @t3_ms: from LVDS off to VCC off
 * @t4_ms: from VCC off to VCC on
 * @t5_ms: from LVDS on to the light on
 * @t6_ms: from the light off to LVDS off
 * @black_ms: from an edge of 2D/3D to the light on, and to the next edge; also from a
 *	change of input format to the light on. 0 if the model has neither.
 *
 * T2 to T6 are ASSUMED. Our copies of the datasheets lack the figures that hold
 * them. They are what this maker's TV panels usually ask, rounded to the safe
 * side, and a device tree may override them. T2 and T3 are taken to have a
 * maximum of 50 ms, so no long wait belongs there.
 */
struct itv_delays {
	u32 t2_ms, t3_ms, t4_ms, t5_ms, t6_ms;
	u32 black_ms;
};

/**
 * struct itv_builtin_bl_delays - the order of a built-in backlight's signals (3.2.3)
 * @vbl_to_pwm_ms: from VBL on to the PWM on
 * @pwm_to_blon_ms: from the PWM on to BLON high
 * @blon_low_ms: from BLON low to the PWM and VBL off, and to BLON high again
 * @lead_ms: how long before the light is due to turn VBL on; our choice
 * @idle_max_ms: the longest that VBL stays on after BLON falls, or 0 for no limit
 * @duty_hold_ms: from BLON high to a new duty; assumed
 * @vbl_min_off_ms: from VBL off to VBL on; assumed
 * @err_ms: from BLON high until ERR has a meaning; assumed
 */
struct itv_builtin_bl_delays {
	u32 vbl_to_pwm_ms, pwm_to_blon_ms, blon_low_ms;
	u32 lead_ms, idle_max_ms;
	u32 duty_hold_ms, vbl_min_off_ms, err_ms;
};

/**
 * struct itv_builtin_bl_model - a built-in inverter or LED converter
 * @vbl_mv: supply range
 * @pwm_hz: dimming frequency
 * @duty_min: least duty, in percent
 * @duty_max: greatest duty short of full, in percent
 * @delays: the times between its signals
 */
struct itv_builtin_bl_model {
	struct itv_range vbl_mv, pwm_hz;
	u8 duty_min, duty_max;
	struct itv_builtin_bl_delays delays;
};

/**
 * struct itv_tcon_model - the timing controller's I2C interface
 * @address: 7-bit address, or 0 if the datasheet gives none
 * @demo_prefix: the bytes before the on/off byte of the dimming demo
 * @demo_prefix_len: their number, or 0 if there is no demo
 * @input_select: we assume that unpublished commands choose FHD or QFHD input
 */
struct itv_tcon_model {
	u8 address;
	u8 demo_prefix[ITV_DEMO_PREFIX_MAX];
	u8 demo_prefix_len;
	bool input_select;
};

/**
 * struct itv_model - everything that tells one panel from another
 * @name: as on the datasheet
 * @width_mm: active area
 * @height_mm: active area
 * @links: LVDS links
 * @bpc: bits per colour
 * @vcc_mv: supply range
 * @delays: the defaults of the power sequence
 * @pins: a bit for each &enum itv_pin that the model has
 * @positive_syncs: both syncs must be active high
 * @num_timings: the number of @timings
 * @timings: the preferred one first
 * @builtin_bl: NULL for an open cell
 * @tcon: all zero if the connector has no I2C
 */
struct itv_model {
	const char *name;
	u16 width_mm, height_mm;
	u8 links, bpc;
	struct itv_range vcc_mv;
	struct itv_delays delays;
	unsigned long pins;
	bool positive_syncs;
	u8 num_timings;
	const struct itv_timing *timings;
	const struct itv_builtin_bl_model *builtin_bl;
	struct itv_tcon_model tcon;
};

static inline bool itv_model_has_pin(const struct itv_model *model, enum itv_pin pin)
{
	return pin == ITV_PIN_ENABLE || model->pins & BIT(pin);
}

extern const char *const itv_pin_names[ITV_NUM_PINS];
extern const struct of_device_id itv_panel_of_match[];
extern const struct of_device_id itv_tcon_of_match[];

#endif
