// SPDX-License-Identifier: GPL-2.0
/*
 * Sends I2C commands to the panel's timing controller (T-con), the circuit that receives the video.
 * This is a part of the sequencer, the code that decides when each of the panel's signals changes
 * (sequencer.h). There are two kinds of command:
 *
 * - The demo. The models V546HK3 and V650HP1 can demonstrate local dimming on the right half of the
 *   screen. Appendix A of their datasheets gives the command. Local dimming itself is switched by a
 *   pin (controls.c), not by a command.
 * - Input selection. V500DK1 and V580DK1 accept 1080p (FHD) and 2160p (QFHD) video. We assume that
 *   the T-con must be told which resolution is coming. The datasheets give no commands, so the
 *   board's device tree supplies these "input-select commands" in innolux,fhd-select and
 *   innolux,qfhd-select.
 *
 * The T-con is written to only while the video is running and the T-con's I2C client is bound and
 * not suspended. A write that cannot be made at once is made when both conditions hold. The
 * backlight gate (backlight-gate.c) owns the backlight, and turns the backlight off for us while
 * the input-select commands are sent.
 *
 * Nothing here waits. itv_tcon_update() starts one write when it is due, the write runs without the
 * sequencer's lock, and itv_tcon_write_done() takes its result. A command gets %ITV_ATTEMPTS
 * attempts. If they all fail, state-machine.c has it tried again at growing intervals.
 *
 * In &struct itv_tcon, "input" says whether there is video, and whether the input-select commands
 * have been sent for it. "demo" is the user's setting, and "demo_sent" is what we know about the
 * demo inside the T-con: off, on, unknown (the video has stopped since the demo was on), or stuck
 * (a write has failed, and the sequencer keeps trying to turn the demo off).
 */

#include <linux/err.h>
#include <linux/string.h>

#include "tcon.h"

/*
 * The gap that we leave between two writes, and between the start of the video and the first write.
 * The datasheets do not ask for a gap. We assume that the T-con needs the time to act on a command,
 * and to lock to new video.
 */
#define ITV_TCON_GAP_MS	50

/**
 * itv_tcon_init() - initialise the T-con's state, with no I2C client and no video
 * @tcon: The state to initialise.
 * @hw: The panel's hardware.
 * @config: The panel's configuration.
 * @mode: The current video mode.
 * @gate: The backlight gate.
 *
 * Context: Probe, before &itv_hw.lock is needed. Does not sleep.
 */
void itv_tcon_init(struct itv_tcon *tcon, struct itv_hw *hw, const struct itv_config *config,
		   const struct itv_mode *mode, struct itv_gate *gate)
{
	*tcon = (struct itv_tcon){
		.hw = hw,
		.config = config,
		.mode = mode,
		.gate = gate,
	};
}

/* Start the current command, or list of commands, from its beginning the next time. */
static void itv_tcon_rewind(struct itv_tcon *tcon)
{
	tcon->select_offset = 0;
	tcon->attempts = 0;
	tcon->waits_for_retry = false;
}

/**
 * itv_tcon_video_started() - allow writes, because the video has started
 * @tcon: The T-con.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_tcon_video_started(struct itv_tcon *tcon)
{
	tcon->input = ITV_INPUT_UNSELECTED;
	tcon->gap_ends_at = itv_ms_from_now(tcon->hw, ITV_TCON_GAP_MS);
}

/**
 * itv_tcon_video_stopping() - forbid writes, because the video is about to stop or has stopped
 * @tcon: The T-con.
 *
 * The T-con may or may not lose power before the video starts again. So if the demo may have been
 * on, the user's setting will be sent again, whether it is on or off by then.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_tcon_video_stopping(struct itv_tcon *tcon)
{
	tcon->input = ITV_INPUT_NO_VIDEO;
	if (tcon->demo_sent != ITV_DEMO_OFF || tcon->write == ITV_WRITE_DEMO)
		tcon->demo_sent = ITV_DEMO_UNKNOWN;
	if (itv_tcon_is_writing(tcon))
		tcon->write = ITV_WRITE_OBSOLETE;
	itv_tcon_rewind(tcon);
	tcon->hw->ops->wake_sleepers(tcon->hw);
}

/**
 * itv_tcon_log_qfhd_hint() - log once that a 2160p mode may need commands that we cannot send
 * @tcon: The T-con.
 *
 * Call this after each new mode. The hint is logged only if the mode is 2160p, and the device tree
 * lacks either the input-select commands or the T-con's I2C node.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_tcon_log_qfhd_hint(struct itv_tcon *tcon)
{
	const struct itv_timing *timing = tcon->mode->timing;
	const struct itv_config *config = tcon->config;

	if (tcon->qfhd_hint_logged)
		return;

	if (!timing || !itv_timing_is_qfhd(timing) || !config->model->tcon.input_select)
		return;

	if (config->qfhd_select.len && config->has_tcon)
		return;

	itv_log(tcon->hw, KERN_INFO,
		"the T-con may need an I2C command for 2160p: see innolux,qfhd-select\n");
	tcon->qfhd_hint_logged = true;
}

/*
 * Returns true if the running video needs input-select commands that the T-con has not accepted.
 * Probe has checked that the device tree has either both lists of commands or neither, so testing
 * one list is enough. Only a valid mode has a timing table.
 */
static bool itv_tcon_needs_select(const struct itv_tcon *tcon)
{
	if (!tcon->config->has_tcon || !tcon->config->fhd_select.len || !tcon->mode->timing)
		return false;

	return tcon->input == ITV_INPUT_UNSELECTED || tcon->input == ITV_INPUT_REFUSED;
}

static const struct itv_i2c_writes *itv_tcon_select_list(const struct itv_tcon *tcon)
{
	if (itv_timing_is_qfhd(tcon->mode->timing))
		return &tcon->config->qfhd_select;

	return &tcon->config->fhd_select;
}

/**
 * itv_tcon_is_selecting() - tell whether the input-select commands are being sent
 * @tcon: The T-con.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True from when they can be sent until they have succeeded or failed.
 */
bool itv_tcon_is_selecting(const struct itv_tcon *tcon)
{
	return itv_tcon_needs_select(tcon) && tcon->i2c_state == ITV_I2C_ACTIVE &&
	       !tcon->waits_for_retry;
}

/**
 * itv_tcon_blocks_picture() - tell whether the backlight has to wait for the input to be selected
 * @tcon: The T-con.
 *
 * The backlight also waits for a suspended I2C client, because the video can restart before the bus
 * has resumed. It does not wait for commands that have failed, or for a client that is not bound.
 * The picture may be right without the commands, and would otherwise stay dark for good.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the backlight must stay off.
 */
bool itv_tcon_blocks_picture(const struct itv_tcon *tcon)
{
	if (itv_tcon_is_selecting(tcon) || tcon->write == ITV_WRITE_SELECT)
		return true;

	return itv_tcon_needs_select(tcon) && tcon->i2c_state == ITV_I2C_SUSPENDED;
}

/**
 * itv_tcon_select_has_failed() - tell whether the T-con may be expecting the wrong resolution
 * @tcon: The T-con.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the input-select commands have failed, or have no I2C client to go to.
 */
bool itv_tcon_select_has_failed(const struct itv_tcon *tcon)
{
	return itv_tcon_needs_select(tcon) &&
	       (tcon->input == ITV_INPUT_REFUSED || tcon->i2c_state == ITV_I2C_UNBOUND);
}

/**
 * itv_tcon_log_if_unbound() - log if the input cannot be selected for lack of an I2C client
 * @tcon: The T-con.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_tcon_log_if_unbound(struct itv_tcon *tcon)
{
	if (itv_tcon_needs_select(tcon) && tcon->i2c_state == ITV_I2C_UNBOUND)
		itv_log(tcon->hw, KERN_ERR,
			"the T-con's input is not selected, because its I2C device is not bound\n");
}

/* In an invalid mode the T-con may not have locked to the video, so it gets no commands. */
static bool itv_tcon_can_take_demo(const struct itv_tcon *tcon)
{
	if (tcon->input == ITV_INPUT_NO_VIDEO || tcon->mode->state == ITV_MODE_INVALID)
		return false;

	return tcon->i2c_state == ITV_I2C_ACTIVE || tcon->i2c_state == ITV_I2C_UNBINDING;
}

static bool itv_tcon_wants_demo(const struct itv_tcon *tcon)
{
	return tcon->request ? tcon->request->on : tcon->demo;
}

/**
 * itv_tcon_demo_is_pending() - tell whether a demo command is being sent, or is about to be
 * @tcon: The T-con.
 *
 * A value that the T-con has already is not sent again.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True until the command has succeeded or failed, or can no longer be sent.
 */
bool itv_tcon_demo_is_pending(const struct itv_tcon *tcon)
{
	enum itv_demo_state wanted = itv_tcon_wants_demo(tcon) ? ITV_DEMO_ON : ITV_DEMO_OFF;

	if (tcon->write == ITV_WRITE_DEMO)
		return true;

	if (!itv_tcon_can_take_demo(tcon) || tcon->demo_sent == wanted)
		return false;

	return tcon->request || !tcon->waits_for_retry;
}

/**
 * itv_tcon_needs_retry() - tell whether a command has failed, and can be tried again
 * @tcon: The T-con.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True until the input has been selected, or a demo that may be stuck has been turned off.
 */
bool itv_tcon_needs_retry(const struct itv_tcon *tcon)
{
	if (tcon->input == ITV_INPUT_REFUSED)
		return tcon->i2c_state == ITV_I2C_ACTIVE;

	return tcon->demo_sent == ITV_DEMO_STUCK && itv_tcon_can_take_demo(tcon);
}

/**
 * itv_tcon_store_demo() - change the demo's setting, without waiting for the T-con
 * @tcon: The T-con.
 * @on: The setting. It stays off if the I2C client has unbound, and falls back to off if the T-con
 *	refuses the command.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_tcon_store_demo(struct itv_tcon *tcon, bool on)
{
	WRITE_ONCE(tcon->demo, on && itv_tcon_has_demo(tcon));
}

/* Turn the demo's setting off although the user did not ask for that, and tell userspace. */
static void itv_tcon_clear_demo_setting(struct itv_tcon *tcon)
{
	if (tcon->demo) {
		itv_tcon_store_demo(tcon, false);
		tcon->hw->ops->notify(tcon->hw, "local_dimming");
	}
}

static void itv_tcon_end_request(struct itv_tcon *tcon, int error)
{
	if (!error)
		itv_tcon_store_demo(tcon, tcon->request->on);

	tcon->request->error = error;
	tcon->request->done = true;
	tcon->request = NULL;
	tcon->hw->ops->wake_sleepers(tcon->hw);
}

static void itv_tcon_select_failed(struct itv_tcon *tcon)
{
	itv_tcon_rewind(tcon);
	tcon->input = ITV_INPUT_REFUSED;
	tcon->waits_for_retry = true;
}

/* Each command in the list is preceded by its length, in one byte. */
static const u8 *itv_tcon_select_command(const struct itv_tcon *tcon, int *len)
{
	const u8 *entry = &itv_tcon_select_list(tcon)->bytes[tcon->select_offset];

	*len = entry[0];

	return &entry[1];
}

static void itv_tcon_start_select(struct itv_tcon *tcon)
{
	const u8 *command;
	int len;

	if (itv_gate_turn_off(tcon->gate)) {
		itv_tcon_select_failed(tcon);
		tcon->hw->ops->wake_sleepers(tcon->hw);
		return;
	}

	command = itv_tcon_select_command(tcon, &len);
	tcon->write = ITV_WRITE_SELECT;
	tcon->hw->ops->start_i2c_write(tcon->hw, command, len);
}

static void itv_tcon_start_demo(struct itv_tcon *tcon)
{
	const struct itv_tcon_model *model = &tcon->config->model->tcon;

	memcpy(tcon->demo_command, model->demo_prefix, sizeof(model->demo_prefix));
	tcon->demo_command[model->demo_prefix_len] = itv_tcon_wants_demo(tcon);
	tcon->write = ITV_WRITE_DEMO;
	tcon->hw->ops->start_i2c_write(tcon->hw, tcon->demo_command, model->demo_prefix_len + 1);
}

/**
 * itv_tcon_update() - start the next I2C write, if one is due
 * @tcon: The T-con.
 * @next: The time for which the caller will set the sequencer's timer. This is lowered to the time
 *	of the next write, if that write comes sooner.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_tcon_update(struct itv_tcon *tcon, ktime_t *next)
{
	/* Either the T-con has the requested value now, or it will get the value later. */
	if (tcon->request && !itv_tcon_demo_is_pending(tcon))
		itv_tcon_end_request(tcon, 0);

	if (itv_tcon_is_writing(tcon))
		return;

	if (itv_tcon_is_selecting(tcon)) {
		if (itv_step_is_due(tcon->hw, tcon->gap_ends_at, next))
			itv_tcon_start_select(tcon);
	} else if (itv_tcon_demo_is_pending(tcon)) {
		if (itv_step_is_due(tcon->hw, tcon->gap_ends_at, next))
			itv_tcon_start_demo(tcon);
	}
}

/* Count a failed write. Returns true, and logs the error, if that was the last attempt. */
static bool itv_tcon_is_out_of_attempts(struct itv_tcon *tcon, const u8 *bytes, int len, int error)
{
	tcon->attempts++;
	if (tcon->attempts < ITV_ATTEMPTS)
		return false;

	tcon->attempts = 0;
	itv_log(tcon->hw, KERN_ERR, "the T-con refused %*ph: %pe\n", len, bytes, ERR_PTR(error));

	return true;
}

static void itv_tcon_select_done(struct itv_tcon *tcon, int result)
{
	int len;
	const u8 *command = itv_tcon_select_command(tcon, &len);

	if (result) {
		if (itv_tcon_is_out_of_attempts(tcon, command, len, result))
			itv_tcon_select_failed(tcon);
		return;
	}

	/* We assume that the T-con needs as long as for a switch between 2D and 3D. */
	itv_gate_keep_off(tcon->gate, tcon->config->delays.black_ms);

	tcon->attempts = 0;
	tcon->select_offset += 1 + len;
	if (tcon->select_offset == itv_tcon_select_list(tcon)->len)
		tcon->input = ITV_INPUT_SELECTED;
}

static void itv_tcon_demo_done(struct itv_tcon *tcon, int result)
{
	int prefix_len = tcon->config->model->tcon.demo_prefix_len;
	bool on = tcon->demo_command[prefix_len];

	if (!result) {
		tcon->demo_sent = on ? ITV_DEMO_ON : ITV_DEMO_OFF;
		itv_tcon_rewind(tcon);
		return;
	}

	if (!itv_tcon_is_out_of_attempts(tcon, tcon->demo_command, prefix_len + 1, result))
		return;

	if (tcon->request && tcon->request->on == on) {
		itv_tcon_end_request(tcon, result);
		return;
	}

	/* No task is there to take the error, so fall back to a demo that is off. */
	itv_tcon_clear_demo_setting(tcon);
	if (tcon->demo_sent != ITV_DEMO_OFF) {
		tcon->demo_sent = ITV_DEMO_STUCK;
		tcon->waits_for_retry = true;
	}
}

/**
 * itv_tcon_write_done() - take the result of the write that was in progress
 * @tcon: The T-con.
 * @result: 0 if the T-con has accepted the write, or a negative error code.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_tcon_write_done(struct itv_tcon *tcon, int result)
{
	enum itv_tcon_write write = tcon->write;

	tcon->write = ITV_WRITE_NONE;
	tcon->gap_ends_at = itv_ms_from_now(tcon->hw, ITV_TCON_GAP_MS);

	if (write == ITV_WRITE_SELECT)
		itv_tcon_select_done(tcon, result);
	else if (write == ITV_WRITE_DEMO)
		itv_tcon_demo_done(tcon, result);
}

/**
 * itv_tcon_set_i2c_state() - record a new state of the T-con's I2C client
 * @tcon: The T-con.
 * @i2c_state: The new state.
 *
 * When the client starts to unbind, the demo's setting becomes off. When the client binds or
 * resumes, the video may be running already, and the next itv_tcon_update() starts the writes that
 * had to wait.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_tcon_set_i2c_state(struct itv_tcon *tcon, enum itv_i2c_state i2c_state)
{
	bool had_demo = itv_tcon_has_demo(tcon);

	WRITE_ONCE(tcon->i2c_state, i2c_state);
	if (itv_tcon_has_demo(tcon) != had_demo)
		tcon->hw->ops->notify(tcon->hw, "local_dimming_available");

	if (i2c_state == ITV_I2C_UNBINDING) {
		itv_tcon_clear_demo_setting(tcon);
		if (tcon->request)
			itv_tcon_end_request(tcon, tcon->request->on ? -EOPNOTSUPP : 0);
	}

	itv_tcon_allow_retry(tcon);
	itv_tcon_log_if_unbound(tcon);
	tcon->hw->ops->wake_sleepers(tcon->hw);
}
