// SPDX-License-Identifier: GPL-2.0
/*
 * Records each panel instance's signals in INSTANCE.vcd, a Value Change Dump. Semihosting writes
 * each edge straight to the workstation, so the file is complete up to power-off. Times come from
 * the CPU's counter, which unlike the kernel's clock keeps running through a suspend.
 */

#include <linux/math64.h>

#include <asm/arch_timer.h>

#include "board.h"

#define SEMIHOST_OPEN	0x01
#define SEMIHOST_WRITE	0x05
#define SEMIHOST_MODE_W	4

static noinline long vb_semihost(long op, long a, long b, long c)
{
	long args[] = { a, b, c };
	long ret;

#ifdef CONFIG_ARM64
	asm volatile("mov x0, %1; mov x1, %2; hlt 0xf000; mov %0, x0"
		     : "=r"(ret) : "r"(op), "r"(args) : "x0", "x1", "memory");
#else
	asm volatile("mov r0, %1; mov r1, %2; svc 0x123456; mov %0, r0"
		     : "=r"(ret) : "r"(op), "r"(args) : "r0", "r1", "memory");
#endif

	return ret;
}

static __printf(2, 3) void vb_vcd_printf(struct vb_instance *instance, const char *format, ...)
{
	char text[160];
	va_list args;
	int len;

	va_start(args, format);
	len = vscnprintf(text, sizeof(text), format, args);
	va_end(args);

	WARN_ON_ONCE(vb_semihost(SEMIHOST_WRITE, instance->vcd, (long)text, len));
}

u64 vb_now_ns(void)
{
	return mul_u64_u32_div(__arch_counter_get_cntvct(), NSEC_PER_SEC, arch_timer_get_cntfrq());
}
EXPORT_SYMBOL_GPL(vb_now_ns);

/* In the file, a signal's code is a letter from 'a' on. 'z' is the text of I2C writes. */
static void vb_vcd_value(struct vb_instance *instance, enum vb_id id)
{
	u32 level = instance->signals[id].level;

	if (id >= VB_PWM_DUTY)
		vb_vcd_printf(instance, "r%u.%06u %c\n", level / VB_REAL_UNIT, level % VB_REAL_UNIT,
			      'a' + id);
	else
		vb_vcd_printf(instance, "%u%c\n", level, 'a' + id);
}

void vb_vcd_time(struct vb_instance *instance, u64 us)
{
	vb_vcd_printf(instance, "#%llu\n", us);
}

void vb_vcd_change(struct vb_instance *instance, enum vb_id id, u64 us)
{
	if (id < VB_NUM_RECORDED && instance->signals[id].wired) {
		vb_vcd_time(instance, us);
		vb_vcd_value(instance, id);
	}
}

void vb_vcd_i2c(struct vb_instance *instance, const char *text)
{
	vb_vcd_printf(instance, "s%s z\n", text);
}

int vb_vcd_open(struct vb_instance *instance)
{
	char name[64];
	enum vb_id id;
	int len;

	len = scnprintf(name, sizeof(name), "%s.vcd", instance->name);
	instance->vcd = vb_semihost(SEMIHOST_OPEN, (long)name, SEMIHOST_MODE_W, len);
	if (instance->vcd < 0)
		return -EIO;

	vb_vcd_printf(instance, "$version virtual-board $end\n$timescale 1us $end\n");
	vb_vcd_printf(instance, "$scope module panel $end\n");
	for (id = 0; id < VB_NUM_RECORDED; id++)
		if (instance->signals[id].wired)
			vb_vcd_printf(instance, "$var %s %c %s $end\n",
				      id >= VB_PWM_DUTY ? "real 64" : "wire 1", 'a' + id,
				      vb_signal_names[id]);
	if (instance->signals[VB_I2C].wired)
		vb_vcd_printf(instance, "$var string 1 z i2c_data $end\n");

	vb_vcd_printf(instance, "$upscope $end\n$enddefinitions $end\n#0\n$dumpvars\n");
	for (id = 0; id < VB_NUM_RECORDED; id++)
		if (instance->signals[id].wired)
			vb_vcd_value(instance, id);
	vb_vcd_printf(instance, "$end\n");

	return 0;
}
