// SPDX-License-Identifier: GPL-2.0
/*
 * Switches VCC, the 12 V supply of the panel's timing controller (T-con). This is a part of the
 * sequencer, the code that decides when each of the panel's signals changes (sequencer.h).
 *
 * A board feeds VCC through a regulator (power-supply), through a switch on a GPIO (enable-gpios),
 * or through both in series. This file treats the regulator (supply.c) and the switch (the pin
 * ITV_PIN_ENABLE) as one supply. It records when three minimum delays (section 6.2 of the
 * datasheets) end, but never waits. Callers wait for T2 and T4, and the sequencer's timer for T3:
 *
 *   T2   from VCC on until the video may start
 *   T3   from the end of the video until VCC may go off
 *   T4   from VCC off until VCC may go on again
 *
 * Note 3 of that section wants the T-con's inputs low or at high impedance while VCC is off. So
 * itv_vcc_off() has controls.c drive the T-con's control pins low before VCC goes off.
 *
 * T4 has two deadlines, because a shared regulator may fall after the switch turns off, or never:
 * - The switch's counts from when we cut VCC. It applies unless the switch is known to be on.
 * - The regulator's counts from the fall of its output. It applies unless that is known to be up.
 *
 * The state normally goes from ITV_VCC_OFF to ITV_VCC_ON, then to ITV_VCC_STOPPING for the length
 * of T3, and back to ITV_VCC_OFF. If VCC or a control pin fails to turn off, the state becomes
 * ITV_VCC_STUCK instead, and the sequencer tries again later.
 */

#include "vcc.h"

/**
 * itv_vcc_init() - initialise the state of VCC, without changing any signal
 * @vcc: The state to initialise.
 * @hw: The panel's hardware.
 * @config: The panel's configuration.
 * @pins: The GPIOs.
 * @controls: The T-con's control pins.
 *
 * Context: Probe, before &itv_hw.lock is needed. Does not sleep.
 */
void itv_vcc_init(struct itv_vcc *vcc, struct itv_hw *hw, const struct itv_config *config,
		  struct itv_pins *pins, struct itv_controls *controls)
{
	*vcc = (struct itv_vcc){
		.hw = hw,
		.config = config,
		.pins = pins,
		.controls = controls,
	};
	itv_supply_init(&vcc->supply, hw, ITV_RAIL_VCC, config->delays.t4_ms,
			config->delays.t2_ms);

	/*
	 * A reset, the regulator's probe or this driver's last unbind may have turned VCC off a
	 * moment ago. So start both T4 deadlines now. Skip the regulator's if the regulator core
	 * enforces T4 through off-on-delay-us.
	 */
	vcc->switch_t4_ends_at = itv_ms_from_now(hw, config->delays.t4_ms);
	if (!hw->supply_keeps_t4)
		itv_supply_restart_off_time(&vcc->supply, itv_now(hw));
}

/**
 * itv_vcc_restart_t4() - count T4 from another time than the last fall that we saw
 * @vcc: The state of VCC.
 * @from: The time to count from.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_vcc_restart_t4(struct itv_vcc *vcc, ktime_t from)
{
	vcc->switch_t4_ends_at = ktime_add_ms(from, vcc->config->delays.t4_ms);
	itv_supply_restart_off_time(&vcc->supply, from);
}

/*
 * pins.c records an unknown level as high, so such a switch counts as on. A switch that the board
 * lacks counts as on too. For that switch, itv_pin_set() does nothing and succeeds, and
 * itv_pin_would_change() is false.
 */
static bool itv_vcc_switch_is_on(const struct itv_vcc *vcc)
{
	return !itv_pin_is_wired(vcc->hw, ITV_PIN_ENABLE) ||
	       itv_pin_is_high(vcc->pins, ITV_PIN_ENABLE);
}

/**
 * itv_vcc_adopt() - take over VCC as it is found at probe or after hibernation
 * @vcc: The state of VCC.
 *
 * The bootloader may have left VCC on. This turns nothing on or off:
 *
 * - If the regulator is on, we take an enable count, so that the regulator core leaves it on.
 * - If the switch is on too, or its level is unknown, the state becomes %ITV_VCC_ON.
 *
 * If this returns false, the caller must call itv_vcc_off(). That call drives the T-con's pins low,
 * and drops the enable count if we took one.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: True if VCC is on or might be on. False if VCC is off, or if we failed to enable the
 * regulator.
 */
bool itv_vcc_adopt(struct itv_vcc *vcc)
{
	/* Whoever drives one of the T-con's pins high has turned VCC on first. */
	bool known_on = vcc->pins->raised_unseen & ITV_TCON_PINS;

	if (vcc->config->has_supply && !itv_supply_adopt(&vcc->supply, known_on)) {
		/*
		 * The regulator is off, or enabling it failed, which restarted its T4. In both
		 * cases the regulator's deadline covers T4, so the switch needs none.
		 */
		vcc->switch_t4_ends_at = 0;
		return false;
	}

	/* Use the level that the bootloader drove, if reliable, or else the record in pins.c. */
	if (!itv_pin_boot_level(vcc->pins, ITV_PIN_ENABLE, itv_vcc_switch_is_on(vcc)))
		return false;

	/* We cannot tell for how long VCC has been on, so start T2 now. */
	vcc->state = ITV_VCC_ON;
	vcc->t2_ends_at = itv_ms_from_now(vcc->hw, vcc->config->delays.t2_ms);

	return true;
}

/**
 * itv_vcc_ready_at() - get the deadline to wait for before turning VCC on
 * @vcc: The state of VCC.
 *
 * While T3 is running, the end of T4 is not known yet. So ask again after each wait.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: The end of T3 while T3 is running, and otherwise the later of the T4 deadlines that
 * apply. If the regulator and the switch are both known to be on, neither applies: the result is 0.
 */
ktime_t itv_vcc_ready_at(const struct itv_vcc *vcc)
{
	ktime_t ready_at = vcc->config->has_supply ? itv_supply_ready_at(&vcc->supply) : 0;

	if (vcc->state == ITV_VCC_STOPPING)
		return vcc->t3_ends_at;

	/* The switch's T4 counts only if the board has a switch that is off or might be off. */
	if (itv_pin_would_change(vcc->pins, ITV_PIN_ENABLE, true))
		return max(ready_at, vcc->switch_t4_ends_at);

	return ready_at;
}

/**
 * itv_vcc_on() - turn the regulator on and then the switch, and start T2
 * @vcc: The state of VCC.
 *
 * The deadline from itv_vcc_ready_at() must have passed. T2 does not start again if we had the
 * regulator enabled already and the switch was known to be on. A failure is recorded as a fault
 * of &itv_vcc.supply, and the next itv_run_due_steps() undoes whatever did turn on.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: 0, or the error from the regulator or the switch.
 */
int itv_vcc_on(struct itv_vcc *vcc)
{
	bool might_rise = itv_pin_would_change(vcc->pins, ITV_PIN_ENABLE, true);
	int ret;

	if (vcc->config->has_supply) {
		/* Without our enable count, another consumer may have only just raised VCC. */
		if (!vcc->supply.enabled)
			might_rise = true;
		ret = itv_supply_enable(&vcc->supply);
		if (ret)
			return ret;
	}

	ret = itv_pin_set(vcc->pins, ITV_PIN_ENABLE, true);
	if (ret) {
		vcc->supply.faults |= BIT(ITV_SUPPLY_NO_START);
		/* VCC may have been on briefly, and the next attempt must not follow at once. */
		itv_vcc_restart_t4(vcc, itv_now(vcc->hw));
		return ret;
	}

	if (might_rise)
		vcc->t2_ends_at = itv_ms_from_now(vcc->hw, vcc->config->delays.t2_ms);
	vcc->state = ITV_VCC_ON;

	return 0;
}

/**
 * itv_vcc_cut() - turn the switch off and then the regulator, even if a T-con pin is high
 * @vcc: The state of VCC.
 *
 * itv_vcc_off() is the normal way to turn VCC off. Call this directly only if VCC is lost already,
 * or if the driver is unbinding. The state becomes %ITV_VCC_OFF only if both steps succeed and
 * every T-con pin is low. Otherwise the state becomes %ITV_VCC_STUCK.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_vcc_cut(struct itv_vcc *vcc)
{
	/* Ask about the output, not our enable count: a regulator can be shared or forced off. */
	bool rail_is_up = !vcc->config->has_supply || itv_supply_is_up(&vcc->supply);
	bool was_on = rail_is_up && itv_vcc_switch_is_on(vcc);
	int switch_err, supply_err;

	switch_err = itv_pin_set(vcc->pins, ITV_PIN_ENABLE, false);
	/* If VCC was off already, T4 has been running since then and must not start again. */
	if (was_on)
		vcc->switch_t4_ends_at = itv_ms_from_now(vcc->hw, vcc->config->delays.t4_ms);

	supply_err = itv_supply_disable(&vcc->supply);

	if (supply_err || switch_err || (vcc->pins->high & ITV_TCON_PINS))
		vcc->state = ITV_VCC_STUCK;
	else
		vcc->state = ITV_VCC_OFF;
}

/**
 * itv_vcc_release() - give VCC up at an unbind, and leave it on if that is possible
 * @vcc: The state of VCC.
 *
 * This is for a panel that may still be receiving video. The switch is left as it is. The regulator
 * core does not let a consumer go while it has the regulator enabled, so the regulator is disabled,
 * and stays on only if it is shared or always on.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_vcc_release(struct itv_vcc *vcc)
{
	if (!vcc->config->has_supply)
		return;

	itv_controls_power_down(vcc->controls);
	itv_supply_disable(&vcc->supply);
}

/**
 * itv_vcc_off() - drive the T-con's pins low, and then turn VCC off
 * @vcc: The state of VCC.
 *
 * If a pin stays high or its level is unknown, VCC is left as it is and the state becomes
 * %ITV_VCC_STUCK, so that the sequencer tries again later. Leaving VCC on can make T3 longer than
 * its maximum of 50 ms. That is the lesser risk: the maximum is our assumption, but the ban on a
 * high input without VCC is in the datasheets.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_vcc_off(struct itv_vcc *vcc)
{
	itv_controls_power_down(vcc->controls);

	if (vcc->pins->high & ITV_TCON_PINS)
		vcc->state = ITV_VCC_STUCK;
	else
		itv_vcc_cut(vcc);
}

/**
 * itv_vcc_off_after_t3() - start T3, at the end of which itv_vcc_update() turns VCC off
 * @vcc: The state of VCC.
 *
 * This does nothing unless the state is %ITV_VCC_ON, so a second call does not restart T3.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_vcc_off_after_t3(struct itv_vcc *vcc)
{
	if (vcc->state != ITV_VCC_ON)
		return;

	vcc->state = ITV_VCC_STOPPING;
	vcc->t3_ends_at = itv_ms_from_now(vcc->hw, vcc->config->delays.t3_ms);
}

/**
 * itv_vcc_update() - turn VCC off if T3 has ended
 * @vcc: The state of VCC.
 * @next: The time for which the caller will set the sequencer's timer. This is lowered to the end
 *	of T3, if T3 is running and ends sooner.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_vcc_update(struct itv_vcc *vcc, ktime_t *next)
{
	if (vcc->state == ITV_VCC_STOPPING && itv_step_is_due(vcc->hw, vcc->t3_ends_at, next))
		itv_vcc_off(vcc);
}
