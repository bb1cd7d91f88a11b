// SPDX-License-Identifier: GPL-2.0
/*
 * Gives the real drivers access to a stand-in's registers. hosts/redirect.h turns their readl()
 * and writel(), and a regmap of their own, into calls of this file. The syscon's registers are a
 * regmap too.
 */

#include <linux/mfd/syscon.h>
#include <linux/mm.h>
#include <linux/of.h>
#include <linux/rculist.h>
#include <linux/regmap.h>

#include "hosts/redirect.h"
#include "soc.h"

/* This list needs no lock: entries are never removed, and probes add them one at a time. */
static LIST_HEAD(vs_socs);

static struct vs_soc *vs_soc_at(phys_addr_t address, u32 *offset)
{
	struct vs_soc *soc;

	list_for_each_entry_lockless(soc, &vs_socs, node) {
		*offset = address - soc->base;
		if (address >= soc->base && *offset < soc->chip->syscon)
			return soc;
	}

	panic("no stand-in has a register at %pa", &address);
}

static struct vs_soc *vs_soc_mapped_at(const void __iomem *address, u32 *offset)
{
	const void *mapping = (const void __force *)address;
	struct vs_soc *soc;

	soc = vs_soc_at(PFN_PHYS(vmalloc_to_pfn(mapping)) + offset_in_page(mapping), offset);
	WARN_ONCE(!READ_ONCE(soc->clocks[soc->chip->bus_clock].on),
		  "register %#x has no clock, which hangs a real SoC\n", *offset);

	return soc;
}

u32 vs_read(const void __iomem *address)
{
	u32 offset;
	struct vs_soc *soc = vs_soc_mapped_at(address, &offset);

	guard(raw_spinlock_irqsave)(&soc->lock);

	return *vs_reg(soc, offset);
}
EXPORT_SYMBOL_GPL(vs_read);

void vs_write(u32 value, void __iomem *address)
{
	u32 offset;
	struct vs_soc *soc = vs_soc_mapped_at(address, &offset);

	guard(raw_spinlock_irqsave)(&soc->lock);
	soc->chip->write(soc, offset, value);
	vs_update(soc);
}
EXPORT_SYMBOL_GPL(vs_write);

static int vs_regmap_read(void *context, unsigned int offset, unsigned int *value)
{
	*value = vs_read((void __force __iomem *)context + offset);

	return 0;
}

static int vs_regmap_write(void *context, unsigned int offset, unsigned int value)
{
	vs_write(value, (void __force __iomem *)context + offset);

	return 0;
}

struct regmap *vs_regmap_init(struct device *dev, void __iomem *registers,
			      const struct regmap_config *config)
{
	const struct regmap_config redirected = {
		.reg_bits = config->reg_bits,
		.val_bits = config->val_bits,
		.reg_stride = config->reg_stride,
		.max_register = config->max_register,
		.reg_read = vs_regmap_read,
		.reg_write = vs_regmap_write,
		/* Like a regmap on memory, this one may be used in an interrupt handler. */
		.fast_io = true,
	};

	return devm_regmap_init(dev, NULL, (void __force *)registers, &redirected);
}
EXPORT_SYMBOL_GPL(vs_regmap_init);

/* Resets the display controller. The transmitter's registers in the syscon keep their values. */
void vs_reset_controller(struct vs_soc *soc)
{
	memset(soc->registers, 0, soc->chip->syscon);
	soc->buffer = 0;
}

int vs_device_reset(struct device *dev)
{
	u32 offset;
	struct vs_soc *soc = vs_soc_at(to_platform_device(dev)->resource->start, &offset);

	guard(raw_spinlock_irqsave)(&soc->lock);
	vs_reset_controller(soc);
	vs_update(soc);

	return 0;
}
EXPORT_SYMBOL_GPL(vs_device_reset);

static int vs_syscon_read(void *context, unsigned int offset, unsigned int *value)
{
	struct vs_soc *soc = context;

	guard(raw_spinlock_irqsave)(&soc->lock);
	*value = *vs_reg(soc, soc->chip->syscon + offset);

	return 0;
}

static int vs_syscon_write(void *context, unsigned int offset, unsigned int value)
{
	struct vs_soc *soc = context;

	guard(raw_spinlock_irqsave)(&soc->lock);
	*vs_reg(soc, soc->chip->syscon + offset) = value;
	vs_update(soc);

	return 0;
}

static const struct regmap_config vs_syscon_config = {
	.reg_bits = 32,
	.val_bits = 32,
	.reg_stride = sizeof(u32),
	.max_register = VS_SYSCON_SIZE - sizeof(u32),
	.reg_read = vs_syscon_read,
	.reg_write = vs_syscon_write,
};

int vs_bus_init(struct vs_soc *soc, struct device *dev)
{
	struct device_node *np = of_parse_phandle(dev->of_node, "syscon", 0);
	struct regmap *syscon;

	list_add_rcu(&soc->node, &vs_socs);
	if (!np)
		return 0;

	syscon = devm_regmap_init(dev, NULL, soc, &vs_syscon_config);
	if (IS_ERR(syscon))
		return PTR_ERR(syscon);

	return of_syscon_register_regmap(np, syscon);
}
