// SPDX-License-Identifier: GPL-2.0
/*
 * ERR is an open collector, released on a fault. We assume that a converter also
 * releases it while it is idle or starting. So it is sampled only once BLON has
 * been high for a time, and the result is kept until VBL goes off.
 */

#include "backlight-fault.h"

#define ITV_ERR_POLL_MS	500

void itv_err_init(struct itv_err *err, struct itv_hw *hw)
{
	*err = (struct itv_err){ .hw = hw, .valid_at = ITV_NEVER };
}

static void itv_err_report(struct itv_err *err, bool active)
{
	if (active == err->active)
		return;

	err->active = active;
	if (active)
		itv_log(err->hw, KERN_ERR, "backlight fault: the converter signals ERR\n");
	err->hw->ops->notify(err->hw, "backlight_fault");
}

void itv_err_watch(struct itv_err *err, u32 start_ms)
{
	if (itv_is_wired(err->hw, ITV_PIN_ERR))
		err->valid_at = itv_ms_from_now(err->hw, start_ms);
}

void itv_err_unwatch(struct itv_err *err)
{
	err->valid_at = ITV_NEVER;
}

void itv_err_clear(struct itv_err *err)
{
	itv_err_report(err, false);
}

void itv_err_update(struct itv_err *err, ktime_t *next)
{
	struct itv_hw *hw = err->hw;
	struct itv_pin_reading reading;

	if (!itv_is_due(hw, err->valid_at, next))
		return;

	reading = hw->ops->read_pin(hw, ITV_PIN_ERR);
	if (reading.is_sure)
		itv_err_report(err, reading.high);
	if (!hw->err_interrupts)
		*next = min(*next, itv_ms_from_now(hw, ITV_ERR_POLL_MS));
}
