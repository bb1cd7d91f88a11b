// SPDX-License-Identifier: GPL-2.0
/*
 * The power sequence (6.2). The host starts LVDS between prepare and enable,
 * and stops it between disable and unprepare:
 *
 *   prepare: T4, VCC on, pins, T2 | LVDS on  | enable: T5, light on
 *   disable: light off, T6        | LVDS off | unprepare: T3, pins low, VCC off
 *
 * Each step is safe to call in any state, because a host goes on after an error.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/export.h>

#include "internal.h"

/* Wait for what is left of the last cycle's T3, and then of T4. */
void itv_wait_for_power_on_allowed(struct itv_sequencer *seq)
{
	itv_retry_turn_off(seq);

	for (;;) {
		itv_run_due_steps(seq);
		if (itv_deadline_passed(seq->hw, itv_vcc_ready_at(&seq->vcc)))
			return;

		itv_wait_until(seq, itv_vcc_ready_at(&seq->vcc), false);
	}
}

/* After the rest: VCC on, and then the pins. */
int itv_power_up(struct itv_sequencer *seq, enum itv_state state)
{
	int ret = itv_vcc_on(&seq->vcc);

	itv_set_state_if_awake(seq, ret ? ITV_STATE_NO_POWER : state);
	if (!ret)
		itv_controls_power_up(&seq->controls);
	itv_run_due_steps(seq);

	return ret;
}

void itv_start_picture(struct itv_sequencer *seq)
{
	if (seq->state == ITV_STATE_NO_POWER)
		return;

	/* T5, which a picture that was kept from the bootloader has had already */
	if (!itv_has_video(seq))
		itv_gate_keep_off(&seq->gate, seq->config->delays.t5_ms);
	itv_set_state_if_awake(seq, ITV_STATE_RUNNING);
	itv_tcon_select_input(&seq->tcon);

	/* Light on */
	itv_gate_clear_error(&seq->gate);
	itv_wait_until_settled(seq, false);

	/* This comes last, so that a T-con that does not answer cannot delay the picture. */
	if (seq->mode.state != ITV_MODE_INVALID)
		itv_tcon_restore_demo(&seq->tcon, seq->tcon.demo);
	itv_run_due_steps(seq);
}

/*
 * T6 after the light. The fall of 2D/3D at the power-down is an edge like any other,
 * so it must not follow the last one too soon. That wait belongs here, under the
 * video, because T3 has a maximum.
 */
static ktime_t itv_video_may_stop_at(const struct itv_sequencer *seq)
{
	if (itv_pin_is_high(&seq->pins, ITV_PIN_3D))
		return max(seq->gate.t6_ends_at, seq->controls.black_ends_at);

	return seq->gate.t6_ends_at;
}

/* Light off, and T6. A converter goes on down by itself. */
void itv_end_picture(struct itv_sequencer *seq)
{
	if (itv_pins_follow_settings(seq))
		itv_set_state_if_awake(seq, ITV_STATE_BLANKED);
	itv_run_due_steps(seq);

	while (!itv_deadline_passed(seq->hw, itv_video_may_stop_at(seq)))
		itv_wait_until(seq, itv_video_may_stop_at(seq), false);
}

/* Judge the mode, and choose the pins' levels for it. */
static void itv_apply_mode(struct itv_sequencer *seq, const struct videomode *vm)
{
	struct itv_controls *controls = &seq->controls;
	struct itv_mode *mode = &seq->mode;

	itv_mode_commit(mode, vm);
	itv_tcon_log_qfhd_hint(&seq->tcon);
	itv_controls_clear_errors(controls);
	itv_control_store(controls, ITV_PIN_SELLVDS, seq->config->format->sellvds);
	itv_control_store(controls, ITV_PIN_ODSEL, mode->timing && mode->timing->odsel);

	/* A mode that is refused in 2D too has had its line in the log already. */
	if (itv_control_get(controls, ITV_PIN_3D) &&
	    (mode->state == ITV_MODE_INVALID || !itv_mode_allows_3d(mode, "falling back to 2D"))) {
		itv_control_store(controls, ITV_PIN_3D, false);
		seq->hw->ops->notify(seq->hw, "stereo_mode");
	}
}

/*
 * The host will transmit whatever we return, and LVDS can damage an unpowered
 * panel. So a refused mode or a failed pin leaves the panel powered but dark, and
 * so does a commit that is still in flight at a sleep or a shutdown.
 */
int itv_seq_prepare(struct itv_sequencer *seq, const struct videomode *vm)
{
	int ret;

	guard(mutex)(&seq->hw->lock);

	itv_apply_mode(seq, vm);

	/* A picture that was kept from the bootloader ends here if its format must change. */
	if (itv_has_video(seq) && (seq->mode.state == ITV_MODE_INVALID ||
				   itv_controls_mismatched(&seq->controls) & ITV_FORMAT_PINS))
		itv_end_picture(seq);

	/* T4, VCC on, and the pins */
	itv_wait_for_power_on_allowed(seq);
	ret = itv_power_up(seq, itv_has_video(seq) ? ITV_STATE_RUNNING : ITV_STATE_POWERED);

	/* In a sleep VCC's own bus may be down, so leave the request for resume to meet. */
	if (ret && seq->state != ITV_STATE_ASLEEP) {
		seq->request = ITV_REQUEST_PREPARE_FAILED;
		itv_mode_reset(&seq->mode, ITV_MODE_NONE);
		return ret;
	}

	/* T2 */
	if (!itv_host_wants_power(seq))
		seq->request = ITV_REQUEST_POWER;
	while (!itv_deadline_passed(seq->hw, seq->vcc.t2_ends_at))
		itv_wait_until(seq, seq->vcc.t2_ends_at, false);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_prepare);

void itv_seq_enable(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	if (!itv_host_wants_power(seq))
		return;

	seq->request = ITV_REQUEST_PICTURE;
	if (itv_is_awake(seq))
		itv_start_picture(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_enable);

void itv_seq_disable(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	if (seq->request == ITV_REQUEST_PICTURE) {
		seq->request = ITV_REQUEST_POWER;
	} else if (seq->request == ITV_REQUEST_PREPARE_FAILED) {
		seq->request = ITV_REQUEST_NONE;
		itv_set_state_if_awake(seq, ITV_STATE_OFF);
	}

	itv_end_picture(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_disable);

void itv_seq_unprepare(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	seq->request = ITV_REQUEST_NONE;
	itv_end_picture(seq);
	itv_gate_retry_turn_off(&seq->gate);

	/* T3 runs on after we return, because some hosts stop their video only then. */
	itv_set_state_if_awake(seq, ITV_STATE_OFF);
	itv_mode_reset(&seq->mode, ITV_MODE_NONE);
	itv_vcc_off_after_t3(&seq->vcc);
	itv_run_due_steps(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_unprepare);
