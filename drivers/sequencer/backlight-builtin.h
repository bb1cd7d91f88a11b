/* SPDX-License-Identifier: GPL-2.0 */
/* The built-in inverter or LED converter: the order of VBL, E_PWM and BLON (3.2.3). */
#ifndef ITV_BACKLIGHT_BUILTIN_H
#define ITV_BACKLIGHT_BUILTIN_H

#include "backlight-epwm.h"
#include "backlight-fault.h"
#include "backlight-gate.h"
#include "pins.h"
#include "supply.h"

/* How far up it is. BLON follows ITV_STAGE_PWM, and is base.lit. */
enum itv_builtin_bl_stage {
	ITV_STAGE_OFF,
	ITV_STAGE_STUCK,		/* on its way off, but a line would not fall */
	ITV_STAGE_VBL,
	ITV_STAGE_PWM,
};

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
	ktime_t stage_ends_at;		/* the next stage, or BLON, may follow then */
	ktime_t blon_low_ends_at;
	ktime_t idle_ends_at;		/* by then BLON must be back, or VBL off */
	ktime_t duty_hold_ends_at;
};

void itv_builtin_bl_init(struct itv_builtin_bl *c, struct itv_hw *hw,
			 const struct itv_builtin_bl_model *model, struct itv_pins *pins,
			 struct itv_fault *fault);

/* The level at which it shines, or 0. */
static inline u32 itv_builtin_bl_brightness(const struct itv_builtin_bl *c)
{
	return c->base.lit ? itv_epwm_brightness(&c->epwm) : 0;
}

#endif
