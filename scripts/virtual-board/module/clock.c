// SPDX-License-Identifier: GPL-2.0
/*
 * The serialiser clock for the kernel's fsl-ldb bridge. That driver runs the clock exactly while
 * it transmits, so the clock's state is the LVDS signal.
 */

#include <linux/clk-provider.h>
#include <linux/of.h>

#include "board.h"

struct vb_clock {
	struct clk_hw hw;
	struct vb_instance *instance;
	unsigned long rate;
};

static struct vb_clock *to_vb_clock(struct clk_hw *hw)
{
	return container_of(hw, struct vb_clock, hw);
}

static int vb_clock_prepare(struct clk_hw *hw)
{
	vb_set(to_vb_clock(hw)->instance, VB_LVDS, 1);

	return 0;
}

static void vb_clock_unprepare(struct clk_hw *hw)
{
	vb_set(to_vb_clock(hw)->instance, VB_LVDS, 0);
}

static unsigned long vb_clock_recalc_rate(struct clk_hw *hw, unsigned long parent_rate)
{
	return to_vb_clock(hw)->rate;
}

static int vb_clock_determine_rate(struct clk_hw *hw, struct clk_rate_request *request)
{
	return 0;
}

static int vb_clock_set_rate(struct clk_hw *hw, unsigned long rate, unsigned long parent_rate)
{
	to_vb_clock(hw)->rate = rate;

	return 0;
}

static const struct clk_ops vb_clock_ops = {
	.prepare = vb_clock_prepare,
	.unprepare = vb_clock_unprepare,
	.recalc_rate = vb_clock_recalc_rate,
	.determine_rate = vb_clock_determine_rate,
	.set_rate = vb_clock_set_rate,
};

static int vb_clock_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct clk_init_data init = { .name = dev_name(dev), .ops = &vb_clock_ops };
	struct vb_clock *clock;
	int ret;

	clock = devm_kzalloc(dev, sizeof(*clock), GFP_KERNEL);
	if (!clock)
		return -ENOMEM;

	clock->instance = vb_instance_of(dev);
	clock->hw.init = &init;

	ret = devm_clk_hw_register(dev, &clock->hw);
	if (ret)
		return ret;

	return devm_of_clk_add_hw_provider(dev, of_clk_hw_simple_get, &clock->hw);
}

static const struct of_device_id vb_clock_match[] = {
	{ .compatible = "virtual-board,clock" },
	{ }
};

struct platform_driver vb_clock_driver = {
	.driver = { .name = "vb-clock", .of_match_table = vb_clock_match },
	.probe = vb_clock_probe,
};
