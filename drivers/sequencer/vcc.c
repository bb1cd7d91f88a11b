// SPDX-License-Identifier: GPL-2.0

#include "vcc.h"

void itv_power_init(struct itv_power *power, struct itv_hw *hw, const struct itv_config *config,
		    struct itv_pins *pins, struct itv_controls *controls)
{
	*power = (struct itv_power){
		.hw = hw, .config = config, .pins = pins, .controls = controls,
	};
	itv_supply_init(&power->supply, hw, ITV_RAIL_VCC, config->delays.t4_ms);

	/* A reset, the regulator's probe or our last unbind may have cut VCC just now. */
	power->switch_t4_ends_at = itv_ms_from_now(hw, config->delays.t4_ms);
	if (!hw->supply_keeps_t4)
		itv_supply_may_have_fallen(&power->supply);
}

/* Somebody else has had the panel, so T4 starts again. */
void itv_power_may_have_fallen(struct itv_power *power)
{
	power->switch_t4_ends_at = itv_ms_from_now(power->hw, power->config->delays.t4_ms);
	itv_supply_may_have_fallen(&power->supply);
}

static bool itv_power_switch_is_closed(const struct itv_power *power)
{
	return !itv_is_wired(power->hw, ITV_PIN_ENABLE) ||
	       itv_pin_is_high(power->pins, ITV_PIN_ENABLE);
}

/* Keep VCC if it is found on, and return whether it may be. If not, drive every line low. */
bool itv_power_adopt(struct itv_power *power)
{
	bool has_rail = !power->config->has_supply || itv_supply_adopt(&power->supply);

	/* With the supply off, its own T4 is the one that counts. */
	if (!has_rail)
		power->switch_t4_ends_at = 0;

	if (!has_rail ||
	    !itv_pin_boot_level(power->pins, ITV_PIN_ENABLE, itv_power_switch_is_closed(power)))
		return false;

	power->state = ITV_VCC_ON;
	power->t2_ends_at = itv_ms_from_now(power->hw, power->config->delays.t2_ms);

	return true;
}

/* The end of T3 while that runs, and then of T4. */
ktime_t itv_power_ready_at(const struct itv_power *power)
{
	ktime_t ready_at = power->config->has_supply ? itv_supply_ready_at(&power->supply) : 0;

	if (power->state == ITV_VCC_STOPPING)
		return power->t3_ends_at;

	if (itv_pin_would_move(power->pins, ITV_PIN_ENABLE, true))
		return max(ready_at, power->switch_t4_ends_at);

	return ready_at;
}

/* itv_power_ready_at() must have come. A start that fails is undone. */
int itv_power_on(struct itv_power *power)
{
	bool rises = itv_pin_would_move(power->pins, ITV_PIN_ENABLE, true);
	int ret = 0;

	if (power->config->has_supply) {
		rises |= !power->supply.held;
		ret = itv_supply_set(&power->supply, true);
	}

	ret = ret ?: itv_pin_set(power->pins, ITV_PIN_ENABLE, true);
	if (rises)
		power->t2_ends_at = itv_ms_from_now(power->hw, power->config->delays.t2_ms);

	if (ret)
		itv_power_off(power);
	else
		power->state = ITV_VCC_ON;

	return ret;
}

/* Turn VCC off whatever the pins are doing. */
void itv_power_cut(struct itv_power *power)
{
	bool has_rail = !power->config->has_supply || itv_supply_is_up(&power->supply);
	bool had_vcc = has_rail && itv_power_switch_is_closed(power);
	int ret = itv_pin_set(power->pins, ITV_PIN_ENABLE, false);

	if (had_vcc)
		power->switch_t4_ends_at = itv_ms_from_now(power->hw, power->config->delays.t4_ms);

	if (itv_supply_set(&power->supply, false) || ret || power->pins->high & ITV_VCC_PINS)
		power->state = ITV_VCC_STUCK;
	else
		power->state = ITV_VCC_OFF;
}

/*
 * Drop the pins and then VCC. A pin that stays high keeps VCC on: that rule is
 * the datasheets', while T3's maximum is assumed.
 */
void itv_power_off(struct itv_power *power)
{
	itv_controls_drop(power->controls);

	if (power->pins->high & ITV_VCC_PINS)
		power->state = ITV_VCC_STUCK;
	else
		itv_power_cut(power);
}

void itv_power_off_after_t3(struct itv_power *power)
{
	if (power->state != ITV_VCC_ON)
		return;

	power->state = ITV_VCC_STOPPING;
	power->t3_ends_at = itv_ms_from_now(power->hw, power->config->delays.t3_ms);
}

void itv_power_update(struct itv_power *power, ktime_t *next)
{
	if (power->state == ITV_VCC_STOPPING && itv_is_due(power->hw, power->t3_ends_at, next))
		itv_power_off(power);
}
