// SPDX-License-Identifier: GPL-2.0
/* Suspend to RAM, which ends by itself after debugfs's sleep_ms. */

#include <linux/debugfs.h>
#include <linux/suspend.h>

#include <asm/arch_timer.h>

#include "board.h"

static u32 vb_sleep_ms;

/* The kernel has stopped its timer, so borrow it. A masked interrupt still ends WFI. */
static int vb_sleep_enter(suspend_state_t state)
{
	u64 ticks = (u64)vb_sleep_ms * arch_timer_get_cntfrq() / MSEC_PER_SEC;
	u64 until = read_sysreg(cntvct_el0) + ticks;

	write_sysreg(until, cntv_cval_el0);
	write_sysreg(ARCH_TIMER_CTRL_ENABLE, cntv_ctl_el0);
	isb();
	while (read_sysreg(cntvct_el0) < until)
		wfi();
	write_sysreg(0, cntv_ctl_el0);

	return 0;
}

static const struct platform_suspend_ops vb_sleep_ops = {
	.valid = suspend_valid_only_mem,
	.enter = vb_sleep_enter,
};

void vb_sleep_init(struct dentry *root)
{
	debugfs_create_u32("sleep_ms", 0644, root, &vb_sleep_ms);
	suspend_set_ops(&vb_sleep_ops);
}
