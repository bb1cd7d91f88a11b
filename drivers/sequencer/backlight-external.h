/* SPDX-License-Identifier: GPL-2.0 */
/* The board's own backlight, behind the gate. */
#ifndef ITV_BACKLIGHT_EXTERNAL_H
#define ITV_BACKLIGHT_EXTERNAL_H

#include "backlight-gate.h"

struct itv_board {
	struct itv_backlight base;
	struct itv_hw *hw;
	bool asked_dark;
};

void itv_board_init(struct itv_board *board, struct itv_hw *hw);

#endif
