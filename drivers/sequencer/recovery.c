// SPDX-License-Identifier: GPL-2.0
/*
 * Brings the picture back after a fault of a supply, with no help from userspace. This is a part of
 * the sequencer, the code that decides when each of the panel's signals changes (sequencer.h). A
 * fault is a rail that trips, is forced off or does not start; see &enum itv_supply_fault.
 *
 * VCC is the supply of the panel's timing controller (T-con). The datasheets (6.2) allow neither
 * video nor a high pin without VCC, and the video belongs to the display host. So a loss of VCC is
 * handled in two parts:
 *
 * 1. itv_recovery_check_vcc() at once turns off the backlight, the pins and VCC, and ends the waits
 *    of the enable and disable callbacks, so that a commit that is under way finishes soon.
 * 2. itv_seq_recover() runs in a work item that holds the host's modeset locks (host.c). It has the
 *    host stop the video, waits for VCC's minimum off time (T4), and turns VCC on. Only when VCC is
 *    confirmed does it have the host start the video again.
 *
 * The host calls the panel during both of those commits as it does for a program, so the picture
 * returns through the ordinary power sequence, and with the settings that it had. A VCC that fails
 * inside a prepare needs no help from the host, because the video has not started yet:
 * itv_power_up() just tries again.
 *
 * VBL is the supply of a built-in backlight. After a fault of VBL, backlight-builtin.c turns the
 * backlight's signals off, and itv_recovery_check_vbl() lets it start again in its usual order. The
 * video keeps running.
 *
 * A rail that keeps failing probably has a short circuit, which each restart would feed again. So
 * the driver gives up at the fifth fault in a row, until a program asks for the picture again.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/err.h>
#include <linux/export.h>
#include <linux/string.h>

#include "internal.h"

/* A picture that lasts this long ends a run of faults. The time is our choice. */
#define ITV_FORGET_FAULTS_MS	60000

/*
 * For each cause, the word in the sysfs file last_fault, and the text for the log. A cause has no
 * text if the code that found it has logged the details.
 */
static const struct {
	const char *name;
	const char *text;
} itv_supply_faults[ITV_NUM_SUPPLY_FAULTS] = {
	[ITV_SUPPLY_OVER_CURRENT]	= { "over-current", "it reports an over-current" },
	[ITV_SUPPLY_OVER_TEMPERATURE]	= { "over-temperature", "it has overheated" },
	[ITV_SUPPLY_FAILURE]		= { "failure", "it reports a failure" },
	[ITV_SUPPLY_OUT_OF_REGULATION]	= { "out-of-regulation", "it is out of regulation" },
	[ITV_SUPPLY_FORCED_OFF]		= { "forced-off", "it was forced off" },
	[ITV_SUPPLY_NO_START]		= { "no-start" },
	[ITV_SUPPLY_WRONG_VOLTAGE]	= { "wrong-voltage" },
	[ITV_SUPPLY_UNDER_VOLTAGE]	= { "under-voltage", "it reports an under-voltage" },
};

/* Log and count a fault, and tell userspace. */
static void itv_recovery_record(struct itv_sequencer *seq, enum itv_rail rail,
				enum itv_supply_fault fault)
{
	struct itv_recovery *recovery = &seq->recovery;
	const char *text = itv_supply_faults[fault].text;
	struct itv_hw *hw = seq->hw;

	/* This is no new fault, but it means that the previous one cannot be cleared. */
	if (fault == ITV_SUPPLY_NOT_CYCLED) {
		recovery->faults_in_a_row[rail] = ITV_MAX_FAULTS_IN_A_ROW;
		itv_log(hw, KERN_ERR,
			"%s-supply: giving up until the next modeset or unblank: it is shared or always on, and cannot be restarted\n",
			itv_rail_name(rail));
		return;
	}

	if (text)
		itv_log(hw, KERN_ERR, "%s-supply: %s\n", itv_rail_name(rail), text);

	recovery->last_rail = rail;
	recovery->last_fault = fault;
	WRITE_ONCE(recovery->fault_count, recovery->fault_count + 1);
	hw->ops->notify(hw, "fault_count");

	if (itv_deadline_passed(hw, recovery->forget_at))
		memset(recovery->faults_in_a_row, 0, sizeof(recovery->faults_in_a_row));
	recovery->forget_at = ITV_NEVER;

	if (!itv_recovery_gave_up(recovery, rail))
		recovery->faults_in_a_row[rail]++;
	if (itv_recovery_gave_up(recovery, rail))
		itv_log(hw, KERN_ERR,
			"%s-supply: giving up until the next modeset or unblank: %d faults in a row\n",
			itv_rail_name(rail), ITV_MAX_FAULTS_IN_A_ROW);
}

/**
 * itv_recovery_stop_video() - note that the video may be running without VCC, and have it stopped
 * @seq: The sequencer.
 *
 * Only a display host's video can be stopped. The bootloader's runs until a host starts its own.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_recovery_stop_video(struct itv_sequencer *seq)
{
	seq->video_lacks_vcc = true;
	if (itv_host_may_send_video(seq) && seq->state != ITV_STATE_SHUT_DOWN)
		seq->hw->ops->request_recovery(seq->hw);
}

/**
 * itv_recovery_check_vcc() - make the panel safe if VCC has had a fault
 * @seq: The sequencer.
 *
 * Everything goes off at once, without the usual delays, because no pin may be high without VCC.
 * Only after an under-voltage does VCC stay on until the video has stopped.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_recovery_check_vcc(struct itv_sequencer *seq)
{
	enum itv_supply_fault fault = itv_supply_take_fault(&seq->vcc.supply);

	if (fault == ITV_SUPPLY_OK)
		return;

	/* If the host has turned the display off already, as during T3, no picture is lost. */
	if (seq->request != ITV_REQUEST_NONE || itv_pins_follow_settings(seq)) {
		seq->recovery.picture_is_lost = true;
		itv_set_state_if_awake(seq, ITV_STATE_NO_POWER);
	}

	seq->hw->must_hurry = true;
	itv_gate_turn_off(&seq->gate);
	seq->hw->must_hurry = false;
	itv_controls_power_down(&seq->controls);

	/* A rail that may still be feeding the panel must outlast the video, and any stuck pin. */
	if (fault != ITV_SUPPLY_UNDER_VOLTAGE && fault != ITV_SUPPLY_NOT_CYCLED)
		itv_vcc_cut(&seq->vcc);
	else if (!seq->video_may_run)
		itv_vcc_off(&seq->vcc);

	/* A regulator may report one fault many times before the video has stopped. */
	if (!seq->video_lacks_vcc)
		itv_recovery_record(seq, ITV_RAIL_VCC, fault);

	if (seq->video_may_run)
		itv_recovery_stop_video(seq);
	seq->hw->ops->wake_sleepers(seq->hw);
}

/**
 * itv_recovery_retry_backlight() - let a backlight that has failed start again, unless VBL may not
 * @seq: The sequencer.
 *
 * A service may write the brightness every second, and must not restart a VBL that we gave up on.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_recovery_retry_backlight(struct itv_sequencer *seq)
{
	if (!itv_recovery_gave_up(&seq->recovery, ITV_RAIL_VBL))
		itv_gate_clear_error(&seq->gate);
}

/**
 * itv_recovery_check_vbl() - let a built-in backlight start again if VBL has had a fault
 * @seq: The sequencer.
 *
 * Call this after itv_gate_update(), which has turned the backlight off in that case.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: True if the caller must call itv_gate_update() again, to schedule what follows.
 */
bool itv_recovery_check_vbl(struct itv_sequencer *seq)
{
	enum itv_supply_fault fault;

	/* A fault that has come in since the gate's update is left to the next one. */
	if (!seq->config->has_builtin_bl || !seq->builtin_bl.vbl.faults)
		return false;

	fault = itv_supply_take_fault(&seq->builtin_bl.vbl);
	itv_recovery_record(seq, ITV_RAIL_VBL, fault);
	if (itv_has_video(seq))
		seq->recovery.picture_is_lost = true;
	itv_recovery_retry_backlight(seq);

	return true;
}

/**
 * itv_recovery_reset() - give both rails a fresh start, because a program asks for a picture
 * @seq: The sequencer.
 *
 * The driver cannot see whether a shared rail has been restarted by other means, so it now trusts
 * that it has.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_recovery_reset(struct itv_sequencer *seq)
{
	memset(seq->recovery.faults_in_a_row, 0, sizeof(seq->recovery.faults_in_a_row));
	seq->recovery.forget_at = ITV_NEVER;
	seq->vcc.supply.must_cycle = false;
	if (seq->config->has_builtin_bl)
		seq->builtin_bl.vbl.must_cycle = false;
}

/**
 * itv_recovery_follow_picture() - end the recovery when the picture is back
 * @seq: The sequencer.
 * @panel_state: The value that the sysfs file panel_state now has.
 *
 * The end of a run of faults needs no timer, because it matters only at the next fault.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_recovery_follow_picture(struct itv_sequencer *seq, enum itv_panel_state panel_state)
{
	struct itv_recovery *recovery = &seq->recovery;
	bool is_back = itv_gate_is_lit(&seq->gate) || panel_state == ITV_PANEL_ON ||
		       panel_state == ITV_PANEL_BAD_MODE;

	if (!recovery->picture_is_lost || !itv_has_video(seq) || !is_back)
		return;

	recovery->picture_is_lost = false;
	recovery->forget_at = itv_ms_from_now(seq->hw, ITV_FORGET_FAULTS_MS);
	if (itv_gate_is_lit(&seq->gate))
		itv_log(seq->hw, KERN_INFO, "the picture is back\n");
}

/* The host calls the panel during its commit, so the lock must be dropped meanwhile. */
static int itv_recovery_commit(struct itv_sequencer *seq,
			       int (*set_video)(struct itv_sequencer *seq, bool on), bool on)
{
	int ret;

	mutex_unlock(&seq->hw->lock);
	ret = set_video(seq, on);
	mutex_lock(&seq->hw->lock);

	if (ret && ret != -EALREADY)
		itv_log(seq->hw, KERN_ERR, "cannot %s the host's video: %pe\n",
			on ? "restart" : "stop", ERR_PTR(ret));

	return ret;
}

/* The video has stopped. Returns whether VCC and the video are both running again. */
static bool itv_recovery_restart(struct itv_sequencer *seq,
				 int (*set_video)(struct itv_sequencer *seq, bool on))
{
	const bool may_abort = true;

	if (itv_recovery_gave_up(&seq->recovery, ITV_RAIL_VCC) || itv_power_up(seq, may_abort))
		return false;

	return itv_recovery_commit(seq, set_video, true) == 0;
}

/**
 * itv_seq_recover() - stop a video that has lost VCC, and restart both
 * @seq: The sequencer.
 * @set_video: Has the display host stop or start the video, and returns when it has. To a request
 *	to stop, it returns -EALREADY if a program has turned the video off already.
 *
 * This does nothing unless the host's video is running without VCC. If VCC does not come back, or
 * the recovery is aborted, the video is left off.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits and around @set_video.
 * The caller keeps programs from committing to the panel's CRTC until this returns.
 */
void itv_seq_recover(struct itv_sequencer *seq,
		     int (*set_video)(struct itv_sequencer *seq, bool on))
{
	struct itv_recovery *recovery = &seq->recovery;
	int ret;

	guard(mutex)(&seq->hw->lock);

	recovery->owns_host = true;

	/* VCC can fail again while the video is being restarted. */
	while (seq->video_lacks_vcc && itv_host_may_send_video(seq)) {
		ret = itv_recovery_commit(seq, set_video, false);
		if (ret == -EALREADY)
			recovery->picture_is_lost = false;
		if (ret)
			break;

		/* After a failed prepare, the host may have stopped without telling the panel. */
		itv_power_down(seq);

		if (!itv_recovery_restart(seq, set_video)) {
			itv_power_down(seq);
			break;
		}
	}

	recovery->owns_host = false;
	recovery->aborted = false;
	itv_run_due_steps(seq);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_recover);

/**
 * itv_seq_abort_recovery() - make a call of itv_seq_recover() return soon, with the video off
 * @seq: The sequencer.
 *
 * This does nothing if no recovery is running, and does not stop one that has restarted the video.
 *
 * Context: Process context. Takes and releases &itv_hw.lock.
 */
void itv_seq_abort_recovery(struct itv_sequencer *seq)
{
	guard(mutex)(&seq->hw->lock);

	seq->recovery.aborted = seq->recovery.owns_host;
	seq->hw->ops->wake_sleepers(seq->hw);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_abort_recovery);

/**
 * itv_seq_get_last_fault() - get the latest fault of a supply
 * @seq: The sequencer.
 * @rail: Filled in with the rail that had the fault.
 *
 * Context: Process context. Takes and releases &itv_hw.lock.
 * Return: One word for the cause, or NULL if there has been no fault since probe.
 */
const char *itv_seq_get_last_fault(struct itv_sequencer *seq, enum itv_rail *rail)
{
	guard(mutex)(&seq->hw->lock);

	*rail = seq->recovery.last_rail;

	return itv_supply_faults[seq->recovery.last_fault].name;
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_get_last_fault);
