/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The compiler reads this before each file of a real host driver, and so sends
 * its register accesses and its reset line to the stand-in. Nothing lies at the
 * registers' addresses, so an access that is not redirected faults.
 */
#ifndef VS_REDIRECT_H
#define VS_REDIRECT_H

#include <linux/io.h>
#include <linux/regmap.h>
#include <linux/reset.h>

u32 vs_read(const void __iomem *address);
void vs_write(u32 value, void __iomem *address);
struct regmap *vs_regmap_init(struct device *dev, void __iomem *registers,
			      const struct regmap_config *config);
int vs_device_reset(struct device *dev);

#undef readl
#undef writel
#undef ioread32
#undef iowrite32
#undef devm_regmap_init_mmio
#define readl		vs_read
#define writel		vs_write
#define ioread32	vs_read
#define iowrite32	vs_write
#define device_reset	vs_device_reset
#define devm_regmap_init_mmio	vs_regmap_init

#endif
