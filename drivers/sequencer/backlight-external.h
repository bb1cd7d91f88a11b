/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Switches an external backlight on and off in step with the panel's video. An external backlight
 * is a backlight device that has its own driver, such as pwm-backlight, and that the device tree
 * names in the panel's "backlight" property. The panel driver only forces such a backlight off or
 * releases it. The brightness remains the user's, through the backlight's own sysfs files.
 *
 * This is a part of the sequencer, the code that decides when each of the panel's signals changes
 * (sequencer.h). At probe, itv_seq_init() calls itv_external_bl_init() unless the driver controls a
 * backlight that is built into the panel (backlight-builtin.h). From then on the only caller is the
 * backlight gate (backlight-gate.h), which decides when the backlight may be on, and calls the
 * operations in backlight-external.c through &itv_external_bl.base.
 */
#ifndef ITV_BACKLIGHT_EXTERNAL_H
#define ITV_BACKLIGHT_EXTERNAL_H

#include "backlight-gate.h"
#include "pins.h"

/**
 * struct itv_external_bl - the state of an external backlight
 * @base: The operations that the backlight gate calls, and the flag "lit", which is set while the
 *	backlight is released or may be on after a failure.
 * @hw: The hardware operations and the lock (hw-ops.h), through which the backlight device is
 *	switched.
 * @pins: The record of the GPIOs, which shows whether the panel was lit during hibernation.
 * @off_requested: Our last request was to force the backlight off, whether or not the request
 *	succeeded. If this and &itv_backlight.lit are both set, the request failed and must be
 *	retried. A release clears this even if it fails, unless the backlight is stuck.
 */
struct itv_external_bl {
	struct itv_backlight base;
	struct itv_hw *hw;
	const struct itv_pins *pins;
	bool off_requested;
};

void itv_external_bl_init(struct itv_external_bl *external, struct itv_hw *hw,
			  const struct itv_pins *pins);

#endif
