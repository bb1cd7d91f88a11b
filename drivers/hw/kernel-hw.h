/* SPDX-License-Identifier: GPL-2.0 */
/* The kernel's side of the seam in hw.h. It decides nothing, and traces each edge. */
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

struct itv_regulator {
	struct itv_kernel_hw *khw;
	struct regulator *regulator;	/* NULL if the board has none */
	const char *signal;		/* its name in a trace */
	struct notifier_block notifier;
	spinlock_t lock;		/* for the rest: the notifier cannot take the panel's */
	ktime_t fell_at;
	bool forced_off;
};

struct itv_lr {
	struct drm_vblank_work work;
	struct drm_crtc *crtc;		/* NULL while there is none, or it is unknown */
	struct drm_crtc *running_on;	/* set while the work runs */
	bool swapped;
	u64 last_count;			/* these three belong to the work */
	ktime_t last_time;
	bool warned;
};

struct itv_kernel_hw {
	struct itv_hw hw;
	struct itv_sequencer *seq;
	struct delayed_work timer;
	struct work_struct event_work;	/* a rail was forced off, or ERR has moved */

	struct gpio_desc *gpio[ITV_NUM_PINS];	/* NULL if the board straps it */
	unsigned long gpios_high;		/* as last read or written; for the trace */
	int enable_gpio_error;			/* the error for an enable-gpios that we lack */
	struct itv_regulator rails[ITV_NUM_RAILS];
	struct pwm_device *pwm;
	u32 duty_ns;				/* as last written; for the trace */
	struct backlight_device *backlight;		/* the board's own, or NULL */
	bool backlight_is_off;
	struct i2c_client *i2c_client;		/* NULL while the T-con's driver is not bound */
	struct itv_lr lr;
};

static inline struct itv_kernel_hw *to_itv_kernel_hw(struct itv_hw *hw)
{
	return container_of(hw, struct itv_kernel_hw, hw);
}

/* Probe goes on after an error. A mistake outweighs a provider that has yet to come. */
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
