// SPDX-License-Identifier: GPL-2.0
/* A board that gives us no backlight takes the same steps, so that its waits are the same. */

#include <linux/err.h>
#include <linux/kernel.h>

#include "../models/duty.h"
#include "backlight-external.h"

#define to_itv_board(bl)	container_of(bl, struct itv_board, base)

/* After a failure either way it may be on, and so counts as lit. */
static int itv_board_set(struct itv_board *board, bool on)
{
	struct itv_hw *hw = board->hw;
	int ret = itv_retry(hw->ops->set_light(hw, on));

	if (ret)
		itv_log(hw, KERN_ERR, "backlight: cannot update it: %pe\n", ERR_PTR(ret));

	board->asked_dark = !on;
	board->base.lit = on || ret;

	return ret;
}

static int itv_board_update(struct itv_backlight *bl, ktime_t on_at, u32 level, ktime_t *next)
{
	struct itv_board *board = to_itv_board(bl);

	if (!itv_is_due(board->hw, on_at, next) || !board->asked_dark)
		return 0;

	return itv_board_set(board, true);
}

static int itv_board_cut(struct itv_backlight *bl)
{
	return itv_board_set(to_itv_board(bl), false);
}

static bool itv_board_is_stuck(const struct itv_backlight *bl)
{
	return bl->lit && to_itv_board(bl)->asked_dark;
}

/* fbdev's unblank and the backlight core's resume each undo a part of our hold on it. */
static void itv_board_sleep(struct itv_backlight *bl, bool asleep)
{
	if (!bl->lit)
		itv_board_cut(bl);
}

static u32 itv_board_adopt(struct itv_backlight *bl)
{
	struct itv_board *board = to_itv_board(bl);

	board->asked_dark = false;
	bl->lit = board->hw->ops->light_is_on(board->hw);
	if (!bl->lit)
		itv_board_cut(bl);

	return ITV_MAX_LEVEL;
}

static const struct itv_backlight_ops itv_board_ops = {
	.adopt = itv_board_adopt,
	.update = itv_board_update,
	.cut = itv_board_cut,
	.is_stuck = itv_board_is_stuck,
	.sleep = itv_board_sleep,
};

void itv_board_init(struct itv_board *board, struct itv_hw *hw)
{
	*board = (struct itv_board){ .base.ops = &itv_board_ops, .hw = hw };
}
