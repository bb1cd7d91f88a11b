// SPDX-License-Identifier: GPL-2.0
/*
 * A stand-in for the i.MX8MP's LCDIF display controller and LDB (LVDS display bridge), on which
 * the kernel's imx-lcdif and fsl-ldb drivers run.
 */

#include "soc.h"

#define LCDIF_CTRL_SET		0x004
#define LCDIF_SW_RESET		BIT(31)
#define LCDIF_DISP_PARA		0x010
#define LCDIF_DISP_ON		BIT(31)
#define LCDIF_DISP_SIZE		0x014	/* height, width */
#define LCDIF_HSYN_PARA		0x018	/* back porch, front porch */
#define LCDIF_VSYN_PARA		0x01c	/* back porch, front porch */
#define LCDIF_SYNC_WIDTH	0x020	/* vertical, horizontal */
#define LCDIF_INT_STATUS	0x024
#define LCDIF_INT_ENABLE	0x028
#define LCDIF_VS_BLANK		BIT(2)
#define LCDIF_BUFFER		0x20c
#define LCDIF_LAYER		0x214
#define LCDIF_SHADOW_LOAD	BIT(30)

#define SYSCON			SZ_4K
#define LDB_CTRL		(SYSCON + 0x05c)
#define LVDS_CTRL		(SYSCON + 0x128)
#define LVDS_CHANNELS		0x3
#define LVDS_BANDGAP		0x4

/* The rate that imx8mp.dtsi gives the video PLL. Both clocks divide it by a whole number. */
#define VIDEO_PLL_HZ		1039500000

enum { PIXEL, APB, AXI, SERIAL };

static const struct vs_clock_info imx8mp_clocks[] = {
	[PIXEL] = { "pix", VS_BOOT_HZ, VIDEO_PLL_HZ },
	[APB] = { "apb", 200000000 },
	[AXI] = { "axi", 500000000 },
	[SERIAL] = { "ldb", VS_BOOT_HZ / 2 * 7, VIDEO_PLL_HZ },
};

static void imx8mp_boot(struct vs_soc *soc)
{
	*vs_reg(soc, LCDIF_DISP_SIZE) = VS_BOOT_VACTIVE << 16 | VS_BOOT_HACTIVE;
	*vs_reg(soc, LCDIF_HSYN_PARA) = VS_BOOT_HBACK << 16 | VS_BOOT_HFRONT;
	*vs_reg(soc, LCDIF_VSYN_PARA) = VS_BOOT_VBACK << 16 | VS_BOOT_VFRONT;
	*vs_reg(soc, LCDIF_SYNC_WIDTH) = VS_BOOT_VSYNC << 16 | VS_BOOT_HSYNC;
	*vs_reg(soc, LCDIF_DISP_PARA) = LCDIF_DISP_ON;
	*vs_reg(soc, LDB_CTRL) = VS_LDB_DUAL_24;
	*vs_reg(soc, LVDS_CTRL) = LVDS_CHANNELS | LVDS_BANDGAP;
}

static void imx8mp_write(struct vs_soc *soc, u32 offset, u32 value)
{
	if (offset == LCDIF_CTRL_SET && value & LCDIF_SW_RESET)
		vs_reset_controller(soc);
	else if (offset == LCDIF_INT_STATUS)
		*vs_reg(soc, offset) &= ~value;
	else
		*vs_reg(soc, offset) = value;
}

static void imx8mp_describe(struct vs_soc *soc, struct vs_output *output)
{
	u32 size = *vs_reg(soc, LCDIF_DISP_SIZE), syncs = *vs_reg(soc, LCDIF_SYNC_WIDTH);
	u32 h = *vs_reg(soc, LCDIF_HSYN_PARA), v = *vs_reg(soc, LCDIF_VSYN_PARA);
	u32 lvds = *vs_reg(soc, LVDS_CTRL);

	if (*vs_reg(soc, LCDIF_DISP_PARA) & LCDIF_DISP_ON)
		output->pixel_hz = vs_clock_hz(soc, PIXEL);
	output->htotal = lower_16_bits(size) + lower_16_bits(h) + lower_16_bits(syncs) +
			 upper_16_bits(h);
	output->vactive = upper_16_bits(size);
	output->vfront = lower_16_bits(v);
	output->vtotal = output->vactive + output->vfront + upper_16_bits(syncs) + upper_16_bits(v);
	output->interrupts[0] = *vs_reg(soc, LCDIF_INT_STATUS) & *vs_reg(soc, LCDIF_INT_ENABLE);

	/* Each of two links sends seven bits for every second pixel. */
	output->driving = lvds & LVDS_CHANNELS;
	if (!(~lvds & (LVDS_CHANNELS | LVDS_BANDGAP)) &&
	    vs_clock_hz(soc, SERIAL) * 2 == output->pixel_hz * 7)
		output->bus_format = vs_ldb_format(*vs_reg(soc, LDB_CTRL));
}

static void imx8mp_front_porch(struct vs_soc *soc)
{
	if (*vs_reg(soc, LCDIF_LAYER) & LCDIF_SHADOW_LOAD)
		soc->buffer = *vs_reg(soc, LCDIF_BUFFER);
	*vs_reg(soc, LCDIF_LAYER) &= ~LCDIF_SHADOW_LOAD;
	*vs_reg(soc, LCDIF_INT_STATUS) |= LCDIF_VS_BLANK;
}

const struct vs_chip vs_imx8mp = {
	.syscon = SYSCON,
	.clocks = imx8mp_clocks,
	.num_clocks = ARRAY_SIZE(imx8mp_clocks),
	.bus_clock = APB,
	.sleep_resets = true,
	.boot = imx8mp_boot,
	.write = imx8mp_write,
	.describe = imx8mp_describe,
	.front_porch = imx8mp_front_porch,
};
