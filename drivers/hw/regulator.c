// SPDX-License-Identifier: GPL-2.0
/* VCC and VBL, as regulators. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>

#include "../trace.h"
#include "kernel-hw.h"

static void itv_regulator_record(struct itv_regulator *rail, bool up, bool forced)
{
	spin_lock(&rail->lock);
	rail->fell_at = up ? ITV_NEVER : ktime_get_boottime();
	rail->forced_off = forced;
	spin_unlock(&rail->lock);

	trace_itv_edge(rail->khw->hw.dev, rail->signal, up);
}

/* Another consumer may share the rail, so only the regulator core knows its real edges. */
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

int itv_regulator_set(struct itv_hw *hw, enum itv_rail id, bool on)
{
	struct itv_regulator *rail = &to_itv_kernel_hw(hw)->rails[id];
	int ret;

	if (!on)
		return regulator_disable(rail->regulator);

	ret = regulator_enable(rail->regulator);
	if (ret)
		return ret;

	/* The core sends no event for a rail that it takes to be on already. */
	spin_lock(&rail->lock);
	if (!rail->forced_off)
		rail->fell_at = ITV_NEVER;
	spin_unlock(&rail->lock);

	return 0;
}

bool itv_regulator_is_on(struct itv_hw *hw, enum itv_rail id)
{
	return regulator_is_enabled(to_itv_kernel_hw(hw)->rails[id].regulator) > 0;
}

ktime_t itv_regulator_fell_at(struct itv_hw *hw, enum itv_rail id)
{
	struct itv_regulator *rail = &to_itv_kernel_hw(hw)->rails[id];
	ktime_t fell_at;

	spin_lock(&rail->lock);
	fell_at = rail->fell_at;
	spin_unlock(&rail->lock);

	return fell_at;
}

/* The regulator core keeps off-on-delay-us across our reloads. Only regulator-fixed reads it. */
static bool itv_regulator_core_keeps_t4(const struct itv_config *config)
{
	struct device_node *np __free(device_node) =
		of_parse_phandle(config->dev->of_node, "power-supply", 0);
	u32 off_on_delay_us;

#ifdef ITV_OLD_REGULATOR_CORE
	/* This kernel does not count from the regulator's own probe, which may cut the rail. */
	return false;
#endif
	if (of_property_read_u32(np, "off-on-delay-us", &off_on_delay_us))
		return false;

	return of_device_is_compatible(np, "regulator-fixed") &&
	       off_on_delay_us >= config->delays.t4_ms * USEC_PER_MSEC;
}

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

	/* No fall is known, so put the last one before any boot. */
	rail->fell_at = KTIME_MIN;

	rail->regulator = devm_regulator_get(dev, name);
	if (IS_ERR(rail->regulator))
		return dev_err_probe(dev, PTR_ERR(rail->regulator),
				     "%s-supply: cannot get the regulator\n", name);

	/* A plain load switch does not know its voltage. */
	uv = regulator_get_voltage(rail->regulator);
	if (uv > 0 && (uv < min_uv || uv > max_uv))
		return dev_err_probe(dev, -EINVAL, "%s-supply: %d uV is outside %d to %d uV\n",
				     name, uv, min_uv, max_uv);

	return 0;
}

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
