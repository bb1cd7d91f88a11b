/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The hardware operations, implemented with the kernel's GPIO, regulator, PWM, backlight, I2C
 * and DRM vblank interfaces.
 *
 * The sequencer (sequencer/) decides when each of the panel's signals changes, and acts only
 * through struct itv_hw_ops. The files of this directory implement those operations. They make
 * no decisions about timing, and they emit a tracepoint for each signal that changes. The
 * KUnit tests replace them with fake hardware.
 *
 * The signals have the datasheets' names. VCC is the panel's 12 V supply. VBL, E_PWM and ERR
 * are the 24 V supply, the dimming input and the fault output of the backlight that is built
 * into some models. L/R tells the panel in 3D which eye a frame is for.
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
 * @khw: the hardware that the rail belongs to
 * @regulator: the regulator, or NULL if the board has none for this rail
 * @signal: the rail's name in the itv_edge tracepoint
 * @notifier: receives the regulator core's events
 * @lock: used instead of &itv_hw.lock, which the notifier cannot take, because the sequencer
 *	already holds it when its own call to the regulator causes an event
 * @fell_at: when the rail last went off, %ITV_NEVER while it is on, or %KTIME_MIN if it has
 *	not been seen to be on
 * @forced_off: regulator_force_disable() turned the rail off, and it has not come on since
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
 * @work: runs after each vblank
 * @crtc: the CRTC that drives the panel, or NULL if none is known; protected by &itv_hw.lock
 * @running_on: the CRTC on which @work was last started, or NULL once it has been stopped
 * @swapped: userspace has asked for the eyes to be swapped; accessed without a lock
 * @last_count: the vblank count at the previous run of @work
 * @last_time: the time of that vblank
 * @warned: the warning about a wrong vblank count has been logged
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
 * @hw: the part that the sequencer sees, including the lock
 * @seq: the sequencer, which @timer and @event_work call
 * @timer: runs the sequencer when its next step is due
 * @event_work: runs the sequencer when a rail has been forced off, or ERR has changed
 * @gpio: each pin's GPIO, or NULL if the board does not wire the pin to one
 * @gpios_high: a bit for each pin that was high when last read or written, so that only
 *	changes are traced
 * @enable_gpio_error: why enable-gpios could not be requested, if the driver goes on without
 *	it
 * @rails: VCC and VBL
 * @pwm: the PWM that drives E_PWM, or NULL
 * @duty_ns: its duty cycle as last read or written, so that only changes are traced
 * @backlight: the external backlight, which the backlight property names, or NULL
 * @backlight_is_off: its state as last read or written, so that only changes are traced
 * @i2c_client: the I2C client of the panel's timing controller, or NULL while that is not
 *	bound
 * @lr: the state of the L/R work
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
 * precedence over -EPROBE_DEFER, because probing again would not cure it.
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
