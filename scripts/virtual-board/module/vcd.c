// SPDX-License-Identifier: GPL-2.0
/*
 * Records each panel instance's signals in INSTANCE.vcd, a Value Change Dump. Each edge goes
 * straight into the outbox, so the file is complete up to power-off. Times come from the CPU's
 * counter, which unlike the kernel's clock keeps running through a suspend.
 */

#include <linux/math64.h>

#include <asm/arch_timer.h>

#include "board.h"
#include "outbox.h"

static __printf(2, 3) void vb_vcd_printf(struct vb_instance *instance, const char *format, ...)
{
	char text[160];
	va_list args;
	int len;

	va_start(args, format);
	len = vscnprintf(text, sizeof(text), format, args);
	va_end(args);

	vb_outbox_write(instance->vcd, text, len);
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

void vb_vcd_open(struct vb_instance *instance)
{
	enum vb_id id;

	instance->vcd = vb_outbox_new_file();
	vb_vcd_printf(instance, "%s.vcd\n", instance->name);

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
}
