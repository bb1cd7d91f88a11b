/* SPDX-License-Identifier: GPL-2.0 */
/* The board's own backlight, behind the gate. */
#ifndef ITV_BACKLIGHT_EXTERNAL_H
#define ITV_BACKLIGHT_EXTERNAL_H

#include "backlight-gate.h"

struct itv_external_bl {
	struct itv_backlight base;
	struct itv_hw *hw;
	bool off_requested;
};

void itv_external_bl_init(struct itv_external_bl *external, struct itv_hw *hw);

#endif
