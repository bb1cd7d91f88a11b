// SPDX-License-Identifier: GPL-2.0
/*
 * The other parts only state facts: there is a picture, or none; keep it dark for
 * so long. The gate works out the answer from those and the clock. No wait depends
 * on its caller staying, so a killed writer or a second one cannot shorten it.
 */

#include "backlight-gate.h"

void itv_gate_init(struct itv_gate *gate, struct itv_hw *hw, const struct itv_delays *delays,
		   struct itv_backlight *backlight)
{
	*gate = (struct itv_gate){ .hw = hw, .delays = delays, .backlight = backlight };
}

/* For a change that must not be seen. If this fails, do not make the change. */
int itv_gate_turn_off(struct itv_gate *gate)
{
	struct itv_backlight *bl = gate->backlight;
	bool was_stuck;
	int ret;

	if (!bl->lit)
		return 0;

	/* A light that stays stuck must not hold the host up for ever. */
	was_stuck = itv_gate_is_stuck(gate);
	ret = bl->ops->turn_off(bl);
	if (!ret || !was_stuck)
		gate->t6_ends_at = itv_ms_from_now(gate->hw, gate->delays->t6_ms);

	return ret;
}

void itv_gate_keep_off(struct itv_gate *gate, u32 ms)
{
	gate->keep_off_until = max(gate->keep_off_until, itv_ms_from_now(gate->hw, ms));
}

static int itv_gate_step(struct itv_gate *gate, ktime_t on_at, ktime_t *next)
{
	struct itv_backlight *bl = gate->backlight;
	bool was_lit;
	int ret;

	if (bl->lit && !itv_deadline_passed(gate->hw, on_at) && !itv_gate_is_stuck(gate))
		itv_gate_turn_off(gate);

	/* It can also go out by itself, if it loses its supply. */
	was_lit = bl->lit;
	ret = bl->ops->update(bl, on_at, gate->brightness, next);
	if (was_lit && !bl->lit)
		gate->t6_ends_at = itv_ms_from_now(gate->hw, gate->delays->t6_ms);

	return ret;
}

/* Take the steps that are due for a picture that is fit to be seen from @picture_at. */
int itv_gate_update(struct itv_gate *gate, ktime_t picture_at, ktime_t *next)
{
	bool was_lit = itv_gate_is_lit(gate);
	int ret;

	lockdep_assert_held(&gate->hw->lock);

	if (gate->failed || !gate->brightness)
		return itv_gate_step(gate, ITV_NEVER, next);

	/* A start that fails is undone. A light that stays on keeps its old level. */
	ret = itv_gate_step(gate, max(picture_at, gate->keep_off_until), next);
	if (ret && !(was_lit && itv_gate_is_lit(gate))) {
		gate->failed = true;
		itv_gate_step(gate, ITV_NEVER, next);
	}

	return ret;
}

void itv_gate_retry_turn_off(struct itv_gate *gate)
{
	if (!itv_gate_is_stuck(gate))
		return;

	if (itv_gate_is_lit(gate))
		itv_gate_turn_off(gate);
	else
		gate->backlight->ops->retry_turn_off(gate->backlight);
}
