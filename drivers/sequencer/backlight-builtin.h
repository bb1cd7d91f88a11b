/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Switches a backlight that is built into the panel. Two models have one: V570H1, with a lamp
 * inverter, and V500DK1, with an LED converter. The backlight's 24 V supply VBL, its dimming input
 * E_PWM and its on/off pin BLON must be switched in a fixed order, which backlight-builtin.c
 * describes.
 *
 * This is a part of the sequencer, the code that decides when each of the panel's signals changes
 * (sequencer.h). itv_seq_init() calls itv_builtin_bl_init() at probe. After that, the backlight
 * gate (backlight-gate.h), which decides when the backlight may be on, calls the operations in
 * backlight-builtin.c through &itv_builtin_bl.base.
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
 *	The gate retries the power-down, and a power-up first drives BLON and E_PWM low.
 * @ITV_STAGE_VBL: VBL is on, and E_PWM is low or is finishing its last period.
 * @ITV_STAGE_PWM: VBL is on and E_PWM is running. BLON may be low or high in this stage:
 *	&itv_backlight.lit is set once BLON has been raised. A backlight that is found with VBL
 *	on starts in this stage, whatever the state of E_PWM.
 */
enum itv_builtin_bl_stage {
	ITV_STAGE_OFF,
	ITV_STAGE_STUCK,
	ITV_STAGE_VBL,
	ITV_STAGE_PWM,
};

/**
 * struct itv_builtin_bl - the state of a built-in backlight
 * @base: The operations that the backlight gate calls, and the flag "lit". The flag is set from the
 *	rise of BLON until BLON or VBL has gone off.
 * @hw: The hardware operations and the lock (hw-ops.h), for the clock and for whether there is a
 *	PWM.
 * @delays: The model's delays between the backlight's signals.
 * @pins: The record of the GPIOs' levels, through which BLON and SEL are driven (pins.h).
 * @fault: The monitor of the backlight's fault output, which runs only while BLON is high.
 * @vbl: The regulator for VBL.
 * @epwm: The PWM for E_PWM.
 * @stage: How far the backlight has been powered up.
 * @duty_is_for_3d: The mode that the duty was last known to suit: true for stereoscopic 3D, which
 *	needs full duty, and false for 2D. If the panel has switched to the other mode since, E_PWM
 *	may have to be restarted with another duty before BLON rises.
 * @stage_ends_at: The earliest time for the next step up: starting E_PWM, or raising BLON.
 * @blon_low_ends_at: The earliest time after the fall of BLON at which BLON may rise again, or
 *	E_PWM and VBL may go off.
 * @idle_ends_at: The time until which VBL may stay on while BLON is low, or %ITV_NEVER for no
 *	limit. If the backlight is not due back by this time, it is powered down completely.
 * @duty_hold_ends_at: The earliest time after the rise of BLON at which the duty may change. The
 *	duty must be steady while the backlight starts (V500DK1 datasheet, 3.2.3, note 1).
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

#endif
