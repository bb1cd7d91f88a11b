// SPDX-License-Identifier: GPL-2.0
/*
 * A stand-in for the i.MX6Q's first IPU and its LDB (LVDS display bridge), on which the kernel's
 * imx-ipuv3, imx-drm and imx-ldb drivers run. It has only the display interface DI0.
 */

#include <linux/bitfield.h>

#include "soc.h"

#define CM			0x200000
#define IPU_CONF		(CM + 0x000)
#define IPU_DI0_AND_DC		(BIT(6) | BIT(9))
#define IPU_INT_CTRL		(CM + 0x03c)
#define IPU_MEM_RST		(CM + 0x0dc)
#define IPU_GPR			(CM + 0x0e4)
#define IPU_GPR_CLEARS_READY	GENMASK(31, 28)
#define IPU_INT_STAT		(CM + 0x200)
#define IPU_INT_STAT_LAST	(CM + 0x238)
#define IPU_CUR_BUF		(CM + 0x23c)
#define IPU_BUF_READY(n)	(CM + 0x268 + 8 * (n))
#define IDMAC_CHA_EN		(CM + 0x8004)

/* The primary plane's DMA channel: its bit in those registers, and its two addresses. */
#define PLANE			BIT(23)
#define PLANE_BUFFERS		(0x300000 + 23 * 64 + 32)
#define PLANE_BUFFER_BITS	29

#define DI0			0x240000
#define DI_LINE			(DI0 + 0x00c)
#define DI_FRAME		(DI0 + 0x014)
#define DI_RUN_COUNT		GENMASK(30, 19)
#define DI_ACTIVE		(DI0 + 0x018)
#define DI_OFFSET		GENMASK(14, 3)
#define DI_ACTIVE_REPEAT	(DI0 + 0x14c)
#define DI_REPEAT		GENMASK(27, 16)

#define SYSCON			SZ_4M
#define LDB_CTRL		(SYSCON + 0x008)
#define LDB_MUX			(SYSCON + 0x00c)
#define LDB_MUX_LVDS0		GENMASK(7, 6)	/* 0 is this DI */

enum { BUS, PLL0, PLL1, LDB0, LDB1, DI_PRE, DI_SELECT, DI_PIXEL };

/* These clocks have the LDB on the video PLL, which a real board's device tree must ask for. */
static const struct vs_clock_info imx6q_clocks[] = {
	[BUS] = { "ipu1", 264000000 },
	[PLL0] = { "ldb_di0_sel", VS_BOOT_HZ / 2 * 7 },
	[PLL1] = { "ldb_di1_sel", VS_BOOT_HZ / 2 * 7 },
	[LDB0] = { "ldb_di0", VS_BOOT_HZ, 0, 1, { PLL0 }, 2, 7 },
	[LDB1] = { "ldb_di1", VS_BOOT_HZ, 0, 1, { PLL1 }, 2, 7 },
	[DI_PRE] = { "ipu1_di0_pre", VS_BOOT_HZ },
	[DI_SELECT] = { "ipu1_di0_sel", VS_BOOT_HZ, 0, 3, { DI_PRE, LDB0, LDB1 }, 1, 1 },
	[DI_PIXEL] = { "ipu1_di0", VS_BOOT_HZ, 0, 1, { DI_SELECT }, 1, 1 },
};

static void imx6q_boot(struct vs_soc *soc)
{
	u32 htotal = VS_BOOT_HACTIVE + VS_BOOT_HFRONT + VS_BOOT_HSYNC + VS_BOOT_HBACK;
	u32 vtotal = VS_BOOT_VACTIVE + VS_BOOT_VFRONT + VS_BOOT_VSYNC + VS_BOOT_VBACK;

	*vs_reg(soc, DI_LINE) = FIELD_PREP(DI_RUN_COUNT, htotal - 1);
	*vs_reg(soc, DI_FRAME) = FIELD_PREP(DI_RUN_COUNT, vtotal - 1);
	*vs_reg(soc, DI_ACTIVE) = FIELD_PREP(DI_OFFSET, VS_BOOT_VSYNC + VS_BOOT_VBACK);
	*vs_reg(soc, DI_ACTIVE_REPEAT) = FIELD_PREP(DI_REPEAT, VS_BOOT_VACTIVE);
	*vs_reg(soc, IDMAC_CHA_EN) = PLANE;
	*vs_reg(soc, IPU_CONF) = IPU_DI0_AND_DC;
	*vs_reg(soc, LDB_CTRL) = VS_LDB_DUAL_24;
}

static void imx6q_write(struct vs_soc *soc, u32 offset, u32 value)
{
	u32 *reg = vs_reg(soc, offset);

	switch (offset) {
	case IPU_MEM_RST:
		break;
	case IPU_INT_STAT ... IPU_INT_STAT_LAST:
	case IPU_CUR_BUF:
		*reg &= ~value;
		break;
	case IPU_BUF_READY(0):
	case IPU_BUF_READY(1):
		*reg = *vs_reg(soc, IPU_GPR) & IPU_GPR_CLEARS_READY ? *reg & ~value : *reg | value;
		break;
	default:
		*reg = value;
	}
}

static void imx6q_describe(struct vs_soc *soc, struct vs_output *output)
{
	u32 ldb = *vs_reg(soc, LDB_CTRL);

	if (!(~*vs_reg(soc, IPU_CONF) & IPU_DI0_AND_DC))
		output->pixel_hz = vs_clock_hz(soc, DI_PIXEL);
	output->htotal = FIELD_GET(DI_RUN_COUNT, *vs_reg(soc, DI_LINE)) + 1;
	output->vtotal = FIELD_GET(DI_RUN_COUNT, *vs_reg(soc, DI_FRAME)) + 1;
	output->vactive = FIELD_GET(DI_REPEAT, *vs_reg(soc, DI_ACTIVE_REPEAT));
	output->vfront = output->vtotal - output->vactive -
			 FIELD_GET(DI_OFFSET, *vs_reg(soc, DI_ACTIVE));
	output->interrupts[0] = *vs_reg(soc, IPU_INT_STAT) & *vs_reg(soc, IPU_INT_CTRL);

	output->driving = ldb & VS_LDB_CHANNELS;
	if (!(*vs_reg(soc, LDB_MUX) & LDB_MUX_LVDS0) &&
	    vs_clock_hz(soc, LDB0) == output->pixel_hz &&
	    vs_clock_hz(soc, LDB1) == output->pixel_hz)
		output->bus_format = vs_ldb_format(ldb);
}

/* imx-drm's vblank is the end of the plane's DMA. It stays pending while it is masked. */
static void imx6q_front_porch(struct vs_soc *soc)
{
	*vs_reg(soc, IPU_INT_STAT) |= *vs_reg(soc, IDMAC_CHA_EN) & PLANE;
}

/* We assume that the next frame's DMA picks its buffer here, after the interrupt. */
static void imx6q_sync(struct vs_soc *soc)
{
	u64 buffers = (u64)*vs_reg(soc, PLANE_BUFFERS + 4) << 32 | *vs_reg(soc, PLANE_BUFFERS);
	u32 *in_use = vs_reg(soc, IPU_CUR_BUF);
	u32 *other_ready = vs_reg(soc, IPU_BUF_READY(!(*in_use & PLANE)));

	*in_use ^= *other_ready & PLANE;
	*other_ready &= ~PLANE;
	if (*in_use & PLANE)
		buffers >>= PLANE_BUFFER_BITS;
	soc->buffer = (buffers & GENMASK(PLANE_BUFFER_BITS - 1, 0)) * 8;
}

const struct vs_chip vs_imx6q = {
	.syscon = SYSCON,
	.clocks = imx6q_clocks,
	.num_clocks = ARRAY_SIZE(imx6q_clocks),
	.bus_clock = BUS,
	.boot = imx6q_boot,
	.write = imx6q_write,
	.describe = imx6q_describe,
	.front_porch = imx6q_front_porch,
	.sync = imx6q_sync,
};
