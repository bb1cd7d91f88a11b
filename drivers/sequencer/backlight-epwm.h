/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Drives E_PWM, the datasheets' name for the PWM input that dims a backlight that is built into the
 * panel. The only user is backlight-builtin.c, which decides when the output may change. These
 * functions turn a brightness, from 0 to ITV_MAX_BRIGHTNESS, into a duty, and remember what the
 * output is set to. backlight-epwm.c describes how the output is held low.
 */
#ifndef ITV_BACKLIGHT_EPWM_H
#define ITV_BACKLIGHT_EPWM_H

#include <linux/limits.h>

#include "../models/duty.h"
#include "hw-ops.h"

/*
 * The value of &itv_epwm.brightness while the output is in a state that we did not set and that is
 * not known to be valid. This equals no real brightness, so the next update rewrites the duty.
 */
#define ITV_BRIGHTNESS_UNKNOWN	U32_MAX

/**
 * struct itv_epwm - the state of E_PWM
 * @hw: The hardware operations and the lock (hw-ops.h), with the PWM and its period.
 * @model: The datasheet's limits for the period and the duty.
 * @brightness: The brightness that the output is set to, or %ITV_BRIGHTNESS_UNKNOWN. The caller
 *	uses this to skip a write that would change nothing.
 * @settles_at: The time by which the output has taken on the last duty that we set.
 * @lowest_ns: The lowest duty to ask for, because the PWM rounds a lower one out of the datasheet's
 *	range. This is 0 until the PWM has been seen to do so.
 * @highest_ns: The same for the highest duty, apart from 100%.
 * @lacks_full_duty: The PWM cannot make a duty of 100%, and what it makes instead is not allowed.
 * @warned: We have had to disable the PWM, and have warned that the board must then keep E_PWM low.
 *	This keeps the warning from being repeated at every power-down or suspend.
 */
struct itv_epwm {
	struct itv_hw *hw;
	const struct itv_builtin_bl_model *model;
	u32 brightness;
	ktime_t settles_at;
	u32 lowest_ns;
	u32 highest_ns;
	bool lacks_full_duty;
	bool warned;
};

void itv_epwm_init(struct itv_epwm *epwm, struct itv_hw *hw,
		   const struct itv_builtin_bl_model *model);
u32 itv_epwm_adopt(struct itv_epwm *epwm);
int itv_epwm_set(struct itv_epwm *epwm, u32 brightness);
void itv_epwm_suspend(struct itv_epwm *epwm);

/**
 * itv_epwm_mark_unknown() - record that other software may have changed the output
 * @epwm: The state of E_PWM.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
static inline void itv_epwm_mark_unknown(struct itv_epwm *epwm)
{
	epwm->brightness = ITV_BRIGHTNESS_UNKNOWN;
}

/**
 * itv_epwm_is_at() - tell whether the output is already set for a brightness
 * @epwm: The state of E_PWM.
 * @brightness: The brightness.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the output is set for @brightness, or if the board has no PWM and so has nothing
 * to change.
 */
static inline bool itv_epwm_is_at(const struct itv_epwm *epwm, u32 brightness)
{
	return !epwm->hw->pwm_period_ns || epwm->brightness == brightness;
}

/**
 * itv_epwm_is_known() - tell whether the output is in a known and valid state
 * @epwm: The state of E_PWM.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the state is known and valid, or if the board has no PWM.
 */
static inline bool itv_epwm_is_known(const struct itv_epwm *epwm)
{
	return !epwm->hw->pwm_period_ns || epwm->brightness != ITV_BRIGHTNESS_UNKNOWN;
}

/**
 * itv_epwm_is_brighter() - tell whether the output is set for more than a brightness
 * @epwm: The state of E_PWM.
 * @brightness: The brightness.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the board has a PWM, and its output is brighter or unknown.
 */
static inline bool itv_epwm_is_brighter(const struct itv_epwm *epwm, u32 brightness)
{
	return epwm->hw->pwm_period_ns && epwm->brightness > brightness;
}

#endif
