// SPDX-License-Identifier: GPL-2.0
/*
 * Switches the panel's supply rails through the regulator core: VCC, the panel's 12 V supply,
 * and VBL, the 24 V supply of the backlight that is built into some models.
 *
 * The caller is the sequencer, the state machine that decides when each of the panel's signals
 * changes. It calls the functions that take a struct itv_hw, its handle on the panel, through
 * struct itv_hw_ops. sequencer/hw-ops.h describes both structures.
 *
 * Each rail must stay off for a minimum time before it comes on again; for VCC, the datasheets
 * call that time T4. The sequencer does the waiting (sequencer/supply.c), and needs to know
 * when the rail really went off, or "fell". The time of our own regulator_disable() is not
 * enough: another consumer may keep a shared rail on, and regulator_force_disable() can turn a
 * rail off while we have it enabled. So this file listens to the regulator core's events, and
 * records the time of each fall.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "../trace.h"
#include "kernel-hw.h"

/*
 * Record and trace that the rail has come on, if @up is true, or else has gone off. @forced is
 * true if regulator_force_disable() was the cause.
 */
static void itv_regulator_record(struct itv_regulator *rail, bool up, bool forced)
{
	spin_lock(&rail->lock);
	rail->fell_at = up ? ITV_NEVER : ktime_get_boottime();
	rail->forced_off = forced;
	spin_unlock(&rail->lock);

	trace_itv_edge(rail->khw->hw.dev, rail->signal, up);
}

/*
 * The regulator core calls this notifier with the regulator locked, and often from within
 * itv_regulator_set(), whose caller holds the sequencer's mutex. So the notifier cannot call the
 * sequencer directly. If the rail was forced off, the notifier queues a work that does so.
 */
static int itv_regulator_notify(struct notifier_block *nb, unsigned long event, void *data)
{
	struct itv_regulator *rail = container_of(nb, struct itv_regulator, notifier);
	bool forced = event & REGULATOR_EVENT_FORCE_DISABLE;

	if (event & REGULATOR_EVENT_ENABLE)
		itv_regulator_record(rail, true, false);

	if (event & REGULATOR_EVENT_DISABLE) {
		itv_regulator_record(rail, false, forced);
		if (forced)
			itv_hw_queue_update(rail->khw);
	}

	return NOTIFY_OK;
}

/**
 * itv_regulator_set() - enable or disable a rail's regulator
 * @hw: the panel's hardware
 * @id: a rail that has a regulator
 * @on: true to enable it, false to disable it
 *
 * The regulator core counts these calls, so the caller must keep them balanced.
 *
 * Context: The caller holds &itv_hw.lock. May sleep.
 * Return: 0 on success, or the error from the regulator core.
 */
int itv_regulator_set(struct itv_hw *hw, enum itv_rail id, bool on)
{
	struct itv_regulator *rail = &to_itv_kernel_hw(hw)->rails[id];
	int ret;

	if (!on)
		return regulator_disable(rail->regulator);

	ret = regulator_enable(rail->regulator);
	if (ret)
		return ret;

	/*
	 * The core sends no event for a rail that was already on, so record here that it is on.
	 * The exception is a rail that was forced off. While another consumer still has such a
	 * rail enabled, regulator_enable() succeeds without turning the rail on again.
	 */
	spin_lock(&rail->lock);
	if (!rail->forced_off)
		rail->fell_at = ITV_NEVER;
	spin_unlock(&rail->lock);

	return 0;
}

/**
 * itv_regulator_is_on() - ask a rail's regulator whether it is on
 * @hw: the panel's hardware
 * @id: a rail that has a regulator
 *
 * Context: The caller holds &itv_hw.lock. May sleep.
 * Return: true if it is on, whoever turned it on. false if it is off or cannot be read.
 */
bool itv_regulator_is_on(struct itv_hw *hw, enum itv_rail id)
{
	return regulator_is_enabled(to_itv_kernel_hw(hw)->rails[id].regulator) > 0;
}

/**
 * itv_regulator_fell_at() - find out when a rail last went off
 * @hw: the panel's hardware
 * @id: a rail that has a regulator
 *
 * Context: Process context. Takes and releases &itv_regulator.lock. Does not sleep.
 * Return: The time on the boot time clock, or %ITV_NEVER while the rail is known to be on.
 *	%KTIME_MIN if, since probe, the rail has neither changed nor been enabled by this driver.
 */
ktime_t itv_regulator_fell_at(struct itv_hw *hw, enum itv_rail id)
{
	struct itv_regulator *rail = &to_itv_kernel_hw(hw)->rails[id];
	ktime_t fell_at;

	spin_lock(&rail->lock);
	fell_at = rail->fell_at;
	spin_unlock(&rail->lock);

	return fell_at;
}

/*
 * Returns whether the regulator core enforces T4 by itself. The core does so if VCC's regulator
 * has an off-on-delay-us of at least T4, a property that only regulator-fixed reads. The core's
 * record of when VCC went off survives a reload of this driver, so the sequencer then need not
 * assume at probe that VCC has only just gone off.
 */
static bool itv_regulator_core_keeps_t4(const struct itv_config *config)
{
	struct device_node *np __free(device_node) =
		of_parse_phandle(config->dev->of_node, "power-supply", 0);
	u32 off_on_delay_us;

#ifdef ITV_OLD_REGULATOR_CORE
	/*
	 * A regulator's own probe can turn the rail off, and not every 5.x kernel counts the
	 * delay from that moment. So do not rely on the core in those kernels.
	 */
	return false;
#endif
	if (of_property_read_u32(np, "off-on-delay-us", &off_on_delay_us))
		return false;

	return of_device_is_compatible(np, "regulator-fixed") &&
	       off_on_delay_us >= config->delays.t4_ms * USEC_PER_MSEC;
}

/* Get one rail's regulator, and check its voltage. @signal is the rail's name in traces. */
static int itv_regulator_get(struct itv_kernel_hw *khw, enum itv_rail id, const char *signal,
			     const struct itv_range *range_mv)
{
	struct itv_regulator *rail = &khw->rails[id];
	const char *name = itv_rail_name(id);
	int min_uv = range_mv->min * 1000;
	int max_uv = range_mv->max * 1000;
	struct device *dev = khw->hw.dev;
	int uv;

	rail->khw = khw;
	rail->signal = signal;
	rail->notifier.notifier_call = itv_regulator_notify;
	spin_lock_init(&rail->lock);

	/* No fall has been seen yet, so record one that is too long ago to cause a wait. */
	rail->fell_at = KTIME_MIN;

	rail->regulator = devm_regulator_get(dev, name);
	if (IS_ERR(rail->regulator))
		return dev_err_probe(dev, PTR_ERR(rail->regulator),
				     "%s-supply: cannot get the regulator\n", name);

	/* A regulator that is only a switch may not know its voltage, which is not an error. */
	uv = regulator_get_voltage(rail->regulator);
	if (uv > 0 && (uv < min_uv || uv > max_uv))
		return dev_err_probe(dev, -EINVAL, "%s-supply: %d uV is outside %d to %d uV\n",
				     name, uv, min_uv, max_uv);

	return 0;
}

/**
 * itv_regulators_get() - get the regulators of VCC and VBL, and check their voltages
 * @khw: the panel's hardware
 * @config: the panel's configuration, which says which of the two the board has
 *
 * Neither regulator is switched, and neither has its voltage set.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 on success, -EINVAL if a voltage is outside the datasheet's limits, or the error
 *	from the regulator core, which may be -EPROBE_DEFER.
 */
int itv_regulators_get(struct itv_kernel_hw *khw, const struct itv_config *config)
{
	const struct itv_model *model = config->model;
	int vcc_ret = 0, vbl_ret = 0;

	if (config->has_supply) {
		vcc_ret = itv_regulator_get(khw, ITV_RAIL_VCC, "vcc", &model->vcc_mv);
		khw->hw.supply_keeps_t4 = itv_regulator_core_keeps_t4(config);
	}

	if (config->has_builtin_bl)
		vbl_ret = itv_regulator_get(khw, ITV_RAIL_VBL, "vbl", &model->builtin_bl->vbl_mv);

	return itv_worse_error(vcc_ret, vbl_ret);
}

/**
 * itv_regulators_register_notifiers() - listen to the regulators' events until the unbind
 * @khw: the panel's hardware, after a successful itv_regulators_get()
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 on success, or a negative error code.
 */
int itv_regulators_register_notifiers(struct itv_kernel_hw *khw)
{
	enum itv_rail id;
	int ret;

	for (id = 0; id < ITV_NUM_RAILS; id++) {
		struct itv_regulator *rail = &khw->rails[id];

		if (!rail->regulator)
			continue;

		ret = devm_regulator_register_notifier(rail->regulator, &rail->notifier);
		if (ret)
			return ret;
	}

	return 0;
}
