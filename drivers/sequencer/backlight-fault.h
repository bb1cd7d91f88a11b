/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Monitors ERR, the fault output of the LED converter that drives the built-in backlight of the
 * V500DK1 panel (section 5.3 of its datasheet). A fault is logged and shown in sysfs, but does not
 * turn the backlight off.
 *
 * backlight-builtin.c starts and stops the monitor with the backlight, and itv_run_due_steps() in
 * state-machine.c calls itv_fault_update() to take the samples. backlight-fault.c explains why ERR
 * is not sampled all the time.
 */
#ifndef ITV_BACKLIGHT_FAULT_H
#define ITV_BACKLIGHT_FAULT_H

#include "hw-ops.h"

/**
 * struct itv_fault - the state of the fault monitor
 * @hw: The hardware operations and the lock (hw-ops.h), through which ERR is read.
 * @valid_at: The time from which ERR is sampled. Before then the converter is still starting, and
 *	we assume that ERR may show a false fault. This is %ITV_NEVER while the backlight is off, or
 *	if ERR is not wired to a GPIO.
 * @active: There is a fault. This is the value of the sysfs file backlight_fault.
 * @changes_at: When @active will change if ERR still disagrees with it then, or %ITV_NEVER.
 */
struct itv_fault {
	struct itv_hw *hw;
	ktime_t valid_at;
	bool active;
	ktime_t changes_at;
};

void itv_fault_init(struct itv_fault *fault, struct itv_hw *hw);
void itv_fault_start_monitoring(struct itv_fault *fault, u32 delay_ms);
void itv_fault_stop_monitoring(struct itv_fault *fault);
void itv_fault_clear(struct itv_fault *fault);
void itv_fault_update(struct itv_fault *fault, ktime_t *next);

#endif
