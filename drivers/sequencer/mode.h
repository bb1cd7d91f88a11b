/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Records the video mode that the display host (the display controller that sends the video to the
 * panel) has committed, and whether that mode is within the limits of the panel's datasheet.
 *
 * A DRM panel cannot reject a mode. So power-sequence.c records the mode when the panel is
 * prepared, and the rest of the sequencer (the code that decides when each signal changes, see
 * sequencer.h) reads the record to keep the backlight off in an invalid mode, and to decide whether
 * stereoscopic 3D is allowed.
 */
#ifndef ITV_MODE_H
#define ITV_MODE_H

#include "../config.h"
#include "../models/timing.h"
#include "hw-ops.h"

/**
 * enum itv_mode_state - what the driver knows about the video mode
 * @ITV_MODE_NONE: No mode is committed, because the panel is not prepared. A request for 3D is
 *	accepted, and is checked against the next mode.
 * @ITV_MODE_UNKNOWN: There is a mode, but we cannot read it: the bootloader set the mode, or the
 *	host does not show us its DRM connector. The backlight is allowed to be on, but the user
 *	cannot switch to 3D.
 * @ITV_MODE_VALID: The mode is within the datasheet's limits.
 * @ITV_MODE_INVALID: The mode is outside those limits, so the backlight stays off.
 */
enum itv_mode_state {
	ITV_MODE_NONE,
	ITV_MODE_UNKNOWN,
	ITV_MODE_VALID,
	ITV_MODE_INVALID,
};

/**
 * struct itv_mode - the current video mode
 * @hw: The hardware operations (hw-ops.h), for the log.
 * @config: The panel's configuration, with its model.
 * @state: Whether there is a mode, and whether the mode is valid.
 * @timing: The datasheet's timing table that the mode meets, or NULL unless the mode is valid.
 * @vm: The mode. It is all zero in %ITV_MODE_NONE and %ITV_MODE_UNKNOWN.
 */
struct itv_mode {
	struct itv_hw *hw;
	const struct itv_config *config;
	enum itv_mode_state state;
	const struct itv_timing *timing;
	struct videomode vm;
};

void itv_mode_init(struct itv_mode *mode, struct itv_hw *hw, const struct itv_config *config);
void itv_mode_reset(struct itv_mode *mode, enum itv_mode_state state);
void itv_mode_commit(struct itv_mode *mode, const struct videomode *vm);
bool itv_mode_allows_3d(const struct itv_mode *mode, const char *outcome);

#endif
