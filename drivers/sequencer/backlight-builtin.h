/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sequencer's component for a panel's built-in backlight: V570H1's lamp inverter or V500DK1's
 * LED converter. Its supply VBL, its dimming input E_PWM and its on/off pin BLON must be switched
 * in a fixed order, which backlight-builtin.c describes.
 */
#ifndef ITV_BACKLIGHT_BUILTIN_H
#define ITV_BACKLIGHT_BUILTIN_H

#include "backlight-epwm.h"
#include "backlight-fault.h"
#include "backlight-gate.h"
#include "pins.h"
#include "supply.h"

/**
 * enum itv_builtin_bl_stage - how far the backlight has been powered up
 * @ITV_STAGE_OFF: VBL is off, and every input is low.
 * @ITV_STAGE_STUCK: The backlight should be off, but VBL or one of the inputs failed to turn off.
 * @ITV_STAGE_VBL: VBL is on, and E_PWM is still low.
 * @ITV_STAGE_PWM: VBL is on and E_PWM is running. BLON is raised in this stage, and
 *	&itv_backlight.lit tells whether it has been.
 */
enum itv_builtin_bl_stage {
	ITV_STAGE_OFF,
	ITV_STAGE_STUCK,
	ITV_STAGE_VBL,
	ITV_STAGE_PWM,
};

/**
 * struct itv_builtin_bl - the state of a built-in backlight
 * @base: The interface through which the backlight gate drives it.
 * @hw: The panel's hardware.
 * @delays: The model's delays between the backlight's signals.
 * @pins: The GPIOs, which include BLON.
 * @fault: The monitor of the backlight's fault output.
 * @vbl: The regulator for VBL.
 * @epwm: The PWM for E_PWM.
 * @stage: How far the backlight has been powered up.
 * @duty_is_for_3d: The panel was in 3D when the duty was last chosen ahead of raising BLON.
 * @stage_ends_at: The earliest time for the next step up: starting E_PWM, or raising BLON.
 * @blon_low_ends_at: The earliest time after the fall of BLON at which BLON may rise again, or
 *	E_PWM and VBL may go off.
 * @idle_ends_at: The time by which BLON must be high again if VBL is to stay on, or %ITV_NEVER.
 * @duty_hold_ends_at: The earliest time after the rise of BLON at which the duty may change.
 */
struct itv_builtin_bl {
	struct itv_backlight base;
	struct itv_hw *hw;
	const struct itv_builtin_bl_delays *delays;
	struct itv_pins *pins;
	struct itv_fault *fault;
	struct itv_supply vbl;
	struct itv_epwm epwm;
	enum itv_builtin_bl_stage stage;
	bool duty_is_for_3d;
	ktime_t stage_ends_at;
	ktime_t blon_low_ends_at;
	ktime_t idle_ends_at;
	ktime_t duty_hold_ends_at;
};

void itv_builtin_bl_init(struct itv_builtin_bl *builtin, struct itv_hw *hw,
			 const struct itv_builtin_bl_model *model, struct itv_pins *pins,
			 struct itv_fault *fault);

/**
 * itv_builtin_bl_brightness() - get the brightness that the backlight has now
 * @builtin: The backlight.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: The brightness that E_PWM is set to, or 0 while the backlight is off.
 */
static inline u32 itv_builtin_bl_brightness(const struct itv_builtin_bl *builtin)
{
	return builtin->base.lit ? itv_epwm_brightness(&builtin->epwm) : 0;
}

#endif
