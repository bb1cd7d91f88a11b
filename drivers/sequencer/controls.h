/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sequencer's component for the control pins of the panel's timing controller (T-con), which
 * section 5.1 of the datasheets lists. It stores the level that each pin should have, called its
 * setting, and decides when the pin may change. controls.c describes the rules.
 */
#ifndef ITV_CONTROLS_H
#define ITV_CONTROLS_H

#include "backlight-gate.h"
#include "pins.h"

/*
 * These pins describe the incoming video, so they change only before it starts. SELLVDS selects
 * the LVDS data format, and ODSEL selects the overdrive table for the frame rate.
 */
#define ITV_FORMAT_PINS	(BIT(ITV_PIN_SELLVDS) | BIT(ITV_PIN_ODSEL))

/**
 * struct itv_controls - the state of the T-con's control pins
 * @hw: The panel's hardware.
 * @delays: The panel's delays.
 * @pins: The record of the pins' actual levels.
 * @gate: The backlight gate, which keeps the backlight off while a pin changes the picture.
 * @wanted: The settings, as a bit for each &enum itv_pin that should be high. They are kept while
 *	the panel is off.
 * @failed: A bit for each pin that could not be changed. Such a pin is not tried again until
 *	itv_controls_clear_errors() is called.
 * @black_ends_at: The end of the black interval that follows the last edge of the 2D/3D pin. That
 *	pin must not change again before then.
 * @lr_is_running: The hardware layer is toggling the L/R pin with each frame.
 */
struct itv_controls {
	struct itv_hw *hw;
	const struct itv_delays *delays;
	struct itv_pins *pins;
	struct itv_gate *gate;
	unsigned long wanted;
	unsigned long failed;
	ktime_t black_ends_at;
	bool lr_is_running;
};

void itv_controls_init(struct itv_controls *controls, struct itv_hw *hw,
		       const struct itv_delays *delays, struct itv_pins *pins,
		       struct itv_gate *gate);
void itv_control_store(struct itv_controls *controls, enum itv_pin pin, bool high);
int itv_control_apply(struct itv_controls *controls, enum itv_pin pin, bool high);
void itv_controls_power_up(struct itv_controls *controls);
void itv_controls_update(struct itv_controls *controls, ktime_t *next);
void itv_controls_start_black_interval(struct itv_controls *controls);
void itv_controls_power_down(struct itv_controls *controls);
void itv_controls_update_lr(struct itv_controls *controls, bool has_frames);
ktime_t itv_controls_ready_at(const struct itv_controls *controls);

/**
 * itv_control_get() - read the setting of a control pin
 * @controls: The control pins.
 * @pin: The pin.
 *
 * Context: Any context. Does not need &itv_hw.lock.
 * Return: True if the pin should be high while the panel is powered.
 */
static inline bool itv_control_get(const struct itv_controls *controls, enum itv_pin pin)
{
	return READ_ONCE(controls->wanted) & BIT(pin);
}

/**
 * itv_controls_mismatched() - find the control pins that may not be at their setting
 * @controls: The control pins.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: A bit for each such pin. L/R is never included, because it has no setting.
 */
static inline unsigned long itv_controls_mismatched(const struct itv_controls *controls)
{
	unsigned long pins_with_setting = ITV_VCC_PINS & ~BIT(ITV_PIN_LR);

	return itv_pins_mismatched(controls->pins, controls->wanted) & pins_with_setting;
}

/**
 * itv_controls_clear_errors() - allow the pins that have failed to be tried again
 * @controls: The control pins.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
static inline void itv_controls_clear_errors(struct itv_controls *controls)
{
	controls->failed = 0;
}

#endif
