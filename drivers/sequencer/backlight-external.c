// SPDX-License-Identifier: GPL-2.0
/*
 * Switches an external backlight on and off in step with the panel's video. An external backlight
 * has its own driver, and the device tree names it in the panel's "backlight" property.
 *
 * The backlight gate (backlight-gate.c) decides when the backlight may be on, and calls the
 * operations in this file, which &struct itv_backlight_ops documents. The operations only force the
 * backlight off, or release it so that it follows the brightness that the user has set in the
 * backlight's own sysfs files. hw/backlight.c does both on the real device, behind the table of
 * hardware operations in hw-ops.h. The backlight counts as "lit" while it is released or may be on,
 * and as "stuck" if forcing it off has failed.
 *
 * This code also runs on a board that gives the driver no backlight at all. The hardware operations
 * then do nothing, and the panel's power sequence keeps the same delays.
 */

#include <linux/err.h>
#include <linux/kernel.h>

#include "../models/duty.h"
#include "backlight-external.h"

#define to_itv_external_bl(bl)	container_of(bl, struct itv_external_bl, base)

/*
 * Release the backlight if @on is true, or else force it off. itv_retry() repeats the call a few
 * times if it fails.
 *
 * off_requested records the request and not the result. After a failure in either direction the
 * backlight may be on, so it counts as lit. A failure to force it off therefore leaves it stuck. A
 * failed release counts as a release, and the gate normally reacts to the error by forcing the
 * backlight off again. But a stuck backlight stays stuck after a failed release, so that the
 * release is tried again.
 */
static int itv_external_bl_set(struct itv_external_bl *external, bool on)
{
	bool was_stuck = external->base.lit && external->off_requested;
	struct itv_hw *hw = external->hw;
	int ret = itv_retry(hw->ops->set_backlight(hw, on));

	if (ret)
		itv_log(hw, KERN_ERR, "backlight: cannot update it: %pe\n", ERR_PTR(ret));

	external->off_requested = !on || (ret && was_stuck);
	external->base.lit = on || ret;

	return ret;
}

/*
 * Release the backlight once @on_at has passed, unless it is released already. Until then,
 * itv_step_is_due() returns false and lowers @next, the time of the next update, to @on_at.
 * @brightness is unused, because the backlight's own driver sets the brightness.
 */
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
 * If the backlight is off, force it off again, both before a suspend and after it. hw/backlight.c
 * keeps the backlight off with two flags in the backlight device, and both can be lost: an unblank
 * of the framebuffer clears BL_CORE_FBBLANK, and the backlight core's resume clears
 * BL_CORE_SUSPENDED.
 *
 * The gate turns the backlight off before a suspend. So a backlight that is still lit here is
 * stuck, and is left to the gate's retries.
 */
static void itv_external_bl_set_suspended(struct itv_backlight *bl, bool suspended)
{
	if (!bl->lit)
		itv_external_bl_turn_off(bl);
}

/*
 * Take control of the backlight at probe or after hibernation. Leave a lit backlight alone, because
 * the panel may be showing the bootloader's picture. Force a dark one off, so that nobody else can
 * turn it on before there is a picture.
 *
 * Returns the gate's initial brightness. The gate keeps a backlight off at brightness 0, and no
 * other value makes a difference to an external backlight, so this is always the maximum.
 */
static u32 itv_external_bl_adopt(struct itv_backlight *bl)
{
	struct itv_external_bl *external = to_itv_external_bl(bl);

	external->off_requested = false;
	bl->lit = external->hw->ops->backlight_is_on(external->hw);

	/*
	 * After hibernation, the backlight's driver may take a backlight that the bootloader lit
	 * for dark, and would skip a request to turn it off. A release makes its record right.
	 */
	if (!bl->lit && external->pins->raised_unseen)
		itv_external_bl_set(external, true);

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
 * @pins: The GPIOs.
 *
 * Context: Probe, before &itv_hw.lock is needed. Does not sleep.
 */
void itv_external_bl_init(struct itv_external_bl *external, struct itv_hw *hw,
			  const struct itv_pins *pins)
{
	*external = (struct itv_external_bl){
		.base.ops = &itv_external_bl_ops,
		.hw = hw,
		.pins = pins,
	};
}
