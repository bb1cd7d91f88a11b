/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The hardware operations: the only way in which the sequencer reaches the clock, the panel's
 * signals and the log. The sequencer is the code in this directory, which decides when each signal
 * changes (see sequencer.h).
 *
 * The driver's hw/ directory implements the operations with the kernel's GPIO, regulator, PWM,
 * backlight and I2C calls. The KUnit tests implement them with fake hardware and a simulated clock,
 * so that the tests can run the real sequencer without waiting. This header also has the helpers
 * for deadlines, which are absolute times on that clock.
 *
 * The signals have the datasheets' names, and &enum itv_pin in models/models.h lists the pins. VCC
 * is the supply of the panel's timing controller (T-con). A backlight that is built into the panel
 * has the supply VBL, the dimming input E_PWM and the fault output ERR. An external backlight has a
 * driver of its own instead. In stereoscopic 3D, the pin L/R tells the panel which eye each frame
 * is for. A pin is "wired" if the board connects it to a GPIO.
 */
#ifndef ITV_HW_OPS_H
#define ITV_HW_OPS_H

#include <linux/ktime.h>
#include <linux/minmax.h>
#include <linux/mutex.h>
#include <linux/printk.h>
#include <linux/ratelimit.h>

#include "../models/models.h"

/*
 * The time of an event that is not scheduled, such as "backlight on" while there is no video. It is
 * later than every real time, so it needs no special case: as a deadline it never passes, min()
 * with another deadline gives the other one, and max() gives ITV_NEVER.
 */
#define ITV_NEVER	KTIME_MAX

/*
 * Any supply, pin or PWM may be behind a bus such as I2C, where a single transfer can fail. So
 * itv_retry() tries an operation this many times, without a pause, before it counts as failed.
 */
#define ITV_ATTEMPTS	3

/**
 * itv_retry() - try a hardware operation up to %ITV_ATTEMPTS times
 * @op: An expression that gives 0 on success. It is evaluated again for each attempt.
 *
 * Context: The same as for @op.
 * Return: 0, or the error of the last attempt.
 */
#define itv_retry(op) ({			\
	int __attempts = ITV_ATTEMPTS, __ret;	\
						\
	do {					\
		__ret = (op);			\
	} while (__ret && --__attempts);	\
	__ret;					\
})

/**
 * enum itv_rail - the panel's power rails
 * @ITV_RAIL_VCC: The 12 V supply of the T-con.
 * @ITV_RAIL_VBL: The 24 V supply of a built-in backlight.
 * @ITV_NUM_RAILS: The number of rails.
 */
enum itv_rail {
	ITV_RAIL_VCC,
	ITV_RAIL_VBL,
	ITV_NUM_RAILS
};

/**
 * itv_rail_name() - get the name that a rail has in the device tree
 * @rail: The rail.
 *
 * Context: Any context.
 * Return: The name of the rail's property, without its suffix "-supply".
 */
static inline const char *itv_rail_name(enum itv_rail rail)
{
	return rail == ITV_RAIL_VCC ? "power" : "vbl";
}

/**
 * enum itv_supply_fault - the ways in which a rail can fail
 * @ITV_SUPPLY_OK: There is no fault.
 * @ITV_SUPPLY_OVER_CURRENT: The regulator has reported too much current.
 * @ITV_SUPPLY_OVER_TEMPERATURE: The regulator has turned itself off because it is too hot.
 * @ITV_SUPPLY_FAILURE: The regulator has reported that its output has failed.
 * @ITV_SUPPLY_OUT_OF_REGULATION: The regulator has reported that it cannot hold its voltage.
 * @ITV_SUPPLY_FORCED_OFF: The rail was turned off although we have it enabled.
 * @ITV_SUPPLY_NO_START: The rail did not come on when we enabled it.
 * @ITV_SUPPLY_WRONG_VOLTAGE: The rail's voltage is outside the datasheet's range.
 * @ITV_SUPPLY_NOT_CYCLED: A regulator that reported a fault has not been switched off since,
 *	because it is shared or always on.
 * @ITV_SUPPLY_UNDER_VOLTAGE: The regulator has reported too low a voltage.
 * @ITV_NUM_SUPPLY_FAULTS: The number of values.
 *
 * If several faults are reported together, the first in this list counts as the cause. An
 * under-voltage is last, because it follows from most of the others.
 */
enum itv_supply_fault {
	ITV_SUPPLY_OK,
	ITV_SUPPLY_OVER_CURRENT,
	ITV_SUPPLY_OVER_TEMPERATURE,
	ITV_SUPPLY_FAILURE,
	ITV_SUPPLY_OUT_OF_REGULATION,
	ITV_SUPPLY_FORCED_OFF,
	ITV_SUPPLY_NO_START,
	ITV_SUPPLY_WRONG_VOLTAGE,
	ITV_SUPPLY_NOT_CYCLED,
	ITV_SUPPLY_UNDER_VOLTAGE,
	ITV_NUM_SUPPLY_FAULTS
};

/**
 * struct itv_pin_reading - the result of reading a GPIO back
 * @high: The logical level that was read.
 * @is_reliable: @high can be trusted. This is false if the read failed, and also for a physical
 *	0 from a GPIO that is not known to be an input. Some GPIO controllers read 0 from an output
 *	whatever level it drives.
 * @is_input: The GPIO is configured as an input.
 * @is_output: The GPIO is configured as an output. If the controller cannot report the direction,
 *	both this and @is_input are false.
 */
struct itv_pin_reading {
	bool high;
	bool is_reliable;
	bool is_input;
	bool is_output;
};

struct itv_hw;

/**
 * struct itv_hw_ops - the operations that the sequencer needs
 *
 * All of them are mandatory. An operation that returns an int returns 0 or a negative error code. A
 * "logical" level is the level at the panel, after any GPIO_ACTIVE_LOW has been applied.
 *
 * Context: Process context. An operation may sleep, unless its description says otherwise. It is
 * called with &itv_hw.lock held, except that itv_seq_init() calls @now and @read_pin before the
 * lock is needed.
 */
struct itv_hw_ops {
	/**
	 * @now: Return the time on a clock that counts as much of a system suspend as has certainly
	 * passed. Does not sleep.
	 */
	ktime_t (*now)(struct itv_hw *hw);
	/**
	 * @sleep_until: Drop the lock, sleep until the time @until or the next call of
	 * @wake_sleepers, and take the lock again. An early return is harmless. If @killable is
	 * set, return -EINTR once the task has a fatal signal or must be frozen.
	 */
	int (*sleep_until)(struct itv_hw *hw, ktime_t until, bool killable);
	/** @wake_sleepers: End every @sleep_until that is in progress. Does not sleep. */
	void (*wake_sleepers)(struct itv_hw *hw);
	/**
	 * @set_timer: Arrange for a call of itv_seq_update() at the time @when, in place of any
	 * earlier arrangement. An early call is harmless. %ITV_NEVER cancels the timer. Apart from
	 * the timer, the implementation must also call itv_seq_update() when a rail has a fault,
	 * and when ERR raises its interrupt.
	 */
	void (*set_timer)(struct itv_hw *hw, ktime_t when);
	/**
	 * @request_recovery: Arrange for a call of itv_seq_recover() as soon as possible, but not
	 * while the system is suspended. Does not sleep.
	 */
	void (*request_recovery)(struct itv_hw *hw);

	/** @set_pin: Make a wired pin an output, and drive it to a logical level. */
	int (*set_pin)(struct itv_hw *hw, enum itv_pin pin, bool high);
	/** @read_pin: Read the level and the direction of a wired pin, and change neither. */
	struct itv_pin_reading (*read_pin)(struct itv_hw *hw, enum itv_pin pin);

	/**
	 * @set_rail: Enable or disable a rail's regulator. The calls are balanced. A rail that has
	 * other consumers may stay up after it is disabled. Return -ERANGE, without enabling the
	 * regulator, if its voltage is above the datasheet's range.
	 */
	int (*set_rail)(struct itv_hw *hw, enum itv_rail rail, bool on);
	/**
	 * @check_rail: Confirm that a rail which has just been enabled is really on. Return -EIO if
	 * it is off, and -ERANGE if its voltage does not reach the datasheet's range.
	 */
	int (*check_rail)(struct itv_hw *hw, enum itv_rail rail);
	/** @rail_is_on: Ask the regulator whether the rail is up, whoever turned it on. */
	bool (*rail_is_on)(struct itv_hw *hw, enum itv_rail rail);
	/**
	 * @rail_fell_at: Return the time at which the rail last went down, whoever caused that, or
	 * %ITV_NEVER while it is known to be up. If no edge has been seen yet, return a time in
	 * the distant past. Does not sleep.
	 */
	ktime_t (*rail_fell_at)(struct itv_hw *hw, enum itv_rail rail);
	/**
	 * @take_rail_faults: Return a bit for each &enum itv_supply_fault that has been reported
	 * since the last call, while we had the rail enabled. Does not sleep.
	 */
	unsigned long (*take_rail_faults)(struct itv_hw *hw, enum itv_rail rail);
	/**
	 * @rail_is_tripped: Return whether a regulator has reported a fault since we last enabled
	 * the rail, and has not been switched off since. Does not sleep.
	 */
	bool (*rail_is_tripped)(struct itv_hw *hw, enum itv_rail rail);

	/**
	 * @set_pwm: Set the duty of E_PWM, at the period &itv_hw.pwm_period_ns. The PWM may round
	 * the duty, and may apply it only at the end of a period.
	 */
	int (*set_pwm)(struct itv_hw *hw, u32 duty_ns, bool enabled);
	/**
	 * @read_pwm: Read the duty and the period of E_PWM from the hardware. Return false if the
	 * PWM is disabled or cannot be read.
	 */
	bool (*read_pwm)(struct itv_hw *hw, u64 *duty_ns, u64 *period_ns);

	/**
	 * @set_backlight: Force the external backlight off, or let it return to the brightness
	 * that the user has set. Succeed without doing anything if the board has none.
	 */
	int (*set_backlight)(struct itv_hw *hw, bool on);
	/** @backlight_is_on: Return whether there is an external backlight and it is on. */
	bool (*backlight_is_on)(struct itv_hw *hw);

	/**
	 * @start_i2c_write: Start to send one message to the T-con, and return without waiting for
	 * the bus. The implementation reports the result through itv_seq_i2c_write_done(), and
	 * @bytes stays valid until then. Called only while the T-con's I2C client is bound and not
	 * suspended, and no other write is in progress.
	 */
	void (*start_i2c_write)(struct itv_hw *hw, const u8 *bytes, int len);

	/**
	 * @start_lr: Start toggling L/R with each frame. L/R stays still if the display controller
	 * that sends the video does not report its frames.
	 */
	void (*start_lr)(struct itv_hw *hw);
	/**
	 * @stop_lr: Stop toggling L/R, and wait for a toggle that is in progress. L/R may be left
	 * high.
	 */
	void (*stop_lr)(struct itv_hw *hw);

	/** @notify: Tell userspace that the driver has changed the value of this sysfs file. */
	void (*notify)(struct itv_hw *hw, const char *file);
	/**
	 * @log: Write a message to the log at a level such as %KERN_ERR, unless @limit says that it
	 * has been written too often. @limit may be NULL. Does not sleep.
	 */
	void (*log)(struct itv_hw *hw, struct ratelimit_state *limit, const char *level,
		    struct va_format *message);
};

/**
 * struct itv_hw - one panel's hardware, as the sequencer sees it
 * @dev: The panel's device. The sequencer uses it only to name the panel in a tracepoint.
 * @ops: The hardware operations.
 * @wired: A bit for each &enum itv_pin that is connected to a GPIO. The board holds the model's
 *	other pins at a fixed level, or leaves them unconnected.
 * @pwm_period_ns: The period of E_PWM, or 0 if the board connects no PWM to that input.
 * @pwm_stops_in_sleep: The PWM's driver stops the output during a system suspend, or fails the
 *	suspend while the output is enabled. The sequencer then disables the PWM before a suspend,
 *	where it would otherwise hold E_PWM low with a duty of 0.
 * @err_interrupts: ERR has an interrupt, so it need not be polled.
 * @supply_keeps_t4: VCC's regulator enforces VCC's minimum off time (the datasheets' T4) by itself,
 *	even for a fall of VCC that happened before this driver was loaded. Probe then need not
 *	assume that the regulator has only just gone off.
 * @must_hurry: The sequencer is turning the backlight off because VCC is lost, and cannot wait for
 *	a slow external backlight. ->set_backlight() may then return before the backlight is off.
 */
struct itv_hw {
	struct device *dev;
	const struct itv_hw_ops *ops;
	/** @lock: Protects the sequencer's state. See "Locking" in sequencer.h. */
	struct mutex lock;
	unsigned long wired;
	u32 pwm_period_ns;
	bool pwm_stops_in_sleep;
	bool err_interrupts;
	bool supply_keeps_t4;
	bool must_hurry;
};

/**
 * itv_pin_is_wired() - tell whether the board connects a pin to a GPIO
 * @hw: The panel's hardware.
 * @pin: The pin.
 *
 * Context: Any context.
 * Return: True if the driver can drive or read the pin.
 */
static inline bool itv_pin_is_wired(const struct itv_hw *hw, enum itv_pin pin)
{
	return hw->wired & BIT(pin);
}

/**
 * itv_now() - read the clock that all deadlines refer to
 * @hw: The panel's hardware.
 *
 * Context: Any context.
 * Return: The current time.
 */
static inline ktime_t itv_now(struct itv_hw *hw)
{
	return hw->ops->now(hw);
}

/**
 * itv_ms_from_now() - compute the deadline of a delay that starts now
 * @hw: The panel's hardware.
 * @ms: The length of the delay.
 *
 * Context: Any context.
 * Return: The deadline.
 */
static inline ktime_t itv_ms_from_now(struct itv_hw *hw, u32 ms)
{
	return ktime_add_ms(itv_now(hw), ms);
}

/**
 * itv_deadline_passed() - tell whether a deadline has been reached
 * @hw: The panel's hardware.
 * @deadline: The deadline. 0 has always passed, and %ITV_NEVER never does.
 *
 * Context: Any context.
 * Return: True if the time is @deadline or later.
 */
static inline bool itv_deadline_passed(struct itv_hw *hw, ktime_t deadline)
{
	return !ktime_before(itv_now(hw), deadline);
}

/**
 * itv_step_is_due() - tell whether a step may be taken now, and schedule it if not
 * @hw: The panel's hardware.
 * @deadline: The earliest time for the step.
 * @next: The time for which itv_run_due_steps() will set the timer. If the step is not due yet,
 *	this time becomes the earlier of its old value and @deadline.
 *
 * A step is one change of a signal. itv_run_due_steps() (state-machine.c) passes @next to each part
 * of the sequencer in turn, and so learns when the earliest remaining step is due.
 *
 * Context: Any context.
 * Return: True if the caller should take the step now.
 */
static inline bool itv_step_is_due(struct itv_hw *hw, ktime_t deadline, ktime_t *next)
{
	if (itv_deadline_passed(hw, deadline))
		return true;

	*next = min(*next, deadline);

	return false;
}

/* log.c */
__printf(4, 5) void itv_log_limited(struct itv_hw *hw, struct ratelimit_state *limit,
				    const char *level, const char *format, ...);

/**
 * itv_log() - write a message to the panel's log
 * @hw: The panel's hardware.
 * @level: The log level, such as %KERN_ERR.
 * @...: A printk() format and its arguments.
 *
 * A program or a failing part can cause most messages over and over. So, as with
 * dev_err_ratelimited(), each message has a rate limit of its own, and cannot crowd out another.
 *
 * Context: Does not sleep.
 */
#define itv_log(hw, level, ...) do {							\
	static DEFINE_RATELIMIT_STATE(__limit, DEFAULT_RATELIMIT_INTERVAL,		\
				      DEFAULT_RATELIMIT_BURST);				\
											\
	itv_log_limited(hw, &__limit, level, __VA_ARGS__);				\
} while (0)

#endif
