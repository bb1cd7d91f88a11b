/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The stand-in for the RZ/G2H, whose display hardware is that of R-Car Gen3. Its video takes
 * this path:
 *
 *   compositor (VSP) -> display unit (DU) -> HDMI transmitter -> converter -> panel
 *   rzg2h-vsp.c         rzg2h.c              rzg2h-hdmi.c        converter.c
 *
 * The caller of each vs_ function here but the probes holds the lock in struct vs_soc.
 */
#ifndef VS_RZG2H_H
#define VS_RZG2H_H

#include <media/vsp1.h>

#include "soc.h"

/* The HDMI transmitter's registers follow the DU's in the window. */
#define RZG2H_HDMI		0x80000
#define RZG2H_HDMI_SIZE		0x20000

enum { RZG2H_DU_IRQ, RZG2H_HDMI_IRQ, RZG2H_VSP_IRQ };

/* rzg2h-vsp.c */
int vs_vsp_probe(struct vs_soc *soc, struct device *dev);
void vs_vsp_end_frame(struct vs_soc *soc);
bool vs_vsp_has_interrupt(struct vs_soc *soc);

/* rcar-du calls these. Linux 6.12 declares only the first, and 7.3 only the other two. */
int vsp1_du_setup_lif(struct device *dev, unsigned int pipe, const struct vsp1_du_lif_config *cfg);
int vsp1_du_enable(struct device *dev, unsigned int pipe, const struct vsp1_du_lif_config *cfg);
int vsp1_du_disable(struct device *dev, unsigned int pipe);

/* rzg2h-hdmi.c */
void vs_hdmi_power_on(struct vs_soc *soc);
void vs_hdmi_write(struct vs_soc *soc, u32 offset, u8 value);
bool vs_hdmi_sends(struct vs_soc *soc, const struct vs_output *output);
bool vs_hdmi_has_interrupt(struct vs_soc *soc);

/* converter.c */
int vs_converter_probe(struct vs_soc *soc, struct device *dev);
int vs_converter_read_edid(struct vs_soc *soc, u8 offset);
void vs_converter_describe(struct vs_soc *soc, bool has_input, struct vs_output *output);

#endif
