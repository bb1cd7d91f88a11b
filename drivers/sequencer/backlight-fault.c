// SPDX-License-Identifier: GPL-2.0
/*
 * ERR is an open collector, released on a fault. We assume that a converter also
 * releases it while it is idle or starting. So it is sampled only once BLON has
 * been high for a time, and the result is kept until VBL goes off.
 */

#include "backlight-fault.h"

#define ITV_ERR_POLL_MS	500

void itv_fault_init(struct itv_fault *fault, struct itv_hw *hw)
{
	*fault = (struct itv_fault){ .hw = hw, .valid_at = ITV_NEVER };
}

static void itv_fault_report(struct itv_fault *fault, bool active)
{
	if (active == fault->active)
		return;

	fault->active = active;
	if (active)
		itv_log(fault->hw, KERN_ERR, "backlight fault: the converter signals ERR\n");
	fault->hw->ops->notify(fault->hw, "backlight_fault");
}

void itv_fault_start_monitoring(struct itv_fault *fault, u32 start_ms)
{
	if (itv_pin_is_wired(fault->hw, ITV_PIN_ERR))
		fault->valid_at = itv_ms_from_now(fault->hw, start_ms);
}

void itv_fault_stop_monitoring(struct itv_fault *fault)
{
	fault->valid_at = ITV_NEVER;
}

void itv_fault_clear(struct itv_fault *fault)
{
	itv_fault_report(fault, false);
}

void itv_fault_update(struct itv_fault *fault, ktime_t *next)
{
	struct itv_hw *hw = fault->hw;
	struct itv_pin_reading reading;

	if (!itv_step_is_due(hw, fault->valid_at, next))
		return;

	reading = hw->ops->read_pin(hw, ITV_PIN_ERR);
	if (reading.is_reliable)
		itv_fault_report(fault, reading.high);
	if (!hw->err_interrupts)
		*next = min(*next, itv_ms_from_now(hw, ITV_ERR_POLL_MS));
}
