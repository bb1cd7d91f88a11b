// SPDX-License-Identifier: GPL-2.0
/*
 * The backlight gate: the one place that decides whether the backlight may be on. The gate is a
 * part of the sequencer, the code that decides when each of the panel's signals changes
 * (sequencer.h).
 *
 * No other code turns the backlight on. The rest of the sequencer only tells the gate from what
 * time there is a correct picture, and for how long the backlight must stay off, for example after
 * the video has started or after a switch between 2D and stereoscopic 3D. The gate turns the
 * backlight on when all of those times have passed and the brightness is not 0. Because the gate
 * keeps the deadlines itself, a task that is killed in the middle of a wait cannot shorten a delay.
 *
 * The gate also records the end of T6, the power sequence's delay from backlight off until the
 * video may stop. The gate drives either backlight-builtin.c or backlight-external.c through
 * &struct itv_backlight_ops.
 *
 * A backlight is "lit" while the driver has it switched on. It is "stuck" if a step of turning it
 * off has failed, and what that means depends on its kind:
 *
 * - An external backlight has only one step. If that fails, the backlight is stuck and still lit.
 * - A built-in backlight has three signals to turn off: an on/off pin, a PWM and a supply. If one
 *   fails, the driver turns off the others, which normally makes it dark. So it is stuck but not
 *   lit, unless both the pin and the supply have stayed on.
 */

#include "backlight-gate.h"

/**
 * itv_gate_init() - initialise the gate, without changing the backlight
 * @gate: The state to initialise.
 * @hw: The panel's hardware.
 * @delays: The panel's delays.
 * @backlight: The backlight to drive.
 *
 * Context: Probe, before &itv_hw.lock is needed. Does not sleep.
 */
void itv_gate_init(struct itv_gate *gate, struct itv_hw *hw, const struct itv_delays *delays,
		   struct itv_backlight *backlight)
{
	*gate = (struct itv_gate){ .hw = hw, .delays = delays, .backlight = backlight };
}

/**
 * itv_gate_turn_off() - turn the backlight off now, and start T6
 * @gate: The gate.
 *
 * Call this before a change that the viewer must not see, and do not make the change if this call
 * fails. A backlight that is not lit is taken to be dark, even if it is stuck, and the call then
 * does nothing and succeeds. The next itv_gate_update() that is given a picture turns the backlight
 * on again, unless itv_gate_keep_off() has been called.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: 0, or the error from the backlight.
 */
int itv_gate_turn_off(struct itv_gate *gate)
{
	struct itv_backlight *bl = gate->backlight;
	bool was_stuck;
	int ret;

	if (!bl->lit)
		return 0;

	was_stuck = itv_gate_is_stuck(gate);
	ret = bl->ops->turn_off(bl);

	/*
	 * T6 starts after a success, and also after the first failure. A repeated failure does not
	 * restart T6, because a backlight that is stuck on would then keep the display controller
	 * waiting for ever to stop its video.
	 */
	if (!ret || !was_stuck)
		gate->t6_ends_at = itv_ms_from_now(gate->hw, gate->delays->t6_ms);

	return ret;
}

/**
 * itv_gate_keep_off() - forbid the backlight to be on for a time
 * @gate: The gate.
 * @ms: How long the backlight must stay off, counted from now. An earlier request that ends later
 *	stays in force.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_gate_keep_off(struct itv_gate *gate, u32 ms)
{
	gate->keep_off_until = max(gate->keep_off_until, itv_ms_from_now(gate->hw, ms));
}

/* Keep the backlight off until @on_at, which may be ITV_NEVER, and on from then. */
static int itv_gate_drive(struct itv_gate *gate, ktime_t on_at, ktime_t *next)
{
	struct itv_backlight *bl = gate->backlight;
	bool was_lit;
	int ret;

	/*
	 * If @on_at has not come yet, turn a lit backlight off. If that fails the backlight becomes
	 * stuck, and is left to itv_gate_retry_turn_off(), which is called at growing intervals.
	 */
	if (bl->lit && !itv_deadline_passed(gate->hw, on_at) && !itv_gate_is_stuck(gate))
		itv_gate_turn_off(gate);

	was_lit = bl->lit;
	ret = bl->ops->update(bl, on_at, gate->brightness, next);

	/* A built-in backlight goes dark in ->update() if its supply has failed. */
	if (was_lit && !bl->lit)
		gate->t6_ends_at = itv_ms_from_now(gate->hw, gate->delays->t6_ms);

	return ret;
}

/**
 * itv_gate_update() - decide whether the backlight may be on, and take the steps that are due
 * @gate: The gate.
 * @picture_at: The time from which the panel shows a correct picture, or %ITV_NEVER.
 * @next: The time for which the caller will set the sequencer's timer. This is lowered to the time
 *	of the backlight's next step, if that step comes sooner.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: 0, or the error from starting the backlight, from changing its brightness or from the
 * loss of its supply. A failure to turn the backlight off is not returned; itv_gate_is_stuck()
 * reports that failure.
 */
int itv_gate_update(struct itv_gate *gate, ktime_t picture_at, ktime_t *next)
{
	bool was_lit = itv_gate_is_lit(gate);
	int ret;

	lockdep_assert_held(&gate->hw->lock);

	/* A backlight that has failed stays off until itv_gate_clear_error() is called. */
	if (gate->failed || !gate->brightness)
		return itv_gate_drive(gate, ITV_NEVER, next);

	ret = itv_gate_drive(gate, max(picture_at, gate->keep_off_until), next);
	if (!ret)
		return 0;

	/*
	 * The backlight was lit and still is, so it can stay as it is. What failed is a change of
	 * brightness, or the call that allows a stuck external backlight to be on again.
	 */
	if (was_lit && itv_gate_is_lit(gate))
		return ret;

	/* The backlight failed to start or lost its supply. Turn all its signals off. */
	gate->failed = true;
	itv_gate_drive(gate, ITV_NEVER, next);

	return ret;
}

/**
 * itv_gate_retry_turn_off() - try again to turn the backlight off, if it is stuck
 * @gate: The gate.
 *
 * A backlight that is still lit is turned off in the usual way, which starts T6. One that is not
 * lit is a built-in backlight, and only the rest of its power-down is repeated.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_gate_retry_turn_off(struct itv_gate *gate)
{
	if (!itv_gate_is_stuck(gate))
		return;

	if (itv_gate_is_lit(gate))
		itv_gate_turn_off(gate);
	else
		gate->backlight->ops->retry_turn_off(gate->backlight);
}
