/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The virtual board's module stands in for a SoC under QEMU. It provides GPIO chips, PWMs,
 * regulators, I2C buses and display hosts, and records the signals that they send to each panel.
 *
 * A panel instance (struct vb_instance) models one panel's connector, and lasts as long as the
 * module. The devices that drive it point at its node with an "instance" phandle, and may be
 * unbound and bound again. scripts/panel_tv/board/dts.py writes all these nodes.
 */
#ifndef VB_BOARD_H
#define VB_BOARD_H

#include <linux/platform_device.h>
#include <linux/spinlock.h>

#include "compat/compat.h"

/* The signals, in the order of vb_signal_names. The first VB_NUM_RECORDED go into the VCD file. */
enum vb_id {
	VB_VCC, VB_LVDS, VB_SELLVDS, VB_ODSEL, VB_MODE_3D, VB_LR, VB_LD_EN, VB_SCN_EN,
	VB_DCREN, VB_TST_AGE, VB_LIGHT, VB_VBL, VB_BLON, VB_SEL, VB_ERR, VB_I2C,
	VB_PWM_DUTY,	/* in millionths of a percent */
	VB_PWM_HZ,	/* in millionths of a hertz */
	VB_NUM_RECORDED,
	VB_DEMO = VB_NUM_RECORDED,	/* the T-con is showing its dimming demo */
	VB_DSI_EN,			/* the SN65DSI84's EN */
	VB_VIN,				/* the rail that feeds VCC's switch */
	VB_FAN,				/* the switch of another load on VCC's rail */
	VB_DIMMER,			/* an external backlight's PWM, as part of a series */
	VB_SWITCH_FIRST,		/* GPIOs that reach the panel only as part of a series */
	VB_SWITCH_LAST = VB_SWITCH_FIRST + 11,
	VB_NUM_SIGNALS
};

/* The level of VB_PWM_DUTY and VB_PWM_HZ is a real number times this. */
#define VB_REAL_UNIT	1000000
#define VB_FULL_DUTY	(100 * VB_REAL_UNIT)
#define VB_NUM_PWMS	2

struct drm_plane_state;
struct vb_camera;
struct vb_regulator;

/**
 * struct vb_signal - one signal at a panel's connector
 * @instance: the panel instance that it belongs to
 * @dir: its directory in debugfs
 * @wired: the instance has this signal
 * @inverted: an inverter lies between its GPIO or PWM and the connector
 * @output: its GPIO is an output
 * @series: if not 0, a bit for each signal that must be high for this one to be high
 * @level: its level at the connector
 * @edges: the number of its changes since the module was loaded
 * @rose_us: the time of its last change from 0
 * @fell_us: the time of its last change to 0
 * @fail_rise: the number of coming attempts to raise it that will fail; tests set this
 * @fail_fall: the same for attempts to lower it
 * @pending: a change that failed is still in the GPIO chip's cache
 * @regulator: the virtual board's regulator that drives it, if one does
 * @under_voltage_irq: the interrupt of a comparator that watches it, or 0 if there is none
 * @follower: the same wire in the next instance that shares it, or NULL
 */
struct vb_signal {
	struct vb_instance *instance;
	struct dentry *dir;
	bool wired, inverted, output;
	u64 series;
	u32 level, edges;
	u64 rose_us, fell_us;
	atomic_t fail_rise, fail_fall;
	bool pending;
	struct vb_regulator *regulator;
	int under_voltage_irq;
	struct vb_signal *follower;
};

/**
 * struct vb_eyes - how well L/R has matched the frames that are marked for an eye
 * @frames: the number of such frames
 * @wrong: the number in which L/R had the wrong level, or changed after the vertical blank
 * @delay_max_ns: the longest time from the start of a vertical blank to the edge of L/R
 * @delay_sum_ns: the sum of those times
 * @blank_ns: the length of the vertical blank in the current mode
 * @log: each frame's first pixel, with bit 24 set if L/R had the other eye's level
 */
struct vb_eyes {
	u32 frames, wrong;
	u32 delay_max_ns, delay_sum_ns, blank_ns;
	u32 log[512];
};

/**
 * struct vb_instance - one panel's connector, and the faults that tests inject around it
 * @node: its entry in the list of instances
 * @np: its device tree node, which is called NAME-instance
 * @name: that NAME
 * @dir: its directory in debugfs
 * @camera: keeps the last picture that was visible
 * @vcd: the number of its VCD file in the outbox
 * @lock: protects @signals, and keeps the VCD file in the order of time
 * @signals: the signals, by &enum vb_id
 * @lr_moved_ns: the time of the last edge of L/R
 * @vcc_timer: raises VCC @vcc_rise_us after its switch has closed
 * @vcc_rise_us: the rise time of VCC
 * @rails_cut: the number of times that a test has tripped a rail, or forced one off
 * @builtin_bl_timer: expires when a built-in backlight has had its time to start
 * @builtin_bl_runs: the built-in backlight has started
 * @gpio_delay_us: each write to a GPIO takes this long
 * @lr_stall_ms: the next write to L/R takes this much longer
 * @i2c_resume_ms: the I2C bus takes this long to resume
 * @i2c_stall_ms: the T-con holds the bus for this long in each transfer
 * @gpio_unreachable: the GPIO chip fails to read lines and to set their direction
 * @gpio_cached: the GPIO chip sends a change that failed along with its next write
 * @gpio_outputs_read_0: a GPIO that is an output reads as 0
 * @fault: the built-in backlight signals a fault on ERR
 * @err_irq: the interrupt of ERR, or 0 if it has none
 * @pwms: the state of each PWM channel
 * @i2c_log: the latest writes to the T-con, as text
 * @dsi84: the registers of the SN65DSI84 bridge
 * @eyes: the statistics of L/R
 * @vblanks: the number of vblank interrupts that the display host has had
 * @frames_skipped: the display host adds this to its frame counter
 * @bus_formats: the number of bus formats that the panel gave the display host
 * @bus_format: the first of them
 * @bus_flags: the bus flags that the panel gave
 * @bpc: the bits per colour that the panel gave
 */
struct vb_instance {
	struct list_head node;
	struct device_node *np;
	const char *name;
	struct dentry *dir;
	struct vb_camera *camera;
	u32 vcd;
	raw_spinlock_t lock;
	struct vb_signal signals[VB_NUM_SIGNALS];
	u64 lr_moved_ns;
	struct hrtimer vcc_timer;
	u32 vcc_rise_us;
	atomic_t rails_cut;
	struct hrtimer builtin_bl_timer;
	bool builtin_bl_runs;
	u32 gpio_delay_us, lr_stall_ms, i2c_resume_ms, i2c_stall_ms;
	bool gpio_unreachable, gpio_cached, gpio_outputs_read_0, fault;
	int err_irq;
	struct pwm_state pwms[VB_NUM_PWMS];
	char i2c_log[512];
	u8 dsi84[256];
	struct vb_eyes eyes;
	u32 vblanks, frames_skipped;
	u32 bus_formats, bus_format, bus_flags, bpc;
};

/* instance.c */
extern const char *const vb_signal_names[VB_NUM_SIGNALS];
int vb_instances_init(struct dentry *root);
struct vb_instance *vb_find_instance(struct device_node *from, const char *property);
struct vb_instance *vb_instance_of(struct device *dev);
int vb_signal_at(struct device_node *np, const char *property, int index);
bool vb_should_fail(struct vb_instance *instance, enum vb_id id, u32 level);
void vb_set(struct vb_instance *instance, enum vb_id id, u32 level);

static inline u32 vb_get(struct vb_instance *instance, enum vb_id id)
{
	return READ_ONCE(instance->signals[id].level);
}

static inline enum vb_id vb_id_of(const struct vb_signal *signal)
{
	return signal - signal->instance->signals;
}

/* vcd.c; the caller of the last three must hold the instance's lock */
u64 vb_now_ns(void);
void vb_vcd_open(struct vb_instance *instance);
void vb_vcd_time(struct vb_instance *instance, u64 us);
void vb_vcd_change(struct vb_instance *instance, enum vb_id id, u64 us);
void vb_vcd_i2c(struct vb_instance *instance, const char *text);

/* bystander.c */
int vb_bystanders_init(void);

/* camera.c */
int vb_camera_init(struct vb_instance *instance);
void vb_camera_follow_signals(struct vb_instance *instance);
void vb_camera_follow_plane(struct vb_instance *instance, const struct drm_plane_state *state);

/* crtc.c */
void vb_judge_frame(struct vb_instance *instance, u32 pixel, u64 began_ns);

/* regulator.c */
void vb_rail_add_debugfs(struct vb_signal *signal);
void vb_raise_comparator_irq(struct vb_signal *signal);

/* sleep.c */
void vb_sleep_init(struct dentry *root);

extern struct platform_driver vb_backlight_driver, vb_clock_driver, vb_dsi_driver, vb_gpio_driver,
			      vb_host_driver, vb_host_without_pm_driver, vb_i2c_driver,
			      vb_pwm_driver, vb_pwm_ehrpwm_driver, vb_pwm_wakeful_driver,
			      vb_regulator_driver;

#endif
