// SPDX-License-Identifier: GPL-2.0
/* Taking the panel over: from a bootloader, from a cold start, or after hibernation. */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/export.h>

#include "internal.h"

/* Moves no line. */
void itv_seq_init(struct itv_sequencer *seq, struct itv_hw *hw,
		  const struct itv_config *config)
{
	struct itv_backlight *backlight;

	*seq = (struct itv_sequencer){ .hw = hw, .config = config, .next_step_at = ITV_NEVER };

	itv_pins_init(&seq->pins, hw);
	itv_fault_init(&seq->fault, hw);
	if (config->has_builtin_bl) {
		itv_builtin_bl_init(&seq->builtin_bl, hw, config->model->builtin_bl, &seq->pins,
				    &seq->fault);
		backlight = &seq->builtin_bl.base;
	} else {
		itv_external_bl_init(&seq->external_bl, hw);
		backlight = &seq->external_bl.base;
	}

	itv_gate_init(&seq->gate, hw, &config->delays, backlight);
	itv_controls_init(&seq->controls, hw, &config->delays, &seq->pins, &seq->gate);
	itv_vcc_init(&seq->vcc, hw, config, &seq->pins, &seq->controls);
	itv_mode_init(&seq->mode, hw, config);
	itv_tcon_init(&seq->tcon, hw, config, &seq->mode, &seq->vcc.supply, &seq->gate);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_init);

static void itv_adopt_boot_settings(struct itv_sequencer *seq)
{
	enum itv_pin pin;

	for (pin = 0; pin < ITV_NUM_VCC_PINS; pin++)
		if (pin != ITV_PIN_LR)
			itv_control_store(&seq->controls, pin,
					  itv_pin_boot_level(&seq->pins, pin,
							     itv_seq_get_setting(seq, pin)));
}

/* Returns why the light cannot stay on, or NULL. */
static const char *itv_reason_to_drop_boot_picture(const struct itv_sequencer *seq)
{
	const struct itv_pins *pins = &seq->pins;

	/* No host will come to reset the video, or to give another picture. */
	if (seq->config->nomodeset)
		return NULL;

	if (!seq->config->keep_boot_picture)
		return "innolux,keep-boot-picture is not set";

	/* After a cold boot the lines are inputs, and a backlight may have lit itself. */
	if (pins->boot_inputs & ITV_VCC_PINS && !pins->boot_driven)
		return "no bootloader drives the pins";

	/* The first two may be low, and SEL cannot be put right under BLON. */
	if (pins->unknown & (BIT(ITV_PIN_ENABLE) | BIT(ITV_PIN_BLON)) ||
	    (itv_pin_is_wired(seq->hw, ITV_PIN_SEL) &&
	     !(pins->boot_high & BIT(ITV_PIN_SEL)) == seq->config->has_pwm))
		return "enable, BLON or SEL does not read back right";

	return NULL;
}

/* Each setting becomes the level of its pin, so that nothing moves. */
static void itv_keep_boot_picture(struct itv_sequencer *seq)
{
	const struct itv_config *config = seq->config;
	unsigned long likely_high = BIT(ITV_PIN_LD_EN) | BIT(ITV_PIN_BLON) | BIT(ITV_PIN_ENABLE);
	enum itv_pin pin;

	if (config->has_pwm)
		likely_high |= BIT(ITV_PIN_SEL);
	if (config->format->sellvds)
		likely_high |= BIT(ITV_PIN_SELLVDS);
	itv_pins_assume(&seq->pins, likely_high);

	for (pin = 0; pin < ITV_NUM_VCC_PINS; pin++)
		if (pin != ITV_PIN_LR && itv_pin_is_wired(seq->hw, pin))
			itv_control_store(&seq->controls, pin, itv_pin_is_high(&seq->pins, pin));

	itv_mode_reset(&seq->mode, ITV_MODE_UNKNOWN);
	itv_set_state(seq, ITV_STATE_SPLASH);
}

/* Put the light out, and leave VCC as it is found, with no pin high that should not be. */
static void itv_enter_safe_state(struct itv_sequencer *seq, bool powered)
{
	bool has_picture = itv_gate_is_lit(&seq->gate) || !seq->config->has_backlight;

	itv_gate_turn_off(&seq->gate);

	/* If VCC's switch may be open, a pulled-up pin may be feeding the panel. */
	if (!powered)
		itv_vcc_off(&seq->vcc);
	else if (!has_picture && seq->pins.unknown & BIT(ITV_PIN_ENABLE))
		itv_controls_power_down(&seq->controls);
}

/* At probe. Lines move from here on. */
void itv_seq_adopt_boot_state(struct itv_sequencer *seq)
{
	const char *why = NULL;
	bool lit;

	guard(mutex)(&seq->hw->lock);

	seq->found_powered = itv_vcc_adopt(&seq->vcc);
	itv_gate_set_brightness(&seq->gate, itv_gate_adopt(&seq->gate));
	lit = seq->found_powered && itv_gate_is_lit(&seq->gate);
	if (lit) {
		itv_adopt_boot_settings(seq);
		why = itv_reason_to_drop_boot_picture(seq);
	}

	if (lit && !why)
		itv_keep_boot_picture(seq);
	else
		itv_enter_safe_state(seq, seq->found_powered);

	/* 2D/3D may have to move, or our last unbind may just have moved it. */
	if ((why || seq->pins.unknown & BIT(ITV_PIN_3D)) && !seq->config->nomodeset)
		itv_control_apply(&seq->controls, ITV_PIN_3D, itv_seq_get_setting(seq, ITV_PIN_3D));
	itv_run_due_steps(seq);

	/* A host resets the video once it has found the panel, so T6 has to pass before it can. */
	if (why) {
		itv_log(seq->hw, KERN_INFO,
			"turning the backlight off until the host's video starts: %s\n", why);
		itv_wait_until(seq, seq->gate.t6_ends_at, false);
	}
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_adopt_boot_state);

/*
 * Our memory comes from the hibernation image, so no level or time in it holds.
 * The kernel that loaded the image may have cut VCC a moment ago. The settings stay.
 */
void itv_readopt_after_restore(struct itv_sequencer *seq)
{
	bool powered;

	itv_pins_init(&seq->pins, seq->hw);
	itv_vcc_may_have_fallen(&seq->vcc);
	powered = itv_vcc_adopt(&seq->vcc);
	itv_gate_adopt(&seq->gate);
	if (seq->pins.unknown & BIT(ITV_PIN_3D))
		itv_controls_start_black_interval(&seq->controls);
	itv_enter_safe_state(seq, powered);
	itv_run_due_steps(seq);

	/*
	 * The host's own restore comes next, and resets the video. A backlight's
	 * driver answers from the image too, so the light may have been on unseen.
	 */
	itv_wait_until(seq, itv_ms_from_now(seq->hw, seq->config->delays.t6_ms), false);
}
