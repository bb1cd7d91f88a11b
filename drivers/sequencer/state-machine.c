// SPDX-License-Identifier: GPL-2.0
/*
 * The core of the sequencer, the code that decides when each of the panel's signals changes.
 * sequencer.h describes the states and the locking.
 *
 * An entry point in one of the neighbouring files changes the state or a setting, and then calls
 * itv_run_due_steps(). That function asks the control pins (controls.c), the backlight gate
 * (backlight-gate.c) and VCC (vcc.c) to take the steps (the changes of a signal) whose deadlines
 * have passed. The function then updates the sysfs file panel_state, and sets the timer for the
 * next deadline. The timer and every waiting task call itv_run_due_steps() too, so no step depends
 * on a particular task being there to take it.
 *
 * The terms in this file are:
 *
 * - VCC is the supply of the panel's timing controller (T-con).
 * - The backlight gate is the one place that decides whether the backlight may be on.
 * - The display host is the display controller that sends the video.
 * - T5 is the power sequence's delay from the start of the video until the backlight may be on.
 * - A black interval is the time of more than 650 ms for which the backlight stays off after a
 *   switch between 2D and stereoscopic 3D.
 * - The T-con's "demo" shows local dimming on half of the screen, and is switched over I2C.
 * - A signal, or the demo, is "stuck" if the attempt to turn it off has failed.
 * - A deadline is an absolute time, and ITV_NEVER is a deadline that never passes.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/export.h>

#include "../trace.h"
#include "internal.h"

/* The interval between attempts to turn off a stuck signal doubles each time, within this range. */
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

/*
 * The regulator core has forced VCC off. Turn everything else off at once, without the usual
 * delays, because no pin may be high without VCC. VCC stays off until the display host's next
 * modeset or the next system resume.
 */
static void itv_handle_vcc_loss(struct itv_sequencer *seq)
{
	/* In ITV_STATE_OFF no host needs VCC, so its loss is not a failure. */
	if (seq->state != ITV_STATE_OFF)
		itv_set_state_if_awake(seq, ITV_STATE_NO_POWER);

	itv_gate_turn_off(&seq->gate);
	itv_controls_power_down(&seq->controls);
	itv_vcc_cut(&seq->vcc);
}

static bool itv_vcc_or_backlight_is_stuck(const struct itv_sequencer *seq)
{
	return seq->vcc.state == ITV_VCC_STUCK || itv_gate_is_stuck(&seq->gate);
}

/**
 * itv_retry_turn_off() - try again to turn off whatever is stuck
 * @seq: The sequencer.
 *
 * This covers the backlight, VCC with the T-con's pins, and the T-con's local dimming demo.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_retry_turn_off(struct itv_sequencer *seq)
{
	itv_gate_retry_turn_off(&seq->gate);
	if (seq->vcc.state == ITV_VCC_STUCK)
		itv_vcc_off(&seq->vcc);
	if (itv_tcon_demo_is_stuck(&seq->tcon))
		itv_tcon_set_demo(&seq->tcon, false);
}

/*
 * Schedule the next call of itv_retry_turn_off(), if anything is stuck, by lowering @next to the
 * time of that call. No retry is scheduled during a suspend or a shutdown, because the buses that a
 * retry needs are going down too.
 */
static void itv_schedule_retry(struct itv_sequencer *seq, ktime_t *next)
{
	bool stuck = itv_vcc_or_backlight_is_stuck(seq) || itv_tcon_demo_is_stuck(&seq->tcon);

	if (!stuck || !itv_is_awake(seq)) {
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
 * is on its way. There is none without video, in an invalid mode, while a suspended I2C bus holds
 * up the commands that tell the T-con the resolution, or if a control pin has failed. T5 and a
 * running black interval are not included, because the gate keeps those deadlines itself.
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
		return ITV_PANEL_OFF;

	if (seq->mode.state == ITV_MODE_INVALID)
		return ITV_PANEL_BAD_MODE;

	/* A control pin has failed, or the backlight failed to start or signals a fault. */
	if (itv_controls_ready_at(&seq->controls) == ITV_NEVER || seq->gate.failed ||
	    seq->fault.active)
		return ITV_PANEL_FAILED;

	if (itv_gate_is_lit(&seq->gate) || !seq->gate.brightness)
		return ITV_PANEL_ON;

	/*
	 * Keep reporting the previous state during T5 and during a black interval, so that
	 * userspace sees no glitch.
	 */
	return seq->panel_state;
}

static void itv_update_panel_state(struct itv_sequencer *seq)
{
	enum itv_panel_state panel_state = itv_compute_panel_state(seq);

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

	if (itv_supply_was_forced_off(&seq->vcc.supply))
		itv_handle_vcc_loss(seq);

	if (seq->retry_ms && itv_deadline_passed(hw, seq->retry_at))
		itv_retry_turn_off(seq);

	/* Each update that is given "next" lowers it to the time of its own next step. */
	if (itv_pins_follow_settings(seq))
		itv_controls_update(&seq->controls, &next);

	ret = itv_gate_update(&seq->gate, itv_picture_ready_at(seq), &next);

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
 * The code in hw/ calls this when the timer expires, when a rail is forced off, and when the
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
 * itv_wait_until() - sleep until a deadline
 * @seq: The sequencer.
 * @until: The deadline.
 * @killable: Whether a fatal signal ends the wait.
 *
 * The waiting task wakes up for each step that falls due in the meantime and takes that step
 * itself, because the task's high-resolution sleep is more precise than the timer.
 *
 * Context: Expects &itv_hw.lock to be held, and drops it while it sleeps.
 * Return: 0, or -EINTR if a fatal signal ended the wait.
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

/**
 * itv_wait_until_settled() - sleep until no step is pending
 * @seq: The sequencer.
 * @killable: Whether a fatal signal ends the wait.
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
	while (ktime_before(seq->next_step_at, timeout)) {
		if (itv_wait_until(seq, seq->next_step_at, killable))
			return;

		itv_run_due_steps(seq);
	}
}
