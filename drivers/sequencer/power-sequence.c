// SPDX-License-Identifier: GPL-2.0
/*
 * The panel's power sequence, spread over the four drm_panel callbacks, which panel.c forwards to
 * this file. The display host, or "host" (the display controller and the LVDS transmitter), calls
 * the callbacks, and starts and stops the video between them. T2 to T6 are the minimum delays of
 * section 6.2 of the datasheets (&struct itv_delays in models/models.h says what we assume):
 *
 *   prepare     wait until VCC has been off for T4, turn VCC on, drive the pins, wait T2
 *               ... the host starts the video ...
 *   enable      wait T5, turn the backlight on
 *   disable     turn the backlight off, wait T6
 *               ... the host stops the video ...
 *   unprepare   after T3, drive the pins low and turn VCC off
 *
 * VCC is the supply of the panel's timing controller (T-con), and the pins are the T-con's control
 * inputs. Each has a "setting", the level that the pin should have (controls.c).
 *
 * Each callback records what the host asked for in seq->request, changes seq->state (sequencer.h
 * describes both), and calls itv_run_due_steps(), which makes the signal changes that are due and
 * sets a timer for the rest. There the backlight gate (backlight-gate.c), which alone decides
 * whether the backlight may be on, acts on the new state. During a system suspend or shutdown the
 * sequencer is not "awake", and the callbacks do not change the state.
 *
 * The last argument of itv_sleep() and the itv_wait_until*() functions is "killable". No wait in
 * this file is killable, because the host would carry on and cut the delay short. A loss of VCC
 * does end the waits of enable and disable, so that the video can stop at once (recovery.c).
 *
 * The T-con's 2D/3D pin switches stereoscopic 3D. For more than 650 ms after each edge of that pin,
 * the backlight must stay off and the pin must not change again. We call that time the black
 * interval.
 *
 * Each callback is safe in any state, because a host carries on after a callback has failed.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/export.h>

#include "internal.h"

/* The video has stopped, or will have within T3. Let VCC go off then. */
static void itv_note_video_stop(struct itv_sequencer *seq)
{
	/* Video can feed an unpowered T-con through its inputs, so T4 starts only now. */
	if (seq->video_lacks_vcc)
		itv_vcc_restart_t4(&seq->vcc, itv_ms_from_now(seq->hw, seq->config->delays.t3_ms));

	seq->video_lacks_vcc = false;
	seq->video_may_run = false;
	itv_vcc_off_after_t3(&seq->vcc);
}

/* Returns true once the panel is going away, or the host that a recovery is working with. */
static bool itv_power_up_is_pointless(const struct itv_sequencer *seq)
{
	return !itv_is_awake(seq) || seq->recovery.aborted;
}

/*
 * Wait until VCC may be turned on. This completes the previous power-down if one of its steps has
 * failed or T3 is still running, and then waits for what is left of T4. It returns at once if VCC
 * is known to be on and no power-down is under way. Drops the lock while it sleeps.
 */
static int itv_wait_for_power_on_allowed(struct itv_sequencer *seq, bool may_abort)
{
	itv_retry_failed_steps(seq);
	itv_run_due_steps(seq);

	for (;;) {
		/* A host stops any earlier video before it prepares the panel. */
		if (seq->video_lacks_vcc) {
			itv_note_video_stop(seq);
			itv_run_due_steps(seq);
		}

		if (may_abort && itv_power_up_is_pointless(seq))
			return -ECANCELED;

		/* The deadline is first the end of T3, if T3 is running, and then the end of T4. */
		if (itv_deadline_passed(seq->hw, itv_vcc_ready_at(&seq->vcc)))
			return 0;

		itv_sleep(seq, itv_vcc_ready_at(&seq->vcc), false);
	}
}

static bool itv_vcc_is_good(const struct itv_sequencer *seq)
{
	return seq->vcc.state == ITV_VCC_ON && !seq->video_lacks_vcc;
}

/* Turn VCC on, drive the control pins to their settings, and wait for T2. */
static int itv_power_up_once(struct itv_sequencer *seq)
{
	int ret = itv_vcc_on(&seq->vcc);

	if (!ret) {
		/* Any video at this point is the picture that we kept from the bootloader. */
		itv_set_state_if_awake(seq, itv_has_video(seq) ? ITV_STATE_RUNNING :
								 ITV_STATE_POWERED);
		itv_controls_power_up(&seq->controls);
	}

	itv_run_due_steps(seq);
	if (ret)
		return ret;

	while (itv_vcc_is_good(seq) && !itv_deadline_passed(seq->hw, seq->vcc.t2_ends_at))
		itv_sleep(seq, seq->vcc.t2_ends_at, false);

	return itv_vcc_is_good(seq) ? 0 : -EIO;
}

/**
 * itv_power_up() - power the panel, so that the video may start
 * @seq: The sequencer.
 * @may_abort: The caller starts no video after an error, so the wait for T4 may be abandoned if the
 *	panel or the host is going away.
 *
 * If VCC fails to start, or trips before T2 has ended, this waits for T4 and tries again, until the
 * recovery gives up (recovery.c). During a system suspend or shutdown there is only one attempt,
 * and the state does not change.
 *
 * Context: Expects &itv_hw.lock to be held, and drops it while it sleeps.
 * Return: 0 if VCC has been on for T2, or a negative error code.
 */
int itv_power_up(struct itv_sequencer *seq, bool may_abort)
{
	int ret;

	do {
		ret = itv_wait_for_power_on_allowed(seq, may_abort);
		if (ret)
			return ret;

		ret = itv_power_up_once(seq);
	} while (ret && !itv_power_up_is_pointless(seq) &&
		 !itv_recovery_gave_up(&seq->recovery, ITV_RAIL_VCC));

	if (!ret && may_abort && itv_power_up_is_pointless(seq))
		return -ECANCELED;

	return ret;
}

/**
 * itv_start_picture() - wait T5 and turn the backlight on, now that the video is running
 * @seq: The sequencer.
 *
 * This does nothing if VCC has failed. The gate keeps the backlight off if there is no correct
 * picture, for example because the mode is invalid or a control pin has failed.
 *
 * Context: Expects &itv_hw.lock to be held, and drops it while it sleeps.
 */
void itv_start_picture(struct itv_sequencer *seq)
{
	if (seq->state == ITV_STATE_NO_POWER)
		return;

	/* T5 starts now, unless the video has been running since the bootloader. */
	if (!itv_has_video(seq))
		itv_gate_keep_off(&seq->gate, seq->config->delays.t5_ms);
	itv_set_state_if_awake(seq, ITV_STATE_RUNNING);

	/* Give a backlight that failed earlier another chance. */
	itv_recovery_retry_backlight(seq);
	itv_tcon_log_if_unbound(&seq->tcon);
	itv_run_due_steps(seq);

	/* A recovery holds modeset locks that others may need, so leave the rest to the timer. */
	if (seq->recovery.owns_host)
		return;

	/* The commands that tell the T-con the resolution may outlast the time-out below. */
	while (itv_tcon_is_selecting(&seq->tcon))
		itv_sleep(seq, ITV_NEVER, false);

	itv_wait_until_settled(seq, false);
}

/*
 * Returns the earliest time at which the host is allowed to stop the video, which is normally T6
 * after the backlight went off.
 *
 * In 3D there is a second condition. The power-down will drive the 2D/3D pin low, and that edge
 * must not fall inside the black interval of the pin's previous edge. We wait for the end of the
 * interval while the video still runs, and not in T3, because we assume that T3 has a maximum of
 * 50 ms.
 *
 * A video that has lost VCC must stop at once. Otherwise an I2C write that is in progress needs the
 * video too, and wakes us when it ends.
 */
static ktime_t itv_video_may_stop_at(const struct itv_sequencer *seq)
{
	if (seq->video_lacks_vcc)
		return 0;

	if (itv_tcon_is_writing(&seq->tcon))
		return ITV_NEVER;

	if (itv_pin_is_high(&seq->pins, ITV_PIN_3D))
		return max(seq->gate.t6_ends_at, seq->controls.black_ends_at);

	return seq->gate.t6_ends_at;
}

/**
 * itv_end_picture() - turn the backlight off, and wait until the video may stop
 * @seq: The sequencer.
 *
 * A built-in backlight is dark when this returns, but may still have its PWM and its supply on. The
 * sequencer's timer turns the PWM and the supply off later.
 *
 * Context: Expects &itv_hw.lock to be held, and drops it while it sleeps.
 */
void itv_end_picture(struct itv_sequencer *seq)
{
	/* SPLASH, POWERED and RUNNING become BLANKED. OFF and NO_POWER stay as they are. */
	if (itv_pins_follow_settings(seq))
		itv_set_state_if_awake(seq, ITV_STATE_BLANKED);
	itv_run_due_steps(seq);

	while (!itv_deadline_passed(seq->hw, itv_video_may_stop_at(seq)))
		itv_sleep(seq, itv_video_may_stop_at(seq), false);
}

/**
 * itv_power_down() - let VCC go off after T3, because the video has stopped
 * @seq: The sequencer.
 *
 * Context: Expects &itv_hw.lock to be held. If the panel was not disabled first, drops the lock
 * while it waits for T6.
 */
void itv_power_down(struct itv_sequencer *seq)
{
	itv_end_picture(seq);
	itv_gate_retry_turn_off(&seq->gate);

	seq->request = ITV_REQUEST_NONE;
	itv_set_state_if_awake(seq, ITV_STATE_OFF);
	itv_mode_reset(&seq->mode, ITV_MODE_NONE);
	itv_note_video_stop(seq);
	itv_run_due_steps(seq);

	/* An unbind may be waiting for this. */
	seq->hw->ops->wake_sleepers(seq->hw);
}

/*
 * Validate the new mode, and store the pin settings that depend on it: SELLVDS for the LVDS data
 * format, ODSEL for the frame rate, and 2D/3D if the mode does not allow 3D.
 */
static void itv_apply_mode(struct itv_sequencer *seq, const struct videomode *vm)
{
	struct itv_controls *controls = &seq->controls;
	struct itv_mode *mode = &seq->mode;

	itv_mode_commit(mode, vm);
	itv_tcon_log_qfhd_hint(&seq->tcon);
	itv_controls_clear_errors(controls);
	itv_control_store(controls, ITV_PIN_SELLVDS, seq->config->format->sellvds);
	itv_control_store(controls, ITV_PIN_ODSEL, mode->timing && mode->timing->odsel);

	if (!itv_control_get(controls, ITV_PIN_3D))
		return;

	/*
	 * An invalid mode has just been logged, so skip the 3D check, which would log the mode
	 * again.
	 */
	if (mode->state == ITV_MODE_INVALID || !itv_mode_allows_3d(mode, "falling back to 2D")) {
		itv_control_store(controls, ITV_PIN_3D, false);
		seq->hw->ops->notify(seq->hw, "stereo_mode");
	}
}

/*
 * A picture that is showing cannot continue into an invalid mode, or into a mode for which SELLVDS
 * or ODSEL (ITV_FORMAT_PINS) has to change.
 */
static bool itv_new_mode_ends_picture(const struct itv_sequencer *seq)
{
	return seq->mode.state == ITV_MODE_INVALID ||
	       (itv_controls_mismatched(&seq->controls) & ITV_FORMAT_PINS);
}

/**
 * itv_seq_prepare() - power the panel, so that the host can start the video
 * @seq: The sequencer.
 * @vm: The mode that the host is about to send, or NULL if it could not be read.
 *
 * The host starts the video even if this returns an error, and LVDS signals can damage an unpowered
 * panel. So the panel gets VCC even if the mode is invalid, a control pin fails, or the system is
 * already suspending or shutting down. In those cases only the backlight stays off. For the same
 * reason, a VCC that does not start is tried again before this returns, and nothing cuts the wait
 * for T4 short. If VCC keeps failing, the recovery stops the video once the host has started it.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits: for T6 if a boot
 * picture has to end, for what is left of T3 and T4, and for T2.
 * Return: 0, or a negative error code if VCC failed to turn on.
 */
int itv_seq_prepare(struct itv_sequencer *seq, const struct videomode *vm)
{
	const bool may_abort = false;
	bool was_enabled;
	int ret;

	guard(mutex)(&seq->hw->lock);

	/* Notice a fault that came before this call, so that the reset below covers it. */
	itv_recovery_check_vcc(seq);
	if (!seq->recovery.owns_host)
		itv_recovery_reset(seq);

	was_enabled = seq->request == ITV_REQUEST_PICTURE;
	seq->request = ITV_REQUEST_PREPARING;
	itv_apply_mode(seq, vm);

	/* Any video at this point is the picture that we kept from the bootloader. */
	if (itv_has_video(seq) && itv_new_mode_ends_picture(seq))
		itv_end_picture(seq);

	ret = itv_power_up(seq, may_abort);
	seq->video_may_run = true;
	if (ret) {
		seq->request = ITV_REQUEST_PREPARE_FAILED;
		itv_mode_reset(&seq->mode, ITV_MODE_NONE);
		itv_recovery_stop_video(seq);
		return ret;
	}

	/* Older kernels let a host repeat a prepare, which must not undo its enable. */
	seq->request = was_enabled ? ITV_REQUEST_PICTURE : ITV_REQUEST_POWER;

	return 0;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_prepare);

/**
 * itv_seq_enable() - turn the backlight on, now that the host has started the video
 * @seq: The sequencer.
 *
 * This does nothing unless the panel is prepared. During a system suspend or shutdown this function
 * only records the request. A failure is reported through the log and the sysfs file panel_state.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits for T5.
 */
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

/**
 * itv_seq_disable() - turn the backlight off, so that the host can stop the video
 * @seq: The sequencer.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits for T6, and in 3D for
 * the end of a black interval.
 */
void itv_seq_disable(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	/* A fault no longer matters to a program that turns the display off. */
	itv_recovery_check_vcc(seq);
	if (!seq->recovery.owns_host)
		seq->recovery.picture_is_lost = false;

	if (seq->request == ITV_REQUEST_PICTURE) {
		seq->request = ITV_REQUEST_POWER;
	} else if (seq->request == ITV_REQUEST_PREPARE_FAILED) {
		/*
		 * After a failed prepare, the DRM core of newer kernels does not call our
		 * unprepare, so end the request here.
		 */
		seq->request = ITV_REQUEST_NONE;
		itv_set_state_if_awake(seq, ITV_STATE_OFF);
		seq->hw->ops->wake_sleepers(seq->hw);
	}

	itv_end_picture(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_disable);

/**
 * itv_seq_unprepare() - power the panel down, now that the host has stopped the video
 * @seq: The sequencer.
 *
 * T3 is 0 by default, and VCC then goes off during this call. Some hosts stop their video only
 * after this call has returned, and a board with such a host sets a T3 that covers the gap. So this
 * does not wait for T3, and the sequencer's timer turns VCC off when T3 ends.
 *
 * Context: Process context. Takes &itv_hw.lock. If the panel was not disabled first, drops the
 * lock while it waits for T6.
 */
void itv_seq_unprepare(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	/* VCC may have failed since the disable. */
	itv_recovery_check_vcc(seq);
	if (!seq->recovery.owns_host)
		seq->recovery.picture_is_lost = false;

	itv_power_down(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_unprepare);

/**
 * itv_seq_host_is_active() - tell whether the host is sending video, or is about to
 * @seq: The sequencer.
 *
 * Context: Process context. Takes and releases &itv_hw.lock.
 * Return: True from the start of a prepare until the host has stopped its video, and during a
 * recovery, which may be about to restart the video.
 */
bool itv_seq_host_is_active(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	return seq->request != ITV_REQUEST_NONE || seq->recovery.owns_host;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_host_is_active);
