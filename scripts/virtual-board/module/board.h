/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The virtual board: stands in for a SoC, and records what reaches each panel.
 *
 * A panel instance is one panel's connector. It lasts as long as the module, while the
 * devices that drive it (each with a "instance" phandle) may come and go.
 */
#ifndef VB_BOARD_H
#define VB_BOARD_H

#include <linux/platform_device.h>
#include <linux/spinlock.h>

#include "compat/compat.h"

enum vb_id {
	VB_VCC, VB_LVDS, VB_SELLVDS, VB_ODSEL, VB_MODE_3D, VB_LR, VB_LD_EN, VB_SCN_EN,
	VB_DCREN, VB_TST_AGE, VB_LIGHT, VB_VBL, VB_BLON, VB_SEL, VB_ERR, VB_I2C,
	VB_PWM_DUTY,	/* in millionths of a percent */
	VB_PWM_HZ,	/* in millionths of a hertz */
	VB_NUM_RECORDED,
	VB_DEMO = VB_NUM_RECORDED,	/* as the T-con has decoded it */
	VB_DSI_EN,			/* the SN65DSI84's EN */
	VB_VIN,				/* the rail that feeds VCC's switch */
	VB_FAN,				/* the switch of another load on VCC's rail */
	VB_DIMMER,			/* the backlight's PWM, if the light is a series */
	VB_SWITCH_FIRST,		/* GPIOs that reach the panel only as part of a series */
	VB_SWITCH_LAST = VB_SWITCH_FIRST + 11,
	VB_NUM_SIGNALS
};

#define VB_REAL_UNIT	1000000
#define VB_FULL_DUTY	(100 * VB_REAL_UNIT)
#define VB_NUM_PWMS	2

struct vb_signal {
	struct vb_instance *instance;
	bool wired, inverted, output;
	u64 series;			/* a bit for each signal that must be high for this to be */
	u32 level, edges;
	u64 rose_us, fell_us;
	/* So many attempts to raise it, or to drop it, fail. */
	atomic_t fail_rise, fail_fall;
	bool pending;			/* a refused change waits in the GPIO chip's cache */
};

/* What the host saw of L/R, in frames that are marked for an eye. */
struct vb_eyes {
	u32 frames, wrong;
	u32 delay_max_ns, delay_sum_ns, blank_ns;
	u32 log[512];	/* each frame's first pixel, and above it a 1 if L/R gave the other eye */
};

struct vb_instance {
	struct list_head node;
	struct device_node *np;
	char name[32];			/* the node is <name>-instance */
	long vcd;
	raw_spinlock_t lock;		/* the signals, and the order of the VCD */
	struct vb_signal signals[VB_NUM_SIGNALS];
	u64 lr_moved_ns;
	struct hrtimer vcc_timer;
	u32 vcc_rise_us;
	struct hrtimer builtin_bl_timer;
	bool builtin_bl_runs;
	u32 gpio_delay_us, lr_stall_ms, i2c_resume_ms;
	bool gpio_unreachable, gpio_cached, gpio_blind, fault;
	int err_irq;
	struct pwm_state pwms[VB_NUM_PWMS];
	char i2c_log[512];
	u8 dsi84[256];
	struct vb_eyes eyes;
	u32 vblanks, frames_skipped;
	u32 bus_formats, bus_format, bus_flags, bpc;	/* as the panel told the host */
};

/* instance.c */
extern const char *const vb_signal_names[VB_NUM_SIGNALS];
int vb_instances_init(struct dentry *root);
struct vb_instance *vb_instance_of(struct device *dev);
int vb_signal_at(struct device_node *np, const char *property, int index);
bool vb_should_fail(struct vb_instance *instance, enum vb_id id, u32 level);
void vb_set(struct vb_instance *instance, enum vb_id id, u32 level);

static inline u32 vb_get(struct vb_instance *instance, enum vb_id id)
{
	return READ_ONCE(instance->signals[id].level);
}

/* vcd.c; the last three want the instance's lock */
u64 vb_now_ns(void);
int vb_vcd_open(struct vb_instance *instance);
void vb_vcd_time(struct vb_instance *instance, u64 us);
void vb_vcd_change(struct vb_instance *instance, enum vb_id id, u64 us);
void vb_vcd_i2c(struct vb_instance *instance, const char *text);

/* bystander.c */
int vb_bystanders_init(void);

/* crtc.c */
void vb_judge_frame(struct vb_instance *instance, u32 pixel, u64 began_ns);

/* sleep.c */
void vb_sleep_init(struct dentry *root);

extern struct platform_driver vb_backlight_driver, vb_clock_driver, vb_dsi_driver, vb_gpio_driver,
			      vb_host_driver, vb_i2c_driver, vb_pwm_driver, vb_pwm_wakeful_driver,
			      vb_regulator_driver;

#endif
