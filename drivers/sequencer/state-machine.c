// SPDX-License-Identifier: GPL-2.0
/*
 * The core of the sequencer, the code that decides when each of the panel's signals changes.
 * sequencer.h describes the states and the locking.
 *
 * An entry point in one of the neighbouring files changes the state or a setting, and then calls
 * itv_run_due_steps(). That function asks the control pins (controls.c), the backlight gate
 * (backlight-gate.c), the I2C writes (tcon.c) and VCC (vcc.c) to take the steps (the changes of a
 * signal) whose deadlines have passed. The function then updates the sysfs file panel_state, and
 * sets the timer for the next deadline. The timer and every waiting task call itv_run_due_steps()
 * too, so no step depends on a particular task being there to take it.
 *
 * The terms in this file are:
 *
 * - VCC is the supply of the panel's timing controller (T-con).
 * - The backlight gate is the one place that decides whether the backlight may be on.
 * - The display host is the display controller that sends the video.
 * - T5 is the power sequence's delay from the start of the video until the backlight may be on.
 * - A black interval is the time of more than 650 ms for which the backlight stays off after a
 *   switch between 2D and stereoscopic 3D.
 * - A signal is "stuck" if the attempt to turn it off has failed.
 * - A deadline is an absolute time, and ITV_NEVER is a deadline that never passes.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/export.h>

#include "../trace.h"
#include "internal.h"

/* The interval between attempts at a step that has failed doubles each time, within this range. */
#define ITV_RETRY_MIN_MS	200U
#define ITV_RETRY_MAX_MS	60000U

/*
 * The time-out after which itv_wait_until_settled() stops waiting for further steps. This is longer
 * than two black intervals, and longer than a built-in backlight needs to power down and start
 * again.
 */
#define ITV_SETTLE_TIMEOUT_MS	2000

/**
 * itv_seq_state_name() - get the name of a state, for debugfs and the tracepoint
 * @state: The state.
 *
 * Context: Any context.
 * Return: A constant string.
 */
const char *itv_seq_state_name(enum itv_state state)
{
	static const char *const names[ITV_NUM_STATES] = {
		[ITV_STATE_OFF]		= "off",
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

/**
 * itv_set_state() - change the state, whatever the current one is
 * @seq: The sequencer.
 * @state: The new state.
 *
 * This changes no signal. The next itv_run_due_steps() acts on the new state. Only probe, unbind
 * and the system's suspend, resume and shutdown call this directly; see itv_set_state_if_awake().
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_set_state(struct itv_sequencer *seq, enum itv_state state)
{
	bool had_video = itv_has_video(seq);

	if (state == seq->state)
		return;

	trace_itv_state(seq->hw->dev, itv_seq_state_name(seq->state), itv_seq_state_name(state));
	seq->state = state;

	/* The T-con may be written to over I2C only while there is video. */
	if (itv_has_video(seq) && !had_video)
		itv_tcon_video_started(&seq->tcon);
	else if (!itv_has_video(seq))
		itv_tcon_video_stopping(&seq->tcon);
}

/**
 * itv_set_state_if_awake() - change the state, unless the system is suspended or shut down
 * @seq: The sequencer.
 * @state: The new state.
 *
 * A DRM commit may arrive after our suspend or shutdown callback has run. Such a commit must not
 * turn the backlight on, so the sequencer has to stay in %ITV_STATE_ASLEEP or %ITV_STATE_SHUT_DOWN.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_set_state_if_awake(struct itv_sequencer *seq, enum itv_state state)
{
	if (itv_is_awake(seq))
		itv_set_state(seq, state);
}

static bool itv_vcc_or_backlight_is_stuck(const struct itv_sequencer *seq)
{
	return seq->vcc.state == ITV_VCC_STUCK || itv_gate_is_stuck(&seq->gate);
}

/**
 * itv_retry_failed_steps() - try again what must not be left undone
 * @seq: The sequencer.
 *
 * This covers a stuck backlight, a stuck VCC with the T-con's pins, and the I2C commands that the
 * T-con has refused. The next itv_run_due_steps() sends those commands.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_retry_failed_steps(struct itv_sequencer *seq)
{
	itv_gate_retry_turn_off(&seq->gate);
	if (seq->vcc.state == ITV_VCC_STUCK)
		itv_vcc_off(&seq->vcc);
	itv_tcon_allow_retry(&seq->tcon);
}

/*
 * Schedule the next call of itv_retry_failed_steps(), if it has work to do, by lowering @next to
 * the time of that call. No retry is scheduled during a suspend or a shutdown, because the buses
 * that a retry needs are going down too.
 */
static void itv_schedule_retry(struct itv_sequencer *seq, ktime_t *next)
{
	bool needed = itv_vcc_or_backlight_is_stuck(seq) || itv_tcon_needs_retry(&seq->tcon);

	if (!needed || !itv_is_awake(seq)) {
		seq->retry_ms = 0;
		return;
	}

	/* Start an interval if none is running (retry_ms is 0), or if the last one has ended. */
	if (!seq->retry_ms || itv_deadline_passed(seq->hw, seq->retry_at)) {
		seq->retry_ms = clamp(2 * seq->retry_ms, ITV_RETRY_MIN_MS, ITV_RETRY_MAX_MS);
		seq->retry_at = itv_ms_from_now(seq->hw, seq->retry_ms);
	}

	*next = min(*next, seq->retry_at);
}

/*
 * Returns the time from which the panel shows a correct picture, or ITV_NEVER if no correct picture
 * is on its way. There is none without video, in an invalid mode, while the commands that tell
 * the T-con the resolution are being sent, or if a control pin has failed. T5 and a running black
 * interval are not included, because the gate keeps those deadlines itself.
 */
static ktime_t itv_picture_ready_at(const struct itv_sequencer *seq)
{
	if (!itv_has_video(seq) || seq->mode.state == ITV_MODE_INVALID ||
	    itv_tcon_blocks_picture(&seq->tcon))
		return ITV_NEVER;

	return itv_controls_ready_at(&seq->controls);
}

static enum itv_panel_state itv_compute_panel_state(const struct itv_sequencer *seq)
{
	if (seq->state == ITV_STATE_NO_POWER || itv_vcc_or_backlight_is_stuck(seq))
		return ITV_PANEL_FAILED;

	if (!itv_has_video(seq))
		return seq->recovery.picture_is_lost ? ITV_PANEL_FAILED : ITV_PANEL_OFF;

	if (seq->mode.state == ITV_MODE_INVALID)
		return ITV_PANEL_BAD_MODE;

	/* A control pin has failed, or the backlight failed to start or signals a fault. */
	if (itv_controls_ready_at(&seq->controls) == ITV_NEVER || seq->gate.failed ||
	    seq->fault.active)
		return ITV_PANEL_FAILED;

	if (itv_tcon_select_has_failed(&seq->tcon))
		return ITV_PANEL_FAILED;

	if (itv_gate_is_lit(&seq->gate) || !seq->gate.brightness)
		return ITV_PANEL_ON;

	if (seq->recovery.picture_is_lost)
		return ITV_PANEL_FAILED;

	/*
	 * Keep reporting the previous state during T5 and during a black interval, so that
	 * userspace sees no glitch.
	 */
	return seq->panel_state;
}

static void itv_update_panel_state(struct itv_sequencer *seq)
{
	enum itv_panel_state panel_state = itv_compute_panel_state(seq);

	itv_recovery_follow_picture(seq, panel_state);

	if (panel_state != seq->panel_state) {
		WRITE_ONCE(seq->panel_state, panel_state);
		seq->hw->ops->notify(seq->hw, "panel_state");
	}
}

/**
 * itv_run_due_steps() - take every step whose deadline has passed, and set the timer for the next
 * @seq: The sequencer.
 *
 * It is safe to call this at any time. It does nothing to a signal that is already as the state
 * and the settings require.
 *
 * Context: Expects &itv_hw.lock to be held, and keeps it. May sleep.
 * Return: 0, or the error from turning the backlight on or changing its brightness, or -EIO if a
 * built-in backlight that should be on has lost its supply. Other failures are not returned.
 */
int itv_run_due_steps(struct itv_sequencer *seq)
{
	struct itv_hw *hw = seq->hw;
	ktime_t next = ITV_NEVER;
	bool has_frames;
	int ret;

	lockdep_assert_held(&hw->lock);

	itv_recovery_check_vcc(seq);

	if (seq->retry_ms && itv_deadline_passed(hw, seq->retry_at))
		itv_retry_failed_steps(seq);

	/* Each update that is given "next" lowers it to the time of its own next step. */
	if (itv_pins_follow_settings(seq))
		itv_controls_update(&seq->controls, &next);
	itv_tcon_update(&seq->tcon, &next);

	ret = itv_gate_update(&seq->gate, itv_picture_ready_at(seq), &next);
	while (itv_recovery_check_vbl(seq))
		itv_gate_update(&seq->gate, itv_picture_ready_at(seq), &next);

	/* In 3D, the L/R pin toggles with each frame. Only a valid mode has a timing. */
	has_frames = seq->state == ITV_STATE_RUNNING && seq->mode.timing;
	itv_controls_update_lr(&seq->controls, has_frames);

	itv_vcc_update(&seq->vcc, &next);
	seq->next_step_at = next;

	/*
	 * Retries and fault polling may go on for ever. They need the timer, but they are left out
	 * of next_step_at so that no task waits for them.
	 */
	itv_schedule_retry(seq, &next);
	itv_fault_update(&seq->fault, &next);

	itv_update_panel_state(seq);
	hw->ops->set_timer(hw, next);

	return ret;
}

/**
 * itv_seq_update() - let the sequencer act on the time and on changes in the hardware
 * @seq: The sequencer.
 *
 * The code in hw/ calls this when the timer expires, when a rail has a fault, and when the
 * backlight's fault output changes.
 *
 * Context: Process context. Takes and releases &itv_hw.lock.
 */
void itv_seq_update(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);
	itv_run_due_steps(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_update);

/**
 * itv_seq_i2c_write_done() - report the end of the write that ->start_i2c_write() began
 * @seq: The sequencer.
 * @result: 0 if the T-con has accepted the write, or a negative error code.
 *
 * Context: Process context. Takes and releases &itv_hw.lock.
 */
void itv_seq_i2c_write_done(struct itv_sequencer *seq, int result)
{
	guard(mutex)(&seq->hw->lock);

	/* If the write failed because VCC is lost, the T-con must not get the blame. */
	itv_recovery_check_vcc(seq);
	itv_tcon_write_done(&seq->tcon, result);
	itv_run_due_steps(seq);
	seq->hw->ops->wake_sleepers(seq->hw);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_i2c_write_done);

/**
 * itv_sleep() - sleep until a deadline, the next step or an event, whichever comes first
 * @seq: The sequencer.
 * @until: The deadline, which may be %ITV_NEVER.
 * @killable: Whether a fatal signal or the freezer ends the sleep.
 *
 * The caller repeats this until the condition that it waits for holds. The task takes the steps
 * that are due when it wakes up, because its high-resolution sleep is more precise than the timer.
 *
 * Context: Expects &itv_hw.lock to be held, and drops it while it sleeps.
 * Return: 0, or -EINTR if a fatal signal or the freezer ended the sleep.
 */
int itv_sleep(struct itv_sequencer *seq, ktime_t until, bool killable)
{
	int ret = seq->hw->ops->sleep_until(seq->hw, min(until, seq->next_step_at), killable);

	itv_run_due_steps(seq);

	return ret;
}

/**
 * itv_wait_until() - sleep until a deadline
 * @seq: The sequencer.
 * @until: The deadline.
 * @killable: Whether a fatal signal or the freezer ends the wait.
 *
 * Context: Expects &itv_hw.lock to be held, and drops it while it sleeps.
 * Return: 0, or -EINTR if a fatal signal or the freezer ended the wait.
 */
int itv_wait_until(struct itv_sequencer *seq, ktime_t until, bool killable)
{
	int ret = 0;

	while (!ret && !itv_deadline_passed(seq->hw, until))
		ret = itv_sleep(seq, until, killable);

	return ret;
}

/**
 * itv_wait_until_settled() - sleep until no step is pending, or the video is going away
 * @seq: The sequencer.
 * @killable: Whether a fatal signal or the freezer ends the wait.
 *
 * Other tasks can keep adding steps, for example by switching between 2D and 3D in a loop. So there
 * is a time-out of %ITV_SETTLE_TIMEOUT_MS, and a step that is due after the time-out is left to the
 * timer. The time-out counts from the call, or from the end of the time for which the backlight
 * must already stay off (&itv_gate.keep_off_until, such as the end of T5) if that is later.
 *
 * Context: Expects &itv_hw.lock to be held, and drops it while it sleeps.
 */
void itv_wait_until_settled(struct itv_sequencer *seq, bool killable)
{
	ktime_t start = max(seq->gate.keep_off_until, itv_now(seq->hw));
	ktime_t timeout = ktime_add_ms(start, ITV_SETTLE_TIMEOUT_MS);

	itv_run_due_steps(seq);
	while (itv_has_video(seq) && ktime_before(seq->next_step_at, timeout)) {
		if (itv_sleep(seq, seq->next_step_at, killable))
			return;
	}
}
