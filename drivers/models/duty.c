// SPDX-License-Identifier: GPL-2.0
/*
 * The conversion between a brightness and the duty of a PWM, for the backlight that is built into
 * some panel models. The duty is the time for which the PWM's output is high in each period. These
 * are pure functions. sequencer/backlight-epwm.c uses them to dim the backlight, and hw/pwm.c to
 * check the device tree's period.
 *
 * Sections 3.2.2 and 3.2.3 of the datasheets limit the PWM's frequency, and give a minimum duty.
 * The datasheet of the model V500DK1 also forbids the duties between 97% and 100%, but allows
 * exactly 100%. We call 97% that model's maximum duty. Without such a gap, the maximum duty is
 * 100%. So the scale is this:
 *
 *   brightness 0          a duty of 0, which is off
 *   brightness 1 to 254   even steps from just over the minimum duty to just under the maximum
 *   brightness 255        a duty of 100%
 *
 * A PWM rounds the duty, usually downwards. So the scale starts 0.5% above the minimum, which is
 * more than one step of a PWM with 8 bits.
 *
 * Each function that takes the period as a u32 needs a period that itv_period_is_valid() accepts.
 * Such a period is short enough for the function's products to fit in 32 bits.
 */

#include <kunit/visibility.h>
#include <linux/math.h>
#include <linux/module.h>

#include "duty.h"

#define ITV_DUTY_MARGIN_PERMILLE	5

/**
 * itv_period_is_valid() - check a PWM period against the datasheet's range of frequencies
 * @model: The datasheet's limits for the backlight.
 * @period_ns: The period.
 *
 * Context: Any context.
 * Return: True if the period is within the range.
 */
bool itv_period_is_valid(const struct itv_builtin_bl_model *model, u64 period_ns)
{
	return period_ns >= itv_period_min(model) && period_ns <= itv_period_max(model);
}
EXPORT_SYMBOL_IF_KUNIT(itv_period_is_valid);

/**
 * itv_duty_is_valid() - check a duty against the datasheet's limits
 * @model: The datasheet's limits for the backlight.
 * @period_ns: The period, which must be valid.
 * @duty_ns: The time for which the output is high in each period.
 *
 * Context: Any context.
 * Return: True if the datasheet allows this duty while the backlight is on.
 */
bool itv_duty_is_valid(const struct itv_builtin_bl_model *model, u32 period_ns, u32 duty_ns)
{
	if (duty_ns == period_ns)
		return true;

	return duty_ns * 100 >= period_ns * model->duty_min &&
	       duty_ns * 100 <= period_ns * model->duty_max;
}

/**
 * itv_brightness_to_duty() - convert a brightness to a duty
 * @model: The datasheet's limits for the backlight.
 * @period_ns: The period, which must be valid.
 * @brightness: From 0 to %ITV_MAX_BRIGHTNESS.
 *
 * Context: Any context.
 * Return: The duty in nanoseconds. It is 0 for brightness 0, and a valid duty otherwise.
 */
u32 itv_brightness_to_duty(const struct itv_builtin_bl_model *model, u32 period_ns, u32 brightness)
{
	u32 margin_ns = period_ns * ITV_DUTY_MARGIN_PERMILLE / 1000;
	u32 min_ns = DIV_ROUND_UP(period_ns * model->duty_min, 100) + margin_ns;
	u32 max_ns = period_ns * model->duty_max / 100;

	if (!brightness)
		return 0;
	if (brightness >= ITV_MAX_BRIGHTNESS)
		return period_ns;

	return min_ns + (max_ns - min_ns) * (brightness - 1) / (ITV_MAX_BRIGHTNESS - 1);
}
EXPORT_SYMBOL_IF_KUNIT(itv_brightness_to_duty);

/**
 * itv_duty_to_brightness() - convert a duty to a brightness
 * @model: The datasheet's limits for the backlight.
 * @period_ns: The period, which must be valid.
 * @duty_ns: The duty, which need not be valid.
 *
 * Context: Any context.
 * Return: The lowest brightness, from 1 up, whose duty is at least @duty_ns, or the maximum if
 * there is none.
 */
u32 itv_duty_to_brightness(const struct itv_builtin_bl_model *model, u32 period_ns, u32 duty_ns)
{
	u32 brightness = 1;

	while (brightness < ITV_MAX_BRIGHTNESS &&
	       itv_brightness_to_duty(model, period_ns, brightness) < duty_ns)
		brightness++;

	return brightness;
}
EXPORT_SYMBOL_IF_KUNIT(itv_duty_to_brightness);
