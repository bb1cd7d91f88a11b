/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The backlight gate: the one place that decides whether the backlight may be on, which is only
 * while the panel has a correct picture to show.
 *
 * The gate is a part of the sequencer, the code that decides when each of the panel's signals
 * changes (sequencer.h). Other parts call itv_gate_turn_off() and itv_gate_keep_off() around a
 * change that disturbs the picture. itv_run_due_steps() calls itv_gate_update(), which is the only
 * way in which the backlight comes on. backlight-gate.c describes the decision.
 *
 * This header also declares the operations through which the gate drives either kind of backlight:
 * one that is built into the panel (backlight-builtin.c), or an external one that has its own
 * driver (backlight-external.c).
 *
 * A backlight is "lit" while it is switched on, and "stuck" if a step of turning it off has failed.
 * T6 is the power sequence's delay from backlight off until the video may stop.
 */
#ifndef ITV_BACKLIGHT_GATE_H
#define ITV_BACKLIGHT_GATE_H

#include "hw-ops.h"

struct itv_backlight;

/**
 * struct itv_backlight_ops - the operations that the gate needs from a backlight
 *
 * They are called with &itv_hw.lock held. They may sleep on the hardware, but they never wait for
 * a deadline. An operation that returns an int returns 0 or a negative error code.
 */
struct itv_backlight_ops {
	/**
	 * @adopt: Take control of the backlight in whatever state it is found, at probe or after
	 * hibernation. Set &itv_backlight.lit, and return the initial &itv_gate.brightness.
	 */
	u32 (*adopt)(struct itv_backlight *bl);
	/**
	 * @update: Take the steps that are due for the backlight to be lit at @brightness from the
	 * time @on_at, and no sooner. If @on_at is %ITV_NEVER, take the steps that are due to power
	 * the backlight down. If a remaining step is due before @next, set @next to the time of
	 * that step.
	 */
	int (*update)(struct itv_backlight *bl, ktime_t on_at, u32 brightness, ktime_t *next);
	/** @turn_off: Make the backlight dark now. The rest of a power-down is left to @update. */
	int (*turn_off)(struct itv_backlight *bl);
	/** @is_stuck: Return whether a step of turning the backlight off has failed. */
	bool (*is_stuck)(const struct itv_backlight *bl);
	/**
	 * @retry_turn_off: Repeat the power-down of a backlight that is stuck but not lit. This may
	 * be NULL if the backlight is always lit while it is stuck.
	 */
	void (*retry_turn_off)(struct itv_backlight *bl);
	/**
	 * @set_suspended: If @suspended is true, prepare for a system suspend; the backlight has
	 * been turned off by then. If @suspended is false, recover from the suspend.
	 */
	void (*set_suspended)(struct itv_backlight *bl, bool suspended);
};

/**
 * struct itv_backlight - what the two kinds of backlight have in common
 * @ops: The operations of the built-in or of the external backlight.
 * @lit: The backlight is switched on, or a failed attempt to switch it on may have taken effect.
 *	After a failed attempt to turn it off, an external backlight stays lit. A built-in one stays
 *	lit only if its supply stays on too. Only the operations change this.
 */
struct itv_backlight {
	const struct itv_backlight_ops *ops;
	bool lit;
};

/**
 * struct itv_gate - the state of the gate
 * @hw: The hardware operations and the lock (hw-ops.h), for the clock.
 * @delays: The delays of the panel's power sequence, of which the gate uses T6.
 * @backlight: The backlight that the gate drives.
 * @brightness: The user's setting, where 0 means off. It is always the maximum for an external
 *	backlight, whose own driver sets the brightness.
 * @failed: The backlight failed to start or lost its supply. The gate does not try to start the
 *	backlight again until itv_gate_clear_error() is called.
 * @keep_off_until: The backlight must not come on before this time, which is the latest end of all
 *	the periods that were given to itv_gate_keep_off().
 * @t6_ends_at: The earliest time at which the video may stop: T6 after the backlight last went off.
 *	The gate only records this time, and its callers wait for it.
 */
struct itv_gate {
	struct itv_hw *hw;
	const struct itv_delays *delays;
	struct itv_backlight *backlight;
	u32 brightness;
	bool failed;
	ktime_t keep_off_until;
	ktime_t t6_ends_at;
};

void itv_gate_init(struct itv_gate *gate, struct itv_hw *hw, const struct itv_delays *delays,
		   struct itv_backlight *backlight);
int itv_gate_update(struct itv_gate *gate, ktime_t picture_at, ktime_t *next);
int itv_gate_turn_off(struct itv_gate *gate);
void itv_gate_keep_off(struct itv_gate *gate, u32 ms);
void itv_gate_retry_turn_off(struct itv_gate *gate);

/**
 * itv_gate_adopt() - take control of the backlight in whatever state it is found
 * @gate: The gate.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: The brightness that a lit built-in backlight was found at, or else the maximum.
 */
static inline u32 itv_gate_adopt(struct itv_gate *gate)
{
	return gate->backlight->ops->adopt(gate->backlight);
}

/**
 * itv_gate_set_brightness() - store the brightness for the next itv_gate_update() to apply
 * @gate: The gate.
 * @brightness: From 0, which means off, to %ITV_MAX_BRIGHTNESS.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
static inline void itv_gate_set_brightness(struct itv_gate *gate, u32 brightness)
{
	gate->brightness = brightness;
}

/**
 * itv_gate_clear_error() - allow a backlight that has failed to be started again
 * @gate: The gate.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
static inline void itv_gate_clear_error(struct itv_gate *gate)
{
	gate->failed = false;
}

/**
 * itv_gate_is_lit() - tell whether the backlight is on
 * @gate: The gate.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the backlight is switched on. See &itv_backlight.lit for the effect of a failure.
 */
static inline bool itv_gate_is_lit(const struct itv_gate *gate)
{
	return gate->backlight->lit;
}

/**
 * itv_gate_is_stuck() - tell whether a step of turning the backlight off has failed
 * @gate: The gate.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if itv_gate_retry_turn_off() has work to do.
 */
static inline bool itv_gate_is_stuck(const struct itv_gate *gate)
{
	return gate->backlight->ops->is_stuck(gate->backlight);
}

/**
 * itv_gate_set_suspended() - tell the backlight about a system suspend or resume
 * @gate: The gate.
 * @suspended: True as the last step of a suspend, and false as the first step of a resume.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
static inline void itv_gate_set_suspended(struct itv_gate *gate, bool suspended)
{
	gate->backlight->ops->set_suspended(gate->backlight, suspended);
}

#endif
