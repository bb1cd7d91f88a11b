/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Drives the control pins of the panel's timing controller (T-con), the circuit that receives the
 * video. Section 5.1 of the datasheets and &enum itv_pin in models/models.h list the pins. Each pin
 * except L/R has a "setting": the level that the pin should have while the T-con's supply, VCC, is
 * on. This code stores the settings and decides when a pin may change, under the rules in
 * controls.c.
 *
 * The callers are other parts of the sequencer, the code that decides when each of the panel's
 * signals changes (sequencer.h): mainly settings.c for a user's request, and power-sequence.c and
 * vcc.c when VCC goes on and off.
 *
 * Two pins are for stereoscopic 3D. 2D/3D turns 3D on. After each edge of that pin the T-con shows
 * black for more than 650 ms, which we call the black interval. In 3D, L/R toggles with each frame,
 * to tell the panel which eye the frame is for.
 */
#ifndef ITV_CONTROLS_H
#define ITV_CONTROLS_H

#include "backlight-gate.h"
#include "pins.h"

/*
 * These pins describe the incoming video, so they change only before the video starts. SELLVDS
 * selects the LVDS data format, and ODSEL selects the overdrive table for the frame rate.
 */
#define ITV_FORMAT_PINS	(BIT(ITV_PIN_SELLVDS) | BIT(ITV_PIN_ODSEL))

/**
 * struct itv_controls - the state of the T-con's control pins
 * @hw: The hardware operations and the lock (hw-ops.h), for the clock and for toggling L/R.
 * @delays: The panel's delays, which give the length of the black interval.
 * @pins: The record of the pins' actual levels (pins.h), through which the pins are driven.
 * @gate: The backlight gate (backlight-gate.h), which owns the backlight. We ask the gate to turn
 *	the backlight off before we change a pin that disturbs the picture, and to keep the
 *	backlight off for a time afterwards.
 * @wanted: The settings, as a bit for each &enum itv_pin that should be high. They are kept while
 *	the panel is off.
 * @failed: A bit for each pin that could not be brought to its setting. itv_controls_update() skips
 *	such a pin until itv_controls_clear_errors() is called.
 * @black_ends_at: The end of the black interval that follows the last edge of the 2D/3D pin. That
 *	pin must not change again before then.
 * @lr_is_running: We have asked the hardware operations to toggle L/R with each frame, and have not
 *	stopped the toggling yet.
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
 * itv_controls_mismatched() - find the wired control pins not known to be at their setting
 * @controls: The control pins.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: A bit for each pin that is connected to a GPIO, and whose level is wrong or unknown. L/R
 * is never included, because it has no setting.
 */
static inline unsigned long itv_controls_mismatched(const struct itv_controls *controls)
{
	unsigned long pins_with_setting = ITV_TCON_PINS & ~BIT(ITV_PIN_LR);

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
