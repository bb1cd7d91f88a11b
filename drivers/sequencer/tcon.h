/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Sends I2C commands to the panel's timing controller (T-con), the circuit that receives the video.
 * There are two kinds of command, and tcon.c describes when each is sent:
 *
 * - The demo. Two models can show local dimming on one half of the screen only, for comparison. One
 *   command turns that demo on or off. The user asks for it in the sysfs file local_dimming.
 * - Input selection. The two 4K models accept both 1080p (FHD) and 2160p (QFHD) video, and we
 *   assume that the T-con must be told which resolution is coming. The datasheets give no commands
 *   for this, so the board's device tree may supply them. They are the "input-select commands".
 *
 * This is a part of the sequencer, the code that decides when each of the panel's signals changes
 * (sequencer.h). state-machine.c reports when the video starts and stops, power-sequence.c has the
 * commands sent once the video runs, and settings.c passes on the user's demo setting and the state
 * of the T-con's I2C client.
 */
#ifndef ITV_TCON_H
#define ITV_TCON_H

#include "backlight-gate.h"
#include "mode.h"
#include "supply.h"

/**
 * enum itv_i2c_state - the state of the T-con's I2C client
 * @ITV_I2C_UNBOUND: There is no client, or our I2C driver is not bound to the client. Nothing is
 *	sent, and the demo is not available.
 * @ITV_I2C_ACTIVE: Our I2C driver is bound and the client is awake, so commands can be sent.
 * @ITV_I2C_SUSPENDED: The client is bound, but is suspended and its bus may be down. Commands wait
 *	until the client resumes.
 *
 * The client is a device of its own, so it binds, unbinds and suspends independently of the panel.
 */
enum itv_i2c_state {
	ITV_I2C_UNBOUND,
	ITV_I2C_ACTIVE,
	ITV_I2C_SUSPENDED,
};

/**
 * enum itv_input_state - whether the T-con has video, and has been told its resolution
 * @ITV_INPUT_NO_VIDEO: There is no video, so nothing is written to the T-con.
 * @ITV_INPUT_UNSELECTED: The video is running, and no input-select commands have succeeded since
 *	it started. A board without such commands stays in this state.
 * @ITV_INPUT_SELECTED: The input-select commands have been sent for the current video, and are not
 *	sent again until the video restarts.
 */
enum itv_input_state {
	ITV_INPUT_NO_VIDEO,
	ITV_INPUT_UNSELECTED,
	ITV_INPUT_SELECTED,
};

/**
 * enum itv_demo_state - what we know about the demo inside the T-con
 * @ITV_DEMO_OFF: The T-con has never accepted a command to turn the demo on, or has since accepted
 *	the command to turn the demo off.
 * @ITV_DEMO_ON: The T-con has accepted the command to turn the demo on, and the video has not
 *	stopped since.
 * @ITV_DEMO_UNKNOWN: The demo may have been on when the video stopped. We assume that a loss of
 *	power ends the demo, but a shared supply may have stayed up. So the user's setting is sent
 *	again when the video restarts, whether that setting is on or off.
 * @ITV_DEMO_STUCK: A command has failed, so the demo may be on although the setting is off.
 *	itv_retry_turn_off() in state-machine.c keeps trying to turn the demo off while the T-con
 *	can be written to.
 */
enum itv_demo_state {
	ITV_DEMO_OFF,
	ITV_DEMO_ON,
	ITV_DEMO_UNKNOWN,
	ITV_DEMO_STUCK,
};

/**
 * struct itv_tcon - the state of the I2C writes to the T-con
 * @hw: The hardware operations and the lock (hw-ops.h), for the I2C writes and the clock.
 * @config: The panel's configuration, with the board's input-select commands.
 * @mode: The current video mode, whose resolution decides which input-select commands are sent.
 * @vcc: The regulator of the T-con's supply, VCC. It is checked just before each write, because the
 *	supply may have been forced off.
 * @gate: The backlight gate (backlight-gate.h), which owns the backlight. We ask the gate to turn
 *	the backlight off before the input-select commands are sent, and to keep the backlight off
 *	for a time after them, because we assume that they disturb the picture.
 * @i2c_state: Whether the T-con can be reached over I2C, as i2c.c last reported.
 * @input: Whether there is video, and whether the input-select commands have been sent for that
 *	video.
 * @demo_sent: What we know about the demo inside the T-con. This differs from @demo while a command
 *	is waiting to be sent, or after a command has failed.
 * @demo: The user wants the demo on. The setting is kept while the panel is off.
 * @qfhd_hint_logged: The log already has the hint that a 2160p mode may need input-select commands,
 *	which this board cannot send. This keeps the hint from being repeated at every modeset.
 * @gap_ends_at: The earliest time for the next I2C write. We leave %ITV_TCON_GAP_MS (tcon.c) after
 *	each write and after the start of the video, because we assume that the T-con needs the time
 *	to act on a command or to lock to the video.
 */
struct itv_tcon {
	struct itv_hw *hw;
	const struct itv_config *config;
	const struct itv_mode *mode;
	const struct itv_supply *vcc;
	struct itv_gate *gate;
	enum itv_i2c_state i2c_state;
	enum itv_input_state input;
	enum itv_demo_state demo_sent;
	bool demo;
	bool qfhd_hint_logged;
	ktime_t gap_ends_at;
};

void itv_tcon_init(struct itv_tcon *tcon, struct itv_hw *hw, const struct itv_config *config,
		   const struct itv_mode *mode, const struct itv_supply *vcc,
		   struct itv_gate *gate);
void itv_tcon_log_qfhd_hint(struct itv_tcon *tcon);
void itv_tcon_video_started(struct itv_tcon *tcon);
void itv_tcon_video_stopping(struct itv_tcon *tcon);
void itv_tcon_select_input(struct itv_tcon *tcon);
int itv_tcon_set_demo(struct itv_tcon *tcon, bool on);
void itv_tcon_restore_demo(struct itv_tcon *tcon, bool on);
bool itv_tcon_demo_is_stuck(const struct itv_tcon *tcon);
void itv_tcon_set_i2c_state(struct itv_tcon *tcon, enum itv_i2c_state i2c_state);

/**
 * itv_tcon_blocks_picture() - tell whether the backlight has to wait for the I2C client to resume
 * @tcon: The T-con.
 *
 * After a system suspend, the video can restart before the I2C bus has resumed. If the board has
 * input-select commands, the picture might be wrong until the commands can be sent. A board has
 * both lists of commands or neither, so testing the list for 1080p is enough.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the backlight must stay off.
 */
static inline bool itv_tcon_blocks_picture(const struct itv_tcon *tcon)
{
	return tcon->i2c_state == ITV_I2C_SUSPENDED && tcon->config->fhd_select.len;
}

/**
 * itv_tcon_has_demo() - tell whether the local dimming demo is available
 * @tcon: The T-con.
 *
 * Context: Any context. Does not need &itv_hw.lock.
 * Return: True if the model has the demo and the I2C client is bound.
 */
static inline bool itv_tcon_has_demo(const struct itv_tcon *tcon)
{
	return tcon->config->model->tcon.demo_prefix_len &&
	       READ_ONCE(tcon->i2c_state) != ITV_I2C_UNBOUND;
}

#endif
