/* SPDX-License-Identifier: GPL-2.0 */
/* Brightness levels and PWM duties. */
#ifndef ITV_DUTY_H
#define ITV_DUTY_H

#include <linux/math.h>
#include <linux/time64.h>
#include <linux/types.h>

#include "models.h"

#define ITV_MAX_BRIGHTNESS	255

/* In ns. Neither limit is a whole number, and each may be rounded either way. */
static inline u32 itv_period_min(const struct itv_builtin_bl_model *model)
{
	return NSEC_PER_SEC / model->pwm_hz.max;
}

static inline u32 itv_period_max(const struct itv_builtin_bl_model *model)
{
	return DIV_ROUND_UP(NSEC_PER_SEC, model->pwm_hz.min);
}

bool itv_period_is_valid(const struct itv_builtin_bl_model *model, u64 period_ns);
bool itv_duty_is_valid(const struct itv_builtin_bl_model *model, u32 period_ns, u32 duty_ns);
u32 itv_brightness_to_duty(const struct itv_builtin_bl_model *model, u32 period_ns, u32 brightness);
u32 itv_duty_to_brightness(const struct itv_builtin_bl_model *model, u32 period_ns, u32 duty_ns);

#endif
