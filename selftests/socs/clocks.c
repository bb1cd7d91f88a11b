// SPDX-License-Identifier: GPL-2.0
/*
 * Provides a stand-in's clocks to the common clock framework. A clock that the bootloader left
 * running stays on until a driver disables it, as with clk_ignore_unused.
 */

#include "soc.h"

static struct vs_clock *to_vs_clock(struct clk_hw *hw)
{
	return container_of(hw, struct vs_clock, hw);
}

static void vs_clock_gate(struct vs_clock *clock, bool on)
{
	guard(raw_spinlock_irqsave)(&clock->soc->lock);
	WRITE_ONCE(clock->on, on);
	vs_update(clock->soc);
}

static int vs_clock_enable(struct clk_hw *hw)
{
	vs_clock_gate(to_vs_clock(hw), true);

	return 0;
}

static void vs_clock_disable(struct clk_hw *hw)
{
	vs_clock_gate(to_vs_clock(hw), false);
}

static unsigned long vs_clock_nearest(const struct vs_clock_info *info, unsigned long hz,
				      unsigned long parent_hz)
{
	if (info->num_parents)
		return parent_hz * info->times / info->over;

	return info->source_hz ? info->source_hz / DIV_ROUND_UP(info->source_hz, hz) : hz;
}

static int vs_clock_determine_rate(struct clk_hw *hw, struct clk_rate_request *request)
{
	request->rate = vs_clock_nearest(to_vs_clock(hw)->info, request->rate,
					 request->best_parent_rate);

	return 0;
}

static int vs_clock_set_rate(struct clk_hw *hw, unsigned long hz, unsigned long parent_hz)
{
	struct vs_clock *clock = to_vs_clock(hw);

	guard(raw_spinlock_irqsave)(&clock->soc->lock);
	clock->hz = vs_clock_nearest(clock->info, hz, parent_hz);
	vs_update(clock->soc);

	return 0;
}

/* The core calls this whenever the parent's rate has changed. */
static unsigned long vs_clock_recalc_rate(struct clk_hw *hw, unsigned long parent_hz)
{
	vs_clock_set_rate(hw, to_vs_clock(hw)->hz, parent_hz);

	return to_vs_clock(hw)->hz;
}

static u8 vs_clock_get_parent(struct clk_hw *hw)
{
	return to_vs_clock(hw)->parent;
}

static int vs_clock_set_parent(struct clk_hw *hw, u8 index)
{
	to_vs_clock(hw)->parent = index;

	return 0;
}

static const struct clk_ops vs_clock_ops = {
	.enable = vs_clock_enable,
	.disable = vs_clock_disable,
	.determine_rate = vs_clock_determine_rate,
	.set_rate = vs_clock_set_rate,
	.recalc_rate = vs_clock_recalc_rate,
	.get_parent = vs_clock_get_parent,
	.set_parent = vs_clock_set_parent,
};

static struct clk_hw *vs_clock_get(struct of_phandle_args *specifier, void *data)
{
	struct vs_soc *soc = data;
	unsigned int id = specifier->args[0];

	return id < soc->chip->num_clocks ? &soc->clocks[id].hw : ERR_PTR(-EINVAL);
}

void vs_clocks_preset(struct vs_soc *soc, bool running)
{
	unsigned int id;

	for (id = 0; id < soc->chip->num_clocks; id++) {
		const struct vs_clock_info *info = &soc->chip->clocks[id];

		soc->clocks[id] = (struct vs_clock){
			.soc = soc, .info = info, .hz = info->boot_hz, .on = running,
		};
	}
}

static int vs_clock_register(struct vs_clock *clock, struct device *dev)
{
	const struct vs_clock_info *info = clock->info;
	const struct clk_hw *parents[ARRAY_SIZE(info->parents)];
	struct clk_init_data init = {
		.name = devm_kasprintf(dev, GFP_KERNEL, "%s-%s", dev_name(dev), info->name),
		.ops = &vs_clock_ops,
		.parent_hws = parents,
		.num_parents = info->num_parents,
	};
	unsigned int i;

	for (i = 0; i < info->num_parents; i++)
		parents[i] = &clock->soc->clocks[info->parents[i]].hw;
	clock->hw.init = &init;

	return init.name ? devm_clk_hw_register(dev, &clock->hw) : -ENOMEM;
}

int vs_clocks_register(struct vs_soc *soc, struct device *dev)
{
	unsigned int id;
	int ret = 0;

	for (id = 0; id < soc->chip->num_clocks && !ret; id++)
		ret = vs_clock_register(&soc->clocks[id], dev);

	return ret ?: devm_of_clk_add_hw_provider(dev, vs_clock_get, soc);
}
