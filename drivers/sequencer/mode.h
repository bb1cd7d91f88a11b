/* SPDX-License-Identifier: GPL-2.0 */
/* The mode that the host has committed, and what the model's tables say of it. */
#ifndef ITV_MODE_H
#define ITV_MODE_H

#include "../config.h"
#include "../models/timing.h"
#include "hw-ops.h"

enum itv_mode_state {
	ITV_MODE_NONE,
	ITV_MODE_UNKNOWN,	/* the bootloader's, or that of a host that does not show it */
	ITV_MODE_VALID,
	ITV_MODE_INVALID,
};

struct itv_mode {
	struct itv_hw *hw;
	const struct itv_config *config;
	enum itv_mode_state state;
	const struct itv_timing *timing;	/* NULL unless it is legal */
	struct videomode vm;			/* all zero unless it is legal or refused */
};

void itv_mode_init(struct itv_mode *mode, struct itv_hw *hw, const struct itv_config *config);
void itv_mode_reset(struct itv_mode *mode, enum itv_mode_state state);
void itv_mode_commit(struct itv_mode *mode, const struct videomode *vm);
bool itv_mode_allows_3d(const struct itv_mode *mode, const char *outcome);

#endif
