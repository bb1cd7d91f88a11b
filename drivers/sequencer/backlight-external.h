/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The sequencer's side of an external backlight: one that has its own driver, and that the device
 * tree names in the panel's "backlight" property. See backlight-external.c.
 */
#ifndef ITV_BACKLIGHT_EXTERNAL_H
#define ITV_BACKLIGHT_EXTERNAL_H

#include "backlight-gate.h"

/**
 * struct itv_external_bl - the state of an external backlight
 * @base: The interface through which the backlight gate drives it.
 * @hw: The panel's hardware.
 * @off_requested: Our last request was to turn it off, whether or not that succeeded.
 */
struct itv_external_bl {
	struct itv_backlight base;
	struct itv_hw *hw;
	bool off_requested;
};

void itv_external_bl_init(struct itv_external_bl *external, struct itv_hw *hw);

#endif
