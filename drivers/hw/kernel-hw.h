/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel resources of one panel, and the functions of this directory, which act on them.
 *
 * The sequencer (sequencer/sequencer.h) is the state machine that decides when each of the
 * panel's signals changes. It never calls a kernel subsystem to change one. Instead it calls a
 * table of "hardware operations", struct itv_hw_ops, so that the KUnit tests can give it fake
 * hardware. This directory implements the table for a real panel, with the kernel's GPIO,
 * regulator, PWM, backlight, I2C and DRM vblank interfaces. The operations emit a tracepoint
 * (trace.h) for each signal that changes. They make no decisions about timing, except that lr.c
 * sets the L/R pin for each frame once the sequencer has told it to start.
 *
 * sequencer/hw-ops.h defines the table, and also struct itv_hw: the sequencer's handle on one
 * panel, which holds the table and the mutex that protects the sequencer's state. Below, the
 * functions that take a struct itv_hw are the operations. Those that take a struct
 * itv_kernel_hw are for probe (panel.c), for the driver's interfaces to DRM, I2C and sysfs, and
 * for use within this directory.
 *
 * The signals have the datasheets' names:
 *
 *   VCC     the panel's 12 V supply
 *   VBL     the 24 V supply of the backlight that is built into some models
 *   E_PWM   the dimming input of that backlight
 *   ERR     the fault output of that backlight
 *   L/R     the pin that tells the panel, in 3D, which eye a frame is for
 */
#ifndef ITV_KERNEL_HW_H
#define ITV_KERNEL_HW_H

#include <linux/kernel.h>
#include <linux/notifier.h>
#include <linux/spinlock.h>
#include <linux/workqueue.h>

#include <drm/drm_vblank_work.h>

#include "../config.h"
#include "../sequencer/hw-ops.h"

struct i2c_client;
struct itv_sequencer;

/**
 * struct itv_regulator - one supply rail, VCC or VBL
 * @khw: the panel that the rail belongs to, so that @notifier can trace a change and run the
 *	sequencer
 * @regulator: the regulator, or NULL if the board has none for this rail
 * @signal: the rail's name in the itv_edge tracepoint, "vcc" or "vbl"
 * @notifier: receives the regulator core's events, which tell when the rail really goes on or
 *	off, even if another consumer is the cause
 * @lock: protects @fell_at and @forced_off. @notifier cannot take &itv_hw.lock instead, because
 *	the sequencer already holds that mutex when its own call to the regulator causes an
 *	event.
 * @fell_at: when the rail last went off, from which the sequencer counts the rail's minimum off
 *	time. The value is %ITV_NEVER (%KTIME_MAX) while the rail is known to be on. It starts as
 *	%KTIME_MIN, and stays so until the first event or until this driver enables the rail.
 * @forced_off: regulator_force_disable() turned the rail off, and the rail has not come on
 *	since. While this is set, a successful regulator_enable() does not prove that the rail
 *	is on.
 */
struct itv_regulator {
	struct itv_kernel_hw *khw;
	struct regulator *regulator;
	const char *signal;
	struct notifier_block notifier;
	spinlock_t lock;	/* protects @fell_at and @forced_off */
	ktime_t fell_at;
	bool forced_off;
};

/**
 * struct itv_lr - the work that sets the L/R pin for each frame
 * @work: sets the pin after each vblank, and schedules itself for the next one
 * @crtc: the CRTC that the next itv_lr_start() will follow, or NULL if none is known.
 *	connector.c sets this at each prepare, under &itv_hw.lock, whether or not @work is
 *	running.
 * @running_on: the copy of @crtc that was taken when @work was started, or NULL while @work is
 *	stopped. @work cannot take the lock to read @crtc, so it uses this copy, which does not
 *	change while @work runs.
 * @swapped: odd frames are for the left eye instead of even ones, as set through the sysfs file
 *	stereo_swap_eyes; accessed without a lock
 * @last_count: the vblank count at the previous run of @work, kept to check that the count
 *	rises by only one for each frame. The eye is derived from the count, so a display driver
 *	that counts faster breaks 3D.
 * @last_time: the time of the vblank at @last_count, for the same check
 * @warned: the warning about a wrong count has been logged, and must not be repeated with every
 *	frame
 *
 * Only @work uses the last three fields, so they need no lock.
 */
struct itv_lr {
	struct drm_vblank_work work;
	struct drm_crtc *crtc;
	struct drm_crtc *running_on;
	bool swapped;
	u64 last_count;
	ktime_t last_time;
	bool warned;
};

/**
 * struct itv_kernel_hw - the kernel resources of one panel
 * @hw: the part that the sequencer sees. Each operation receives a pointer to this member, and
 *	finds the rest with to_itv_kernel_hw().
 * @seq: the sequencer. To "run" the sequencer is to call itv_seq_update(), which makes each
 *	change of a signal that is due.
 * @timer: runs the sequencer when a delay ends and the next signal is due to change
 * @event_work: runs the sequencer when a rail has been forced off, or ERR has changed. The
 *	notifier and the interrupt handler that learn of those events cannot take &itv_hw.lock
 *	themselves.
 * @gpio: the GPIO of each &enum itv_pin, or NULL if the board does not wire the pin to one
 * @gpios_high: a bit for each pin that was high when last read or written, so that only
 *	changes are traced
 * @enable_gpio_error: the error from requesting enable-gpios (the board's switch for VCC), or
 *	0. The probe survives that error if VCC also has a regulator, which may own the same
 *	GPIO. The error is kept so that itv_gpios_warn() can log it later, once the probe is
 *	known not to be deferred.
 * @rails: the regulators of VCC and VBL, indexed by &enum itv_rail
 * @pwm: the PWM that drives E_PWM, or NULL if the board has none
 * @duty_ns: the duty cycle of @pwm as last read or written, so that only changes are traced
 * @backlight: the external backlight (one with a driver of its own, named by the panel's
 *	"backlight" property), or NULL
 * @backlight_is_off: the state of @backlight as last read or written, so that only changes are
 *	traced
 * @i2c_client: the I2C client of the panel's timing controller, for the sequencer's I2C writes.
 *	i2c.c sets the pointer while both the client and the panel are bound, and it is NULL
 *	otherwise.
 * @lr: the work that drives L/R in 3D
 */
struct itv_kernel_hw {
	struct itv_hw hw;
	struct itv_sequencer *seq;
	struct delayed_work timer;
	struct work_struct event_work;

	struct gpio_desc *gpio[ITV_NUM_PINS];
	unsigned long gpios_high;
	int enable_gpio_error;
	struct itv_regulator rails[ITV_NUM_RAILS];
	struct pwm_device *pwm;
	u32 duty_ns;
	struct backlight_device *backlight;
	bool backlight_is_off;
	struct i2c_client *i2c_client;
	struct itv_lr lr;
};

static inline struct itv_kernel_hw *to_itv_kernel_hw(struct itv_hw *hw)
{
	return container_of(hw, struct itv_kernel_hw, hw);
}

/**
 * itv_worse_error() - combine the results of two steps of the probe
 * @a: the first result, 0 or a negative error code
 * @b: the second result
 *
 * The probe continues after an error, so that it can log further mistakes. A real error takes
 * precedence over -EPROBE_DEFER, because probing again would not cure the real error.
 *
 * Context: Any context.
 * Return: The first error other than -EPROBE_DEFER if there is one. Otherwise -EPROBE_DEFER if
 *	either step deferred, or else 0.
 */
static inline int itv_worse_error(int a, int b)
{
	if (!a)
		return b;

	if (a == -EPROBE_DEFER && b)
		return b;

	return a;
}

/* kernel-hw.c */
int itv_hw_init(struct itv_kernel_hw *khw, const struct itv_config *config);
int itv_hw_start(struct itv_kernel_hw *khw, struct itv_sequencer *seq);
void itv_hw_queue_update(struct itv_kernel_hw *khw);
void itv_hw_set_i2c_client(struct itv_kernel_hw *khw, struct i2c_client *client);
bool itv_hw_has_i2c_client(const struct itv_kernel_hw *khw, const struct i2c_client *client);

/* gpio.c */
int itv_gpios_get(struct itv_kernel_hw *khw, const struct itv_config *config);
void itv_gpios_warn(const struct itv_kernel_hw *khw);
void itv_gpios_request_err_irq(struct itv_kernel_hw *khw);
void itv_gpio_trace(struct itv_kernel_hw *khw, enum itv_pin pin, bool high);
int itv_gpio_set(struct itv_hw *hw, enum itv_pin pin, bool high);
struct itv_pin_reading itv_gpio_read(struct itv_hw *hw, enum itv_pin pin);

/* regulator.c */
int itv_regulators_get(struct itv_kernel_hw *khw, const struct itv_config *config);
int itv_regulators_register_notifiers(struct itv_kernel_hw *khw);
int itv_regulator_set(struct itv_hw *hw, enum itv_rail rail, bool on);
bool itv_regulator_is_on(struct itv_hw *hw, enum itv_rail rail);
ktime_t itv_regulator_fell_at(struct itv_hw *hw, enum itv_rail rail);

/* pwm.c */
int itv_pwm_get(struct itv_kernel_hw *khw, const struct itv_config *config);
int itv_pwm_set(struct itv_hw *hw, u32 duty_ns, bool enabled);
bool itv_pwm_read(struct itv_hw *hw, u64 *duty_ns, u64 *period_ns);

/* backlight.c */
int itv_backlight_get(struct itv_kernel_hw *khw, const struct itv_config *config);
void itv_backlight_reset_bl_power(struct itv_kernel_hw *khw);
int itv_backlight_set(struct itv_hw *hw, bool on);
bool itv_backlight_is_on(struct itv_hw *hw);

/* lr.c */
void itv_lr_set_crtc(struct itv_kernel_hw *khw, struct drm_crtc *crtc);
void itv_lr_set_swapped(struct itv_kernel_hw *khw, bool swapped);
bool itv_lr_is_swapped(const struct itv_kernel_hw *khw);
void itv_lr_start(struct itv_hw *hw);
void itv_lr_stop(struct itv_hw *hw);

#endif
