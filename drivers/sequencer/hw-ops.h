/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The seam: all that the sequencing knows of the outside. hw/ fills it with the
 * kernel's calls, and KUnit with a clock that jumps and a board that records.
 */
#ifndef ITV_HW_OPS_H
#define ITV_HW_OPS_H

#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/printk.h>

#include "../models/models.h"

#define ITV_NEVER	KTIME_MAX

/* Any supply, pin, PWM or I2C write may sit behind a bus, and fail once. */
#define ITV_ATTEMPTS	3

/* Evaluates @op until it gives 0 or the attempts are spent, and gives its last result. */
#define itv_retry(op) ({			\
	int __attempts = ITV_ATTEMPTS, __ret;	\
						\
	do {					\
		__ret = (op);			\
	} while (__ret && --__attempts);	\
	__ret;					\
})

enum itv_rail {
	ITV_RAIL_VCC,
	ITV_RAIL_VBL,
	ITV_NUM_RAILS
};

/* A rail's property is its name and "-supply". */
static inline const char *itv_rail_name(enum itv_rail rail)
{
	return rail == ITV_RAIL_VCC ? "power" : "vbl";
}

/**
 * struct itv_pin_reading - what a GPIO says of itself
 * @high: its logical level
 * @is_reliable: @high can be believed; some outputs read 0 whatever they drive
 * @is_input: nothing drives it; some controllers can tell neither this nor @is_output
 * @is_output: it is driven
 */
struct itv_pin_reading {
	bool high, is_reliable, is_input, is_output;
};

struct itv_hw;

/**
 * struct itv_hw_ops - what the sequencing asks of the outside
 * @now: the time, in which a system sleep counts
 * @sleep_until: returns -EINTR if @killable and the task is killed
 * @set_timer: call itv_seq_update() at @when or earlier, or not for %ITV_NEVER.
 *	It is also called when a rail is forced off, and when ERR interrupts.
 * @set_pin: drive a wired pin
 * @read_pin: read a wired pin
 * @set_rail: take or give back our count on a supply
 * @rail_is_on: ask the supply itself
 * @rail_fell_at: when it fell, whoever caused that; %ITV_NEVER while it is up
 * @set_pwm: set E_PWM's duty, at the period of the device tree
 * @read_pwm: what the bootloader left; returns false if it is off, or unknown
 * @set_backlight: let the board's own backlight shine, or hold it dark
 * @backlight_is_on: whether that backlight is set to shine
 * @i2c_write: write to the timing controller
 * @start_lr: let L/R follow the frames, if the host allows that
 * @stop_lr: end that, and leave L/R at either level
 * @notify: tell userspace that a sysfs file has changed with no write to it
 * @log: write a line at a KERN_* level
 *
 * From the take-over on, each is called with &itv_hw.lock held, but for @sleep_until
 * in a long wait.
 */
struct itv_hw_ops {
	ktime_t (*now)(struct itv_hw *hw);
	int (*sleep_until)(struct itv_hw *hw, ktime_t until, bool killable);
	void (*set_timer)(struct itv_hw *hw, ktime_t when);

	int (*set_pin)(struct itv_hw *hw, enum itv_pin pin, bool high);
	struct itv_pin_reading (*read_pin)(struct itv_hw *hw, enum itv_pin pin);

	int (*set_rail)(struct itv_hw *hw, enum itv_rail rail, bool on);
	bool (*rail_is_on)(struct itv_hw *hw, enum itv_rail rail);
	ktime_t (*rail_fell_at)(struct itv_hw *hw, enum itv_rail rail);

	int (*set_pwm)(struct itv_hw *hw, u32 duty_ns, bool enabled);
	bool (*read_pwm)(struct itv_hw *hw, u64 *duty_ns, u64 *period_ns);

	int (*set_backlight)(struct itv_hw *hw, bool on);
	bool (*backlight_is_on)(struct itv_hw *hw);

	int (*i2c_write)(struct itv_hw *hw, const u8 *bytes, int len);

	void (*start_lr)(struct itv_hw *hw);
	void (*stop_lr)(struct itv_hw *hw);

	void (*notify)(struct itv_hw *hw, const char *file);
	void (*log)(struct itv_hw *hw, const char *brightness, struct va_format *message);
};

/**
 * struct itv_hw - one panel's outside
 * @dev: the panel
 * @ops: the calls
 * @lock: guards the sequencer; see sequencer.h
 * @wired: a bit for each &enum itv_pin that has a GPIO; the board straps the others
 * @pwm_period_ns: E_PWM's period, or 0 if the board has no PWM
 * @pwm_stops_in_sleep: its provider stops it for a system sleep, or refuses while it runs
 * @err_interrupts: ERR need not be polled
 * @supply_keeps_t4: VCC's regulator keeps T4 by itself, even across our reloads
 */
struct itv_hw {
	struct device *dev;
	const struct itv_hw_ops *ops;
	struct mutex lock;		/* see above */
	unsigned long wired;
	u32 pwm_period_ns;
	bool pwm_stops_in_sleep;
	bool err_interrupts;
	bool supply_keeps_t4;
};

static inline bool itv_pin_is_wired(const struct itv_hw *hw, enum itv_pin pin)
{
	return hw->wired & BIT(pin);
}

static inline ktime_t itv_now(struct itv_hw *hw)
{
	return hw->ops->now(hw);
}

static inline ktime_t itv_ms_from_now(struct itv_hw *hw, u32 ms)
{
	return ktime_add_ms(itv_now(hw), ms);
}

static inline bool itv_deadline_passed(struct itv_hw *hw, ktime_t when)
{
	return !ktime_before(itv_now(hw), when);
}

/* Has the time of a step come? If not, @next is brought forward to it. */
static inline bool itv_step_is_due(struct itv_hw *hw, ktime_t when, ktime_t *next)
{
	if (itv_deadline_passed(hw, when))
		return true;

	*next = min(*next, when);

	return false;
}

/* log.c */
__printf(3, 4) void itv_log(struct itv_hw *hw, const char *brightness, const char *format, ...);

#endif
