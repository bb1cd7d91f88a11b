// SPDX-License-Identifier: GPL-2.0
/*
 * Every write to one of these pins passes through itv_control_write(), whether a
 * user, a power-up or a power-down asked for it. So no edge of 2D/3D can miss its
 * black interval, and nothing here needs to know whether VCC will really fall.
 */

#include <linux/bitops.h>

#include "controls.h"

/* Assumed: two frames for the T-con to take up a pin unseen. */
#define ITV_PIN_CHANGE_DARK_MS	40

/* These change the picture, and move only in the dark. For LD_EN, see V650HP1 5.1 note 5. */
#define ITV_PICTURE_PINS	(ITV_FORMAT_PINS | BIT(ITV_PIN_3D) | BIT(ITV_PIN_LD_EN))

void itv_controls_init(struct itv_controls *controls, struct itv_hw *hw,
		       const struct itv_delays *delays, struct itv_pins *pins,
		       struct itv_gate *gate)
{
	*controls = (struct itv_controls){
		.hw = hw, .delays = delays, .pins = pins, .gate = gate,
		.wanted = BIT(ITV_PIN_LD_EN),
	};
}

/* L/R tells the panel which eye each frame is for, and moves only while 2D/3D is surely high. */
void itv_controls_update_lr(struct itv_controls *controls, bool has_frames)
{
	struct itv_hw *hw = controls->hw;
	bool lend = has_frames && itv_pin_is_wired(hw, ITV_PIN_LR) &&
		    itv_pin_is_wired(hw, ITV_PIN_3D) &&
		    !itv_pin_would_change(controls->pins, ITV_PIN_3D, true);

	if (lend == controls->lr_is_running)
		return;

	controls->lr_is_running = lend;
	if (lend) {
		itv_pin_mark_unknown(controls->pins, ITV_PIN_LR);
		hw->ops->start_lr(hw);
	} else {
		hw->ops->stop_lr(hw);
		itv_pin_set(controls->pins, ITV_PIN_LR, false);
	}
}

/* 2D/3D has moved, or may have. */
void itv_controls_start_black_interval(struct itv_controls *controls)
{
	controls->black_ends_at = itv_ms_from_now(controls->hw, controls->delays->black_ms);
	itv_gate_keep_off(controls->gate, controls->delays->black_ms);
}

/* A write that fails may have made an edge too, so the dark follows it all the same. */
static int itv_control_write(struct itv_controls *controls, enum itv_pin pin, bool high)
{
	bool moves = itv_pin_would_change(controls->pins, pin, high);
	int ret;

	if (moves && pin == ITV_PIN_3D)
		itv_controls_update_lr(controls, false);

	ret = itv_pin_set(controls->pins, pin, high);

	if (moves && pin == ITV_PIN_3D)
		itv_controls_start_black_interval(controls);
	else if (moves && ITV_PICTURE_PINS & BIT(pin))
		itv_gate_keep_off(controls->gate, ITV_PIN_CHANGE_DARK_MS);

	return ret;
}

void itv_control_store(struct itv_controls *controls, enum itv_pin pin, bool high)
{
	WRITE_ONCE(controls->wanted,
		   high ? controls->wanted | BIT(pin) : controls->wanted & ~BIT(pin));
}

/* Drive a pin, and make that its setting. For 2D/3D, the last black interval must be over. */
int itv_control_apply(struct itv_controls *controls, enum itv_pin pin, bool high)
{
	int ret = 0;

	if (itv_pin_would_change(controls->pins, pin, high)) {
		if (ITV_PICTURE_PINS & BIT(pin))
			ret = itv_gate_turn_off(controls->gate);
		ret = ret ?: itv_control_write(controls, pin, high);
	}

	if (ret)
		controls->failed |= BIT(pin);
	else
		itv_control_store(controls, pin, high);

	return ret;
}

static void itv_controls_correct(struct itv_controls *controls, unsigned long pins, ktime_t *next)
{
	unsigned int pin;

	pins &= itv_controls_mismatched(controls) & ~controls->failed;

	for_each_set_bit(pin, &pins, ITV_NUM_VCC_PINS)
		if (pin != ITV_PIN_3D ||
		    itv_step_is_due(controls->hw, controls->black_ends_at, next))
			itv_control_apply(controls, pin, itv_control_get(controls, pin));
}

/* At power-up. If 2D/3D has to wait, itv_controls_update() moves it later. */
void itv_controls_power_up(struct itv_controls *controls)
{
	unsigned long still = controls->hw->wired & ITV_VCC_PINS &
			      ~itv_controls_mismatched(controls);
	ktime_t next = ITV_NEVER;
	unsigned int pin;

	/* Under the bootloader's picture a level may be only assumed, so do not write it. */
	if (itv_gate_is_lit(controls->gate))
		still &= ~ITV_PICTURE_PINS;

	/* These are at their level, but may still be inputs. */
	for_each_set_bit(pin, &still, ITV_NUM_VCC_PINS)
		itv_control_write(controls, pin, itv_control_get(controls, pin));

	itv_controls_clear_errors(controls);
	itv_controls_correct(controls, ITV_VCC_PINS, &next);
}

/* Bring to its setting any pin that had to wait, or that failed and is asked for again. */
void itv_controls_update(struct itv_controls *controls, ktime_t *next)
{
	itv_controls_correct(controls, ITV_VCC_PINS & ~ITV_FORMAT_PINS, next);
}

/* Before VCC goes. The settings stay. */
void itv_controls_power_down(struct itv_controls *controls)
{
	unsigned long pins = controls->hw->wired & ITV_VCC_PINS;
	unsigned int pin;

	for_each_set_bit(pin, &pins, ITV_NUM_VCC_PINS)
		itv_control_write(controls, pin, false);
}

/* After itv_controls_update(): when the pins will allow light, or ITV_NEVER if one has failed. */
ktime_t itv_controls_ready_at(const struct itv_controls *controls)
{
	unsigned long mismatched = itv_controls_mismatched(controls);

	/* An option that fails keeps the light from starting, but does not put it out. */
	if (itv_gate_is_lit(controls->gate))
		mismatched &= ITV_PICTURE_PINS;

	if (!mismatched)
		return 0;

	/* This edge is still to come, and has its own black interval. */
	if (mismatched == BIT(ITV_PIN_3D) && !(controls->failed & mismatched))
		return ktime_add_ms(controls->black_ends_at, controls->delays->black_ms);

	return ITV_NEVER;
}
