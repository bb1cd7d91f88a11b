// SPDX-License-Identifier: GPL-2.0
/*
 * Display hosts that have no panel of ours. The driver works around the teardown of tidss and
 * imx-drm (drivers/compat/host-guard-teardown.c), and must leave such a host alone if it drives
 * another panel. These hosts have the same driver names, and warn if their objects were touched.
 */

#include <linux/of.h>

#include <drm/drm_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_encoder.h>

#include "board.h"

struct vb_bystander {
	struct drm_device drm;
	struct drm_encoder encoder;
	struct drm_connector connector;
};

/* Without DRIVER_MODESET, DRM does not mind that the encoder has no CRTC. */
static struct drm_driver vb_bystander_drm = {
	.name = "bystander",
};

static const struct drm_encoder_funcs vb_bystander_encoder = {
	.destroy = drm_encoder_cleanup,
};

static const struct drm_connector_funcs vb_bystander_connector = {
	.destroy = drm_connector_cleanup,
};

static void vb_bystander_check(void *data)
{
	struct drm_mode_config *config = data;

	WARN(config->num_encoder != 1 || config->num_connector != 1,
	     "a bystander has %d encoders and %d connectors left\n",
	     config->num_encoder, config->num_connector);
}

static void vb_bystander_unregister(void *drm)
{
	drm_dev_unregister(drm);
}

static int vb_bystander_probe(struct platform_device *pdev)
{
	struct vb_bystander *host;
	struct drm_device *drm;
	int ret;

	host = devm_drm_dev_alloc(&pdev->dev, &vb_bystander_drm, struct vb_bystander, drm);
	if (IS_ERR(host))
		return PTR_ERR(host);

	drm = &host->drm;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	ret = drm_encoder_init(drm, &host->encoder, &vb_bystander_encoder, DRM_MODE_ENCODER_LVDS,
			       NULL);
	if (ret)
		return ret;

	ret = drm_connector_init(drm, &host->connector, &vb_bystander_connector,
				 DRM_MODE_CONNECTOR_LVDS);
	if (ret)
		return ret;

	ret = devm_add_action(&pdev->dev, vb_bystander_check, &drm->mode_config);
	if (ret)
		return ret;

	ret = drm_dev_register(drm, 0);
	if (ret)
		return ret;

	return devm_add_action_or_reset(&pdev->dev, vb_bystander_unregister, drm);
}

/* Each driver binds to the platform device that has its name. */
static struct platform_driver vb_bystanders[] = {
	{ .driver.name = "tidss", .probe = vb_bystander_probe },
	{ .driver.name = "imx-drm", .probe = vb_bystander_probe },
};

/* Registers them only if the tree has one, because other boots load the real drivers. */
int vb_bystanders_init(void)
{
	struct device_node *np __free(device_node) =
		of_find_compatible_node(NULL, NULL, "virtual-board,bystander");
	int ret;

	if (!np)
		return 0;

	ret = platform_driver_register(&vb_bystanders[0]);
	if (ret)
		return ret;

	return platform_driver_register(&vb_bystanders[1]);
}
