/* SPDX-License-Identifier: GPL-2.0 */
/* The timing controller's pins (5.1): the level that each should have, and how it may get there. */
#ifndef ITV_CONTROLS_H
#define ITV_CONTROLS_H

#include "backlight-gate.h"
#include "pins.h"

/* These choose the input format, and move only before the video starts. */
#define ITV_FORMAT_PINS	(BIT(ITV_PIN_SELLVDS) | BIT(ITV_PIN_ODSEL))

/* Each mask has a bit for each enum itv_pin. */
struct itv_controls {
	struct itv_hw *hw;
	const struct itv_delays *delays;
	struct itv_pins *pins;
	struct itv_gate *gate;
	unsigned long wanted;		/* the settings, which outlast a power-down */
	unsigned long failed;		/* these are left alone until somebody asks again */
	ktime_t black_ends_at;		/* 2D/3D keeps still until then */
	bool lr_is_running;		/* to the worker that follows the frames */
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

/* Needs no lock. */
static inline bool itv_control_get(const struct itv_controls *controls, enum itv_pin pin)
{
	return READ_ONCE(controls->wanted) & BIT(pin);
}

/* The pins that may not be at their setting. L/R has none. */
static inline unsigned long itv_controls_mismatched(const struct itv_controls *controls)
{
	return itv_pins_mismatched(controls->pins,
				   controls->wanted) & ITV_VCC_PINS & ~BIT(ITV_PIN_LR);
}

static inline void itv_controls_clear_errors(struct itv_controls *controls)
{
	controls->failed = 0;
}

#endif
