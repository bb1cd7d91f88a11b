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
void itv_rest_unlocked(struct itv_sequencer *seq)
{
	itv_unstick(seq);

	for (;;) {
		itv_update(seq);
		if (itv_has_come(seq->hw, itv_power_ready_at(&seq->power)))
			return;

		itv_wait_unlocked(seq, itv_power_ready_at(&seq->power), false);
	}
}

/* After the rest: VCC on, and then the pins. */
int itv_power_up(struct itv_sequencer *seq, enum itv_state state)
{
	int ret = itv_power_on(&seq->power);

	itv_enter(seq, ret ? ITV_NO_POWER : state);
	if (!ret)
		itv_controls_drive(&seq->controls);
	itv_update(seq);

	return ret;
}

void itv_start_picture_unlocked(struct itv_sequencer *seq)
{
	if (seq->state == ITV_NO_POWER)
		return;

	/* T5, which a picture that was kept from the bootloader has had already */
	if (!itv_has_video(seq))
		itv_gate_keep_dark(&seq->gate, seq->config->delays.t5_ms);
	itv_enter(seq, ITV_RUNNING);
	itv_tcon_select_input(&seq->tcon);

	/* Light on */
	itv_gate_ask_again(&seq->gate);
	itv_settle_unlocked(seq, false);

	/* This comes last, so that a T-con that does not answer cannot delay the picture. */
	if (seq->mode.state != ITV_MODE_REFUSED)
		itv_tcon_restore_demo(&seq->tcon, seq->tcon.demo);
	itv_update(seq);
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
void itv_end_picture_unlocked(struct itv_sequencer *seq)
{
	if (itv_pins_follow_settings(seq))
		itv_enter(seq, ITV_BLANKED);
	itv_update(seq);

	while (!itv_has_come(seq->hw, itv_video_may_stop_at(seq)))
		itv_wait_unlocked(seq, itv_video_may_stop_at(seq), false);
}

/* Judge the mode, and choose the pins' levels for it. */
static void itv_take_mode(struct itv_sequencer *seq, const struct videomode *vm)
{
	struct itv_controls *controls = &seq->controls;
	struct itv_mode *mode = &seq->mode;

	itv_mode_commit(mode, vm);
	itv_tcon_hint(&seq->tcon);
	itv_controls_ask_again(controls);
	itv_control_store(controls, ITV_PIN_SELLVDS, seq->config->format->sellvds);
	itv_control_store(controls, ITV_PIN_ODSEL, mode->timing && mode->timing->odsel);

	/* A mode that is refused in 2D too has had its line in the log already. */
	if (itv_control_get(controls, ITV_PIN_3D) &&
	    (mode->state == ITV_MODE_REFUSED || !itv_mode_allows_3d(mode, "falling back to 2D"))) {
		itv_control_store(controls, ITV_PIN_3D, false);
		seq->hw->ops->notify(seq->hw, "stereo_mode");
	}
}

/*
 * The host will transmit whatever we return, and LVDS can damage an unpowered
 * panel. So a refused mode or a failed pin leaves the panel powered but dark, and
 * so does a commit that is still in flight at a sleep or a shutdown.
 */
int itv_prepare(struct itv_sequencer *seq, const struct videomode *vm)
{
	int ret;

	guard(mutex)(&seq->hw->lock);

	itv_take_mode(seq, vm);

	/* A picture that was kept from the bootloader ends here if its format must change. */
	if (itv_has_video(seq) && (seq->mode.state == ITV_MODE_REFUSED ||
				   itv_controls_astray(&seq->controls) & ITV_FORMAT_PINS))
		itv_end_picture_unlocked(seq);

	/* T4, VCC on, and the pins */
	itv_rest_unlocked(seq);
	ret = itv_power_up(seq, itv_has_video(seq) ? ITV_RUNNING : ITV_POWERED);

	/* In a sleep VCC's own bus may be down, so leave the request for resume to meet. */
	if (ret && seq->state != ITV_ASLEEP) {
		seq->request = ITV_WAS_REFUSED;
		itv_mode_forget(&seq->mode, ITV_MODE_NONE);
		return ret;
	}

	/* T2 */
	if (!itv_host_wants_power(seq))
		seq->request = ITV_WANTS_POWER;
	while (!itv_has_come(seq->hw, seq->power.t2_ends_at))
		itv_wait_unlocked(seq, seq->power.t2_ends_at, false);

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(itv_prepare);

void itv_enable(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	if (!itv_host_wants_power(seq))
		return;

	seq->request = ITV_WANTS_PICTURE;
	if (itv_is_awake(seq))
		itv_start_picture_unlocked(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_enable);

void itv_disable(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	if (seq->request == ITV_WANTS_PICTURE) {
		seq->request = ITV_WANTS_POWER;
	} else if (seq->request == ITV_WAS_REFUSED) {
		seq->request = ITV_WANTS_NOTHING;
		itv_enter(seq, ITV_OFF);
	}

	itv_end_picture_unlocked(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_disable);

void itv_unprepare(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	seq->request = ITV_WANTS_NOTHING;
	itv_end_picture_unlocked(seq);
	itv_gate_unstick(&seq->gate);

	/* T3 runs on after we return, because some hosts stop their video only then. */
	itv_enter(seq, ITV_OFF);
	itv_mode_forget(&seq->mode, ITV_MODE_NONE);
	itv_power_off_after_t3(&seq->power);
	itv_update(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_unprepare);
