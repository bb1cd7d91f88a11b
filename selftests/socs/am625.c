// SPDX-License-Identifier: GPL-2.0
/*
 * A stand-in for the AM625's display subsystem, on which the kernel's tidss driver runs. It has
 * the first video port and both OLDI (LVDS) transmitters.
 */

#include <linux/bitfield.h>
#include <linux/media-bus-format.h>

#include "soc.h"

#define DSS_SYSCONFIG		0x0008
#define DSS_SOFT_RESET		BIT(1)
#define DSS_SYSSTATUS		0x0020
#define DSS_RESET_DONE		BIT(0)
#define DSS_OLDI_RESET_DONE	BIT(5)
#define DSS_IRQSTATUS		0x002c
#define DSS_IRQENABLE_SET	0x0030
#define DSS_IRQENABLE_CLR	0x0040
#define DSS_IRQ_VP1		BIT(0)
#define DSS_VID_IRQSTATUS(n)	(0x0058 + 4 * (n))
#define DSS_VP_IRQENABLE	0x0070
#define DSS_VP_IRQSTATUS(n)	(0x007c + 4 * (n))
#define DSS_FRAME_DONE		BIT(0)
#define DSS_VSYNC		BIT(1)

#define VIDL1_BUFFER		0x2028

#define VP_CONTROL		0xa004
#define VP_ENABLE		BIT(0)
#define VP_GO			BIT(5)
#define VP_SIZE			0xa050
#define VP_WIDTH		GENMASK(11, 0)
#define VP_HEIGHT		GENMASK(27, 16)
#define VP_TIMING_H		0xa054
#define VP_TIMING_V		0xa058
#define VP_SYNC			GENMASK(7, 0)
#define VP_FRONT		GENMASK(19, 8)
#define VP_BACK			GENMASK(31, 20)
#define VP_OLDI			0xa160
#define OLDI_ENABLE		BIT(0)
#define OLDI_MAP		GENMASK(3, 1)
#define OLDI_DUAL_JEIDA_24	5
#define OLDI_DUAL_VESA_24	6
#define OLDI_OUT_OF_RESET	BIT(12)
/* The real SoC has no such register. It stays set until a disabled port has finished its frame. */
#define VP_RUNNING		0xaffc

#define SYSCON			SZ_64K
#define OLDI_POWER_DOWN		(SYSCON + 0x100)
#define OLDI_BOTH_LINKS		0x003
#define OLDI_BANDGAP		0x100

enum { FUNCTIONAL, SERIAL, VP1, VP2 };

static const struct vs_clock_info am625_clocks[] = {
	[FUNCTIONAL] = { "fck", 250000000 },
	[SERIAL] = { "serial", VS_BOOT_HZ * 7 },
	[VP1] = { "vp1", VS_BOOT_HZ, 0, 1, { SERIAL }, 1, 7 },
	[VP2] = { "vp2", VS_BOOT_HZ },
};

static void am625_power_on(struct vs_soc *soc)
{
	*vs_reg(soc, DSS_SYSSTATUS) = DSS_RESET_DONE;
	*vs_reg(soc, OLDI_POWER_DOWN) = OLDI_BOTH_LINKS | OLDI_BANDGAP;
}

static void am625_write(struct vs_soc *soc, u32 offset, u32 value)
{
	u32 *reg = vs_reg(soc, offset);

	switch (offset) {
	case DSS_SYSCONFIG:
		if (value & DSS_SOFT_RESET) {
			vs_reset_controller(soc);
			*vs_reg(soc, DSS_SYSSTATUS) = DSS_RESET_DONE;
		}
		break;
	case DSS_IRQSTATUS:
	case DSS_VID_IRQSTATUS(0) ... DSS_VID_IRQSTATUS(1):
	case DSS_VP_IRQSTATUS(0) ... DSS_VP_IRQSTATUS(1):
		*reg &= ~value;
		break;
	case DSS_IRQENABLE_SET:
		*reg |= value;
		break;
	case DSS_IRQENABLE_CLR:
		*vs_reg(soc, DSS_IRQENABLE_SET) &= ~value;
		break;
	case VP_CONTROL:
		if (value & ~*reg & VP_ENABLE) {
			*vs_reg(soc, VP_RUNNING) = true;
			soc->buffer = *vs_reg(soc, VIDL1_BUFFER);
		}
		*reg = value;
		break;
	case VP_OLDI:
		*vs_reg(soc, DSS_SYSSTATUS) =
			DSS_RESET_DONE | (value & OLDI_OUT_OF_RESET ? DSS_OLDI_RESET_DONE : 0);
		fallthrough;
	default:
		*reg = value;
	}
}

static void am625_boot(struct vs_soc *soc)
{
	am625_write(soc, VP_SIZE, FIELD_PREP(VP_WIDTH, VS_BOOT_HACTIVE - 1) |
				  FIELD_PREP(VP_HEIGHT, VS_BOOT_VACTIVE - 1));
	am625_write(soc, VP_TIMING_H, FIELD_PREP(VP_FRONT, VS_BOOT_HFRONT - 1) |
				      FIELD_PREP(VP_SYNC, VS_BOOT_HSYNC - 1) |
				      FIELD_PREP(VP_BACK, VS_BOOT_HBACK - 1));
	am625_write(soc, VP_TIMING_V, FIELD_PREP(VP_FRONT, VS_BOOT_VFRONT) |
				      FIELD_PREP(VP_SYNC, VS_BOOT_VSYNC - 1) |
				      FIELD_PREP(VP_BACK, VS_BOOT_VBACK));
	am625_write(soc, VP_OLDI,
		    OLDI_ENABLE | OLDI_OUT_OF_RESET | FIELD_PREP(OLDI_MAP, OLDI_DUAL_VESA_24));
	am625_write(soc, VP_CONTROL, VP_ENABLE);
	*vs_reg(soc, OLDI_POWER_DOWN) = 0;
}

static u32 am625_format(u32 oldi)
{
	switch (FIELD_GET(OLDI_MAP, oldi)) {
	case OLDI_DUAL_VESA_24:
		return MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
	case OLDI_DUAL_JEIDA_24:
		return MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA;
	default:
		return 0;
	}
}

/* Most fields hold one less than their value, but the vertical porches do not. */
static void am625_describe(struct vs_soc *soc, struct vs_output *output)
{
	u32 h = *vs_reg(soc, VP_TIMING_H), v = *vs_reg(soc, VP_TIMING_V);
	u32 size = *vs_reg(soc, VP_SIZE), oldi = *vs_reg(soc, VP_OLDI);
	u32 down = *vs_reg(soc, OLDI_POWER_DOWN);

	if (*vs_reg(soc, VP_RUNNING) && vs_clock_hz(soc, FUNCTIONAL))
		output->pixel_hz = vs_clock_hz(soc, VP1);
	output->htotal = FIELD_GET(VP_WIDTH, size) + FIELD_GET(VP_FRONT, h) +
			 FIELD_GET(VP_SYNC, h) + FIELD_GET(VP_BACK, h) + 4;
	output->vactive = FIELD_GET(VP_HEIGHT, size) + 1;
	output->vfront = FIELD_GET(VP_FRONT, v);
	output->vtotal = output->vactive + output->vfront + FIELD_GET(VP_SYNC, v) + 1 +
			 FIELD_GET(VP_BACK, v);
	output->interrupts[0] = *vs_reg(soc, DSS_IRQSTATUS) & *vs_reg(soc, DSS_IRQENABLE_SET);

	output->driving = oldi & OLDI_ENABLE && ~down & OLDI_BOTH_LINKS;
	if (oldi & OLDI_OUT_OF_RESET && !(down & (OLDI_BOTH_LINKS | OLDI_BANDGAP)))
		output->bus_format = am625_format(oldi);
}

static void am625_raise(struct vs_soc *soc, u32 event)
{
	*vs_reg(soc, DSS_VP_IRQSTATUS(0)) |= event;
	if (*vs_reg(soc, DSS_VP_IRQENABLE) & event)
		*vs_reg(soc, DSS_IRQSTATUS) |= DSS_IRQ_VP1;
}

static void am625_front_porch(struct vs_soc *soc)
{
	u32 *control = vs_reg(soc, VP_CONTROL);

	if (*control & VP_GO)
		soc->buffer = *vs_reg(soc, VIDL1_BUFFER);
	*control &= ~VP_GO;

	if (!(*control & VP_ENABLE)) {
		*vs_reg(soc, VP_RUNNING) = false;
		am625_raise(soc, DSS_FRAME_DONE);
	}
}

/* The vblank interrupt comes after the front porch, which leaves less time to change L/R. */
static void am625_sync(struct vs_soc *soc)
{
	am625_raise(soc, DSS_VSYNC);
}

const struct vs_chip vs_am625 = {
	.syscon = SYSCON,
	.clocks = am625_clocks,
	.num_clocks = ARRAY_SIZE(am625_clocks),
	.bus_clock = FUNCTIONAL,
	.sleep_resets = true,
	.power_on = am625_power_on,
	.boot = am625_boot,
	.write = am625_write,
	.describe = am625_describe,
	.front_porch = am625_front_porch,
	.sync = am625_sync,
};
