// SPDX-License-Identifier: GPL-2.0
/* VCC, and the rule that no pin is high without it (6.2). */

#include <linux/sched.h>

#include "itv.h"

/* The pins that may move at any time while VCC is up. */
static const enum itv_pin itv_options[] = {
	ITV_PIN_ODSEL, ITV_PIN_SCN_EN, ITV_PIN_DCREN, ITV_PIN_TST_AGE,
};

/* Waits for what is left of T4. */
int itv_power_on(struct itv *tv)
{
	int ret;

	if (!tv->vcc.on)
		itv_sleep_until(tv, ktime_add_ms(tv->vcc.changed_at, tv->config.delays.power_off),
				TASK_UNINTERRUPTIBLE);

	ret = itv_supply_set(tv, &tv->vcc, true);
	if (ret)
		return ret;

	tv->state = ITV_POWERED;

	return 0;
}

/* A pin that stays high keeps VCC on: that rule is the datasheets', and T3 is assumed. */
void itv_power_off(struct itv *tv)
{
	enum itv_pin pin;

	for (pin = 0; pin < ITV_NUM_VCC_PINS; pin++)
		itv_pin_set(tv, pin, false);

	if (!itv_pins_need_vcc(tv))
		itv_supply_set(tv, &tv->vcc, false);
	tv->state = ITV_OFF;
}

int itv_options_apply(struct itv *tv)
{
	unsigned int i;
	int ret = 0;

	for (i = 0; i < ARRAY_SIZE(itv_options) && !ret; i++)
		ret = itv_pin_set(tv, itv_options[i], itv_option_get(tv, itv_options[i]));

	return ret;
}

/* Drive one of itv_options now if the panel is on, and at each later power-up. */
int itv_option_set(struct itv *tv, enum itv_pin pin, bool high)
{
	int ret;

	lockdep_assert_held(&tv->lock);

	if (tv->state != ITV_OFF && itv_option_get(tv, pin) != high) {
		ret = itv_pin_set(tv, pin, high);
		if (ret)
			return ret;
	}

	assign_bit(pin, &tv->pins.options, high);

	return 0;
}
