/* SPDX-License-Identifier: GPL-2.0 */
/* The converter's ERR output (V500DK1 5.3). */
#ifndef ITV_BACKLIGHT_FAULT_H
#define ITV_BACKLIGHT_FAULT_H

#include "hw-ops.h"

struct itv_err {
	struct itv_hw *hw;
	ktime_t valid_at;		/* ITV_NEVER while BLON is low */
	bool active;
};

void itv_err_init(struct itv_err *err, struct itv_hw *hw);
void itv_err_watch(struct itv_err *err, u32 start_ms);
void itv_err_unwatch(struct itv_err *err);
void itv_err_clear(struct itv_err *err);
void itv_err_update(struct itv_err *err, ktime_t *next);

#endif
