// SPDX-License-Identifier: GPL-2.0
/* A board that gives us no backlight takes the same steps, so that its waits are the same. */

#include <linux/err.h>
#include <linux/kernel.h>

#include "../models/duty.h"
#include "backlight-external.h"

#define to_itv_external_bl(bl)	container_of(bl, struct itv_external_bl, base)

/* After a failure either way it may be on, and so counts as lit. */
static int itv_external_bl_set(struct itv_external_bl *external, bool on)
{
	struct itv_hw *hw = external->hw;
	int ret = itv_retry(hw->ops->set_backlight(hw, on));

	if (ret)
		itv_log(hw, KERN_ERR, "backlight: cannot update it: %pe\n", ERR_PTR(ret));

	external->off_requested = !on;
	external->base.lit = on || ret;

	return ret;
}

static int itv_external_bl_update(struct itv_backlight *bl, ktime_t on_at, u32 brightness,
				  ktime_t *next)
{
	struct itv_external_bl *external = to_itv_external_bl(bl);

	if (!itv_step_is_due(external->hw, on_at, next) || !external->off_requested)
		return 0;

	return itv_external_bl_set(external, true);
}

static int itv_external_bl_turn_off(struct itv_backlight *bl)
{
	return itv_external_bl_set(to_itv_external_bl(bl), false);
}

static bool itv_external_bl_is_stuck(const struct itv_backlight *bl)
{
	return bl->lit && to_itv_external_bl(bl)->off_requested;
}

/* fbdev's unblank and the backlight core's resume each undo a part of our hold on it. */
static void itv_external_bl_set_suspended(struct itv_backlight *bl, bool suspended)
{
	if (!bl->lit)
		itv_external_bl_turn_off(bl);
}

static u32 itv_external_bl_adopt(struct itv_backlight *bl)
{
	struct itv_external_bl *external = to_itv_external_bl(bl);

	external->off_requested = false;
	bl->lit = external->hw->ops->backlight_is_on(external->hw);
	if (!bl->lit)
		itv_external_bl_turn_off(bl);

	return ITV_MAX_BRIGHTNESS;
}

static const struct itv_backlight_ops itv_external_bl_ops = {
	.adopt = itv_external_bl_adopt,
	.update = itv_external_bl_update,
	.turn_off = itv_external_bl_turn_off,
	.is_stuck = itv_external_bl_is_stuck,
	.set_suspended = itv_external_bl_set_suspended,
};

void itv_external_bl_init(struct itv_external_bl *external, struct itv_hw *hw)
{
	*external = (struct itv_external_bl){ .base.ops = &itv_external_bl_ops, .hw = hw };
}
