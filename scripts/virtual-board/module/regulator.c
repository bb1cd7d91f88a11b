// SPDX-License-Identifier: GPL-2.0
/*
 * A regulator that a test can make fail, which is not possible with regulator-fixed on a GPIO. It
 * is modelled on an e-fuse: after a trip its output stays off until it is disabled and enabled
 * again, although it may go on saying that it is enabled. Its node has these properties:
 *
 * signal:            the signal that it drives
 * measures-output:   it reports the voltage at its output, like a PMBus switch, and the value is
 *                    that voltage in microvolts while it is on
 *
 * It also reads startup-delay-us, vin-supply and regulator-min-microvolt, as regulator-fixed does.
 *
 * Each rail also has these files in debugfs, in the directory of its signal:
 *
 * trip:        turns the output off, and reports the REGULATOR_EVENT_* mask that is written
 * event:       reports that mask, and changes nothing
 * force_off:   calls regulator_force_disable(), as another driver may do when it overheats
 * stays_off:   the number of coming enables that will succeed, but leave the output off
 * microvolts:  the voltage for measures-output
 *
 * A rail that regulator-fixed switches has only the first three. It reports every event as an
 * under-voltage, through its interrupt.
 */

#include <linux/debugfs.h>
#include <linux/interrupt.h>
#include <linux/of.h>
#include <linux/regulator/consumer.h>
#include <linux/regulator/driver.h>
#include <linux/regulator/of_regulator.h>

#include "board.h"

/* An LM25066 reads this much while its output is off. */
#define VB_OFF_MICROVOLTS	81000

/**
 * struct vb_regulator - one of the virtual board's regulators
 * @desc: its description for the regulator core
 * @rdev: its device in the regulator core
 * @instance: the panel instance that it feeds
 * @measures: it has measures-output
 * @enabled: it says that it is enabled
 * @tripped: its output stays off until it is disabled
 * @stays_off: the debugfs file of that name
 * @microvolts: the debugfs file of that name
 */
struct vb_regulator {
	struct regulator_desc desc;
	struct regulator_dev *rdev;
	struct vb_instance *instance;
	bool measures, enabled, tripped;
	atomic_t stays_off;
	u32 microvolts;
};

static int vb_regulator_enable(struct regulator_dev *rdev)
{
	struct vb_regulator *regulator = rdev_get_drvdata(rdev);

	if (vb_should_fail(regulator->instance, rdev_get_id(rdev), 1))
		return -EIO;

	if (atomic_dec_if_positive(&regulator->stays_off) >= 0)
		return 0;

	regulator->enabled = true;
	if (!regulator->tripped)
		vb_set(regulator->instance, rdev_get_id(rdev), 1);

	return 0;
}

static int vb_regulator_disable(struct regulator_dev *rdev)
{
	struct vb_regulator *regulator = rdev_get_drvdata(rdev);

	if (vb_should_fail(regulator->instance, rdev_get_id(rdev), 0))
		return -EIO;

	regulator->enabled = false;
	regulator->tripped = false;
	vb_set(regulator->instance, rdev_get_id(rdev), 0);

	return 0;
}

static int vb_regulator_is_enabled(struct regulator_dev *rdev)
{
	struct vb_regulator *regulator = rdev_get_drvdata(rdev);

	return regulator->enabled;
}

static int vb_regulator_get_voltage(struct regulator_dev *rdev)
{
	struct vb_regulator *regulator = rdev_get_drvdata(rdev);

	if (regulator->measures && !vb_get(regulator->instance, rdev_get_id(rdev)))
		return VB_OFF_MICROVOLTS;

	return regulator->microvolts;
}

static const struct regulator_ops vb_regulator_ops = {
	.enable = vb_regulator_enable,
	.disable = vb_regulator_disable,
	.is_enabled = vb_regulator_is_enabled,
};

static const struct regulator_ops vb_regulator_with_voltage_ops = {
	.enable = vb_regulator_enable,
	.disable = vb_regulator_disable,
	.is_enabled = vb_regulator_is_enabled,
	.get_voltage = vb_regulator_get_voltage,
};

/* Raises the interrupt of the comparator that watches a signal, if there is one. */
void vb_raise_comparator_irq(struct vb_signal *signal)
{
	if (signal->under_voltage_irq)
		irq_set_irqchip_state(signal->under_voltage_irq, IRQCHIP_STATE_PENDING, true);
}

static int vb_event_set(void *data, u64 event)
{
	struct vb_signal *signal = data;

	if (signal->regulator)
		regulator_notifier_call_chain(signal->regulator->rdev, event, NULL);
	else
		vb_raise_comparator_irq(signal);

	return 0;
}
DEFINE_DEBUGFS_ATTRIBUTE(vb_event_fops, NULL, vb_event_set, "%llu\n");

static int vb_trip_set(void *data, u64 event)
{
	struct vb_signal *signal = data;
	struct vb_regulator *regulator = signal->regulator;

	atomic_inc(&signal->instance->rails_cut);
	if (regulator) {
		regulator->tripped = true;
		/* A max5970 or a da9121 clears its own enable bit, and says so. */
		if (event & REGULATOR_EVENT_DISABLE)
			regulator->enabled = false;
	}
	vb_set(signal->instance, vb_id_of(signal), 0);

	return vb_event_set(signal, event);
}
DEFINE_DEBUGFS_ATTRIBUTE(vb_trip_fops, NULL, vb_trip_set, "%llu\n");

static int vb_force_off_set(void *data, u64 value)
{
	struct vb_signal *signal = data;
	struct regulator *regulator;
	char name[64];
	int ret;

	scnprintf(name, sizeof(name), "%s-%s", signal->instance->name,
		  vb_signal_names[vb_id_of(signal)]);
	regulator = regulator_get(NULL, name);
	if (IS_ERR(regulator))
		return PTR_ERR(regulator);

	atomic_inc(&signal->instance->rails_cut);
	ret = regulator_force_disable(regulator);
	regulator_put(regulator);

	return ret;
}
DEFINE_DEBUGFS_ATTRIBUTE(vb_force_off_fops, NULL, vb_force_off_set, "%llu\n");

/* Adds the files that every rail has, whichever driver switches it. */
void vb_rail_add_debugfs(struct vb_signal *signal)
{
	debugfs_create_file_unsafe("trip", 0200, signal->dir, signal, &vb_trip_fops);
	debugfs_create_file_unsafe("event", 0200, signal->dir, signal, &vb_event_fops);
	debugfs_create_file_unsafe("force_off", 0200, signal->dir, signal, &vb_force_off_fops);
}

static int vb_regulator_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct regulator_config config = { .dev = dev, .of_node = dev->of_node };
	struct vb_regulator *regulator;
	struct regulator_desc *desc;
	struct vb_signal *signal;

	regulator = devm_kzalloc(dev, sizeof(*regulator), GFP_KERNEL);
	if (!regulator)
		return -ENOMEM;

	desc = &regulator->desc;
	desc->name = dev_name(dev);
	desc->id = vb_signal_at(dev->of_node, "signal", 0);
	desc->ops = &vb_regulator_ops;
	regulator->measures = !of_property_read_u32(dev->of_node, "measures-output",
						    &regulator->microvolts);
	of_property_read_u32(dev->of_node, "regulator-min-microvolt", &regulator->microvolts);
	if (regulator->microvolts)
		desc->ops = &vb_regulator_with_voltage_ops;

	of_property_read_u32(dev->of_node, "startup-delay-us", &desc->enable_time);
	if (of_property_present(dev->of_node, "vin-supply"))
		desc->supply_name = "vin";

	regulator->instance = vb_instance_of(dev);
	regulator->enabled = vb_get(regulator->instance, desc->id);
	config.driver_data = regulator;
	config.init_data = of_get_regulator_init_data(dev, dev->of_node, desc);
	regulator->rdev = devm_regulator_register(dev, desc, &config);
	if (IS_ERR(regulator->rdev))
		return PTR_ERR(regulator->rdev);

	signal = &regulator->instance->signals[desc->id];
	signal->regulator = regulator;
	debugfs_create_atomic_t("stays_off", 0644, signal->dir, &regulator->stays_off);
	debugfs_create_u32("microvolts", 0644, signal->dir, &regulator->microvolts);

	return 0;
}

static const struct of_device_id vb_regulator_match[] = {
	{ .compatible = "virtual-board,regulator" },
	{ }
};

struct platform_driver vb_regulator_driver = {
	.driver = {
		.name = "vb-regulator",
		.of_match_table = vb_regulator_match,
		/* The files in debugfs point at the regulator. */
		.suppress_bind_attrs = true,
	},
	.probe = vb_regulator_probe,
};
