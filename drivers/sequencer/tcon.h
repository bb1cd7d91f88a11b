/* SPDX-License-Identifier: GPL-2.0 */
/* What the timing controller (T-con) is told over I2C: the dimming demo, and the input format. */
#ifndef ITV_TCON_H
#define ITV_TCON_H

#include "backlight-gate.h"
#include "mode.h"
#include "supply.h"

/* Its I2C driver, which comes, goes and sleeps apart from the panel. */
enum itv_i2c_state {
	ITV_I2C_UNBOUND,
	ITV_I2C_ACTIVE,
	ITV_I2C_SUSPENDED,
};

enum itv_input_state {
	ITV_INPUT_NO_VIDEO,		/* the T-con takes no write */
	ITV_INPUT_UNSELECTED,
	ITV_INPUT_SELECTED,
};

enum itv_demo_state {
	ITV_DEMO_OFF,
	ITV_DEMO_ON,
	ITV_DEMO_UNKNOWN,		/* it was on when the video stopped, and VCC may stay up */
	ITV_DEMO_STUCK,			/* it may be on against the setting, after a refusal */
};

struct itv_tcon {
	struct itv_hw *hw;
	const struct itv_config *config;
	const struct itv_mode *mode;
	const struct itv_supply *vcc;
	struct itv_gate *gate;
	enum itv_i2c_state i2c_state;
	enum itv_input_state input;
	enum itv_demo_state demo_sent;	/* what the T-con holds */
	bool demo;			/* the setting */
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

/* The display may resume before the T-con's bus does. It then waits dark for its input format. */
static inline bool itv_tcon_blocks_picture(const struct itv_tcon *tcon)
{
	return tcon->i2c_state == ITV_I2C_SUSPENDED && tcon->config->fhd_select.len;
}

/* Needs no lock. */
static inline bool itv_tcon_has_demo(const struct itv_tcon *tcon)
{
	return tcon->config->model->tcon.demo_prefix_len &&
	       READ_ONCE(tcon->i2c_state) != ITV_I2C_UNBOUND;
}

#endif
