// SPDX-License-Identifier: GPL-2.0
/*
 * A stand-in for the RZ/G2H's HDMI transmitter, a Synopsys design on which the kernel's dw-hdmi
 * and rcar_dw_hdmi drivers run. The converter is always plugged in. See rzg2h.h.
 *
 * Each register has 8 bits, and takes a word of the window.
 */

#include "rzg2h.h"

#define HDMI_DESIGN_ID		0x0000
#define HDMI_REVISION_ID	0x0001
#define HDMI_PRODUCT_ID0	0x0002
#define HDMI_PRODUCT_ID1	0x0003
#define HDMI_PHY_TYPE		0x0006

/* A write to one of these registers of interrupt flags clears the bits that it sets. */
#define HDMI_FIRST_FLAGS	0x0100
#define HDMI_DDC_FLAGS		0x0105
#define HDMI_PHY_I2C_FLAGS	0x0108
#define HDMI_LAST_FLAGS		0x0109
#define HDMI_I2C_ERROR		BIT(0)
#define HDMI_I2C_DONE		BIT(1)
#define HDMI_DDC_MUTE		0x0185

/* The frame composer has to be told the timing of its input. The first three take two bytes. */
#define HDMI_FC_HACTIVE		0x1001
#define HDMI_FC_HBLANK		0x1003
#define HDMI_FC_VACTIVE		0x1005
#define HDMI_FC_VBLANK		0x1007
#define HDMI_FC_VFRONT		0x100c

#define HDMI_PHY_CONF		0x3000
#define HDMI_PHY_TX_ON		BIT(3)
#define HDMI_PHY_POWER_DOWN	BIT(4)
#define HDMI_PHY_STATUS		0x3004
#define HDMI_PHY_LOCKED		BIT(0)
#define HDMI_PHY_PLUGGED	(BIT(1) | GENMASK(7, 4))
#define HDMI_PHY_I2C_START	0x3026

#define HDMI_CLOCKS_OFF		0x4001
#define HDMI_VIDEO_CLOCKS	GENMASK(1, 0)

/* DDC is the I2C bus in the HDMI cable, over which the host reads the EDID. */
#define HDMI_DDC_DEVICE		0x7e00
#define HDMI_DDC_OFFSET		0x7e01
#define HDMI_DDC_DATA_IN	0x7e03
#define HDMI_DDC_START		0x7e04
#define HDMI_DDC_READ		BIT(0)
#define EDID_I2C_ADDRESS	0x50

static u32 *hdmi_reg(struct vs_soc *soc, u32 number)
{
	return vs_reg(soc, RZG2H_HDMI + number * sizeof(u32));
}

static u32 hdmi_two_bytes(struct vs_soc *soc, u32 number)
{
	return *hdmi_reg(soc, number + 1) << 8 | *hdmi_reg(soc, number);
}

void vs_hdmi_power_on(struct vs_soc *soc)
{
	/* These identify version 2.01a of the transmitter, with Synopsys's HDMI 2.0 PHY. */
	*hdmi_reg(soc, HDMI_DESIGN_ID) = 0x20;
	*hdmi_reg(soc, HDMI_REVISION_ID) = 0x1a;
	*hdmi_reg(soc, HDMI_PRODUCT_ID0) = 0xa0;
	*hdmi_reg(soc, HDMI_PRODUCT_ID1) = 0x01;
	*hdmi_reg(soc, HDMI_PHY_TYPE) = 0xf3;

	*hdmi_reg(soc, HDMI_PHY_STATUS) = HDMI_PHY_PLUGGED;
	*hdmi_reg(soc, HDMI_CLOCKS_OFF) = HDMI_VIDEO_CLOCKS;
}

static void hdmi_ddc_transfer(struct vs_soc *soc, u8 operation)
{
	int byte = -ENXIO;

	if (operation == HDMI_DDC_READ && *hdmi_reg(soc, HDMI_DDC_DEVICE) == EDID_I2C_ADDRESS)
		byte = vs_converter_read_edid(soc, *hdmi_reg(soc, HDMI_DDC_OFFSET));

	if (byte < 0) {
		*hdmi_reg(soc, HDMI_DDC_FLAGS) |= HDMI_I2C_ERROR;
		return;
	}

	*hdmi_reg(soc, HDMI_DDC_DATA_IN) = byte;
	*hdmi_reg(soc, HDMI_DDC_FLAGS) |= HDMI_I2C_DONE;
}

void vs_hdmi_write(struct vs_soc *soc, u32 offset, u8 value)
{
	u32 number = offset / sizeof(u32);

	switch (number) {
	case HDMI_FIRST_FLAGS ... HDMI_LAST_FLAGS:
		*hdmi_reg(soc, number) &= ~value;
		break;
	case HDMI_PHY_CONF:
		*hdmi_reg(soc, number) = value;
		*hdmi_reg(soc, HDMI_PHY_STATUS) = HDMI_PHY_PLUGGED;
		if (value & HDMI_PHY_TX_ON && !(value & HDMI_PHY_POWER_DOWN))
			*hdmi_reg(soc, HDMI_PHY_STATUS) |= HDMI_PHY_LOCKED;
		break;
	case HDMI_PHY_I2C_START:
		*hdmi_reg(soc, HDMI_PHY_I2C_FLAGS) |= HDMI_I2C_DONE;
		break;
	case HDMI_DDC_START:
		hdmi_ddc_transfer(soc, value);
		break;
	default:
		*hdmi_reg(soc, number) = value;
	}
}

/*
 * Returns whether the cable carries the DU's video. We assume that it does not if the frame
 * composer has been told another timing, as happens when a figure does not fit its register.
 */
bool vs_hdmi_sends(struct vs_soc *soc, const struct vs_output *output)
{
	u32 htotal = hdmi_two_bytes(soc, HDMI_FC_HACTIVE) + hdmi_two_bytes(soc, HDMI_FC_HBLANK);
	u32 vactive = hdmi_two_bytes(soc, HDMI_FC_VACTIVE);
	u32 vtotal = vactive + *hdmi_reg(soc, HDMI_FC_VBLANK);

	if (!output->pixel_hz || !(*hdmi_reg(soc, HDMI_PHY_STATUS) & HDMI_PHY_LOCKED) ||
	    *hdmi_reg(soc, HDMI_CLOCKS_OFF) & HDMI_VIDEO_CLOCKS)
		return false;

	return htotal == output->htotal && vactive == output->vactive && vtotal == output->vtotal &&
	       *hdmi_reg(soc, HDMI_FC_VFRONT) == output->vfront;
}

bool vs_hdmi_has_interrupt(struct vs_soc *soc)
{
	return *hdmi_reg(soc, HDMI_DDC_FLAGS) & ~*hdmi_reg(soc, HDMI_DDC_MUTE);
}
