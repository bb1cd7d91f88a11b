// SPDX-License-Identifier: GPL-2.0
/*
 * Probes the stand-ins that soc.h describes. They play the part of hardware, so they cannot be
 * unbound and the module cannot be unloaded.
 */

#include <linux/irq.h>
#include <linux/module.h>
#include <linux/of_device.h>
#include <linux/pm.h>
#include <linux/vmalloc.h>

#include "soc.h"

static void vs_power_on(struct vs_soc *soc, bool with_picture)
{
	guard(raw_spinlock_irqsave)(&soc->lock);

	vs_reset_controller(soc);
	memset(vs_reg(soc, soc->chip->syscon), 0, VS_SYSCON_SIZE);
	if (soc->chip->power_on)
		soc->chip->power_on(soc);
	if (with_picture)
		soc->chip->boot(soc);
	vs_update(soc);
}

static int vs_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct vs_soc *soc;
	bool with_picture;
	int i, ret;
	u32 base;

	/* The address is not in "reg", because the real driver's node claims that range. */
	if (of_property_read_u32(dev->of_node, "window", &base))
		return dev_err_probe(dev, -EINVAL, "window is missing\n");

	soc = devm_kzalloc(dev, sizeof(*soc), GFP_KERNEL);
	if (!soc)
		return -ENOMEM;

	soc->chip = of_device_get_match_data(dev);
	soc->registers = vmalloc(soc->chip->syscon + VS_SYSCON_SIZE);
	if (!soc->registers)
		return -ENOMEM;

	soc->instance = vb_instance_of(dev);
	soc->base = base;
	for (i = 0; i < platform_irq_count(pdev); i++)
		soc->irqs[i] = irq_get_irq_data(platform_get_irq(pdev, i));
	raw_spin_lock_init(&soc->lock);
	platform_set_drvdata(pdev, soc);

	if (soc->chip->probe) {
		ret = soc->chip->probe(soc, dev);
		if (ret)
			return ret;
	}

	with_picture = vb_get(soc->instance, VB_LVDS);
	vs_scanout_init(soc);
	vs_clocks_preset(soc, with_picture);
	vs_power_on(soc, with_picture);

	return vs_bus_init(soc, dev) ?: vs_clocks_register(soc, dev);
}

static int vs_suspend(struct device *dev)
{
	struct vs_soc *soc = dev_get_drvdata(dev);

	if (soc->chip->sleep_resets)
		vs_power_on(soc, false);

	return 0;
}

static const struct dev_pm_ops vs_pm_ops = { .suspend_noirq = vs_suspend };

static const struct of_device_id vs_match[] = {
	{ .compatible = "virtual-board,am625", .data = &vs_am625 },
	{ .compatible = "virtual-board,imx6q", .data = &vs_imx6q },
	{ .compatible = "virtual-board,imx8mp", .data = &vs_imx8mp },
	{ .compatible = "virtual-board,rzg2h", .data = &vs_rzg2h },
	{ }
};

static struct platform_driver vs_driver = {
	.driver = {
		.name = "vb-soc",
		.of_match_table = vs_match,
		.pm = &vs_pm_ops,
		.suppress_bind_attrs = true,
	},
	.probe = vs_probe,
};
builtin_platform_driver(vs_driver);

MODULE_AUTHOR("The panel-innolux-tv project");
MODULE_DESCRIPTION("Stand-ins for the display hardware of real SoCs");
MODULE_LICENSE("GPL");
