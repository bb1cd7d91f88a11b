// SPDX-License-Identifier: GPL-2.0

#include "vcc.h"

void itv_vcc_init(struct itv_vcc *vcc, struct itv_hw *hw, const struct itv_config *config,
		  struct itv_pins *pins, struct itv_controls *controls)
{
	*vcc = (struct itv_vcc){
		.hw = hw, .config = config, .pins = pins, .controls = controls,
	};
	itv_supply_init(&vcc->supply, hw, ITV_RAIL_VCC, config->delays.t4_ms);

	/* A reset, the regulator's probe or our last unbind may have cut VCC just now. */
	vcc->switch_t4_ends_at = itv_ms_from_now(hw, config->delays.t4_ms);
	if (!hw->supply_keeps_t4)
		itv_supply_may_have_fallen(&vcc->supply);
}

/* Somebody else has had the panel, so T4 starts again. */
void itv_vcc_may_have_fallen(struct itv_vcc *vcc)
{
	vcc->switch_t4_ends_at = itv_ms_from_now(vcc->hw, vcc->config->delays.t4_ms);
	itv_supply_may_have_fallen(&vcc->supply);
}

static bool itv_vcc_switch_is_on(const struct itv_vcc *vcc)
{
	return !itv_pin_is_wired(vcc->hw, ITV_PIN_ENABLE) ||
	       itv_pin_is_high(vcc->pins, ITV_PIN_ENABLE);
}

/* Keep VCC if it is found on, and return whether it may be. If not, drive every line low. */
bool itv_vcc_adopt(struct itv_vcc *vcc)
{
	bool has_rail = !vcc->config->has_supply || itv_supply_adopt(&vcc->supply);

	/* With the supply off, its own T4 is the one that counts. */
	if (!has_rail)
		vcc->switch_t4_ends_at = 0;

	if (!has_rail ||
	    !itv_pin_boot_level(vcc->pins, ITV_PIN_ENABLE, itv_vcc_switch_is_on(vcc)))
		return false;

	vcc->state = ITV_VCC_ON;
	vcc->t2_ends_at = itv_ms_from_now(vcc->hw, vcc->config->delays.t2_ms);

	return true;
}

/* The end of T3 while that runs, and then of T4. */
ktime_t itv_vcc_ready_at(const struct itv_vcc *vcc)
{
	ktime_t ready_at = vcc->config->has_supply ? itv_supply_ready_at(&vcc->supply) : 0;

	if (vcc->state == ITV_VCC_STOPPING)
		return vcc->t3_ends_at;

	if (itv_pin_would_change(vcc->pins, ITV_PIN_ENABLE, true))
		return max(ready_at, vcc->switch_t4_ends_at);

	return ready_at;
}

/* itv_vcc_ready_at() must have come. A start that fails is undone. */
int itv_vcc_on(struct itv_vcc *vcc)
{
	bool rises = itv_pin_would_change(vcc->pins, ITV_PIN_ENABLE, true);
	int ret = 0;

	if (vcc->config->has_supply) {
		rises |= !vcc->supply.enabled;
		ret = itv_supply_set(&vcc->supply, true);
	}

	ret = ret ?: itv_pin_set(vcc->pins, ITV_PIN_ENABLE, true);
	if (rises)
		vcc->t2_ends_at = itv_ms_from_now(vcc->hw, vcc->config->delays.t2_ms);

	if (ret)
		itv_vcc_off(vcc);
	else
		vcc->state = ITV_VCC_ON;

	return ret;
}

/* Turn VCC off whatever the pins are doing. */
void itv_vcc_cut(struct itv_vcc *vcc)
{
	bool has_rail = !vcc->config->has_supply || itv_supply_is_up(&vcc->supply);
	bool had_vcc = has_rail && itv_vcc_switch_is_on(vcc);
	int ret = itv_pin_set(vcc->pins, ITV_PIN_ENABLE, false);

	if (had_vcc)
		vcc->switch_t4_ends_at = itv_ms_from_now(vcc->hw, vcc->config->delays.t4_ms);

	if (itv_supply_set(&vcc->supply, false) || ret || vcc->pins->high & ITV_VCC_PINS)
		vcc->state = ITV_VCC_STUCK;
	else
		vcc->state = ITV_VCC_OFF;
}

/*
 * Drop the pins and then VCC. A pin that stays high keeps VCC on: that rule is
 * the datasheets', while T3's maximum is assumed.
 */
void itv_vcc_off(struct itv_vcc *vcc)
{
	itv_controls_power_down(vcc->controls);

	if (vcc->pins->high & ITV_VCC_PINS)
		vcc->state = ITV_VCC_STUCK;
	else
		itv_vcc_cut(vcc);
}

void itv_vcc_off_after_t3(struct itv_vcc *vcc)
{
	if (vcc->state != ITV_VCC_ON)
		return;

	vcc->state = ITV_VCC_STOPPING;
	vcc->t3_ends_at = itv_ms_from_now(vcc->hw, vcc->config->delays.t3_ms);
}

void itv_vcc_update(struct itv_vcc *vcc, ktime_t *next)
{
	if (vcc->state == ITV_VCC_STOPPING && itv_step_is_due(vcc->hw, vcc->t3_ends_at, next))
		itv_vcc_off(vcc);
}
