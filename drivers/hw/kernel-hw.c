// SPDX-License-Identifier: GPL-2.0
/*
 * The table of hardware operations for a real panel, and the functions that panel.c calls at
 * probe to set them up.
 *
 * The sequencer (sequencer/) is the state machine that decides when each of the panel's signals
 * changes. It acts only through struct itv_hw_ops, and passes each operation a struct itv_hw,
 * its handle on the panel; sequencer/hw-ops.h describes both. This file implements the small
 * operations: I2C writes, logging and the request for a recovery. The clock, the GPIOs, the
 * regulators, the PWM, the backlight, the left/right eye pin (L/R) and the notifications each have
 * a file of their own in this directory.
 *
 * This directory calls back into the sequencer only from work items. Two of them run
 * itv_seq_update(), which makes any change that is due, when the timer expires or the hardware
 * reports an event. The third reports the end of an I2C write.
 */

#include <linux/device.h>
#include <linux/i2c.h>

#include "../sequencer/sequencer.h"
#include "../trace.h"
#include "kernel-hw.h"

static void itv_hw_request_recovery(struct itv_hw *hw)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);

	khw->request_recovery(khw->seq);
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

static int itv_hw_i2c_write(struct itv_kernel_hw *khw, const u8 *bytes, int len)
{
#if IS_ENABLED(CONFIG_DRM_PANEL_INNOLUX_TV_TCON)
	struct i2c_client *client = khw->i2c_client;
	int ret = i2c_master_send(client, bytes, len);

	if (ret == len)
		ret = 0;
	else if (ret >= 0)
		ret = -EIO;
	trace_itv_i2c(khw->hw.dev, client->addr, bytes, len, ret);

	return ret;
#else
	return -ENODEV;
#endif
}

static void itv_hw_i2c_work(struct work_struct *work)
{
	struct itv_kernel_hw *khw = container_of(work, struct itv_kernel_hw, i2c_work);

	itv_seq_i2c_write_done(khw->seq, itv_hw_i2c_write(khw, khw->i2c_bytes, khw->i2c_len));
}

/* A T-con that has lost its power may hold the bus low, and a write then takes a second to fail. */
static void itv_hw_start_i2c_write(struct itv_hw *hw, const u8 *bytes, int len)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);

	khw->i2c_bytes = bytes;
	khw->i2c_len = len;
	queue_work(system_long_wq, &khw->i2c_work);
}

static void itv_hw_log(struct itv_hw *hw, struct ratelimit_state *limit, const char *level,
		       struct va_format *message)
{
	if (!limit || ___ratelimit(limit, dev_driver_string(hw->dev)))
		dev_printk(level, hw->dev, "%pV", message);
}

static const struct itv_hw_ops itv_kernel_hw_ops = {
	.now = itv_clock_now,
	.sleep_until = itv_clock_sleep_until,
	.wake_sleepers = itv_clock_wake_sleepers,
	.set_timer = itv_clock_set_timer,
	.request_recovery = itv_hw_request_recovery,
	.set_pin = itv_gpio_set,
	.read_pin = itv_gpio_read,
	.set_rail = itv_regulator_set,
	.check_rail = itv_regulator_check,
	.rail_is_on = itv_regulator_is_on,
	.rail_fell_at = itv_rail_fell_at,
	.take_rail_faults = itv_rail_take_faults,
	.rail_is_tripped = itv_rail_is_tripped,
	.set_pwm = itv_pwm_set,
	.read_pwm = itv_pwm_read,
	.set_backlight = itv_backlight_set,
	.backlight_is_on = itv_backlight_is_on,
	.start_i2c_write = itv_hw_start_i2c_write,
	.start_lr = itv_lr_start,
	.stop_lr = itv_lr_stop,
	.notify = itv_notify,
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
 * Releasing a GPIO or a PWM may change its output: gpio-rcar and pinctrl-bcm2835, for example, turn
 * the line into an input. So those are requested last, and not at all if the probe will be
 * deferred.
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
	itv_clock_init(khw);
	itv_notify_init(khw);
	INIT_WORK(&khw->event_work, itv_hw_event_work);
	INIT_WORK(&khw->i2c_work, itv_hw_i2c_work);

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
	ret = itv_worse_error(ret, itv_backlight_get(khw, config));
	ret = itv_worse_error(ret, itv_gpios_check_controllers(config));
	if (ret == -EPROBE_DEFER)
		return ret;

	ret = itv_worse_error(ret, itv_pwm_get(khw, config));
	if (ret == -EPROBE_DEFER)
		return ret;

	return itv_worse_error(ret, itv_gpios_get(khw, config));
}

/* Each of these work items can queue the ones below it. */
static void itv_hw_stop(void *data)
{
	struct itv_kernel_hw *khw = data;

	cancel_work_sync(&khw->i2c_work);
	cancel_work_sync(&khw->event_work);
	cancel_delayed_work_sync(&khw->clock.timer);
	cancel_delayed_work_sync(&khw->uevents.work);
}

/**
 * itv_hw_start() - let the timer and the hardware's events run the sequencer
 * @khw: the panel's hardware, after a successful itv_hw_init()
 * @seq: the sequencer, which must be initialised
 * @request_recovery: the function that arranges for a call of itv_seq_recover()
 *
 * From now until the unbind, itv_seq_update() is called when the timer expires, when a supply
 * has a fault, and when the built-in backlight's fault output, ERR, interrupts.
 *
 * Context: Process context, during probe. May sleep. May take and release &itv_hw.lock.
 * Return: 0 on success, or a negative error code.
 */
int itv_hw_start(struct itv_kernel_hw *khw, struct itv_sequencer *seq,
		 void (*request_recovery)(struct itv_sequencer *seq))
{
	int ret;

	khw->seq = seq;
	khw->request_recovery = request_recovery;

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
