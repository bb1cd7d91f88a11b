// SPDX-License-Identifier: GPL-2.0
/*
 * A stand-in for the RZ/G2H's display unit (DU), on which the kernel's rcar-du driver runs. Only
 * the second of its three channels is emulated, which is the one that feeds HDMI. See rzg2h.h.
 */

#include <linux/bitfield.h>

#include "rzg2h.h"

/* The first channel's DSYSR starts and stops the second channel too. */
#define DU0_DSYSR		0x00000
#define DSYSR_ENABLE		BIT(8)
#define DSYSR_RESET		BIT(9)
#define DU_DPLLCR		0x20044
#define DPLLCR_ENABLE		BIT(18)
#define DPLLCR_FDPLL		GENMASK(16, 12)
#define DPLLCR_N		GENMASK(11, 5)
#define DPLLCR_M		GENMASK(4, 3)

#define DU1_DSYSR		0x30000
#define DSYSR_NOT_MASTER	GENMASK(7, 6)
#define DU1_STATUS		0x30008
#define DU1_STATUS_CLEAR	0x3000c
#define DU1_INT_ENABLE		0x30010
#define DU_VBLANK		BIT(11)
#define DU1_VDSR		0x30048	/* the back porch, less 2 */
#define DU1_VDER		0x3004c	/* the same, plus the visible lines */
#define DU1_HCR			0x30050	/* the horizontal total, less 1 */
#define DU1_VCR			0x30058	/* the vertical total, less 1 */
#define DU1_VSPR		0x3005c	/* the same, less the sync */

enum { DU0, DU1, DU3, DOT_CLOCK_IN, HDMI_BUS, HDMI_REGISTERS };

static const struct vs_clock_info rzg2h_clocks[] = {
	[DU0] = { "du0", 400000000 },
	[DU1] = { "du1", 400000000 },
	[DU3] = { "du3", 400000000 },
	/* This is the HiHope board's oscillator, from which a PLL makes the pixel clock. */
	[DOT_CLOCK_IN] = { "x302", 33000000 },
	[HDMI_BUS] = { "iahb", 133000000 },
	[HDMI_REGISTERS] = { "isfr", 25000000 },
};

static int rzg2h_probe(struct vs_soc *soc, struct device *dev)
{
	int ret = vs_vsp_probe(soc, dev);

	if (ret)
		return ret;

	return vs_converter_probe(soc, dev);
}

static void rzg2h_write(struct vs_soc *soc, u32 offset, u32 value)
{
	if (offset >= RZG2H_HDMI)
		vs_hdmi_write(soc, offset - RZG2H_HDMI, value);
	else if (offset == DU1_STATUS_CLEAR)
		*vs_reg(soc, DU1_STATUS) &= ~value;
	else
		*vs_reg(soc, offset) = value;
}

static unsigned long rzg2h_pixel_hz(struct vs_soc *soc)
{
	u32 group = *vs_reg(soc, DU0_DSYSR);
	u32 pll = *vs_reg(soc, DU_DPLLCR);

	if (!(group & DSYSR_ENABLE) || group & DSYSR_RESET)
		return 0;

	if (*vs_reg(soc, DU1_DSYSR) & DSYSR_NOT_MASTER)
		return 0;

	if (!vs_clock_hz(soc, DU1) || !(pll & DPLLCR_ENABLE))
		return 0;

	return vs_clock_hz(soc, DOT_CLOCK_IN) * (FIELD_GET(DPLLCR_N, pll) + 1) /
	       (FIELD_GET(DPLLCR_M, pll) + 1) / (FIELD_GET(DPLLCR_FDPLL, pll) + 1);
}

static void rzg2h_describe(struct vs_soc *soc, struct vs_output *output)
{
	u32 vsync = *vs_reg(soc, DU1_VCR) - *vs_reg(soc, DU1_VSPR);
	u32 vback = *vs_reg(soc, DU1_VDSR) + 2;

	output->pixel_hz = rzg2h_pixel_hz(soc);
	output->htotal = *vs_reg(soc, DU1_HCR) + 1;
	output->vtotal = *vs_reg(soc, DU1_VCR) + 1;
	output->vactive = *vs_reg(soc, DU1_VDER) - *vs_reg(soc, DU1_VDSR);
	output->vfront = output->vtotal - output->vactive - vsync - vback;

	output->interrupts[RZG2H_DU_IRQ] = *vs_reg(soc, DU1_STATUS) & *vs_reg(soc, DU1_INT_ENABLE);
	output->interrupts[RZG2H_HDMI_IRQ] = vs_hdmi_has_interrupt(soc);
	output->interrupts[RZG2H_VSP_IRQ] = vs_vsp_has_interrupt(soc);

	vs_converter_describe(soc, vs_hdmi_sends(soc, output), output);
}

static void rzg2h_front_porch(struct vs_soc *soc)
{
	*vs_reg(soc, DU1_STATUS) |= DU_VBLANK;
	vs_vsp_end_frame(soc);
}

const struct vs_chip vs_rzg2h = {
	.syscon = RZG2H_HDMI + RZG2H_HDMI_SIZE,
	.clocks = rzg2h_clocks,
	.num_clocks = ARRAY_SIZE(rzg2h_clocks),
	/* This clock is on while the HDMI driver is bound, which must outlast rcar-du. */
	.bus_clock = HDMI_BUS,
	.sleep_resets = true,
	.probe = rzg2h_probe,
	.power_on = vs_hdmi_power_on,
	.write = rzg2h_write,
	.describe = rzg2h_describe,
	.front_porch = rzg2h_front_porch,
};
