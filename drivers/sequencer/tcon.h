/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sequencer's component for the I2C writes to the panel's timing controller (T-con). There are
 * two kinds: the switch for the split-screen demo of local dimming, and the commands that select
 * 1080p (FHD) or 2160p (QFHD) input on the 4K models. tcon.c describes when they are sent.
 */
#ifndef ITV_TCON_H
#define ITV_TCON_H

#include "backlight-gate.h"
#include "mode.h"
#include "supply.h"

/**
 * enum itv_i2c_state - the state of the T-con's I2C client
 * @ITV_I2C_UNBOUND: There is no client, or our I2C driver is not bound to it.
 * @ITV_I2C_ACTIVE: The client can be written to.
 * @ITV_I2C_SUSPENDED: The client is bound, but it is suspended and its bus may be down.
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
 * @ITV_INPUT_SELECTED: The input-select commands for the current video have been sent.
 */
enum itv_input_state {
	ITV_INPUT_NO_VIDEO,
	ITV_INPUT_UNSELECTED,
	ITV_INPUT_SELECTED,
};

/**
 * enum itv_demo_state - what we know about the demo inside the T-con
 * @ITV_DEMO_OFF: The demo is off.
 * @ITV_DEMO_ON: The demo is on.
 * @ITV_DEMO_UNKNOWN: The demo may have been on when the video stopped. The T-con may still have
 *	it on, because its supply may be shared and may have stayed up.
 * @ITV_DEMO_STUCK: The demo may be on although the setting is off, because a write has failed.
 */
enum itv_demo_state {
	ITV_DEMO_OFF,
	ITV_DEMO_ON,
	ITV_DEMO_UNKNOWN,
	ITV_DEMO_STUCK,
};

/**
 * struct itv_tcon - the state of the I2C writes to the T-con
 * @hw: The panel's hardware.
 * @config: The panel's configuration, with the board's input-select commands.
 * @mode: The current video mode.
 * @vcc: The T-con's regulator.
 * @gate: The backlight gate, which keeps the backlight off while the input is selected.
 * @i2c_state: The state of the I2C client.
 * @input: Whether there is video, and whether its input has been selected.
 * @demo_sent: What the T-con was last told about the demo.
 * @demo: The user's setting for the demo.
 * @qfhd_hint_logged: itv_tcon_log_qfhd_hint() has written its message.
 * @gap_ends_at: The earliest time for the next write.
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
 * The display may resume before the I2C bus does. If the board has input-select commands, the
 * picture may be wrong until they can be sent.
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
