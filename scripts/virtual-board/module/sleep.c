// SPDX-License-Identifier: GPL-2.0
/*
 * Suspend to RAM for the virtual board. Two files in debugfs control it:
 *
 * sleep_ms:   the system wakes by itself after this long
 * linger_ms:  the system waits this long between suspending its devices and going to sleep
 */

#include <linux/debugfs.h>
#include <linux/math64.h>
#include <linux/delay.h>
#include <linux/suspend.h>

#include <asm/arch_timer.h>

#include "board.h"

static u32 vb_sleep_ms, vb_linger_ms;

/* Imitates a slow device: the others have suspended, but the kernel's workers still run. */
static int vb_sleep_prepare(void)
{
	if (vb_linger_ms)
		msleep(vb_linger_ms);

	return 0;
}

static void vb_sleep_set_alarm(u64 ticks, u32 control)
{
#ifdef CONFIG_ARM64
	write_sysreg(ticks, cntv_cval_el0);
#else
	asm volatile("mcrr p15, 3, %Q0, %R0, c14" : : "r"(ticks));
#endif
	arch_timer_reg_write_cp15(ARCH_TIMER_VIRT_ACCESS, ARCH_TIMER_REG_CTRL, control);
}

/* The kernel has stopped its timer, so borrow it. A masked interrupt still ends WFI. */
static int vb_sleep_enter(suspend_state_t state)
{
	u64 ticks = mul_u64_u32_div(vb_sleep_ms, arch_timer_get_cntfrq(), MSEC_PER_SEC);
	u64 until = __arch_counter_get_cntvct() + ticks;

	vb_sleep_set_alarm(until, ARCH_TIMER_CTRL_ENABLE);
	while (__arch_counter_get_cntvct() < until)
		wfi();
	vb_sleep_set_alarm(0, 0);

	return 0;
}

static const struct platform_suspend_ops vb_sleep_ops = {
	.valid = suspend_valid_only_mem,
	.prepare = vb_sleep_prepare,
	.enter = vb_sleep_enter,
};

void vb_sleep_init(struct dentry *root)
{
	debugfs_create_u32("sleep_ms", 0644, root, &vb_sleep_ms);
	debugfs_create_u32("linger_ms", 0644, root, &vb_linger_ms);
	suspend_set_ops(&vb_sleep_ops);
}
