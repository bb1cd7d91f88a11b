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
 * (sequencer.h). state-machine.c reports when the video starts and stops, and has each write
 * started when it is due. settings.c passes on the user's demo setting and the state of the T-con's
 * I2C client.
 */
#ifndef ITV_TCON_H
#define ITV_TCON_H

#include "backlight-gate.h"
#include "mode.h"

/**
 * enum itv_i2c_state - the state of the T-con's I2C client
 * @ITV_I2C_UNBOUND: There is no client, or our I2C driver is not bound to the client. Nothing is
 *	sent, and the demo is not available.
 * @ITV_I2C_ACTIVE: Our I2C driver is bound and the client is awake, so commands can be sent.
 * @ITV_I2C_SUSPENDED: The client is bound, but is suspended and its bus may be down. Commands wait
 *	until the client resumes.
 * @ITV_I2C_UNBINDING: The client is about to unbind. Only the command to end the demo is sent.
 *
 * The client is a device of its own, so it binds, unbinds and suspends independently of the panel.
 */
enum itv_i2c_state {
	ITV_I2C_UNBOUND,
	ITV_I2C_ACTIVE,
	ITV_I2C_SUSPENDED,
	ITV_I2C_UNBINDING,
};

/**
 * enum itv_input_state - whether the T-con has video, and has been told its resolution
 * @ITV_INPUT_NO_VIDEO: There is no video, so nothing is written to the T-con.
 * @ITV_INPUT_UNSELECTED: The video is running, and no input-select commands have succeeded since
 *	it started. A board without such commands stays in this state.
 * @ITV_INPUT_REFUSED: The commands have failed, and are tried again at growing intervals.
 * @ITV_INPUT_SELECTED: The input-select commands have been sent for the current video, and are not
 *	sent again until the video restarts.
 */
enum itv_input_state {
	ITV_INPUT_NO_VIDEO,
	ITV_INPUT_UNSELECTED,
	ITV_INPUT_REFUSED,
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
 *	The command to turn the demo off is tried again at growing intervals.
 */
enum itv_demo_state {
	ITV_DEMO_OFF,
	ITV_DEMO_ON,
	ITV_DEMO_UNKNOWN,
	ITV_DEMO_STUCK,
};

/**
 * enum itv_tcon_write - the I2C write that is in progress
 * @ITV_WRITE_NONE: There is none.
 * @ITV_WRITE_SELECT: One of the input-select commands.
 * @ITV_WRITE_DEMO: The command in &itv_tcon.demo_command.
 * @ITV_WRITE_OBSOLETE: The video has stopped since the write began, so its result is ignored.
 */
enum itv_tcon_write {
	ITV_WRITE_NONE,
	ITV_WRITE_SELECT,
	ITV_WRITE_DEMO,
	ITV_WRITE_OBSOLETE,
};

/**
 * struct itv_demo_request - a user's request to turn the demo on or off
 * @on: The setting that the user asks for.
 * @done: The request has been dealt with, and &struct itv_tcon no longer points at it.
 * @error: 0 if the setting has been stored, or the error of the I2C write.
 */
struct itv_demo_request {
	bool on;
	bool done;
	int error;
};

/**
 * struct itv_tcon - the state of the I2C writes to the T-con
 * @hw: The hardware operations and the lock (hw-ops.h), for the I2C writes and the clock.
 * @config: The panel's configuration, with the board's input-select commands.
 * @mode: The current video mode, whose resolution decides which input-select commands are sent.
 * @gate: The backlight gate (backlight-gate.h), which owns the backlight. We ask the gate to turn
 *	the backlight off before the input-select commands are sent, and to keep the backlight off
 *	for a time after them, because we assume that they disturb the picture.
 * @i2c_state: Whether the T-con can be reached over I2C, as i2c.c last reported.
 * @input: Whether there is video, and whether the input-select commands have been sent for that
 *	video.
 * @demo_sent: What we know about the demo inside the T-con. This differs from @demo while a command
 *	is waiting to be sent, or after a command has failed.
 * @demo: The user wants the demo on. The setting is kept while the panel is off.
 * @request: A new setting that becomes @demo only if the T-con accepts it, or NULL. The task that
 *	waits for the request owns the memory.
 * @demo_command: The bytes of the latest demo command, which must outlast its write.
 * @select_offset: Where the next input-select command starts in its list.
 * @write: The write that is in progress.
 * @attempts: How often in a row the current command has failed.
 * @waits_for_retry: A command has used up its attempts, and is not sent again until
 *	itv_tcon_allow_retry() is called.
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
	struct itv_gate *gate;
	enum itv_i2c_state i2c_state;
	enum itv_input_state input;
	enum itv_demo_state demo_sent;
	bool demo;
	struct itv_demo_request *request;
	u8 demo_command[ITV_DEMO_PREFIX_MAX + 1];
	int select_offset;
	enum itv_tcon_write write;
	unsigned int attempts;
	bool waits_for_retry;
	bool qfhd_hint_logged;
	ktime_t gap_ends_at;
};

void itv_tcon_init(struct itv_tcon *tcon, struct itv_hw *hw, const struct itv_config *config,
		   const struct itv_mode *mode, struct itv_gate *gate);
void itv_tcon_log_qfhd_hint(struct itv_tcon *tcon);
void itv_tcon_log_if_unbound(struct itv_tcon *tcon);
void itv_tcon_video_started(struct itv_tcon *tcon);
void itv_tcon_video_stopping(struct itv_tcon *tcon);
void itv_tcon_set_i2c_state(struct itv_tcon *tcon, enum itv_i2c_state i2c_state);
void itv_tcon_update(struct itv_tcon *tcon, ktime_t *next);
void itv_tcon_write_done(struct itv_tcon *tcon, int result);
bool itv_tcon_blocks_picture(const struct itv_tcon *tcon);
bool itv_tcon_is_selecting(const struct itv_tcon *tcon);
bool itv_tcon_select_has_failed(const struct itv_tcon *tcon);
bool itv_tcon_demo_is_pending(const struct itv_tcon *tcon);
bool itv_tcon_needs_retry(const struct itv_tcon *tcon);
void itv_tcon_store_demo(struct itv_tcon *tcon, bool on);

/**
 * itv_tcon_request_demo() - ask for the demo to be turned on or off
 * @tcon: The T-con, which must have no other request.
 * @request: The request, which must stay valid until it is done.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
static inline void itv_tcon_request_demo(struct itv_tcon *tcon, struct itv_demo_request *request)
{
	tcon->request = request;
	/* The request gets all of its attempts, even if an earlier command has used some up. */
	tcon->attempts = 0;
}

/**
 * itv_tcon_doubt_demo() - note that a T-con which was found powered may be showing the demo
 * @tcon: The T-con.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
static inline void itv_tcon_doubt_demo(struct itv_tcon *tcon)
{
	if (tcon->config->model->tcon.demo_prefix_len)
		tcon->demo_sent = ITV_DEMO_UNKNOWN;
}

/**
 * itv_tcon_allow_retry() - let the next itv_tcon_update() send a command that has failed
 * @tcon: The T-con.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
static inline void itv_tcon_allow_retry(struct itv_tcon *tcon)
{
	tcon->waits_for_retry = false;
}

/**
 * itv_tcon_is_writing() - tell whether an I2C write is in progress
 * @tcon: The T-con.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True until itv_tcon_write_done() is called.
 */
static inline bool itv_tcon_is_writing(const struct itv_tcon *tcon)
{
	return tcon->write != ITV_WRITE_NONE;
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
	enum itv_i2c_state i2c_state = READ_ONCE(tcon->i2c_state);

	return tcon->config->model->tcon.demo_prefix_len &&
	       (i2c_state == ITV_I2C_ACTIVE || i2c_state == ITV_I2C_SUSPENDED);
}

#endif
