/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The types that describe a panel model. models.c fills them in from the five datasheets, and the
 * rest of the driver takes from them everything that differs between the models.
 *
 * Section numbers, such as (5.1), refer to the datasheets, and names such as V570H1 are models.
 * Our copies of the datasheets lack their diagrams, so some figures are our assumptions, and are
 * marked as such. This file uses these terms:
 *
 *   T-con       the timing controller: the circuit on the panel that receives the video
 *   VCC         the T-con's 12 V supply
 *   LVDS link   one of the two or four channels that carry the video, each an equal share of a line
 *   clock       as a length, one cycle of a link's clock, in which each link carries one pixel
 *   VBL         the 24 V supply of the backlight, in a model that has one built in
 *   inverter    the electronics that power a built-in backlight's lamps
 *   converter   the electronics that power a built-in backlight's LEDs
 *   open cell   a model that is sold without a backlight
 */
#ifndef ITV_MODELS_H
#define ITV_MODELS_H

#include <linux/bits.h>
#include <linux/mod_devicetable.h>
#include <linux/types.h>

/**
 * enum itv_pin - the signals that the driver can drive or read through a GPIO
 * @ITV_PIN_SELLVDS: Selects the LVDS data format: high for VESA, low for JEIDA.
 * @ITV_PIN_ODSEL: Tunes the pixel overdrive to the frame rate: high for 50 Hz, low for 60 Hz.
 * @ITV_PIN_3D: The datasheets' 2D/3D pin, which is high for 3D.
 * @ITV_PIN_LR: The datasheets' L/R pin, which in 3D is high for the left eye's frames.
 * @ITV_PIN_LD_EN: Enables local dimming.
 * @ITV_PIN_SCN_EN: The datasheet's "Scanning Enable", which we assume to mean backlight scanning.
 * @ITV_PIN_DCREN: Enables dynamic contrast.
 * @ITV_PIN_TST_AGE: The datasheet's "Aging Mode", a function that the datasheet does not describe.
 * @ITV_PIN_BLON: Turns a built-in backlight on.
 * @ITV_PIN_SEL: Makes V570H1's inverter take its brightness from an external PWM.
 * @ITV_PIN_ERR: The fault output of V500DK1's converter. It is the driver's only input.
 * @ITV_PIN_ENABLE: The board's switch for VCC. It is not a pin of the panel.
 * @ITV_NUM_PINS: The number of pins.
 *
 * The pins before %ITV_PIN_BLON are the T-con's (5.1), and the driver holds them low while VCC is
 * off. BLON, SEL and ERR are the built-in backlight's (5.3).
 */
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
	ITV_PIN_ENABLE,
	ITV_NUM_PINS
};

/* The T-con's pins come first in enum itv_pin. These are their number, and a mask of them all. */
#define ITV_NUM_TCON_PINS	ITV_PIN_BLON
#define ITV_TCON_PINS		(BIT(ITV_NUM_TCON_PINS) - 1)

/* This is the size of &itv_tcon_model.demo_prefix. */
#define ITV_DEMO_PREFIX_MAX	8

/**
 * struct itv_range - a figure as a datasheet's table gives it
 * @min: The minimum.
 * @typ: The typical value.
 * @max: The maximum.
 */
struct itv_range {
	u32 min, typ, max;
};

/**
 * struct itv_blanking - the parts of a blanking period, in clocks of one link or in lines
 * @front: The front porch.
 * @sync: The length of the sync.
 * @back: The back porch.
 */
struct itv_blanking {
	u8 front, sync, back;
};

/**
 * struct itv_stereo_timing - the limits that 3D adds to a timing table
 * @vtotal: The fixed vertical total, or 0 if the table does not allow 3D.
 * @vtotal_slack: How many lines the vertical total may be above or below @vtotal.
 * @rate_slack_millihz: How far the frame rate may be from the table's typical rate.
 * @clock_slack_hz: How far a link's clock may be from the table's typical clock, or 0 if 3D does
 *	not restrict the clock.
 */
struct itv_stereo_timing {
	u16 vtotal;
	u16 vtotal_slack;
	u16 rate_slack_millihz;
	u32 clock_slack_hz;
};

/**
 * struct itv_timing - one timing table of section 6.1, and the mode that we offer for it
 * @hactive: The number of visible clocks in a line.
 * @vactive: The number of visible lines.
 * @rate_millihz: The frame rate.
 * @clock_khz: The LVDS clock.
 * @htotal: The total number of clocks in a line.
 * @vtotal: The total number of lines in a frame.
 * @hmin: The minimum horizontal porches and sync, or zeros if the datasheet gives none.
 * @vmin: The minimum vertical porches and sync, or zeros if the datasheet gives none.
 * @vback_max: The maximum vertical back porch, or 0 if the datasheet gives none.
 * @odsel: True if the ODSEL pin must be high for this table, and false if it must be low.
 * @stereo: The further limits in 3D.
 * @hsync: The horizontal sync of the offered mode.
 * @hback: The horizontal back porch of the offered mode.
 * @vsync: The vertical sync of the offered mode.
 * @vback: The vertical back porch of the offered mode.
 * @hdmi_htotal: The horizontal total of the offered mode if the video crosses HDMI, or 0 for the
 *	usual total. See itv_timing_to_hdmi_mode().
 * @hdmi_vtotal: The same for the vertical total.
 *
 * A table gives the limits for one resolution at one nominal frame rate. Clocks and horizontal
 * figures are for one LVDS link, as the datasheets print them.
 *
 * The "offered mode" is the mode that the driver adds to the DRM connector for this table. The
 * datasheet does not fix its syncs and porches, so the members from @hsync on are our choice. The
 * front porches take the rest of the blanking.
 */
struct itv_timing {
	u16 hactive, vactive;
	struct itv_range rate_millihz, clock_khz, htotal, vtotal;
	struct itv_blanking hmin, vmin;
	u8 vback_max;
	bool odsel;
	struct itv_stereo_timing stereo;
	u8 hsync, hback, vsync, vback;
	u16 hdmi_htotal, hdmi_vtotal;
};

/**
 * struct itv_delays - the minimum delays of the power sequence, named as in section 6.2
 * @t2_ms: From VCC on to video on.
 * @t3_ms: From video off to VCC off.
 * @t4_ms: From VCC off to VCC on.
 * @t5_ms: From video on to backlight on.
 * @t6_ms: From backlight off to video off.
 * @black_ms: The "black interval", for which the T-con shows black while it switches between 2D and
 *	3D. After an edge of the 2D/3D pin, the backlight stays off and the pin stays unchanged for
 *	this long. The backlight also stays off for this long after the I2C commands that select
 *	1080p or 2160p. The value is 0 if the model has neither 3D nor those commands.
 *
 * The values of T2 to T6 are ASSUMED, because our copies of the datasheets lack the diagrams that
 * give them. The datasheets' text names only T2 and T4, so the other three names are assumed as
 * well. We use what this maker's TV panels usually need, rounded to the safe side, and a device
 * tree may override them. We also assume that T2 and T3 have a maximum of 50 ms, so the driver puts
 * no long wait inside either.
 */
struct itv_delays {
	u32 t2_ms, t3_ms, t4_ms, t5_ms, t6_ms;
	u32 black_ms;
};

/**
 * struct itv_builtin_bl_delays - the delays between a built-in backlight's signals
 * @vbl_to_pwm_ms: From VBL on to the start of the dimming PWM (3.2.3).
 * @pwm_to_blon_ms: From the start of the PWM to BLON high (3.2.3).
 * @blon_low_ms: From BLON low until the PWM and VBL may go off, or BLON may rise again (3.2.3).
 * @lead_ms: How long before BLON is due to rise the driver turns VBL on, so that the first two
 *	delays can pass while the driver waits for T5. The value is our choice.
 * @idle_max_ms: The longest time for which the driver keeps VBL on while it waits to raise BLON
 *	again, or 0 for no limit. The limit exists because V570H1's datasheet gives a maximum for
 *	its "BLON Off Time". The value is our choice.
 * @duty_hold_ms: From BLON high until the duty may change. This is assumed.
 * @vbl_min_off_ms: From VBL off to VBL on. This is assumed.
 * @err_ms: From BLON high until the fault output ERR is valid. This is assumed.
 *
 * BLON is the pin that turns the backlight on, and the "duty" is that of the dimming PWM.
 *
 * Section 3.2.3 gives the first three times, but our copies of the datasheets lack the diagram that
 * shows between which signal edges each is measured. We chose edges that meet each minimum however
 * the table is read.
 */
struct itv_builtin_bl_delays {
	u32 vbl_to_pwm_ms, pwm_to_blon_ms, blon_low_ms;
	u32 lead_ms, idle_max_ms;
	u32 duty_hold_ms, vbl_min_off_ms, err_ms;
};

/**
 * struct itv_builtin_bl_model - the datasheet's limits for a built-in backlight (3.2.2, 3.2.3)
 * @vbl_mv: The voltage of VBL.
 * @pwm_hz: The frequency of the dimming PWM.
 * @duty_min: The minimum duty, in percent.
 * @duty_max: The maximum duty, in percent. Exactly 100% is allowed even if this is lower.
 * @delays: The delays between the backlight's signals.
 */
struct itv_builtin_bl_model {
	struct itv_range vbl_mv, pwm_hz;
	u8 duty_min, duty_max;
	struct itv_builtin_bl_delays delays;
};

/**
 * struct itv_tcon_model - the T-con's I2C interface
 * @address: The 7-bit address, against which i2c.c checks the device tree. It is 0 if the datasheet
 *	gives none, and any address is then accepted.
 * @demo_prefix: The command that makes the T-con demonstrate local dimming on half of the screen.
 *	The driver appends a last byte: 1 to start the demo, or 0 to end it.
 * @demo_prefix_len: The number of bytes in @demo_prefix, or 0 if the model has no demo.
 * @input_select: The model takes both 1080p and 2160p video. We assume that unpublished I2C
 *	commands choose between the two, and let the device tree supply those commands.
 */
struct itv_tcon_model {
	u8 address;
	u8 demo_prefix[ITV_DEMO_PREFIX_MAX];
	u8 demo_prefix_len;
	bool input_select;
};

/**
 * struct itv_model - everything that differs from one panel model to another
 * @name: The model's full name, as on its datasheet.
 * @width_mm: The width of the active area.
 * @height_mm: The height of the active area.
 * @links: The number of LVDS links.
 * @bpc: The number of bits for each colour at the LVDS input.
 * @vcc_mv: The voltage of VCC (3.1).
 * @delays: The default delays of the power sequence.
 * @pins: A bit for each &enum itv_pin that the model has.
 * @positive_syncs: The horizontal and vertical syncs must both be active high.
 * @num_timings: The number of entries in @timings.
 * @timings: The timing tables. The first one gives the preferred mode, unless the device tree has a
 *	panel-timing node or the commands to select 2160p. The tables of one resolution must be
 *	adjacent, so that an error message can list each resolution once.
 * @builtin_bl: The built-in backlight, or NULL for an open cell.
 * @tcon: The T-con's I2C interface, or all zeros if the panel's connector has none.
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

/**
 * itv_model_has_pin() - tell whether a device tree is allowed to give a GPIO for a pin
 * @model: The panel's model.
 * @pin: The pin.
 *
 * Context: Any context.
 * Return: True if the model has the pin. The result is always true for %ITV_PIN_ENABLE, because
 *	that pin belongs to the board.
 */
static inline bool itv_model_has_pin(const struct itv_model *model, enum itv_pin pin)
{
	return pin == ITV_PIN_ENABLE || (model->pins & BIT(pin));
}

extern const char *const itv_pin_names[ITV_NUM_PINS];
extern const struct of_device_id itv_panel_of_match[];
extern const struct of_device_id itv_tcon_of_match[];

#endif
