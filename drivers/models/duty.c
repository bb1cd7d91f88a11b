// SPDX-License-Identifier: GPL-2.0
/* The built-in backlights' PWM limits (3.2.2, 3.2.3): pure functions. */

#include <kunit/visibility.h>
#include <linux/math.h>
#include <linux/module.h>

#include "duty.h"

bool itv_period_is_legal(const struct itv_converter_model *model, u64 period_ns)
{
	return period_ns >= itv_period_min(model) && period_ns <= itv_period_max(model);
}
EXPORT_SYMBOL_IF_KUNIT(itv_period_is_legal);

/* Here and below the period must be legal, which keeps the products within 32 bits. */
bool itv_duty_is_legal(const struct itv_converter_model *model, u32 period_ns, u32 duty_ns)
{
	return duty_ns == period_ns || (duty_ns * 100 >= period_ns * model->duty_min &&
					duty_ns * 100 <= period_ns * model->duty_max);
}

/* Levels from 1 climb evenly through the legal duties, and the last is full. */
u32 itv_level_to_duty(const struct itv_converter_model *model, u32 period_ns, u32 level)
{
	u32 low = DIV_ROUND_UP(period_ns * model->duty_min, 100);
	u32 high = period_ns * model->duty_max / 100;

	if (!level)
		return 0;
	if (level >= ITV_MAX_LEVEL)
		return period_ns;

	return low + (high - low) * (level - 1) / (ITV_MAX_LEVEL - 1);
}
EXPORT_SYMBOL_IF_KUNIT(itv_level_to_duty);

/* The lowest level, other than off, that is at least as bright as the duty. */
u32 itv_duty_to_level(const struct itv_converter_model *model, u32 period_ns, u32 duty_ns)
{
	u32 level = 1;

	while (level < ITV_MAX_LEVEL && itv_level_to_duty(model, period_ns, level) < duty_ns)
		level++;

	return level;
}
EXPORT_SYMBOL_IF_KUNIT(itv_duty_to_level);
