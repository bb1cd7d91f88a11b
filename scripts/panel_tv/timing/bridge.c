// SPDX-License-Identifier: GPL-2.0
/*
 * --sn65dsi84: what the kernel's driver for that bridge adds to a panel's limits.
 *
 * The bridge counts the horizontal sync and back porch in clocks of one link.
 * Without Linux commit d0d727746944, its driver writes the mode's figures
 * there, which are for both links: so each lasts twice as long.
 */

#include "tool.h"

/* sn65dsi83_mode_valid() */
#define BRIDGE_MAX_HZ	154000000UL

/* Halve the two figures, so that a driver that does not gives the panel the mode as it was. */
void fit_to_bridge(struct videomode *vm)
{
	u32 blanking = htotal(vm) - vm->hactive;

	vm->hsync_len = max(vm->hsync_len / BRIDGE_LINKS / 2, 1) * BRIDGE_LINKS;
	vm->hback_porch = max(vm->hback_porch / BRIDGE_LINKS / 2, 1) * BRIDGE_LINKS;
	vm->hfront_porch = blanking - vm->hsync_len - vm->hback_porch;
}

/* Why some kernel cannot send a legal mode through the bridge, or NULL. Valid to the next call. */
const char *bridge_refusal(const struct itv_model *model, const struct videomode *vm)
{
	u32 blanking = (htotal(vm) - vm->hactive) / BRIDGE_LINKS;
	u32 lead = vm->hsync_len + vm->hback_porch;
	static char why[2 * ITV_VERDICT_LEN];

	if (model->links != BRIDGE_LINKS)
		snprintf(why, sizeof(why), "the SN65DSI84 has %u links, and the panel needs %u",
			 BRIDGE_LINKS, model->links);
	else if (vm->pixelclock > BRIDGE_MAX_HZ)
		snprintf(why, sizeof(why), "pixel clock %lu Hz is over the SN65DSI84's %lu",
			 vm->pixelclock, BRIDGE_MAX_HZ);
	else if (lead >= blanking)
		snprintf(why, sizeof(why),
			 "where the SN65DSI84's driver does not halve them, horizontal sync and back porch take %u link clocks, of a blanking of %u",
			 lead, blanking);
	else
		return NULL;

	return why;
}
