// SPDX-License-Identifier: GPL-2.0
/*
 * The entry points through which the user's settings reach the sequencer, the code that decides
 * when each of the panel's signals changes (sequencer.h). sysfs.c, debugfs.c and backlight-device.c
 * call them. The settings are 2D or stereoscopic 3D, local dimming, three option pins, and the
 * brightness of a backlight that is built into the panel. Most settings are the level of a control
 * pin of the panel's timing controller (T-con), and controls.c has the rules for those pins. i2c.c
 * also reports the state of the T-con's I2C client here.
 *
 * The panel is "in use" (itv_pins_follow_settings()) from prepare until disable, and while the
 * bootloader's picture shows. A system suspend or a failure of VCC, the T-con's supply, ends that.
 *
 * - While the panel is not in use, a pin's value is only stored, for the next prepare or enable.
 * - After an error the old value stays, except that the local dimming demo may end up off.
 * - A write, even of an unchanged value, retries a failed backlight start and failed control pins.
 *   SELLVDS and ODSEL, the pins that describe the video, wait for the next modeset instead.
 * - A write that returns early (refused, killed or failed on I2C) retries nothing.
 *
 * itv_run_due_steps() (state-machine.c) brings the signals into line with the settings. It takes
 * each step, or change of a signal, that is due, and sets a timer for the later steps. One such
 * step is to turn the backlight back on, which only the backlight gate (backlight-gate.c) may do.
 *
 * The black interval starts at an edge of the T-con's 2D/3D pin, and lasts more than 650 ms.
 * Meanwhile the backlight stays off and the pin must not change again. "Settled" means that no step
 * is pending. A wait that is "killable" also ends when the freezer wants the task, so that writers
 * who queue for a black interval do not hold up a suspend.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/errno.h>
#include <linux/export.h>

#include "internal.h"

/* Make the next itv_run_due_steps() retry the control pins and the backlight that have failed. */
static void itv_clear_errors(struct itv_sequencer *seq)
{
	itv_controls_clear_errors(&seq->controls);
	itv_recovery_retry_backlight(seq);
}

/*
 * Change the setting of a control pin, and drive the pin too if the panel is in use. Returns the
 * error from turning the backlight off or from driving the pin. A failure to turn the backlight
 * back on is not returned; it shows in the log and in the sysfs file panel_state.
 */
static int itv_change_setting(struct itv_sequencer *seq, enum itv_pin pin, bool high)
{
	int ret = 0;

	/* VCC may have just failed. Notice that first, because no pin may rise without VCC. */
	itv_run_due_steps(seq);
	itv_clear_errors(seq);

	if (itv_pins_follow_settings(seq))
		ret = itv_control_apply(&seq->controls, pin, high);
	else
		itv_control_store(&seq->controls, pin, high);

	itv_run_due_steps(seq);

	return ret;
}

/**
 * itv_seq_set_stereo() - switch between 2D and 3D
 * @seq: The sequencer.
 * @on: True for 3D.
 *
 * If the panel is in use, this waits for the previous black interval to end, turns the backlight
 * off, changes the 2D/3D pin, and then waits for the new black interval to end and for the
 * backlight to come back on. If the task is killed or must be frozen before the pin changes, the
 * setting stays as it was. If that happens later, this returns 0 and the sequencer's timer
 * completes the switch.
 *
 * If the pin is known to have the level already, only the waits remain.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits.
 * Return: 0, -EOPNOTSUPP if the current mode does not allow 3D, -EINTR if the wait ended before
 * the pin changed, or the error from turning the backlight off or from driving the pin. A failure
 * to turn the backlight back on is not returned.
 */
int itv_seq_set_stereo(struct itv_sequencer *seq, bool on)
{
	const struct itv_controls *controls = &seq->controls;
	const bool killable = true;
	ktime_t black_ends_at;
	bool entering_3d;
	int ret;

	guard(mutex)(&seq->hw->lock);

	/*
	 * An earlier change of the pin may be due now. Make that change first, and wait for its
	 * black interval. Another task can start a new interval during the wait, hence the loop.
	 */
	itv_run_due_steps(seq);
	while (itv_pins_follow_settings(seq) &&
	       !itv_deadline_passed(seq->hw, controls->black_ends_at)) {
		ret = itv_wait_until(seq, controls->black_ends_at, killable);
		if (ret)
			return ret;
	}

	/* While there is no mode, 3D is accepted here and checked at the next prepare. */
	entering_3d = on && !itv_control_get(controls, ITV_PIN_3D);
	if (entering_3d && seq->mode.state != ITV_MODE_NONE &&
	    !itv_mode_allows_3d(&seq->mode, "3D refused"))
		return -EOPNOTSUPP;

	ret = itv_change_setting(seq, ITV_PIN_3D, on);
	if (ret || !itv_pins_follow_settings(seq))
		return ret;

	/*
	 * Wait for the backlight to come back on. If the backlight will stay off, for example at
	 * brightness 0, itv_wait_until_settled() may have nothing to wait for, so also wait for the
	 * end of the black interval itself. Read that deadline first, because the waits drop the
	 * lock and another task may then start a later interval.
	 */
	black_ends_at = controls->black_ends_at;
	itv_wait_until_settled(seq, killable);
	itv_wait_until(seq, black_ends_at, killable);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_set_stereo);

/* Wait until the T-con has been told of the demo's setting, or cannot be. Drops the lock. */
static void itv_wait_for_demo(struct itv_sequencer *seq)
{
	itv_run_due_steps(seq);
	while (itv_tcon_demo_is_pending(&seq->tcon))
		itv_sleep(seq, ITV_NEVER, false);
}

/*
 * Turn the demo on or off, and wait for the T-con's answer. If the T-con cannot be written to now,
 * the setting is only stored. The caller has checked that no other request is pending.
 */
static int itv_set_demo(struct itv_sequencer *seq, bool on)
{
	struct itv_demo_request request = { .on = on };

	itv_tcon_request_demo(&seq->tcon, &request);
	itv_run_due_steps(seq);
	while (!request.done)
		itv_sleep(seq, ITV_NEVER, false);

	return request.error;
}

/**
 * itv_seq_set_dimming() - set local dimming
 * @seq: The sequencer.
 * @dimming: The new setting.
 *
 * Local dimming is switched by the pin LD_EN, and its split-screen demo by an I2C write.
 *
 * - If the T-con cannot be written to now, the demo's setting is only stored.
 * - The backlight goes off briefly if LD_EN changes. This waits for the backlight to come back on,
 *   unless the task is killed.
 * - If LD_EN fails to change, the demo is put back as it was. If that I2C write fails too, the
 *   demo's setting becomes off.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits for the T-con and the
 * backlight.
 * Return: 0, -EOPNOTSUPP if the setting is not available, -EINTR if the wait for another task's
 * write ended early, or the error from the I2C write, from turning the backlight off or from
 * driving the pin. A failure to turn the backlight back on is not returned.
 */
int itv_seq_set_dimming(struct itv_sequencer *seq, enum itv_dimming dimming)
{
	bool wants_demo = dimming == ITV_DIMMING_DEMO;
	const bool killable = true;
	bool had_demo;
	int ret;

	guard(mutex)(&seq->hw->lock);

	while (seq->tcon.request) {
		ret = itv_sleep(seq, ITV_NEVER, killable);
		if (ret)
			return ret;
	}

	if (!itv_seq_has_dimming(seq, dimming))
		return -EOPNOTSUPP;

	/*
	 * Do the I2C write first. The write is more likely to fail than the pin, and if the write
	 * fails, the backlight has not been turned off for nothing.
	 */
	had_demo = seq->tcon.demo;
	ret = itv_set_demo(seq, wants_demo);
	if (ret)
		return ret;

	/* A later write has overtaken this one during the wait, and must not be half undone. */
	if (seq->tcon.demo != wants_demo && itv_tcon_has_demo(&seq->tcon))
		return 0;

	ret = itv_change_setting(seq, ITV_PIN_LD_EN, dimming != ITV_DIMMING_OFF);
	if (ret) {
		/* Another write may have lowered LD_EN during the wait, and the demo needs it. */
		had_demo &= itv_control_get(&seq->controls, ITV_PIN_LD_EN);
		itv_tcon_store_demo(&seq->tcon, had_demo);
		itv_wait_for_demo(seq);
		return ret;
	}

	itv_wait_until_settled(seq, killable);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_set_dimming);

/**
 * itv_seq_set_option() - set a pin that may change while the backlight is on
 * @seq: The sequencer.
 * @pin: %ITV_PIN_SCN_EN (scanning backlight), %ITV_PIN_DCREN (dynamic contrast) or
 *	%ITV_PIN_TST_AGE (aging mode).
 * @high: The new level.
 *
 * Context: Process context. Takes and releases &itv_hw.lock.
 * Return: 0, or the error from the pin.
 */
int itv_seq_set_option(struct itv_sequencer *seq, enum itv_pin pin, bool high)
{
	guard(mutex)(&seq->hw->lock);

	return itv_change_setting(seq, pin, high);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_set_option);

/**
 * itv_seq_set_brightness() - set the brightness of a built-in backlight
 * @seq: The sequencer.
 * @brightness: From 0, which turns the backlight off, to %ITV_MAX_BRIGHTNESS.
 *
 * This does not wait. If the backlight has to power up first, the timer takes those steps.
 *
 * Context: Process context. Takes and releases &itv_hw.lock.
 * Return: 0, or the error from turning the backlight on or changing its brightness during this
 * call. A failure to turn the backlight off, or of a step that the timer takes, is not returned.
 */
int itv_seq_set_brightness(struct itv_sequencer *seq, u32 brightness)
{
	u32 old;
	int ret;

	guard(mutex)(&seq->hw->lock);

	/* A supply may have just failed. That is no reason for this write to fail. */
	itv_run_due_steps(seq);

	old = seq->gate.brightness;
	itv_clear_errors(seq);
	itv_gate_set_brightness(&seq->gate, brightness);
	ret = itv_run_due_steps(seq);
	if (ret) {
		itv_gate_set_brightness(&seq->gate, old);
		itv_run_due_steps(seq);
	}

	return ret;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_set_brightness);

/**
 * itv_seq_set_i2c_state() - tell the sequencer whether it can reach the T-con over I2C
 * @seq: The sequencer.
 * @i2c_state: The new state of the T-con's I2C client.
 *
 * Call this after the client has bound or resumed, and before the client suspends or unbinds.
 * Before an unbind the client must still work during the call, because the call sends the command
 * that turns the local dimming demo off. Unless the new state is %ITV_I2C_ACTIVE, no write is in
 * progress when this returns.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits for a write.
 */
void itv_seq_set_i2c_state(struct itv_sequencer *seq, enum itv_i2c_state i2c_state)
{
	guard(mutex)(&seq->hw->lock);

	if (i2c_state == ITV_I2C_UNBOUND) {
		itv_tcon_set_i2c_state(&seq->tcon, ITV_I2C_UNBINDING);
		itv_wait_for_demo(seq);
	}

	itv_tcon_set_i2c_state(&seq->tcon, i2c_state);
	itv_run_due_steps(seq);

	while (i2c_state != ITV_I2C_ACTIVE && itv_tcon_is_writing(&seq->tcon))
		itv_sleep(seq, ITV_NEVER, false);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_set_i2c_state);

/**
 * itv_seq_get_brightness() - read the brightness setting
 * @seq: The sequencer.
 *
 * Context: Process context. Takes and releases &itv_hw.lock.
 * Return: The brightness that was last set, or else the one that was found at probe.
 */
u32 itv_seq_get_brightness(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	return seq->gate.brightness;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_get_brightness);

/**
 * itv_seq_get_backlight_fault() - tell whether the built-in backlight signals a fault
 * @seq: The sequencer.
 *
 * Context: Process context. Takes and releases &itv_hw.lock.
 * Return: True if there is a fault.
 */
bool itv_seq_get_backlight_fault(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	return seq->fault.active;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_get_backlight_fault);
