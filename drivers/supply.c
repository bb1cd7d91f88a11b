// SPDX-License-Identifier: GPL-2.0
/* A rail (VCC or VBL), with a timestamp and an enable count that stays balanced. */

#include <linux/device.h>
#include <linux/regulator/consumer.h>
#include <linux/string_helpers.h>

#include "itv.h"

/* While we hold a count, this event can only come from our own regulator_disable(). */
static int itv_supply_notify(struct notifier_block *nb, unsigned long event, void *data)
{
	struct itv_supply *supply = container_of(nb, struct itv_supply, notifier);

	if (event == REGULATOR_EVENT_DISABLE)
		supply->on = false;

	return NOTIFY_OK;
}

/* The call also fails if the rail's own supply stays on, but our count is gone then. */
static int itv_supply_disable(struct itv_supply *supply)
{
	int ret = regulator_disable(supply->regulator);

	return supply->on ? ret : 0;
}

int itv_supply_init(struct itv *tv, struct itv_supply *supply, const char *name,
		    const struct itv_range *range_mv)
{
	int uv;

	supply->name = name;
	supply->regulator = devm_regulator_get(tv->dev, name);
	if (IS_ERR(supply->regulator))
		return dev_err_probe(tv->dev, PTR_ERR(supply->regulator),
				     "%s-supply: cannot get the regulator\n", name);

	/* A plain load switch does not know its voltage. */
	uv = regulator_get_voltage(supply->regulator);
	if (uv > 0 && (uv < range_mv->min * 1000 || uv > range_mv->max * 1000))
		return dev_err_probe(tv->dev, -EINVAL,
				     "%s-supply: %d uV is outside %s's %u to %u mV\n",
				     name, uv, tv->model->name, range_mv->min, range_mv->max);

	/*
	 * A reset, the regulator's own probe or our last unbind may have cut
	 * the rail a moment ago, and none of them leaves a timestamp.
	 */
	supply->changed_at = ktime_get_boottime();

	supply->notifier.notifier_call = itv_supply_notify;

	return devm_regulator_register_notifier(supply->regulator, &supply->notifier);
}

/* Hold a rail that is already up, or the regulator core would cut it as unused. */
bool itv_supply_adopt(struct itv *tv, struct itv_supply *supply)
{
	return regulator_is_enabled(supply->regulator) > 0 && !itv_supply_set(tv, supply, true);
}

int itv_supply_set(struct itv *tv, struct itv_supply *supply, bool on)
{
	int ret;

	if (supply->on == on)
		return 0;

	if (on)
		ret = itv_retry(regulator_enable(supply->regulator));
	else
		ret = itv_retry(itv_supply_disable(supply));

	/* After the call, which waits for rail-good; a failure may glitch too. */
	supply->changed_at = ktime_get_boottime();
	if (ret) {
		dev_err(tv->dev, "%s-supply: cannot turn it %s: %pe\n",
			supply->name, str_on_off(on), ERR_PTR(ret));
		return ret;
	}

	supply->on = on;

	return 0;
}
