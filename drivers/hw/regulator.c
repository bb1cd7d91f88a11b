// SPDX-License-Identifier: GPL-2.0
/*
 * Gets and switches the regulators of the panel's supply rails: VCC, the panel's 12 V supply, and
 * VBL, the 24 V supply of the backlight that is built into some models.
 *
 * The caller is the sequencer, the state machine that decides when each of the panel's signals
 * changes. It calls the functions that take a struct itv_hw, its handle on the panel, through
 * struct itv_hw_ops. sequencer/hw-ops.h describes both structures.
 *
 * The regulator that the panel's node names is often the last of a chain, such as a load switch
 * behind an e-fuse. This driver enables only that last one. It holds the others in order to ask
 * whether they are on, and to hear of their faults (regulator-events.c).
 */

#include <linux/delay.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "kernel-hw.h"

/*
 * A regulator that measures its output may need a moment to see it rise. The time-out is the
 * maximum that we assume for T2, the delay from VCC on to video on.
 */
#define ITV_RISE_POLL_MS	5
#define ITV_RISE_TIMEOUT_MS	50

/* Returns the voltage in microvolts, or 0 if it is unknown, as it is for a plain switch. */
static int itv_rail_voltage(const struct itv_kernel_rail *rail)
{
	return max(regulator_get_voltage(rail->chain[0].regulator), 0);
}

static bool itv_voltage_is_too_high(const struct itv_kernel_rail *rail, int uv)
{
	return uv > rail->range_mv->max * 1000;
}

static bool itv_voltage_is_too_low(const struct itv_kernel_rail *rail, int uv)
{
	return uv && uv < rail->range_mv->min * 1000;
}

static void itv_log_voltage(const struct itv_kernel_rail *rail, int uv)
{
	dev_err_ratelimited(rail->khw->hw.dev, "%s-supply: %d uV is outside %u to %u uV\n",
			    itv_rail_name(rail->id), uv, rail->range_mv->min * 1000,
			    rail->range_mv->max * 1000);
}

/* A regulator that cannot be read is given the benefit of the doubt. */
static bool itv_rail_is_known_off(struct itv_kernel_rail *rail)
{
	unsigned int i;

	for (i = 0; i < rail->chain_len; i++)
		if (regulator_is_enabled(rail->chain[i].regulator) == 0)
			return true;

	return itv_rail_is_forced_off(rail);
}

static int itv_rail_enable(struct itv_kernel_rail *rail)
{
	int uv = itv_rail_voltage(rail);
	int ret;

	if (itv_voltage_is_too_high(rail, uv)) {
		itv_log_voltage(rail, uv);
		return -ERANGE;
	}

	itv_rail_begin_enable(rail);
	ret = regulator_enable(rail->chain[0].regulator);
	itv_rail_set_use(rail, ret ? ITV_RAIL_RELEASED : ITV_RAIL_ENABLED);

	return ret;
}

static int itv_rail_disable(struct itv_kernel_rail *rail)
{
	int ret;

	itv_rail_set_use(rail, ITV_RAIL_RELEASED);
#ifdef ITV_PROVIDER_QUIRKS
	/* The core miscounts after a forced disable; see compat/provider-quirks.c. */
	ret = itv_quirk_disable_rail(rail);
#else
	ret = regulator_disable(rail->chain[0].regulator);
#endif

	/* A rail that is still up after an error is still ours; see itv_supply_try_disable(). */
	if (ret && itv_rail_fell_at(&rail->khw->hw, rail->id) == ITV_NEVER)
		itv_rail_set_use(rail, ITV_RAIL_ENABLED);

	return ret;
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
 * Return: 0 on success, -ERANGE if the voltage is too high to enable the rail, or the error from
 *	the regulator core.
 */
int itv_regulator_set(struct itv_hw *hw, enum itv_rail id, bool on)
{
	struct itv_kernel_rail *rail = &to_itv_kernel_hw(hw)->rails[id];

	return on ? itv_rail_enable(rail) : itv_rail_disable(rail);
}

/**
 * itv_regulator_check() - confirm that a rail which we have just enabled is on, and in range
 * @hw: the panel's hardware
 * @id: the rail
 *
 * A successful regulator_enable() proves little. If another consumer has the regulator enabled, the
 * core does not touch it, even if it has tripped. And a switch that measures its output, such as
 * the LM25066, can report a meaningful voltage only now.
 *
 * Context: The caller holds &itv_hw.lock. May sleep.
 * Return: 0, -EIO if the rail is off, or -ERANGE if its voltage is outside the datasheet's limits.
 */
int itv_regulator_check(struct itv_hw *hw, enum itv_rail id)
{
	struct itv_kernel_rail *rail = &to_itv_kernel_hw(hw)->rails[id];
	ktime_t timeout = itv_ms_from_now(hw, ITV_RISE_TIMEOUT_MS);
	bool is_off;
	int uv;

	for (;;) {
		is_off = itv_rail_is_known_off(rail);
		uv = itv_rail_voltage(rail);
		if ((!is_off && !itv_voltage_is_too_low(rail, uv)) ||
		    itv_deadline_passed(hw, timeout))
			break;

		fsleep(ITV_RISE_POLL_MS * USEC_PER_MSEC);
	}

	itv_rail_record_level(rail, !is_off);
	if (is_off)
		return -EIO;

	if (itv_voltage_is_too_low(rail, uv) || itv_voltage_is_too_high(rail, uv)) {
		itv_log_voltage(rail, uv);
		return -ERANGE;
	}

	return 0;
}

/**
 * itv_regulator_is_on() - ask a rail's regulators whether it is on
 * @hw: the panel's hardware
 * @id: a rail that has a regulator
 *
 * A regulator without a switch always says that it is on, so this asks the one that has the switch.
 *
 * Context: The caller holds &itv_hw.lock. May sleep.
 * Return: true if it is on, whoever turned it on. false if it is off or cannot be read.
 */
bool itv_regulator_is_on(struct itv_hw *hw, enum itv_rail id)
{
	struct itv_kernel_rail *rail = &to_itv_kernel_hw(hw)->rails[id];

	return regulator_is_enabled(rail->switching->regulator) > 0 && !itv_rail_is_known_off(rail);
}

/*
 * Returns whether the regulator core enforces T4, the minimum off time of VCC, by itself. The core
 * does so if VCC's switch has an off-on-delay-us of at least T4, a property that only
 * regulator-fixed reads. The core's record of when VCC went off survives a reload of this driver,
 * so the sequencer then need not assume at probe that VCC has only just gone off.
 */
static bool itv_regulator_core_keeps_t4(const struct itv_kernel_rail *rail)
{
	struct device_node *np = rail->switching->np;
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
	       off_on_delay_us >= rail->min_off_ms * USEC_PER_MSEC;
}

/* The core cannot be asked this. Only the two generic drivers are known to go without a switch. */
static bool itv_node_has_switch(const struct device_node *np)
{
	if (of_device_is_compatible(np, "regulator-fixed"))
		return of_property_present(np, "gpio") || of_property_present(np, "gpios");

	if (of_device_is_compatible(np, "regulator-gpio"))
		return of_property_present(np, "enable-gpio") ||
		       of_property_present(np, "enable-gpios");

	return true;
}

static void itv_put_node(void *np)
{
	of_node_put(np);
}

/* Append a regulator to a rail's chain. @property of @consumer is what names the regulator. */
static int itv_rail_append(struct itv_kernel_rail *rail, struct regulator *regulator,
			   const struct device_node *consumer, const char *property)
{
	struct itv_regulator *entry = &rail->chain[rail->chain_len++];

	entry->rail = rail;
	entry->regulator = regulator;
	entry->np = of_parse_phandle(consumer, property, 0);

	/* If no regulator has a switch, the last one's events are the best that there are. */
	if (!rail->switching || !itv_node_has_switch(rail->switching->np))
		rail->switching = entry;

	return devm_add_action_or_reset(rail->khw->hw.dev, itv_put_node, entry->np);
}

/* Add the regulators that feed the first one. The chain ends where one cannot be had. */
static int itv_rail_get_parents(struct itv_kernel_rail *rail)
{
	struct regulator *parent;
	struct device_node *np;
	int ret;

	while (rail->chain_len < ITV_MAX_SUPPLY_CHAIN) {
		np = rail->chain[rail->chain_len - 1].np;
		if (!of_property_present(np, "vin-supply"))
			break;

		parent = devm_of_regulator_get_optional(rail->khw->hw.dev, np, "vin");
		if (IS_ERR(parent))
			break;

		ret = itv_rail_append(rail, parent, np, "vin-supply");
		if (ret)
			return ret;
	}

	return 0;
}

/*
 * Returns whether the device tree limits the rail to less than the datasheet's minimum. A switch
 * that states no voltage has that of the regulator which feeds it.
 */
static bool itv_tree_states_too_low_a_voltage(const struct itv_kernel_rail *rail)
{
	unsigned int i;
	u32 max_uv;

	for (i = 0; i < rail->chain_len; i++)
		if (!of_property_read_u32(rail->chain[i].np, "regulator-max-microvolt", &max_uv))
			return max_uv < rail->range_mv->min * 1000;

	return false;
}

/* Get one rail's regulators, and check its voltage as far as that is possible while it is off. */
static int itv_rail_get(struct itv_kernel_rail *rail, const char *property)
{
	struct device *dev = rail->khw->hw.dev;
	struct regulator *regulator;
	int uv, ret;

	regulator = devm_regulator_get(dev, itv_rail_name(rail->id));
	if (IS_ERR(regulator))
		return dev_err_probe(dev, PTR_ERR(regulator), "%s: cannot get the regulator\n",
				     property);

	ret = itv_rail_append(rail, regulator, dev->of_node, property);
	if (!ret)
		ret = itv_rail_get_parents(rail);
	if (ret)
		return ret;

	/* A low reading may just mean that the rail is off. itv_regulator_check() looks again. */
	uv = itv_rail_voltage(rail);
	if (itv_voltage_is_too_high(rail, uv) ||
	    (itv_voltage_is_too_low(rail, uv) && itv_tree_states_too_low_a_voltage(rail))) {
		itv_log_voltage(rail, uv);
		return -EINVAL;
	}

	return 0;
}

/**
 * itv_regulators_get() - get the regulators of VCC and VBL, and check their voltages
 * @khw: the panel's hardware
 * @config: the panel's configuration, which says which of the two the board has
 *
 * No regulator is switched, and none has its voltage set.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 on success, -EINVAL if a voltage is outside the datasheet's limits, or the error
 *	from the regulator core, which may be -EPROBE_DEFER.
 */
int itv_regulators_get(struct itv_kernel_hw *khw, const struct itv_config *config)
{
	struct itv_kernel_rail *vcc = &khw->rails[ITV_RAIL_VCC];
	struct itv_kernel_rail *vbl = &khw->rails[ITV_RAIL_VBL];
	const struct itv_model *model = config->model;
	int vcc_ret = 0, vbl_ret = 0;
	enum itv_rail id;

	for (id = 0; id < ITV_NUM_RAILS; id++) {
		khw->rails[id].khw = khw;
		khw->rails[id].id = id;
		spin_lock_init(&khw->rails[id].lock);
		/* No fall has been seen yet, so record one that is too long ago to cause a wait. */
		khw->rails[id].fell_at = KTIME_MIN;
	}

	if (config->has_supply) {
		vcc->range_mv = &model->vcc_mv;
		vcc->min_off_ms = config->delays.t4_ms;
		vcc_ret = itv_rail_get(vcc, "power-supply");
		khw->hw.supply_keeps_t4 = !vcc_ret && itv_regulator_core_keeps_t4(vcc);
	}

	if (config->has_builtin_bl) {
		vbl->range_mv = &model->builtin_bl->vbl_mv;
		vbl->min_off_ms = model->builtin_bl->delays.vbl_min_off_ms;
		vbl_ret = itv_rail_get(vbl, "vbl-supply");
	}

	return itv_worse_error(vcc_ret, vbl_ret);
}
