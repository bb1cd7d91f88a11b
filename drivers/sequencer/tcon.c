// SPDX-License-Identifier: GPL-2.0

#include <linux/err.h>
#include <linux/string.h>

#include "tcon.h"

/* Between writes. We assume that it is also enough for new video to become stable. */
#define ITV_TCON_GAP_MS	50

void itv_tcon_init(struct itv_tcon *tcon, struct itv_hw *hw, const struct itv_config *config,
		   const struct itv_mode *mode, const struct itv_supply *vcc,
		   struct itv_gate *gate)
{
	*tcon = (struct itv_tcon){
		.hw = hw, .config = config, .mode = mode, .vcc = vcc, .gate = gate,
	};
}

void itv_tcon_video_started(struct itv_tcon *tcon)
{
	tcon->input = ITV_INPUT_UNSELECTED;
	tcon->gap_ends_at = itv_ms_from_now(tcon->hw, ITV_TCON_GAP_MS);
}

void itv_tcon_video_stopping(struct itv_tcon *tcon)
{
	tcon->input = ITV_INPUT_NO_VIDEO;
	if (tcon->demo_sent != ITV_DEMO_OFF)
		tcon->demo_sent = ITV_DEMO_UNKNOWN;
}

static bool itv_tcon_has_vcc(const struct itv_tcon *tcon)
{
	return !tcon->config->has_supply || itv_supply_is_up(tcon->vcc);
}

static bool itv_tcon_is_writable(const struct itv_tcon *tcon)
{
	return tcon->i2c_state == ITV_I2C_ACTIVE && tcon->input != ITV_INPUT_NO_VIDEO;
}

/* Keeps the lock through the gap, so that only a forced cut can take VCC away in it. */
static int itv_tcon_write_once(struct itv_tcon *tcon, const u8 *bytes, int len)
{
	struct itv_hw *hw = tcon->hw;
	int ret;

	lockdep_assert_held(&hw->lock);

	hw->ops->sleep_until(hw, tcon->gap_ends_at, false);
	if (!itv_tcon_has_vcc(tcon))
		return -ENODEV;

	ret = hw->ops->i2c_write(hw, bytes, len);
	tcon->gap_ends_at = itv_ms_from_now(hw, ITV_TCON_GAP_MS);

	return ret;
}

static int itv_tcon_write(struct itv_tcon *tcon, const u8 *bytes, int len)
{
	int ret = itv_retry(itv_tcon_write_once(tcon, bytes, len));

	if (ret && itv_tcon_has_vcc(tcon))
		itv_log(tcon->hw, KERN_ERR, "the T-con refused %*ph: %pe\n",
			len, bytes, ERR_PTR(ret));

	return ret;
}

/* Say once that 2160p may need a command that this board cannot send. */
void itv_tcon_log_qfhd_hint(struct itv_tcon *tcon)
{
	const struct itv_timing *timing = tcon->mode->timing;
	const struct itv_config *config = tcon->config;

	if (tcon->qfhd_hint_logged || !timing || !itv_timing_is_qfhd(timing) ||
	    !config->model->tcon.input_select || (config->qfhd_select.len && config->has_tcon))
		return;

	itv_log(tcon->hw, KERN_INFO,
		"the T-con may need an I2C command for 2160p: see innolux,qfhd-select\n");
	tcon->qfhd_hint_logged = true;
}

/* Send the board's writes for the committed size, once each time that video starts. */
void itv_tcon_select_input(struct itv_tcon *tcon)
{
	const struct itv_timing *timing = tcon->mode->timing;
	const struct itv_config *config = tcon->config;
	const struct itv_i2c_writes *writes;
	int i, ret = 0;

	if (!config->fhd_select.len || !timing || !itv_tcon_is_writable(tcon) ||
	    tcon->input == ITV_INPUT_SELECTED || itv_gate_turn_off(tcon->gate))
		return;

	writes = itv_timing_is_qfhd(timing) ? &config->qfhd_select : &config->fhd_select;
	for (i = 0; i < writes->len && !ret; i += 1 + writes->bytes[i])
		ret = itv_tcon_write(tcon, &writes->bytes[i + 1], writes->bytes[i]);

	/* A refusal is in the log, and must not cost the picture. */
	if (!ret)
		tcon->input = ITV_INPUT_SELECTED;
	itv_gate_keep_off(tcon->gate, config->delays.black_ms);
}

/* Appendix A. A T-con that takes no writes gets the setting from itv_tcon_restore_demo(). */
int itv_tcon_set_demo(struct itv_tcon *tcon, bool on)
{
	const struct itv_tcon_model *model = &tcon->config->model->tcon;
	enum itv_demo_state demo = on ? ITV_DEMO_ON : ITV_DEMO_OFF;
	u8 bytes[ITV_DEMO_PREFIX_MAX + 1];
	int ret;

	/* Skip a value that it holds already: a failed repeat would turn the setting off. */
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

static void itv_tcon_clear_demo_setting(struct itv_tcon *tcon)
{
	if (tcon->demo) {
		WRITE_ONCE(tcon->demo, false);
		tcon->hw->ops->notify(tcon->hw, "local_dimming");
	}
}

/* For callers with nobody to return an error to: a refusal turns the setting off. */
void itv_tcon_restore_demo(struct itv_tcon *tcon, bool on)
{
	WRITE_ONCE(tcon->demo, on);
	if (!itv_tcon_set_demo(tcon, on))
		return;

	itv_tcon_clear_demo_setting(tcon);
	if (tcon->demo_sent != ITV_DEMO_OFF)
		tcon->demo_sent = ITV_DEMO_STUCK;
}

/* Should it be told again to stop its demo? */
bool itv_tcon_demo_is_stuck(const struct itv_tcon *tcon)
{
	return tcon->demo_sent == ITV_DEMO_STUCK && itv_tcon_is_writable(tcon);
}

/* The picture may be up already, so a T-con that comes or wakes catches up. */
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

	itv_tcon_select_input(tcon);
	itv_tcon_restore_demo(tcon, tcon->demo);
}
