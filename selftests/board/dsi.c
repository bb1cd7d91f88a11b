// SPDX-License-Identifier: GPL-2.0
/* A DSI host that carries nothing, but that the SN65DSI84's driver must find. */

#include <linux/of.h>

#include <drm/drm_mipi_dsi.h>

#include "board.h"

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
