// SPDX-License-Identifier: GPL-2.0
/* The built-in backlights' PWM limits (3.2.2, 3.2.3): pure functions. */

#include <kunit/visibility.h>
#include <linux/math.h>
#include <linux/module.h>

#include "duty.h"

bool itv_period_is_valid(const struct itv_builtin_bl_model *model, u64 period_ns)
{
	return period_ns >= itv_period_min(model) && period_ns <= itv_period_max(model);
}
EXPORT_SYMBOL_IF_KUNIT(itv_period_is_valid);

/* Here and below the period must be legal, which keeps the products within 32 bits. */
bool itv_duty_is_valid(const struct itv_builtin_bl_model *model, u32 period_ns, u32 duty_ns)
{
	return duty_ns == period_ns || (duty_ns * 100 >= period_ns * model->duty_min &&
					duty_ns * 100 <= period_ns * model->duty_max);
}

/* Levels from 1 climb evenly through the legal duties, and the last is full. */
u32 itv_brightness_to_duty(const struct itv_builtin_bl_model *model, u32 period_ns, u32 brightness)
{
	u32 low = DIV_ROUND_UP(period_ns * model->duty_min, 100);
	u32 high = period_ns * model->duty_max / 100;

	if (!brightness)
		return 0;
	if (brightness >= ITV_MAX_BRIGHTNESS)
		return period_ns;

	return low + (high - low) * (brightness - 1) / (ITV_MAX_BRIGHTNESS - 1);
}
EXPORT_SYMBOL_IF_KUNIT(itv_brightness_to_duty);

/* The lowest level, other than off, that is at least as bright as the duty. */
u32 itv_duty_to_brightness(const struct itv_builtin_bl_model *model, u32 period_ns, u32 duty_ns)
{
	u32 brightness = 1;

	while (brightness < ITV_MAX_BRIGHTNESS &&
	       itv_brightness_to_duty(model, period_ns, brightness) < duty_ns)
		brightness++;

	return brightness;
}
EXPORT_SYMBOL_IF_KUNIT(itv_duty_to_brightness);
