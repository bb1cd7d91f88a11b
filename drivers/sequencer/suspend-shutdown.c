// SPDX-License-Identifier: GPL-2.0
/*
 * Handles a system suspend, resume, hibernation and shutdown, and the unbinding of the driver.
 * panel.c calls these entry points of the sequencer, the code that decides when each of the panel's
 * signals changes. sequencer.h describes the states.
 *
 * Powering the panel down is the job of the display host, or "host" (the display controller and the
 * LVDS transmitter), which normally suspends or shuts down before us and unprepares the panel as it
 * does. If the host's driver has no callback for that, host-pm.c turns the display off beforehand.
 * Still, the video may be running or about to start when we are called, and video can damage a
 * panel whose logic supply (VCC) is off. So a suspend or a shutdown turns the backlight off, but
 * turns VCC off only to complete an unprepare. An unbind first waits for the host to stop.
 *
 * The delays are those of section 6.2 of the datasheets: T5 from video on to backlight on, T6 from
 * backlight off to video off, T3 from video off to VCC off, and T4 from VCC off to VCC on.
 *
 * This file uses these parts of the sequencer:
 *
 * - A "step" is one change of a signal. itv_run_due_steps() takes the steps that are due, records
 *   the time of the next one in seq->next_step_at, and sets a timer for it.
 * - The "gate" (backlight-gate.c) decides whether the backlight may be on.
 * - The last argument of itv_sleep() and itv_wait_until*() is "killable". No wait here is.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/export.h>

#include "internal.h"

/* An unbind waits this much longer for the host than the panel's own delays can take. */
#define ITV_HOST_TIMEOUT_MS	1000

/*
 * Enter ITV_STATE_ASLEEP or ITV_STATE_SHUT_DOWN, either of which turns the backlight off. Then wait
 * for T6, and take every pending step, such as turning VCC off after T3 or powering a built-in
 * backlight down. The timer cannot take those steps later, because the system is about to stop.
 * Drops the lock while it sleeps.
 */
static void itv_quiesce(struct itv_sequencer *seq, enum itv_state state)
{
	/*
	 * The bootloader's picture (ITV_STATE_SPLASH) normally ends here, and a host starts its own
	 * after the resume. With "nomodeset" on the kernel's command line no host ever does, so we
	 * keep the bootloader's mode through a suspend, and itv_wake() shows the picture again.
	 */
	bool keep_boot_mode = seq->config->nomodeset && state == ITV_STATE_ASLEEP;

	if (seq->state == ITV_STATE_SPLASH && !keep_boot_mode) {
		itv_mode_reset(&seq->mode, ITV_MODE_NONE);
		seq->recovery.picture_is_lost = false;
	}

	itv_set_state(seq, state);
	itv_run_due_steps(seq);
	seq->hw->ops->wake_sleepers(seq->hw);

	/* Retry at once any signal that failed to turn off. The timer no longer retries it. */
	itv_retry_failed_steps(seq);
	itv_wait_until(seq, seq->gate.t6_ends_at, false);

	while (seq->next_step_at != ITV_NEVER)
		itv_sleep(seq, seq->next_step_at, false);

	/* This is the last chance for a signal that failed to turn off. */
	itv_retry_failed_steps(seq);
	itv_run_due_steps(seq);
}

/**
 * itv_seq_suspend() - turn the backlight off for a system suspend or hibernation
 * @seq: The sequencer.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits.
 */
void itv_seq_suspend(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_quiesce(seq, ITV_STATE_ASLEEP);

	/* The backlight is off by now. Get its PWM or its device ready for the suspend. */
	itv_gate_set_suspended(&seq->gate, true);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_suspend);

/*
 * Drive the pins of a powered panel again after a sleep. After hibernation the level of VCC's
 * switch may be unknown, and driving it then needs T4 first. Drops the lock while it sleeps.
 */
static void itv_restore_pins(struct itv_sequencer *seq)
{
	itv_wait_until(seq, itv_vcc_ready_at(&seq->vcc), false);

	/* The host may have called us during the wait. */
	if (seq->state == ITV_STATE_BLANKED && !itv_vcc_on(&seq->vcc))
		itv_controls_power_up(&seq->controls);
	itv_run_due_steps(seq);
}

/*
 * Leave ITV_STATE_ASLEEP, and bring the panel to what the host last asked for. A host that kept
 * its mode through the suspend will not ask again. seq->request says what the host asked for:
 *
 * - ITV_REQUEST_NONE: nothing, so the panel stays off.
 * - ITV_REQUEST_PREPARING: power, and that call will finish the power-up itself.
 * - ITV_REQUEST_POWER: power, so the control pins get their settings.
 * - ITV_REQUEST_PICTURE: power and a picture. The backlight is turned on too.
 *
 * If the host's video has no VCC, the recovery (recovery.c) restarts both once every device has
 * resumed. Drops the lock while it sleeps.
 */
static void itv_wake(struct itv_sequencer *seq)
{
	/*
	 * With nomodeset, ITV_MODE_UNKNOWN means that probe kept the bootloader's picture. Show
	 * that picture again after T5, if the panel still has VCC.
	 */
	if (seq->config->nomodeset && seq->mode.state == ITV_MODE_UNKNOWN) {
		itv_gate_keep_off(&seq->gate, seq->config->delays.t5_ms);
		if (seq->vcc.state == ITV_VCC_ON && !seq->video_lacks_vcc)
			itv_set_state(seq, ITV_STATE_SPLASH);
		else
			itv_set_state(seq, ITV_STATE_NO_POWER);
		itv_wait_until_settled(seq, false);
		return;
	}

	if (!itv_host_may_send_video(seq)) {
		itv_set_state(seq, ITV_STATE_OFF);
	} else if (seq->vcc.state != ITV_VCC_ON || seq->video_lacks_vcc) {
		itv_set_state(seq, ITV_STATE_NO_POWER);
		seq->recovery.picture_is_lost = true;
		itv_recovery_stop_video(seq);
	} else {
		itv_set_state(seq, ITV_STATE_BLANKED);
		itv_restore_pins(seq);
	}

	if (seq->request == ITV_REQUEST_PICTURE)
		itv_start_picture(seq);

	itv_run_due_steps(seq);
}

/**
 * itv_seq_resume() - bring the panel back after a system suspend
 * @seq: The sequencer.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits for T5.
 */
void itv_seq_resume(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	/* A rail may have failed during the sleep. */
	itv_recovery_check_vcc(seq);
	itv_gate_set_suspended(&seq->gate, false);
	itv_wake(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_resume);

/**
 * itv_seq_restore() - bring the panel back after hibernation
 * @seq: The sequencer.
 *
 * The bootloader and the kernel that loaded the image have both controlled the panel since we last
 * did. So this reads the hardware's state again, and then continues like a resume.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits.
 */
void itv_seq_restore(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_recovery_check_vcc(seq);
	itv_readopt_after_restore(seq);
	itv_wake(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_restore);

/**
 * itv_seq_shutdown() - turn the backlight off for good, before a reboot or a power-off
 * @seq: The sequencer.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits.
 */
void itv_seq_shutdown(struct itv_sequencer *seq)
{
	ktime_t restart_at;

	guard(mutex)(&seq->hw->lock);

	itv_quiesce(seq, ITV_STATE_SHUT_DOWN);

	/*
	 * If VCC was on at probe (found_powered), we expect the bootloader to turn VCC on again
	 * right after a reboot, and the bootloader cannot know when VCC fell. So if VCC is off now,
	 * wait here for T4. Also wait for black_ends_at: the backlight must stay off for more than
	 * 650 ms after the last edge of the 2D/3D pin, which switches stereoscopic 3D.
	 */
	if (seq->found_powered && seq->vcc.state == ITV_VCC_OFF) {
		restart_at = max(itv_vcc_ready_at(&seq->vcc), seq->controls.black_ends_at);
		itv_wait_until(seq, restart_at, false);
	}
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_shutdown);

/**
 * itv_seq_begin_removal() - turn the backlight off for good, and end the waits that may be ended
 * @seq: The sequencer.
 *
 * This is the first step of an unbind. An enable or a recovery that is waiting returns at once.
 * The waits of prepare and disable run to their end, because they protect the panel from the video,
 * which the host starts or stops as soon as they return.
 *
 * Context: Process context. Takes and releases &itv_hw.lock.
 */
void itv_seq_begin_removal(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_set_state(seq, ITV_STATE_SHUT_DOWN);
	itv_run_due_steps(seq);
	seq->hw->ops->wake_sleepers(seq->hw);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_begin_removal);

/**
 * itv_seq_wait_for_host() - wait until the host has stopped its video, or until a time-out
 * @seq: The sequencer.
 *
 * Another task may be unbinding the host, or turning its display off, while the panel is unbound.
 * The time-out allows for a whole power-up and power-down.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits.
 */
void itv_seq_wait_for_host(struct itv_sequencer *seq)
{
	const struct itv_delays *delays = &seq->config->delays;
	ktime_t timeout;

	guard(mutex)(&seq->hw->lock);

	timeout = itv_ms_from_now(seq->hw, delays->t3_ms + delays->t4_ms + delays->t2_ms +
				  delays->t6_ms + delays->black_ms + ITV_HOST_TIMEOUT_MS);
	while (seq->request != ITV_REQUEST_NONE && !itv_deadline_passed(seq->hw, timeout))
		itv_sleep(seq, timeout, false);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_wait_for_host);

/**
 * itv_seq_remove() - power the panel down completely, as the last step of an unbind
 * @seq: The sequencer. The host must no longer be able to call it.
 *
 * No control pin of the panel may be high without VCC, so a pin that fails to go low normally keeps
 * VCC on. Here VCC is turned off even then, because no driver will be left to turn VCC off later.
 * But if video may still be running, as the bootloader's is, VCC is left on where that is possible.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits.
 */
void itv_seq_remove(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	itv_quiesce(seq, ITV_STATE_SHUT_DOWN);

	if (!seq->video_may_run || seq->vcc.state != ITV_VCC_ON) {
		itv_vcc_cut(&seq->vcc);
		/* The next probe will rely on the regulator core, which saw only real falls. */
		if (seq->hw->supply_keeps_t4)
			itv_wait_until(seq, seq->vcc.supply.presumed_off_ends_at, false);
		return;
	}

	/* The video may also have only just stopped, and 2D/3D may have only just changed. */
	itv_wait_until(seq, itv_ms_from_now(seq->hw, seq->config->delays.t3_ms), false);
	if (itv_pin_is_high(&seq->pins, ITV_PIN_3D))
		itv_wait_until(seq, seq->controls.black_ends_at, false);
	itv_vcc_release(&seq->vcc);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_remove);
