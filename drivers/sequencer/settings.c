// SPDX-License-Identifier: GPL-2.0
/*
 * What users set. While the panel is off a setting is only stored. A write that
 * fails leaves the old value, and any write asks again for whatever has failed.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/errno.h>
#include <linux/export.h>

#include "internal.h"

static void itv_clear_errors(struct itv_sequencer *seq)
{
	itv_controls_clear_errors(&seq->controls);
	itv_gate_clear_error(&seq->gate);
}

static int itv_change_setting(struct itv_sequencer *seq, enum itv_pin pin, bool high)
{
	int ret = 0;

	/* VCC may have been forced off a moment ago. */
	itv_run_due_steps(seq);
	itv_clear_errors(seq);

	if (itv_pins_follow_settings(seq))
		ret = itv_control_apply(&seq->controls, pin, high);
	else
		itv_control_store(&seq->controls, pin, high);

	itv_run_due_steps(seq);

	return ret;
}

/* Returns after the black interval. A writer that is killed before the edge changes nothing. */
int itv_seq_set_stereo(struct itv_sequencer *seq, bool on)
{
	const struct itv_controls *controls = &seq->controls;
	ktime_t black_ends_at;
	int ret;

	guard(mutex)(&seq->hw->lock);

	/* An edge that was waiting for its time goes first. */
	itv_run_due_steps(seq);
	while (itv_pins_follow_settings(seq) &&
	       !itv_deadline_passed(seq->hw, controls->black_ends_at)) {
		ret = itv_wait_until(seq, controls->black_ends_at, true);
		if (ret)
			return ret;
	}

	if (on && !itv_control_get(controls, ITV_PIN_3D) && seq->mode.state != ITV_MODE_NONE &&
	    !itv_mode_allows_3d(&seq->mode, "3D refused"))
		return -EOPNOTSUPP;

	ret = itv_change_setting(seq, ITV_PIN_3D, on);
	if (ret || !itv_pins_follow_settings(seq))
		return ret;

	/* The interval holds even when no light is wanted at its end. */
	black_ends_at = controls->black_ends_at;
	itv_wait_until_settled(seq, true);
	itv_wait_until(seq, black_ends_at, true);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_set_stereo);

/* Returns once the light is back. */
int itv_seq_set_dimming(struct itv_sequencer *seq, enum itv_dimming dimming)
{
	bool had_demo;
	int ret;

	guard(mutex)(&seq->hw->lock);

	if (!itv_seq_has_dimming(seq, dimming))
		return -EOPNOTSUPP;

	/* I2C first: it is the likelier to fail, and needs no black. */
	had_demo = seq->tcon.demo;
	ret = itv_tcon_set_demo(&seq->tcon, dimming == ITV_DIMMING_DEMO);
	if (ret)
		return ret;

	ret = itv_change_setting(seq, ITV_PIN_LD_EN, dimming != ITV_DIMMING_OFF);
	if (ret) {
		itv_tcon_restore_demo(&seq->tcon, had_demo);
		itv_run_due_steps(seq);
		return ret;
	}

	if (itv_pins_follow_settings(seq))
		itv_wait_until_settled(seq, true);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_set_dimming);

/* SCN_EN, DCREN or TST_AGE, which may move under the light. */
int itv_seq_set_option(struct itv_sequencer *seq, enum itv_pin pin, bool high)
{
	guard(mutex)(&seq->hw->lock);

	return itv_change_setting(seq, pin, high);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_set_option);

/* Returns at once: a converter that has to warm up does so on the timer. */
int itv_seq_set_brightness(struct itv_sequencer *seq, u32 brightness)
{
	u32 old;
	int ret;

	guard(mutex)(&seq->hw->lock);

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

/* The T-con's driver has bound, suspended or resumed, or is about to go. */
void itv_seq_set_i2c_state(struct itv_sequencer *seq, enum itv_i2c_state i2c_state)
{
	guard(mutex)(&seq->hw->lock);

	itv_tcon_set_i2c_state(&seq->tcon, i2c_state);
	itv_run_due_steps(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_set_i2c_state);

u32 itv_seq_get_brightness(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	return seq->gate.brightness;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_get_brightness);

/* Of a built-in backlight: what it shines at now, which is 0 in the dark and full in 3D. */
u32 itv_seq_get_actual_brightness(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	return itv_builtin_bl_brightness(&seq->builtin_bl);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_get_actual_brightness);

bool itv_seq_get_backlight_fault(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_run_due_steps(seq);

	return seq->fault.active;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_get_backlight_fault);
