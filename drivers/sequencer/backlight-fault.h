/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sequencer's monitor for ERR, the fault output of the LED converter in V500DK1's built-in
 * backlight (V500DK1 5.3). backlight-fault.c describes when it is sampled.
 */
#ifndef ITV_BACKLIGHT_FAULT_H
#define ITV_BACKLIGHT_FAULT_H

#include "hw-ops.h"

/**
 * struct itv_fault - the state of the fault monitor
 * @hw: The panel's hardware.
 * @valid_at: The time from which ERR is sampled, or %ITV_NEVER while the backlight is off or if
 *	ERR is not wired.
 * @active: The last sample showed a fault. This is the value of the sysfs file backlight_fault.
 */
struct itv_fault {
	struct itv_hw *hw;
	ktime_t valid_at;
	bool active;
};

void itv_fault_init(struct itv_fault *fault, struct itv_hw *hw);
void itv_fault_start_monitoring(struct itv_fault *fault, u32 delay_ms);
void itv_fault_stop_monitoring(struct itv_fault *fault);
void itv_fault_clear(struct itv_fault *fault);
void itv_fault_update(struct itv_fault *fault, ktime_t *next);

#endif
