/* SPDX-License-Identifier: GPL-2.0 */
/* E_PWM, the converter's dimming input. It must be low while VBL is off (3.2.3). */
#ifndef ITV_BACKLIGHT_EPWM_H
#define ITV_BACKLIGHT_EPWM_H

#include <linux/limits.h>

#include "../models/duty.h"
#include "hw-ops.h"

#define ITV_BRIGHTNESS_UNKNOWN	U32_MAX

struct itv_epwm {
	struct itv_hw *hw;
	const struct itv_builtin_bl_model *model;
	u32 brightness;
	bool warned;
};

void itv_epwm_init(struct itv_epwm *epwm, struct itv_hw *hw,
		   const struct itv_builtin_bl_model *model);
u32 itv_epwm_adopt(struct itv_epwm *epwm);
int itv_epwm_set(struct itv_epwm *epwm, u32 brightness);
void itv_epwm_suspend(struct itv_epwm *epwm);

static inline void itv_epwm_mark_unknown(struct itv_epwm *epwm)
{
	epwm->brightness = ITV_BRIGHTNESS_UNKNOWN;
}

/* A board without a PWM has nothing to change. */
static inline bool itv_epwm_is_at(const struct itv_epwm *epwm, u32 brightness)
{
	return !epwm->hw->pwm_period_ns || epwm->brightness == brightness;
}

static inline bool itv_epwm_is_known(const struct itv_epwm *epwm)
{
	return !epwm->hw->pwm_period_ns || epwm->brightness != ITV_BRIGHTNESS_UNKNOWN;
}

/* Full, if there is no PWM or we cannot tell. */
static inline u32 itv_epwm_brightness(const struct itv_epwm *epwm)
{
	return min_t(u32, epwm->brightness, ITV_MAX_BRIGHTNESS);
}

#endif
