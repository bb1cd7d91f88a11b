// SPDX-License-Identifier: GPL-2.0
/*
 * Sets up the sequencer, the code that decides when each of the panel's signals changes
 * (sequencer.h), and takes control of the panel in whatever state the panel is found. panel.c calls
 * this file at probe, and itv_seq_restore() calls it again after hibernation.
 *
 * The panel may be off, or a bootloader may have powered the panel and may be showing a picture.
 * Probe keeps that picture in two cases:
 *
 * - The device tree has innolux,keep-boot-picture, and the pins read back as expected.
 * - The kernel was booted with nomodeset, so no other picture will ever come.
 *
 * Otherwise, and always after hibernation, the driver turns the backlight off, because the display
 * host (the display controller that sends the video) will reset the video, and the backlight must
 * be off for the power sequence's delay T6 before the video stops. VCC, the supply of the panel's
 * timing controller (T-con), stays on if it is found on, since the video may still be running.
 *
 * These pins matter here:
 *
 * - "enable" is the board's optional switch for VCC.
 * - BLON turns on a backlight that is built into the panel.
 * - SEL makes the backlight inverter of the V570H1 panel take its brightness from our PWM.
 * - The T-con's control pins each have a "setting", the level that the pin should have
 *   (controls.c). One of them, 2D/3D, switches stereoscopic 3D. After each edge of 2D/3D the
 *   backlight must stay off for more than 650 ms, which we call the black interval.
 *
 * itv_pins_init() reads the pins into these masks of &struct itv_pins, with one bit for each pin:
 *
 * - boot_driven has the pins that were outputs, and boot_inputs those that were inputs. A pin is in
 *   neither mask if its GPIO controller cannot report the direction.
 * - boot_high has the pins that read high.
 * - unknown has the pins whose reading cannot be trusted, as some controllers read 0 from any
 *   output. Unlike the other three masks, this one follows later writes to the pins.
 *
 * The "gate" (backlight-gate.c) owns the backlight, and calls it "lit" while it is on or may be on.
 * itv_run_due_steps() makes the signal changes that are due, and sets a timer for the rest. The
 * last argument of itv_wait_until() is "killable", and no wait in this file is killable.
 */

#include <kunit/visibility.h>
#include <linux/cleanup.h>
#include <linux/export.h>

#include "internal.h"

/**
 * itv_seq_init() - initialise the sequencer
 * @seq: The sequencer.
 * @hw: The panel's hardware. It must outlive the sequencer.
 * @config: The panel's configuration. It must outlive the sequencer.
 *
 * This reads the pins but changes no signal, so probe may still fail or defer afterwards without
 * disturbing a picture. Call itv_seq_adopt_boot_state() next.
 *
 * Context: Process context. Does not take &itv_hw.lock; nothing else may use @seq yet.
 */
void itv_seq_init(struct itv_sequencer *seq, struct itv_hw *hw, const struct itv_config *config)
{
	struct itv_backlight *backlight;

	*seq = (struct itv_sequencer){
		.hw = hw,
		.config = config,
		.next_step_at = ITV_NEVER,
		.recovery.forget_at = ITV_NEVER,
	};

	itv_pins_init(&seq->pins, hw);
	itv_fault_init(&seq->fault, hw);
	if (config->has_builtin_bl) {
		itv_builtin_bl_init(&seq->builtin_bl, hw, config->model->builtin_bl, &seq->pins,
				    &seq->fault);
		backlight = &seq->builtin_bl.base;
	} else {
		itv_external_bl_init(&seq->external_bl, hw, &seq->pins);
		backlight = &seq->external_bl.base;
	}

	itv_gate_init(&seq->gate, hw, &config->delays, backlight);
	itv_controls_init(&seq->controls, hw, &config->delays, &seq->pins, &seq->gate);
	itv_vcc_init(&seq->vcc, hw, config, &seq->pins, &seq->controls);
	itv_mode_init(&seq->mode, hw, config);
	itv_tcon_init(&seq->tcon, hw, config, &seq->mode, &seq->gate);
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_init);

/*
 * Take the initial settings from the control pins that the bootloader drives, if they can be read
 * back, so that the bootloader's choices survive even if its picture is dropped. The other settings
 * keep their defaults. L/R, which marks each 3D frame as the left or the right eye's, has no
 * setting.
 */
static void itv_adopt_boot_settings(struct itv_sequencer *seq)
{
	enum itv_pin pin;
	bool high;

	for (pin = 0; pin < ITV_NUM_TCON_PINS; pin++) {
		if (pin == ITV_PIN_LR)
			continue;

		high = itv_pin_boot_level(&seq->pins, pin, itv_seq_get_setting(seq, pin));
		itv_control_store(&seq->controls, pin, high);
	}
}

/* SEL must be high if the board has a PWM for the backlight, and low if it has none. */
static bool itv_boot_sel_is_wrong(const struct itv_sequencer *seq)
{
	bool high = seq->pins.boot_high & BIT(ITV_PIN_SEL);

	return itv_pin_is_wired(seq->hw, ITV_PIN_SEL) && high != seq->config->has_pwm;
}

/*
 * The backlight was found on. Returns the reason to turn the backlight off, for the log, or NULL if
 * the backlight can stay on.
 */
static const char *itv_reason_to_drop_boot_picture(const struct itv_sequencer *seq)
{
	const struct itv_pins *pins = &seq->pins;

	/* With nomodeset, no host will reset the video or give us another picture. */
	if (seq->config->nomodeset)
		return NULL;

	if (!seq->config->keep_boot_picture)
		return "innolux,keep-boot-picture is not set";

	/*
	 * If a control pin is still an input and no pin at all is an output, no bootloader has set
	 * the panel up. The backlight's own driver has probably turned the backlight on, and the
	 * panel shows no picture.
	 */
	if ((pins->boot_inputs & ITV_TCON_PINS) && !pins->boot_driven)
		return "no bootloader drives the pins";

	/*
	 * If the level of enable or BLON is unknown, the pin may be low and the panel dark. A wrong
	 * SEL cannot be corrected while BLON is high (V570H1 datasheet, 3.2.3, note 1).
	 */
	if ((pins->unknown & (BIT(ITV_PIN_ENABLE) | BIT(ITV_PIN_BLON))) ||
	    itv_boot_sel_is_wrong(seq))
		return "enable, BLON or SEL does not read back right";

	return NULL;
}

/*
 * Keep the bootloader's picture, without writing to any pin. A pin that cannot be read back is
 * taken to have its usual level for a picture, so no pin is unknown afterwards.
 */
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

	/*
	 * itv_adopt_boot_settings() has covered only the outputs that can be read back. Now make
	 * every setting match its pin, including the inputs and the levels just assumed. Otherwise
	 * the sequencer would correct the pin, and so disturb the picture.
	 */
	for (pin = 0; pin < ITV_NUM_TCON_PINS; pin++)
		if (pin != ITV_PIN_LR && itv_pin_is_wired(seq->hw, pin))
			itv_control_store(&seq->controls, pin, itv_pin_is_high(&seq->pins, pin));

	itv_mode_reset(&seq->mode, ITV_MODE_UNKNOWN);
	itv_set_state(seq, ITV_STATE_SPLASH);
}

/*
 * Turn the backlight off, and leave VCC on if it was found on (@powered). No control pin may be
 * high without VCC, so the pins are driven low if VCC is off.
 *
 * VCC may also be off although it counts as on, if the level of "enable" is unknown. The pins are
 * driven low in that case too, unless there may be a picture. A picture would mean that VCC is on,
 * and changing the pins would disturb the picture.
 *
 * The 2D/3D pin may just have changed, whatever it reads now. For example, a GPIO may lose its
 * level when this driver is unbound. So a black interval starts too, unless VCC's off time covers
 * it.
 */
static void itv_enter_safe_state(struct itv_sequencer *seq, bool powered)
{
	/* If we do not control the backlight, we cannot rule a picture out. */
	bool may_have_picture = itv_gate_is_lit(&seq->gate) || !seq->config->has_backlight;
	const struct itv_delays *delays = &seq->config->delays;

	itv_gate_turn_off(&seq->gate);
	if (itv_pin_is_wired(seq->hw, ITV_PIN_3D) && (powered || delays->t4_ms < delays->black_ms))
		itv_controls_start_black_interval(&seq->controls);

	if (!powered) {
		/* This drives the control pins low first. */
		itv_vcc_off(&seq->vcc);
	} else if (!may_have_picture && (seq->pins.unknown & BIT(ITV_PIN_ENABLE))) {
		/* VCC's switch may be off, and a pin with a pull-up would then feed the T-con. */
		itv_controls_power_down(&seq->controls);
	}
}

/**
 * itv_seq_adopt_boot_state() - take control of the panel at probe
 * @seq: The sequencer, fresh from itv_seq_init().
 *
 * This is the first call that may change a signal, so probe must not defer after it. The call
 * either keeps the bootloader's picture or turns the backlight off.
 *
 * Context: Process context. Takes &itv_hw.lock, and drops it while it waits for T6.
 */
void itv_seq_adopt_boot_state(struct itv_sequencer *seq)
{
	const char *drop_reason = NULL;
	bool lit, wants_3d, reads_3d;
	u32 brightness;

	guard(mutex)(&seq->hw->lock);

	seq->found_powered = itv_vcc_adopt(&seq->vcc);
	seq->video_may_run = seq->found_powered;

	/* Take control of the backlight, which also finds out whether it is lit. */
	brightness = itv_gate_adopt(&seq->gate);
	itv_gate_set_brightness(&seq->gate, brightness);

	lit = seq->found_powered && itv_gate_is_lit(&seq->gate);
	if (lit) {
		itv_adopt_boot_settings(seq);
		drop_reason = itv_reason_to_drop_boot_picture(seq);
	}

	if (lit && !drop_reason)
		itv_keep_boot_picture(seq);
	else
		itv_enter_safe_state(seq, seq->found_powered);

	/* If VCC is always on, the T-con still has what this driver sent it before a reload. */
	if (seq->found_powered && seq->state != ITV_STATE_SPLASH)
		itv_tcon_doubt_demo(&seq->tcon);

	/*
	 * If the level of 2D/3D is unknown, the first write to it counts as an edge. Make that
	 * write now, so that its black interval runs while the host is still probing. But if the
	 * pin reads the other level, the edge would be real, and has to wait like any other.
	 *
	 * A kept picture never gets this write, because it has no unknown pin. With nomodeset there
	 * is no host to get ready for, so the write is skipped.
	 */
	wants_3d = itv_seq_get_setting(seq, ITV_PIN_3D);
	reads_3d = seq->pins.boot_high & BIT(ITV_PIN_3D);
	if ((seq->pins.unknown & BIT(ITV_PIN_3D)) && reads_3d == wants_3d &&
	    !seq->config->nomodeset)
		itv_control_apply(&seq->controls, ITV_PIN_3D, wants_3d);
	itv_run_due_steps(seq);

	/* A host resets the video as soon as it finds the panel, so probe must wait for T6. */
	if (drop_reason) {
		itv_log_limited(seq->hw, NULL, KERN_INFO,
				"turning the backlight off until the host's video starts: %s\n",
				drop_reason);
		itv_wait_until(seq, seq->gate.t6_ends_at, false);
	}
}
EXPORT_SYMBOL_IF_KUNIT(itv_seq_adopt_boot_state);

/**
 * itv_readopt_after_restore() - take control of the panel again after hibernation
 * @seq: The sequencer.
 *
 * The sequencer's memory comes from the hibernation image, so the pin levels and the deadlines in
 * that memory no longer describe the hardware. For example, the kernel that loaded the image may
 * have turned VCC off a moment ago, so VCC's minimum off time, T4, starts again. This function
 * reads the hardware again and turns the backlight off. The user's settings stay as they were.
 *
 * The drivers of the regulators and of an external backlight also come from the image, and many
 * report what they remember instead of what their hardware does. That can be wrong in two ways:
 *
 * - They say "off", but the bootloader has turned the panel on. The pins give that away
 *   (&itv_pins.raised_unseen), and each provider is then switched on, so that it is right again.
 * - VCC's regulator says "on", because the host left its video running, but VCC has been off since.
 *   Nothing gives that away, so VCC is treated as lost, and the recovery restarts it in good order.
 *
 * Context: Expects &itv_hw.lock to be held, and drops it while it waits for T6.
 */
void itv_readopt_after_restore(struct itv_sequencer *seq)
{
	/* The driver can stop only the video of a host whose mode it has been able to read. */
	bool can_stop_video = seq->mode.state == ITV_MODE_VALID ||
			      seq->mode.state == ITV_MODE_INVALID;
	bool held_vcc = seq->vcc.supply.enabled;
	bool powered, pin_is_high, vcc_is_doubtful;

	itv_pins_read_after_restore(&seq->pins);
	pin_is_high = seq->pins.high & ITV_TCON_PINS;
	itv_vcc_restart_t4(&seq->vcc, itv_now(seq->hw));
	powered = itv_vcc_adopt(&seq->vcc);
	if (powered)
		seq->video_may_run = true;

	/* Ignore the brightness that this returns, and keep the user's. */
	itv_gate_adopt(&seq->gate);
	itv_enter_safe_state(seq, powered);

	/*
	 * We may hold VCC without a host, for example after an earlier bootloader's picture. Unless
	 * a high pin confirms the regulator's "on", turn it off, so that the next prepare turns it
	 * on.
	 */
	if (held_vcc && seq->request == ITV_REQUEST_NONE && !pin_is_high) {
		seq->video_may_run = false;
		itv_vcc_off(&seq->vcc);
	}

	vcc_is_doubtful = seq->config->has_supply || (seq->pins.unknown & BIT(ITV_PIN_ENABLE));
	if (itv_host_wants_power(seq) && vcc_is_doubtful && can_stop_video) {
		itv_controls_power_down(&seq->controls);
		itv_recovery_stop_video(seq);
	}
	itv_run_due_steps(seq);

	/*
	 * The host is restored next, and resets the video. Always wait a whole T6 first. An
	 * external backlight's driver also has its state from the hibernation image, so the
	 * backlight may have been on until now although that driver reported it as off.
	 */
	itv_wait_until(seq, itv_ms_from_now(seq->hw, seq->config->delays.t6_ms), false);
}
