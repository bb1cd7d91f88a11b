/* SPDX-License-Identifier: GPL-2.0 */
/* The converter's ERR output (V500DK1 5.3). */
#ifndef ITV_BACKLIGHT_FAULT_H
#define ITV_BACKLIGHT_FAULT_H

#include "hw-ops.h"

struct itv_fault {
	struct itv_hw *hw;
	ktime_t valid_at;		/* ITV_NEVER while BLON is low */
	bool active;
};

void itv_fault_init(struct itv_fault *fault, struct itv_hw *hw);
void itv_fault_start_monitoring(struct itv_fault *fault, u32 start_ms);
void itv_fault_stop_monitoring(struct itv_fault *fault);
void itv_fault_clear(struct itv_fault *fault);
void itv_fault_update(struct itv_fault *fault, ktime_t *next);

#endif
