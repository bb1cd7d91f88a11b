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
	struct itv_io *io;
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

struct itv_io {
	struct itv_hw hw;
	struct itv_sequencer *seq;
	struct delayed_work timer;
	struct work_struct alert;	/* a rail was forced off, or ERR has moved */

	struct gpio_desc *gpio[ITV_NUM_PINS];	/* NULL if the board straps it */
	unsigned long gpios_high;		/* as last read or written; for the trace */
	int unused_enable;			/* the error for an enable-gpios that we lack */
	struct itv_regulator rails[ITV_NUM_RAILS];
	struct pwm_device *pwm;
	u32 duty_ns;				/* as last written; for the trace */
	struct backlight_device *light;		/* the board's own, or NULL */
	bool light_is_held_dark;
	struct i2c_client *tcon;		/* NULL while the T-con's driver is not bound */
	struct itv_lr lr;
};

static inline struct itv_io *to_itv_io(struct itv_hw *hw)
{
	return container_of(hw, struct itv_io, hw);
}

/* Probe goes on after an error. A mistake outweighs a provider that has yet to come. */
static inline int itv_worse_error(int a, int b)
{
	return a && (a != -EPROBE_DEFER || !b) ? a : b;
}

/* kernel-hw.c */
int itv_io_init(struct itv_io *io, const struct itv_config *config);
int itv_io_start(struct itv_io *io, struct itv_sequencer *seq);
void itv_io_alert(struct itv_io *io);
void itv_io_set_client(struct itv_io *io, struct i2c_client *client);
bool itv_io_has_client(const struct itv_io *io, const struct i2c_client *client);

/* gpio.c */
int itv_gpios_get(struct itv_io *io, const struct itv_config *config);
void itv_gpios_warn(const struct itv_io *io);
void itv_gpios_listen(struct itv_io *io);
void itv_gpio_trace(struct itv_io *io, enum itv_pin pin, bool high);
int itv_gpio_set(struct itv_hw *hw, enum itv_pin pin, bool high);
struct itv_pin_reading itv_gpio_read(struct itv_hw *hw, enum itv_pin pin);

/* regulator.c */
int itv_regulators_get(struct itv_io *io, const struct itv_config *config);
int itv_regulators_listen(struct itv_io *io);
int itv_regulator_set(struct itv_hw *hw, enum itv_rail rail, bool on);
bool itv_regulator_is_on(struct itv_hw *hw, enum itv_rail rail);
ktime_t itv_regulator_fell_at(struct itv_hw *hw, enum itv_rail rail);

/* pwm.c */
int itv_pwm_get(struct itv_io *io, const struct itv_config *config);
int itv_pwm_set(struct itv_hw *hw, u32 duty_ns, bool enabled);
bool itv_pwm_read(struct itv_hw *hw, u64 *duty_ns, u64 *period_ns);

/* backlight.c */
int itv_light_get(struct itv_io *io, const struct itv_config *config);
void itv_light_hand_to_user(struct itv_io *io);
int itv_light_set(struct itv_hw *hw, bool on);
bool itv_light_is_on(struct itv_hw *hw);

/* lr.c */
void itv_lr_set_crtc(struct itv_io *io, struct drm_crtc *crtc);
void itv_lr_set_swapped(struct itv_io *io, bool swapped);
bool itv_lr_is_swapped(const struct itv_io *io);
void itv_lr_start(struct itv_hw *hw);
void itv_lr_stop(struct itv_hw *hw);

#endif
