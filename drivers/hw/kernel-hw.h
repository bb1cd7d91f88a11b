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
#include <linux/ratelimit.h>
#include <linux/spinlock.h>
#include <linux/wait.h>
#include <linux/workqueue.h>

#include <drm/drm_vblank_work.h>

#include "../config.h"
#include "../sequencer/hw-ops.h"

struct i2c_client;
struct itv_sequencer;

/* A rail is followed back through at most this many regulators. */
#define ITV_MAX_SUPPLY_CHAIN	4

/* The number of sysfs files whose changes are announced; see notify.c. */
#define ITV_NUM_NOTIFIED_FILES	6

/**
 * struct itv_regulator - one of the regulators through which a rail is fed
 * @rail: the rail
 * @np: the regulator's device tree node, or NULL if the property names none
 * @regulator: our consumer handle
 * @notifier: receives the regulator's events
 * @tripped: the regulator has had a fault, and has not been switched off since
 * @forced_off: regulator_force_disable() turned the regulator off. It stays off until its last
 *	consumer has disabled it, and until then a regulator_enable() succeeds without effect.
 */
struct itv_regulator {
	struct itv_kernel_rail *rail;
	struct device_node *np;
	struct regulator *regulator;
	struct notifier_block notifier;
	bool tripped;
	bool forced_off;
};

/**
 * enum itv_rail_use - what this driver is doing with a rail
 * @ITV_RAIL_RELEASED: It does not need the rail, and so ignores its faults.
 * @ITV_RAIL_ENABLING: It has decided that the rail may come on, and is calling regulator_enable().
 * @ITV_RAIL_ENABLED: It has the rail enabled.
 */
enum itv_rail_use {
	ITV_RAIL_RELEASED,
	ITV_RAIL_ENABLING,
	ITV_RAIL_ENABLED,
};

/**
 * struct itv_kernel_rail - one supply rail, VCC or VBL
 * @khw: the panel that the rail belongs to
 * @id: which of the two rails this is
 * @range_mv: the datasheet's limits for the voltage
 * @min_off_ms: the minimum time for which the rail must stay off
 * @chain: first the regulator that the panel's node names, which is the one that this driver
 *	enables, and then the regulators that feed it through vin-supply
 * @chain_len: the number of entries in @chain, or 0 if the board has no regulator for this rail
 * @switching: the first entry of @chain that has a switch. Its edges are the rail's edges.
 * @lock: protects the fields below, and the flags in @chain. The notifiers cannot take
 *	&itv_hw.lock instead, because the sequencer already holds that mutex when its own call to
 *	the regulator causes an event.
 * @use: what this driver is doing with the rail
 * @fell_at: when the rail last went off, from which its minimum off time counts. The value is
 *	%ITV_NEVER (%KTIME_MAX) while the rail is known to be on. It starts as %KTIME_MIN, and stays
 *	so until the first event or until this driver enables the rail.
 * @faults: a bit for each &enum itv_supply_fault that the sequencer has yet to take
 */
struct itv_kernel_rail {
	struct itv_kernel_hw *khw;
	enum itv_rail id;
	const struct itv_range *range_mv;
	u32 min_off_ms;
	struct itv_regulator chain[ITV_MAX_SUPPLY_CHAIN];
	unsigned int chain_len;
	struct itv_regulator *switching;
	spinlock_t lock;	/* protects the fields below */
	enum itv_rail_use use;
	ktime_t fell_at;
	unsigned long faults;
};

/**
 * struct itv_clock - the sequencer's clock, and the tasks that wait on it
 * @lock: protects @slept and @credited
 * @slept: the kernel's total time in suspend when the clock was last read
 * @credited: the part of @slept that has certainly passed
 * @sleepers: the tasks that are waiting for a deadline
 * @timer: runs the sequencer when a delay ends and the next signal is due to change
 */
struct itv_clock {
	spinlock_t lock;	/* protects @slept and @credited */
	ktime_t slept;
	ktime_t credited;
	wait_queue_head_t sleepers;
	struct delayed_work timer;
};

/**
 * struct itv_uevents - the rate limit of the uevents that announce changes in sysfs
 * @limits: the rate limit of each file
 * @postponed: a bit for each file whose latest change has not been announced yet
 * @work: sends those uevents
 */
struct itv_uevents {
	struct ratelimit_state limits[ITV_NUM_NOTIFIED_FILES];
	unsigned long postponed;
	struct delayed_work work;
};

/**
 * struct itv_lr - the work that sets the L/R pin for each frame
 * @work: sets the pin after each vblank, and schedules itself for the next one
 * @crtc: the CRTC that the next itv_lr_start() will follow, or NULL if none is known.
 *	host.c sets this at each prepare, under &itv_hw.lock, whether or not @work is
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
 * @request_recovery: queues the work that calls itv_seq_recover(); panel.c provides this
 * @clock: the clock and the timer
 * @event_work: runs the sequencer when a rail has had a fault, or ERR has changed. The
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
 * @pwm_is_stale: the PWM core's record of @pwm comes from a hibernation image
 * @backlight: the external backlight (one with a driver of its own, named by the panel's
 *	"backlight" property), or NULL
 * @backlight_is_off: the state of @backlight as last read or written, so that only changes are
 *	traced
 * @backlight_off_work: turns @backlight off when the sequencer cannot wait for that
 * @backlight_went_off: complete when that work has ended
 * @i2c_client: the I2C client of the panel's timing controller, for the sequencer's I2C writes.
 *	i2c.c sets the pointer while both the client and the panel are bound, and it is NULL
 *	otherwise.
 * @i2c_work: makes one I2C write, without &itv_hw.lock
 * @i2c_bytes: the message that @i2c_work sends
 * @i2c_len: the length of that message
 * @uevents: the rate limit of the uevents
 * @lr: the work that drives L/R in 3D
 */
struct itv_kernel_hw {
	struct itv_hw hw;
	struct itv_sequencer *seq;
	void (*request_recovery)(struct itv_sequencer *seq);
	struct itv_clock clock;
	struct work_struct event_work;

	struct gpio_desc *gpio[ITV_NUM_PINS];
	unsigned long gpios_high;
	int enable_gpio_error;
	struct itv_kernel_rail rails[ITV_NUM_RAILS];
	struct pwm_device *pwm;
	u32 duty_ns;
	bool pwm_is_stale;
	struct backlight_device *backlight;
	bool backlight_is_off;
	struct work_struct backlight_off_work;
	struct completion backlight_went_off;
	struct i2c_client *i2c_client;
	struct work_struct i2c_work;
	const u8 *i2c_bytes;
	int i2c_len;
	struct itv_uevents uevents;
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
int itv_hw_start(struct itv_kernel_hw *khw, struct itv_sequencer *seq,
		 void (*request_recovery)(struct itv_sequencer *seq));
void itv_hw_queue_update(struct itv_kernel_hw *khw);
void itv_hw_set_i2c_client(struct itv_kernel_hw *khw, struct i2c_client *client);
bool itv_hw_has_i2c_client(const struct itv_kernel_hw *khw, const struct i2c_client *client);

/* clock.c */
void itv_clock_init(struct itv_kernel_hw *khw);
ktime_t itv_clock_now(struct itv_hw *hw);
int itv_clock_sleep_until(struct itv_hw *hw, ktime_t until, bool killable);
void itv_clock_wake_sleepers(struct itv_hw *hw);
void itv_clock_set_timer(struct itv_hw *hw, ktime_t when);

/* notify.c */
void itv_notify_init(struct itv_kernel_hw *khw);
void itv_notify(struct itv_hw *hw, const char *file);

/* gpio.c */
int itv_gpios_check_controllers(const struct itv_config *config);
int itv_gpios_get(struct itv_kernel_hw *khw, const struct itv_config *config);
void itv_gpios_warn(const struct itv_kernel_hw *khw);
void itv_gpios_request_err_irq(struct itv_kernel_hw *khw);
void itv_gpio_trace(struct itv_kernel_hw *khw, enum itv_pin pin, bool high);
int itv_gpio_set(struct itv_hw *hw, enum itv_pin pin, bool high);
struct itv_pin_reading itv_gpio_read(struct itv_hw *hw, enum itv_pin pin);

/* regulator.c */
int itv_regulators_get(struct itv_kernel_hw *khw, const struct itv_config *config);
int itv_regulator_set(struct itv_hw *hw, enum itv_rail rail, bool on);
int itv_regulator_check(struct itv_hw *hw, enum itv_rail rail);
bool itv_regulator_is_on(struct itv_hw *hw, enum itv_rail rail);

/* regulator-events.c */
int itv_regulators_register_notifiers(struct itv_kernel_hw *khw);
void itv_rail_begin_enable(struct itv_kernel_rail *rail);
void itv_rail_set_use(struct itv_kernel_rail *rail, enum itv_rail_use use);
void itv_rail_record_level(struct itv_kernel_rail *rail, bool up);
bool itv_rail_is_forced_off(struct itv_kernel_rail *rail);
ktime_t itv_rail_fell_at(struct itv_hw *hw, enum itv_rail rail);
unsigned long itv_rail_take_faults(struct itv_hw *hw, enum itv_rail rail);
bool itv_rail_is_tripped(struct itv_hw *hw, enum itv_rail rail);

/* pwm.c */
int itv_pwm_get(struct itv_kernel_hw *khw, const struct itv_config *config);
void itv_pwm_mark_stale(struct itv_kernel_hw *khw);
int itv_pwm_set(struct itv_hw *hw, u32 duty_ns, bool enabled);
bool itv_pwm_read(struct itv_hw *hw, u64 *duty_ns, u64 *period_ns);

/* backlight.c */
int itv_backlight_get(struct itv_kernel_hw *khw, const struct itv_config *config);
void itv_backlight_reset_bl_power(struct itv_kernel_hw *khw);
int itv_backlight_set(struct itv_hw *hw, bool on);
bool itv_backlight_is_on(struct itv_hw *hw);
bool itv_backlight_is_blanked_by_user(struct itv_kernel_hw *khw);

/* lr.c */
void itv_lr_set_crtc(struct itv_kernel_hw *khw, struct drm_crtc *crtc);
void itv_lr_set_swapped(struct itv_kernel_hw *khw, bool swapped);
bool itv_lr_is_swapped(const struct itv_kernel_hw *khw);
void itv_lr_start(struct itv_hw *hw);
void itv_lr_stop(struct itv_hw *hw);

#endif
