/* SPDX-License-Identifier: GPL-2.0 */
/* The gate in front of the backlight: it alone decides whether the light may be on. */
#ifndef ITV_BACKLIGHT_GATE_H
#define ITV_BACKLIGHT_GATE_H

#include "hw-ops.h"

struct itv_backlight;

/**
 * struct itv_backlight_ops - what the gate asks of a backlight
 * @adopt: take it over as it is found; sets &itv_backlight.lit and returns the level
 * @update: take the steps that are due for the light to be on from @on_at, which
 *	may be %ITV_NEVER. If a step remains, bring @next forward to its time.
 * @turn_off: put the light out now
 * @is_stuck: whether a step of the way down has failed
 * @retry_turn_off: repeat that step; only for one that can be stuck while it is not lit
 * @set_suspended: the system is about to suspend, or has resumed
 */
struct itv_backlight_ops {
	u32 (*adopt)(struct itv_backlight *bl);
	int (*update)(struct itv_backlight *bl, ktime_t on_at, u32 brightness, ktime_t *next);
	int (*turn_off)(struct itv_backlight *bl);
	bool (*is_stuck)(const struct itv_backlight *bl);
	void (*retry_turn_off)(struct itv_backlight *bl);
	void (*set_suspended)(struct itv_backlight *bl, bool suspended);
};

struct itv_backlight {
	const struct itv_backlight_ops *ops;
	bool lit;
};

struct itv_gate {
	struct itv_hw *hw;
	const struct itv_delays *delays;
	struct itv_backlight *backlight;
	u32 brightness;			/* the setting; only a built-in backlight has one */
	bool failed;			/* the light would not start, and nobody has asked again */
	ktime_t keep_off_until;		/* the end of T5, or of a black interval */
	ktime_t t6_ends_at;
};

void itv_gate_init(struct itv_gate *gate, struct itv_hw *hw, const struct itv_delays *delays,
		   struct itv_backlight *backlight);
int itv_gate_update(struct itv_gate *gate, ktime_t picture_at, ktime_t *next);
int itv_gate_turn_off(struct itv_gate *gate);
void itv_gate_keep_off(struct itv_gate *gate, u32 ms);
void itv_gate_retry_turn_off(struct itv_gate *gate);

/* Returns the level at which it was found. */
static inline u32 itv_gate_adopt(struct itv_gate *gate)
{
	return gate->backlight->ops->adopt(gate->backlight);
}

static inline void itv_gate_set_brightness(struct itv_gate *gate, u32 brightness)
{
	gate->brightness = brightness;
}

static inline void itv_gate_clear_error(struct itv_gate *gate)
{
	gate->failed = false;
}

static inline bool itv_gate_is_lit(const struct itv_gate *gate)
{
	return gate->backlight->lit;
}

static inline bool itv_gate_is_stuck(const struct itv_gate *gate)
{
	return gate->backlight->ops->is_stuck(gate->backlight);
}

static inline void itv_gate_set_suspended(struct itv_gate *gate, bool suspended)
{
	gate->backlight->ops->set_suspended(gate->backlight, suspended);
}

#endif
