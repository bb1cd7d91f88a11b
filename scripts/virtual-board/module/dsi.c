// SPDX-License-Identifier: GPL-2.0
/*
 * A DSI host, which carries no data but which the SN65DSI84's driver needs in order to probe. It
 * is a device of its own, unless the display host has "serves-dsi" and so acts as one itself.
 */

#include <linux/of.h>

#include <drm/drm_drv.h>
#include <drm/drm_mipi_dsi.h>

#include "host.h"

static int vb_dsi_accept(struct mipi_dsi_host *host, struct mipi_dsi_device *device)
{
	return 0;
}

static const struct mipi_dsi_host_ops vb_dsi_ops = {
	.attach = vb_dsi_accept,
	.detach = vb_dsi_accept,
};

static int vb_dsi_probe(struct platform_device *pdev)
{
	struct mipi_dsi_host *host = devm_kzalloc(&pdev->dev, sizeof(*host), GFP_KERNEL);

	if (!host)
		return -ENOMEM;

	host->dev = &pdev->dev;
	host->ops = &vb_dsi_ops;

	return mipi_dsi_host_register(host);
}

static const struct of_device_id vb_dsi_match[] = {
	{ .compatible = "virtual-board,dsi" },
	{ }
};

struct platform_driver vb_dsi_driver = {
	.driver = { .name = "vb-dsi", .of_match_table = vb_dsi_match, .suppress_bind_attrs = true },
	.probe = vb_dsi_probe,
};

/* Like a Pi 5's rp1_dsi, register the DRM device while a bridge is attached, and only once. */
static int vb_dsi_attach(struct mipi_dsi_host *dsi, struct mipi_dsi_device *device)
{
	struct vb_host *host = container_of(dsi, struct vb_host, dsi);

	if (WARN_ON(host->drm.mode_config.funcs))
		return -EBUSY;

	return vb_host_register(host);
}

static int vb_dsi_detach(struct mipi_dsi_host *dsi, struct mipi_dsi_device *device)
{
	vb_host_unregister(&container_of(dsi, struct vb_host, dsi)->drm);

	return 0;
}

static const struct mipi_dsi_host_ops vb_dsi_card_ops = {
	.attach = vb_dsi_attach,
	.detach = vb_dsi_detach,
};

static void vb_dsi_unregister(void *dsi)
{
	mipi_dsi_host_unregister(dsi);
}

/* Makes the display host a DSI host, for "serves-dsi". */
int vb_dsi_serve(struct vb_host *host)
{
	int ret;

	/* Like rp1_dsi, never free the DRM device, so that it keeps pointing at the bridge. */
	drm_dev_get(&host->drm);

	host->dsi.dev = host->drm.dev;
	host->dsi.ops = &vb_dsi_card_ops;

	ret = mipi_dsi_host_register(&host->dsi);
	if (ret)
		return ret;

	return devm_add_action_or_reset(host->dsi.dev, vb_dsi_unregister, &host->dsi);
}
