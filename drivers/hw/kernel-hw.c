// SPDX-License-Identifier: GPL-2.0
/*
 * The table of hardware operations for a real panel, and the functions that panel.c calls at
 * probe to set them up.
 *
 * The sequencer (sequencer/) is the state machine that decides when each of the panel's signals
 * changes. It acts only through struct itv_hw_ops, and passes each operation a struct itv_hw,
 * its handle on the panel; sequencer/hw-ops.h describes both. This file implements the small
 * operations: the clock, sleeping, the timer, I2C writes, sysfs notifications and logging. The
 * GPIOs, regulators, PWM, backlight and the left/right eye pin (L/R) each have a file of their
 * own in this directory.
 *
 * This directory calls back into the sequencer only from two work items. They run
 * itv_seq_update(), which makes any change that is due, when the timer expires or the hardware
 * reports an event.
 */

#include <linux/device.h>
#include <linux/hrtimer.h>
#include <linux/i2c.h>
#include <linux/sched/signal.h>
#include <linux/sysfs.h>

#include "../sequencer/sequencer.h"
#include "../trace.h"
#include "kernel-hw.h"

#define ITV_SLEEP_SLACK_NS	(100 * NSEC_PER_USEC)

/* The boot time clock is used so that time spent in suspend counts towards the panel's delays. */
static ktime_t itv_hw_now(struct itv_hw *hw)
{
	return ktime_get_boottime();
}

/* This sleeps on an hrtimer, because msleep() can be late by an eighth of the delay. */
static int itv_hw_sleep_until(struct itv_hw *hw, ktime_t until, bool killable)
{
	unsigned int task_state = killable ? TASK_KILLABLE : TASK_UNINTERRUPTIBLE;
	ktime_t left;

	while ((left = ktime_sub(until, ktime_get_boottime())) > 0) {
		if (signal_pending_state(task_state, current))
			return -EINTR;

		set_current_state(task_state);
		schedule_hrtimeout_range(&left, ITV_SLEEP_SLACK_NS, HRTIMER_MODE_REL);
	}

	return 0;
}

/*
 * Delayed work can be late by an eighth of its delay, so ask for seven eighths of the time. If
 * the work then runs early, the sequencer finds nothing due and sets the timer again.
 */
static void itv_hw_set_timer(struct itv_hw *hw, ktime_t when)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	u32 left_us;

	if (when == ITV_NEVER) {
		cancel_delayed_work(&khw->timer);
		return;
	}

	left_us = max_t(s64, ktime_us_delta(when, ktime_get_boottime()), 0);
	mod_delayed_work(system_highpri_wq, &khw->timer, usecs_to_jiffies(left_us - left_us / 8));
}

static void itv_hw_timer_work(struct work_struct *work)
{
	struct delayed_work *timer = to_delayed_work(work);
	struct itv_kernel_hw *khw = container_of(timer, struct itv_kernel_hw, timer);

	itv_seq_update(khw->seq);
}

static void itv_hw_event_work(struct work_struct *work)
{
	struct itv_kernel_hw *khw = container_of(work, struct itv_kernel_hw, event_work);

	itv_seq_update(khw->seq);
}

/**
 * itv_hw_queue_update() - run the sequencer soon, because the hardware has reported an event
 * @khw: the panel's hardware
 *
 * Events have a work item of their own. If they shared the timer's, an update that was already
 * running could set or cancel the timer afterwards, and the event would be lost.
 *
 * Context: Any context, including an interrupt handler. Only after itv_hw_start() has begun.
 */
void itv_hw_queue_update(struct itv_kernel_hw *khw)
{
	queue_work(system_highpri_wq, &khw->event_work);
}

/**
 * itv_hw_set_i2c_client() - set the I2C client of the panel's timing controller
 * @khw: the panel's hardware
 * @client: the client, or NULL if the client or the panel is unbinding
 *
 * Context: The sequencer's I2C state must be %ITV_I2C_UNBOUND, so that no write is using the
 *	client. The caller, i2c.c, holds its own lock to serialise this with
 *	itv_hw_has_i2c_client(). Does not sleep.
 */
void itv_hw_set_i2c_client(struct itv_kernel_hw *khw, struct i2c_client *client)
{
	khw->i2c_client = client;
}

/**
 * itv_hw_has_i2c_client() - check whether a panel uses an I2C client
 * @khw: the panel's hardware
 * @client: the client
 *
 * Context: The caller serialises this with itv_hw_set_i2c_client(). Does not sleep.
 * Return: true if @client is the one that was last set.
 */
bool itv_hw_has_i2c_client(const struct itv_kernel_hw *khw, const struct i2c_client *client)
{
	return khw->i2c_client == client;
}

static int itv_hw_i2c_write(struct itv_hw *hw, const u8 *bytes, int len)
{
#if IS_ENABLED(CONFIG_DRM_PANEL_INNOLUX_TV_TCON)
	struct i2c_client *client = to_itv_kernel_hw(hw)->i2c_client;
	int ret = i2c_master_send(client, bytes, len);

	if (ret == len)
		ret = 0;
	else if (ret >= 0)
		ret = -EIO;
	trace_itv_i2c(hw->dev, client->addr, bytes, len, ret);

	return ret;
#else
	return -ENODEV;
#endif
}

/* Tell userspace that a sysfs file has changed: wake poll(), and send a uevent that names it. */
static void itv_hw_notify(struct itv_hw *hw, const char *file)
{
	char event[40];
	char *envp[2] = { event, NULL };

	snprintf(event, sizeof(event), "ATTRIBUTE=%s", file);
	sysfs_notify(&hw->dev->kobj, NULL, file);
	kobject_uevent_env(&hw->dev->kobj, KOBJ_CHANGE, envp);
}

static void itv_hw_log(struct itv_hw *hw, const char *level, struct va_format *message)
{
	dev_printk(level, hw->dev, "%pV", message);
}

static const struct itv_hw_ops itv_kernel_hw_ops = {
	.now = itv_hw_now,
	.sleep_until = itv_hw_sleep_until,
	.set_timer = itv_hw_set_timer,
	.set_pin = itv_gpio_set,
	.read_pin = itv_gpio_read,
	.set_rail = itv_regulator_set,
	.rail_is_on = itv_regulator_is_on,
	.rail_fell_at = itv_regulator_fell_at,
	.set_pwm = itv_pwm_set,
	.read_pwm = itv_pwm_read,
	.set_backlight = itv_backlight_set,
	.backlight_is_on = itv_backlight_is_on,
	.i2c_write = itv_hw_i2c_write,
	.start_lr = itv_lr_start,
	.stop_lr = itv_lr_stop,
	.notify = itv_hw_notify,
	.log = itv_hw_log,
};

/**
 * itv_hw_init() - get the regulators, GPIOs, PWM and backlight of a panel
 * @khw: the structure to fill in, which must be zeroed
 * @config: the panel's configuration
 *
 * This changes none of the panel's signals, because the bootloader might be showing a picture
 * and the probe can still be deferred. Each kind of resource is requested even if an earlier one
 * has failed, so that one probe logs as many mistakes as possible. All are released at unbind.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 on success, -EPROBE_DEFER if the only problem found is that a resource's driver has
 *	not probed yet, or another negative error code.
 */
int itv_hw_init(struct itv_kernel_hw *khw, const struct itv_config *config)
{
	int ret;

	khw->hw.dev = config->dev;
	khw->hw.ops = &itv_kernel_hw_ops;

	mutex_init(&khw->hw.lock);
	/*
	 * If the backlight is built into the panel, this driver provides its class device. The
	 * backlight core then calls this driver, so hw.lock is taken inside the core's locks. With
	 * an external backlight, which has its own driver, this driver calls the core, and the
	 * order is reversed. No panel does both, but lockdep would report a deadlock on a system
	 * that has a panel of each kind, unless their locks are in different subclasses.
	 */
	if (config->has_builtin_bl)
		lockdep_set_subclass(&khw->hw.lock, SINGLE_DEPTH_NESTING);

	ret = itv_regulators_get(khw, config);
	ret = itv_worse_error(ret, itv_gpios_get(khw, config));
	ret = itv_worse_error(ret, itv_pwm_get(khw, config));

	return itv_worse_error(ret, itv_backlight_get(khw, config));
}

static void itv_hw_stop(void *data)
{
	struct itv_kernel_hw *khw = data;

	cancel_work_sync(&khw->event_work);
	cancel_delayed_work_sync(&khw->timer);
}

/**
 * itv_hw_start() - let the timer and the hardware's events run the sequencer
 * @khw: the panel's hardware, after a successful itv_hw_init()
 * @seq: the sequencer, which must be initialised
 *
 * From now until the unbind, itv_seq_update() is called when the timer expires, when a supply
 * is forced off, and when the built-in backlight's fault output, ERR, interrupts.
 *
 * Context: Process context, during probe. May sleep. May take and release &itv_hw.lock.
 * Return: 0 on success, or a negative error code.
 */
int itv_hw_start(struct itv_kernel_hw *khw, struct itv_sequencer *seq)
{
	int ret;

	khw->seq = seq;
	INIT_DELAYED_WORK(&khw->timer, itv_hw_timer_work);
	INIT_WORK(&khw->event_work, itv_hw_event_work);

	/*
	 * This action is added before the interrupt and the notifiers so that it runs after
	 * they are gone, when nothing can queue the work again.
	 */
	ret = devm_add_action(khw->hw.dev, itv_hw_stop, khw);
	if (ret)
		return ret;

	itv_gpios_request_err_irq(khw);

	return itv_regulators_register_notifiers(khw);
}
