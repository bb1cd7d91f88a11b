// SPDX-License-Identifier: GPL-2.0
/*
 * The sequencer's side of an external backlight: one that has its own driver, and that the device
 * tree names in the panel's "backlight" property.
 *
 * The gate (backlight-gate.c) decides when the backlight may be on, and calls the operations in
 * this file. They only force the backlight off or release it. The user sets its brightness through
 * its own sysfs files.
 *
 * This code also runs on a board that gives the driver no backlight at all. The hardware operations
 * then do nothing, and the power sequence keeps the same delays.
 */

#include <linux/err.h>
#include <linux/kernel.h>

#include "../models/duty.h"
#include "backlight-external.h"

#define to_itv_external_bl(bl)	container_of(bl, struct itv_external_bl, base)

/* After a failure in either direction the backlight may be on, so it then counts as lit. */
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

/* Release the backlight once @on_at has passed, unless it is released already. */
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

/*
 * Force the backlight off again, both before a suspend and after it. We keep it off with two flags
 * in its state. An unblank of the framebuffer clears one of them, and the backlight core's resume
 * clears the other.
 */
static void itv_external_bl_set_suspended(struct itv_backlight *bl, bool suspended)
{
	if (!bl->lit)
		itv_external_bl_turn_off(bl);
}

/*
 * Leave a lit backlight alone, because it may be showing the bootloader's picture. Force a dark one
 * off, so that nobody else can turn it on before there is a picture.
 */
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

/**
 * itv_external_bl_init() - initialise the state of an external backlight, without changing it
 * @external: The state to initialise.
 * @hw: The panel's hardware.
 *
 * Context: Probe, before &itv_hw.lock is needed. Does not sleep.
 */
void itv_external_bl_init(struct itv_external_bl *external, struct itv_hw *hw)
{
	*external = (struct itv_external_bl){ .base.ops = &itv_external_bl_ops, .hw = hw };
}
