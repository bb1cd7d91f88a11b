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
 * @vcc: The T-con's regulator.
 * @gate: The backlight gate.
 *
 * Context: Probe, before &itv_hw.lock is needed. Does not sleep.
 */
void itv_tcon_init(struct itv_tcon *tcon, struct itv_hw *hw, const struct itv_config *config,
		   const struct itv_mode *mode, const struct itv_supply *vcc,
		   struct itv_gate *gate)
{
	*tcon = (struct itv_tcon){
		.hw = hw,
		.config = config,
		.mode = mode,
		.vcc = vcc,
		.gate = gate,
	};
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
	if (tcon->demo_sent != ITV_DEMO_OFF)
		tcon->demo_sent = ITV_DEMO_UNKNOWN;
}

/* Returns false if the T-con's supply, VCC, has a regulator whose output is down. */
static bool itv_tcon_has_vcc(const struct itv_tcon *tcon)
{
	return !tcon->config->has_supply || itv_supply_is_up(tcon->vcc);
}

static bool itv_tcon_is_writable(const struct itv_tcon *tcon)
{
	return tcon->i2c_state == ITV_I2C_ACTIVE && tcon->input != ITV_INPUT_NO_VIDEO;
}

/*
 * Wait until ITV_TCON_GAP_MS has passed since the previous write or the start of the video, and
 * make one attempt at a write. Unlike the sequencer's other waits, this wait keeps the lock, so
 * that no modeset can stop the video or turn VCC off before the write. The regulator core can still
 * force VCC off meanwhile, so check VCC after the wait.
 */
static int itv_tcon_write_once(struct itv_tcon *tcon, const u8 *bytes, int len)
{
	struct itv_hw *hw = tcon->hw;
	bool killable = false;
	int ret;

	lockdep_assert_held(&hw->lock);

	hw->ops->sleep_until(hw, tcon->gap_ends_at, killable);
	if (!itv_tcon_has_vcc(tcon))
		return -ENODEV;

	ret = hw->ops->i2c_write(hw, bytes, len);
	tcon->gap_ends_at = itv_ms_from_now(hw, ITV_TCON_GAP_MS);

	return ret;
}

/* Send one message, with up to ITV_ATTEMPTS attempts. */
static int itv_tcon_write(struct itv_tcon *tcon, const u8 *bytes, int len)
{
	int ret = itv_retry(itv_tcon_write_once(tcon, bytes, len));

	/* itv_supply_was_forced_off() logs a loss of VCC, so do not blame the T-con for that. */
	if (ret && itv_tcon_has_vcc(tcon))
		itv_log(tcon->hw, KERN_ERR, "the T-con refused %*ph: %pe\n",
			len, bytes, ERR_PTR(ret));

	return ret;
}

/* Send a list of messages, each preceded by its length in one byte. Stop at the first error. */
static int itv_tcon_write_list(struct itv_tcon *tcon, const struct itv_i2c_writes *writes)
{
	int offset = 0, len, ret;

	while (offset < writes->len) {
		len = writes->bytes[offset];
		ret = itv_tcon_write(tcon, &writes->bytes[offset + 1], len);
		if (ret)
			return ret;

		offset += 1 + len;
	}

	return 0;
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

/**
 * itv_tcon_select_input() - send the board's input-select commands for the current resolution
 * @tcon: The T-con.
 *
 * The commands are sent with the backlight off. The backlight then stays off for
 * &itv_delays.black_ms, the same time as after a switch between 2D and 3D. Once the commands have
 * succeeded, they are not sent again until the video restarts. After a failure, the next call tries
 * again.
 *
 * Nothing is sent if the board has no commands, the mode is not known to be valid, the T-con cannot
 * be written to now, or the backlight fails to turn off.
 *
 * Context: Expects &itv_hw.lock to be held, and keeps it while it sleeps before each write.
 */
void itv_tcon_select_input(struct itv_tcon *tcon)
{
	const struct itv_timing *timing = tcon->mode->timing;
	const struct itv_config *config = tcon->config;
	const struct itv_i2c_writes *writes;

	/*
	 * Probe has checked that the device tree has either both lists of commands or neither, so
	 * testing one list is enough. Only a valid mode has a timing table.
	 */
	if (!config->fhd_select.len || !timing)
		return;

	if (!itv_tcon_is_writable(tcon) || tcon->input == ITV_INPUT_SELECTED)
		return;

	if (itv_gate_turn_off(tcon->gate))
		return;

	/* A failure is only logged. The picture may be right anyway, so the backlight comes on. */
	writes = itv_timing_is_qfhd(timing) ? &config->qfhd_select : &config->fhd_select;
	if (!itv_tcon_write_list(tcon, writes))
		tcon->input = ITV_INPUT_SELECTED;

	itv_gate_keep_off(tcon->gate, config->delays.black_ms);
}

/**
 * itv_tcon_set_demo() - turn the local dimming demo on or off
 * @tcon: The T-con.
 * @on: The new setting.
 *
 * If the T-con cannot be written to now, the setting is only stored, and a later
 * itv_tcon_restore_demo() sends the command.
 *
 * Context: Expects &itv_hw.lock to be held, and keeps it while it sleeps before the write.
 * Return: 0, or the error from the write. The old setting stays in that case.
 */
int itv_tcon_set_demo(struct itv_tcon *tcon, bool on)
{
	const struct itv_tcon_model *model = &tcon->config->model->tcon;
	enum itv_demo_state demo = on ? ITV_DEMO_ON : ITV_DEMO_OFF;
	u8 bytes[ITV_DEMO_PREFIX_MAX + 1];
	int ret;

	/*
	 * Do not repeat a value that the T-con has already. If that needless write failed,
	 * itv_tcon_restore_demo() would turn a working demo off.
	 */
	if (itv_tcon_is_writable(tcon) && tcon->demo_sent != demo) {
		memcpy(bytes, model->demo_prefix, sizeof(model->demo_prefix));
		bytes[model->demo_prefix_len] = on;
		ret = itv_tcon_write(tcon, bytes, model->demo_prefix_len + 1);
		if (ret)
			return ret;

		tcon->demo_sent = demo;
	}

	WRITE_ONCE(tcon->demo, on);

	return 0;
}

/* Turn the demo's setting off although the user did not ask for that, and tell userspace. */
static void itv_tcon_clear_demo_setting(struct itv_tcon *tcon)
{
	if (tcon->demo) {
		WRITE_ONCE(tcon->demo, false);
		tcon->hw->ops->notify(tcon->hw, "local_dimming");
	}
}

/**
 * itv_tcon_restore_demo() - apply a demo setting, and fall back to off if the write fails
 * @tcon: The T-con.
 * @on: The setting.
 *
 * This is itv_tcon_set_demo() for callers that cannot pass an error on. If the write fails and the
 * T-con might still be showing the demo, the state becomes %ITV_DEMO_STUCK, so that the sequencer
 * keeps trying to turn the demo off.
 *
 * Context: Expects &itv_hw.lock to be held, and keeps it while it sleeps before the write.
 */
void itv_tcon_restore_demo(struct itv_tcon *tcon, bool on)
{
	/* Store the setting first, because itv_tcon_set_demo() does not store it on failure. */
	WRITE_ONCE(tcon->demo, on);
	if (!itv_tcon_set_demo(tcon, on))
		return;

	itv_tcon_clear_demo_setting(tcon);
	if (tcon->demo_sent != ITV_DEMO_OFF)
		tcon->demo_sent = ITV_DEMO_STUCK;
}

/**
 * itv_tcon_demo_is_stuck() - tell whether the sequencer should try again to turn the demo off
 * @tcon: The T-con.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if a failed write might have left the demo on although its setting is off, and the
 * T-con can be written to now.
 */
bool itv_tcon_demo_is_stuck(const struct itv_tcon *tcon)
{
	return tcon->demo_sent == ITV_DEMO_STUCK && itv_tcon_is_writable(tcon);
}

/**
 * itv_tcon_set_i2c_state() - act on a new state of the T-con's I2C client
 * @tcon: The T-con.
 * @i2c_state: The new state.
 *
 * Before the client unbinds, the demo's setting becomes off, and the command to end the demo is
 * sent if the T-con can be written to. A failure of that write is only logged. When the client
 * binds or resumes, the video may be running already, so the writes that had to wait are made now.
 *
 * Context: Expects &itv_hw.lock to be held, and keeps it while it sleeps before each write.
 */
void itv_tcon_set_i2c_state(struct itv_tcon *tcon, enum itv_i2c_state i2c_state)
{
	bool had_demo = itv_tcon_has_demo(tcon);

	if (i2c_state == ITV_I2C_UNBOUND) {
		itv_tcon_clear_demo_setting(tcon);
		itv_tcon_set_demo(tcon, false);
	}

	WRITE_ONCE(tcon->i2c_state, i2c_state);
	if (itv_tcon_has_demo(tcon) != had_demo)
		tcon->hw->ops->notify(tcon->hw, "local_dimming_available");

	/* These send nothing unless the client is active and the video is running. */
	itv_tcon_select_input(tcon);
	itv_tcon_restore_demo(tcon, tcon->demo);
}
