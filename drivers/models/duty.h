/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The conversion between a brightness and the duty of a PWM, for the backlight that is built into
 * some panel models, and the datasheets' limits for that PWM. The duty is the time for which the
 * PWM's output is high in each period.
 *
 * sequencer/backlight-epwm.c uses these functions to dim the backlight, and hw/pwm.c to check the
 * device tree's period. duty.c describes the scale of brightness, and models.h the limits (struct
 * itv_builtin_bl_model).
 */
#ifndef ITV_DUTY_H
#define ITV_DUTY_H

#include <linux/math.h>
#include <linux/time64.h>
#include <linux/types.h>

#include "models.h"

/* The brightness runs from 0, which is off, to this value, which is a duty of 100%. */
#define ITV_MAX_BRIGHTNESS	255

/**
 * itv_period_min() - get the shortest valid period of the PWM
 * @model: The datasheet's limits for the backlight.
 *
 * The exact limit is not a whole number of nanoseconds. The result is rounded down, so that a
 * device tree may round the limit either way.
 *
 * Context: Any context.
 * Return: The period in nanoseconds.
 */
static inline u32 itv_period_min(const struct itv_builtin_bl_model *model)
{
	return NSEC_PER_SEC / model->pwm_hz.max;
}

/**
 * itv_period_max() - get the longest valid period of the PWM
 * @model: The datasheet's limits for the backlight.
 *
 * The exact limit is rounded up, for the same reason as in itv_period_min().
 *
 * Context: Any context.
 * Return: The period in nanoseconds.
 */
static inline u32 itv_period_max(const struct itv_builtin_bl_model *model)
{
	return DIV_ROUND_UP(NSEC_PER_SEC, model->pwm_hz.min);
}

bool itv_period_is_valid(const struct itv_builtin_bl_model *model, u64 period_ns);
bool itv_duty_is_valid(const struct itv_builtin_bl_model *model, u32 period_ns, u32 duty_ns);
u32 itv_brightness_to_duty(const struct itv_builtin_bl_model *model, u32 period_ns, u32 brightness);
u32 itv_duty_to_brightness(const struct itv_builtin_bl_model *model, u32 period_ns, u32 duty_ns);

#endif
