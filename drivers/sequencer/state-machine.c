// SPDX-License-Identifier: GPL-2.0
/*
 * The state, and what follows from it. A caller changes the state or a setting, and
 * itv_run_due_steps() then takes every step that is due. The timer and each waiter call it
 * too, so no step depends on who is still waiting.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/export.h>

#include "../trace.h"
#include "internal.h"

/* Whatever will not go off is tried again, less and less often. */
#define ITV_RETRY_MIN_MS	200U
#define ITV_RETRY_MAX_MS	60000U

/* Longer than two black intervals, and than a converter needs to stop and start again. */
#define ITV_SETTLE_TIMEOUT_MS		2000

const char *itv_seq_state_name(enum itv_state state)
{
	static const char *const names[ITV_NUM_STATES] = {
		[ITV_STATE_OFF]	= "off",
		[ITV_STATE_SPLASH]	= "splash",
		[ITV_STATE_POWERED]	= "powered",
		[ITV_STATE_RUNNING]	= "running",
		[ITV_STATE_BLANKED]	= "blanked",
		[ITV_STATE_NO_POWER]	= "no-power",
		[ITV_STATE_ASLEEP]	= "asleep",
		[ITV_STATE_SHUT_DOWN]	= "shut-down",
	};

	return names[state];
}

void itv_set_state(struct itv_sequencer *seq, enum itv_state state)
{
	bool had_video = itv_has_video(seq);

	if (state == seq->state)
		return;

	trace_itv_state(seq->hw->dev, itv_seq_state_name(seq->state), itv_seq_state_name(state));
	seq->state = state;

	if (itv_has_video(seq) && !had_video)
		itv_tcon_video_started(&seq->tcon);
	else if (!itv_has_video(seq))
		itv_tcon_video_stopping(&seq->tcon);
}

/* For everything but the system: only that can end a sleep, and nothing ends a shutdown. */
void itv_set_state_if_awake(struct itv_sequencer *seq, enum itv_state state)
{
	if (itv_is_awake(seq))
		itv_set_state(seq, state);
}

/* VCC has gone, so nothing waits. It stays off until the host's next modeset. */
static void itv_handle_vcc_loss(struct itv_sequencer *seq)
{
	if (seq->state != ITV_STATE_OFF)
		itv_set_state_if_awake(seq, ITV_STATE_NO_POWER);

	itv_gate_turn_off(&seq->gate);
	itv_controls_power_down(&seq->controls);
	itv_vcc_cut(&seq->vcc);
}

static bool itv_is_stuck(const struct itv_sequencer *seq)
{
	return seq->vcc.state == ITV_VCC_STUCK || itv_gate_is_stuck(&seq->gate);
}

/* Repeat each step of the way down that has failed. */
void itv_retry_turn_off(struct itv_sequencer *seq)
{
	itv_gate_retry_turn_off(&seq->gate);
	if (seq->vcc.state == ITV_VCC_STUCK)
		itv_vcc_off(&seq->vcc);
	if (itv_tcon_demo_is_stuck(&seq->tcon))
		itv_tcon_set_demo(&seq->tcon, false);
}

/* Not while the system is going down, because the buses that this needs go too. */
static void itv_schedule_retry(struct itv_sequencer *seq, ktime_t *next)
{
	if (!(itv_is_stuck(seq) || itv_tcon_demo_is_stuck(&seq->tcon)) || !itv_is_awake(seq)) {
		seq->retry_ms = 0;
		return;
	}

	if (!seq->retry_ms || itv_deadline_passed(seq->hw, seq->retry_at)) {
		seq->retry_ms = clamp(2 * seq->retry_ms, ITV_RETRY_MIN_MS, ITV_RETRY_MAX_MS);
		seq->retry_at = itv_ms_from_now(seq->hw, seq->retry_ms);
	}

	*next = min(*next, seq->retry_at);
}

/* From when is there a picture that is fit to be seen? */
static ktime_t itv_picture_ready_at(const struct itv_sequencer *seq)
{
	if (!itv_has_video(seq) || seq->mode.state == ITV_MODE_INVALID ||
	    itv_tcon_blocks_picture(&seq->tcon))
		return ITV_NEVER;

	return itv_controls_ready_at(&seq->controls);
}

static enum itv_panel_state itv_compute_panel_state(const struct itv_sequencer *seq)
{
	if (seq->state == ITV_STATE_NO_POWER || itv_is_stuck(seq))
		return ITV_PANEL_FAILED;

	if (!itv_has_video(seq))
		return ITV_PANEL_OFF;

	if (seq->mode.state == ITV_MODE_INVALID)
		return ITV_PANEL_BAD_MODE;

	if (itv_controls_ready_at(&seq->controls) == ITV_NEVER || seq->gate.failed ||
	    seq->fault.active)
		return ITV_PANEL_FAILED;

	/* While the light is on its way, or in a black interval, the last word stands. */
	return itv_gate_is_lit(&seq->gate) || !seq->gate.brightness ?
	       ITV_PANEL_ON : seq->panel_state;
}

static void itv_update_panel_state(struct itv_sequencer *seq)
{
	enum itv_panel_state panel_state = itv_compute_panel_state(seq);

	if (panel_state != seq->panel_state) {
		WRITE_ONCE(seq->panel_state, panel_state);
		seq->hw->ops->notify(seq->hw, "panel_state");
	}
}

/* Take every step that is due, and set the timer for the next. Returns the light's error. */
int itv_run_due_steps(struct itv_sequencer *seq)
{
	struct itv_hw *hw = seq->hw;
	ktime_t next = ITV_NEVER;
	int ret;

	lockdep_assert_held(&hw->lock);

	if (itv_supply_was_forced_off(&seq->vcc.supply))
		itv_handle_vcc_loss(seq);

	if (seq->retry_ms && itv_deadline_passed(hw, seq->retry_at))
		itv_retry_turn_off(seq);

	if (itv_pins_follow_settings(seq))
		itv_controls_update(&seq->controls, &next);

	ret = itv_gate_update(&seq->gate, itv_picture_ready_at(seq), &next);
	itv_controls_update_lr(&seq->controls, seq->state == ITV_STATE_RUNNING && seq->mode.timing);
	itv_vcc_update(&seq->vcc, &next);
	seq->next_step_at = next;

	/* Nobody waits for these two. */
	itv_schedule_retry(seq, &next);
	itv_fault_update(&seq->fault, &next);

	itv_update_panel_state(seq);
	hw->ops->set_timer(hw, next);

	return ret;
}

void itv_seq_update(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);
	itv_run_due_steps(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_update);

/*
 * The waiter takes the steps that fall due meanwhile, because it is more punctual
 * than the timer. Returns -EINTR if @killable and the task is killed.
 */
int itv_wait_until(struct itv_sequencer *seq, ktime_t until, bool killable)
{
	struct itv_hw *hw = seq->hw;
	ktime_t wake_at;
	int ret = 0;

	while (!ret && !itv_deadline_passed(hw, until)) {
		wake_at = min(until, seq->next_step_at);
		mutex_unlock(&hw->lock);
		ret = hw->ops->sleep_until(hw, wake_at, killable);
		mutex_lock(&hw->lock);
		itv_run_due_steps(seq);
	}

	return ret;
}

/* Wait until no step is left. This gives up if others go on adding black intervals. */
void itv_wait_until_settled(struct itv_sequencer *seq, bool killable)
{
	ktime_t limit = ktime_add_ms(max(seq->gate.keep_off_until, itv_now(seq->hw)),
				     ITV_SETTLE_TIMEOUT_MS);

	itv_run_due_steps(seq);
	while (ktime_before(seq->next_step_at, limit) &&
	       !itv_wait_until(seq, seq->next_step_at, killable))
		itv_run_due_steps(seq);
}
