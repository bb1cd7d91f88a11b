// SPDX-License-Identifier: GPL-2.0
/*
 * Drives the control pins of the panel's timing controller (T-con), which section 5.1 of the
 * datasheets lists. This is a part of the sequencer, the code that decides when each of the panel's
 * signals changes (sequencer.h). Each pin except L/R has a "setting": the level that the pin should
 * have while the T-con's supply, VCC, is on. A pin is "wired" if the board connects it to a GPIO,
 * and "mismatched" if it is wired and is not known to be at its setting. This file brings the pins
 * to their settings under these rules:
 *
 * - SELLVDS (the LVDS data format) and ODSEL (the overdrive table) change only before the video
 *   starts.
 * - Those two, LD_EN (local dimming) and 2D/3D (stereoscopic 3D) disturb the picture, so they
 *   change only while the backlight is off. This file asks the backlight gate (backlight-gate.c),
 *   which owns the backlight, to turn the backlight off first.
 * - After an edge of 2D/3D, the T-con shows black for more than 650 ms (datasheet of the model
 *   V546HK3, 6.2.2, note 6). We assume the same where a datasheet gives no time. During this "black
 *   interval" the driver keeps the backlight off, and does not change the pin again.
 * - SCN_EN (scanning backlight), DCREN (dynamic contrast) and TST_AGE (aging mode) may change at
 *   any time.
 * - In 3D, L/R toggles with each frame, to tell the panel which eye the frame is for.
 * - A pin that could not be brought to its setting is marked in &itv_controls.failed, and is not
 *   retried until the next power-up, or until the user writes a setting.
 *
 * A power-down is the exception to the first three rules: itv_controls_power_down() drives every
 * pin low at once, and leaves the backlight and any waiting to its callers.
 *
 * Every write to a pin that has a setting goes through itv_control_write(), whether the write comes
 * from the user, a power-up or a power-down. So even the fall of 2D/3D at a power-down starts a
 * black interval, and this file need not know whether VCC really falls or is shared and stays up.
 */

#include <linux/bitops.h>

#include "controls.h"

/*
 * How long the backlight stays off after LD_EN, SELLVDS or ODSEL has changed. The datasheets give
 * no time. We assume that the T-con needs two frames, which is 40 ms at 50 Hz.
 */
#define ITV_PIN_CHANGE_DARK_MS	40

/*
 * These pins disturb the picture, so they change only while the backlight is off. For LD_EN, see
 * the datasheet of V650HP1, 5.1, note 5.
 */
#define ITV_PICTURE_PINS	(ITV_FORMAT_PINS | BIT(ITV_PIN_3D) | BIT(ITV_PIN_LD_EN))

/**
 * itv_controls_init() - initialise the settings, without changing any pin
 * @controls: The state to initialise.
 * @hw: The panel's hardware.
 * @delays: The panel's delays.
 * @pins: The record of the pins' levels.
 * @gate: The backlight gate.
 *
 * Local dimming starts enabled, as it is when LD_EN is left open. Every other setting starts low.
 *
 * Context: Probe, before &itv_hw.lock is needed. Does not sleep.
 */
void itv_controls_init(struct itv_controls *controls, struct itv_hw *hw,
		       const struct itv_delays *delays, struct itv_pins *pins,
		       struct itv_gate *gate)
{
	*controls = (struct itv_controls){
		.hw = hw,
		.delays = delays,
		.pins = pins,
		.gate = gate,
		.wanted = BIT(ITV_PIN_LD_EN),
	};
}

/* L/R is allowed to toggle only if both it and 2D/3D are wired, and 2D/3D is known to be high. */
static bool itv_controls_lr_may_run(const struct itv_controls *controls)
{
	return itv_pin_is_wired(controls->hw, ITV_PIN_LR) &&
	       itv_pin_is_wired(controls->hw, ITV_PIN_3D) &&
	       !itv_pin_would_change(controls->pins, ITV_PIN_3D, true);
}

/**
 * itv_controls_update_lr() - start or stop the toggling of L/R
 * @controls: The control pins.
 * @has_frames: The display controller is sending a valid mode, so there are frames to follow.
 *
 * L/R toggles while there are frames and the driver has the 2D/3D pin high. When the toggling
 * stops, L/R is driven low.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_controls_update_lr(struct itv_controls *controls, bool has_frames)
{
	bool run = has_frames && itv_controls_lr_may_run(controls);
	struct itv_hw *hw = controls->hw;

	if (run == controls->lr_is_running)
		return;

	controls->lr_is_running = run;
	if (run) {
		itv_pin_mark_unknown(controls->pins, ITV_PIN_LR);
		hw->ops->start_lr(hw);
	} else {
		hw->ops->stop_lr(hw);
		itv_pin_set(controls->pins, ITV_PIN_LR, false);
	}
}

/**
 * itv_controls_start_black_interval() - start a black interval now
 * @controls: The control pins.
 *
 * Call this when the 2D/3D pin has changed, or might have changed.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_controls_start_black_interval(struct itv_controls *controls)
{
	controls->black_ends_at = itv_ms_from_now(controls->hw, controls->delays->black_ms);
	itv_gate_keep_off(controls->gate, controls->delays->black_ms);
}

/*
 * Drive a pin, and start the time for which the backlight must stay off afterwards. That time
 * starts even if the write fails, because a failed write may still have made an edge.
 */
static int itv_control_write(struct itv_controls *controls, enum itv_pin pin, bool high)
{
	bool changes = itv_pin_would_change(controls->pins, pin, high);
	int ret;

	/* L/R must not toggle outside 3D. Reporting that there are no frames stops the toggling. */
	if (changes && pin == ITV_PIN_3D)
		itv_controls_update_lr(controls, false);

	ret = itv_pin_set(controls->pins, pin, high);

	if (changes && pin == ITV_PIN_3D)
		itv_controls_start_black_interval(controls);
	else if (changes && (ITV_PICTURE_PINS & BIT(pin)))
		itv_gate_keep_off(controls->gate, ITV_PIN_CHANGE_DARK_MS);

	return ret;
}

/**
 * itv_control_store() - change the setting of a control pin, without driving the pin
 * @controls: The control pins.
 * @pin: The pin.
 * @high: The new setting.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_control_store(struct itv_controls *controls, enum itv_pin pin, bool high)
{
	unsigned long wanted = controls->wanted;

	if (high)
		wanted |= BIT(pin);
	else
		wanted &= ~BIT(pin);

	/* itv_control_get() reads this without the lock. */
	WRITE_ONCE(controls->wanted, wanted);
}

/**
 * itv_control_apply() - drive a control pin now, and make that level its setting
 * @controls: The control pins.
 * @pin: The pin. For 2D/3D, the previous black interval must be over.
 * @high: The level.
 *
 * A pin that is known to have the level already is not written. If the change disturbs the picture,
 * the backlight is turned off first. The caller must then call itv_run_due_steps(), the sequencer's
 * update function, which schedules the backlight's return. After a failure the old setting stays,
 * and the pin is marked as failed.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: 0, or the error from turning the backlight off or from driving the pin.
 */
int itv_control_apply(struct itv_controls *controls, enum itv_pin pin, bool high)
{
	int ret = 0;

	if (itv_pin_would_change(controls->pins, pin, high)) {
		if (ITV_PICTURE_PINS & BIT(pin))
			ret = itv_gate_turn_off(controls->gate);
		if (!ret)
			ret = itv_control_write(controls, pin, high);
	}

	if (ret)
		controls->failed |= BIT(pin);
	else
		itv_control_store(controls, pin, high);

	return ret;
}

/*
 * Drive each of @pins to its setting, unless the pin is there already or is marked as failed. 2D/3D
 * is skipped until the previous black interval has ended. In that case itv_step_is_due() lowers
 * @next, the time for the sequencer's timer, to the end of the interval.
 */
static void itv_controls_correct(struct itv_controls *controls, unsigned long pins, ktime_t *next)
{
	unsigned int pin;

	pins &= itv_controls_mismatched(controls) & ~controls->failed;

	for_each_set_bit(pin, &pins, ITV_NUM_TCON_PINS) {
		if (pin == ITV_PIN_3D &&
		    !itv_step_is_due(controls->hw, controls->black_ends_at, next))
			continue;

		itv_control_apply(controls, pin, itv_control_get(controls, pin));
	}
}

/**
 * itv_controls_power_up() - drive every control pin to its setting, now that VCC is on
 * @controls: The control pins.
 *
 * L/R is driven low. If 2D/3D has to wait for a black interval to end, itv_controls_update()
 * changes the pin later. A pin that cannot be brought to its setting is marked as failed.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_controls_power_up(struct itv_controls *controls)
{
	unsigned long wired = controls->hw->wired & ITV_TCON_PINS;
	unsigned long matching = wired & ~itv_controls_mismatched(controls);
	ktime_t unused_next = ITV_NEVER;
	unsigned int pin;

	/*
	 * If the backlight is on, the bootloader's picture is showing, and a recorded level may be
	 * only a guess (itv_pins_assume()). Writing a wrong guess would make an edge, so do not
	 * rewrite the pins that disturb the picture.
	 */
	if (itv_gate_is_lit(controls->gate))
		matching &= ~ITV_PICTURE_PINS;

	/* A pin that has the right level may still be an input, so drive it all the same. */
	for_each_set_bit(pin, &matching, ITV_NUM_TCON_PINS)
		itv_control_write(controls, pin, itv_control_get(controls, pin));

	itv_controls_clear_errors(controls);
	itv_controls_correct(controls, ITV_TCON_PINS, &unused_next);
}

/**
 * itv_controls_update() - drive the pins that are not at their setting yet
 * @controls: The control pins.
 * @next: The time for which the caller will set the sequencer's timer. This is lowered to the end
 *	of the black interval, if 2D/3D is waiting to change and the interval ends sooner.
 *
 * This catches up on a setting that was only stored, on a 2D/3D pin that had to wait, and on a pin
 * whose error has been cleared. It leaves %ITV_FORMAT_PINS alone, as the video may be running.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_controls_update(struct itv_controls *controls, ktime_t *next)
{
	itv_controls_correct(controls, ITV_TCON_PINS & ~ITV_FORMAT_PINS, next);
}

/**
 * itv_controls_power_down() - drive every control pin low, because VCC is going off or is off
 * @controls: The control pins.
 *
 * The settings are kept for the next power-up. No error is returned: a pin that fails to go low
 * stays recorded as high in &struct itv_pins, where vcc.c finds it.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_controls_power_down(struct itv_controls *controls)
{
	unsigned long pins = controls->hw->wired & ITV_TCON_PINS;
	unsigned int pin;

	for_each_set_bit(pin, &pins, ITV_NUM_TCON_PINS)
		itv_control_write(controls, pin, false);
}

/**
 * itv_controls_ready_at() - get the time from which the control pins allow the backlight to be on
 * @controls: The control pins.
 *
 * Call this after itv_controls_update(). This function looks only at the changes that are still to
 * be made. The gate already knows how long to keep the backlight off after the changes that were
 * made.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: 0 if no pin keeps the backlight off, or a time in the future if only 2D/3D has yet to
 * change. %ITV_NEVER, a time that never comes, if a pin is mismatched and itv_controls_update()
 * will not correct it, because the pin has failed or is one of %ITV_FORMAT_PINS.
 */
ktime_t itv_controls_ready_at(const struct itv_controls *controls)
{
	unsigned long mismatched = itv_controls_mismatched(controls);

	/*
	 * A failure of SCN_EN, DCREN or TST_AGE keeps a dark backlight from turning on. Such a
	 * failure does not turn off a backlight that is on already.
	 */
	if (itv_gate_is_lit(controls->gate))
		mismatched &= ITV_PICTURE_PINS;

	if (!mismatched)
		return 0;

	/*
	 * 2D/3D will change when the current black interval ends, and that edge starts another
	 * black interval.
	 */
	if (mismatched == BIT(ITV_PIN_3D) && !(controls->failed & BIT(ITV_PIN_3D)))
		return ktime_add_ms(controls->black_ends_at, controls->delays->black_ms);

	return ITV_NEVER;
}
