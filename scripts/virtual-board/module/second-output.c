// SPDX-License-Identifier: GPL-2.0
/*
 * A second CRTC and output of the display host, which drive the panel of another instance. The
 * host's property "second-output" points at the node that has that instance's ports. The output
 * makes no vblanks, so the host's node must also have "no-vblank".
 */

#include <drm/drm_bridge.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "host.h"

static void vb_second_enable(struct drm_encoder *encoder)
{
	vb_set(to_vb_host(encoder->dev)->second.instance, VB_LVDS, 1);
}

static void vb_second_disable(struct drm_encoder *encoder)
{
	vb_set(to_vb_host(encoder->dev)->second.instance, VB_LVDS, 0);
}

static const struct drm_encoder_helper_funcs vb_second_encoder_helpers = {
	.enable = vb_second_enable,
	.disable = vb_second_disable,
};

static const struct drm_crtc_helper_funcs vb_second_crtc_helpers = { };

/* This does nothing if the host has no second output. */
int vb_second_output_init(struct vb_host *host)
{
	struct drm_device *drm = &host->drm;
	struct device_node *np __free(device_node) =
		of_parse_phandle(drm->dev->of_node, "second-output", 0);
	struct vb_second_output *output = &host->second;
	struct drm_bridge *bridge;
	int ret;

	if (!np)
		return 0;

	output->instance = vb_find_instance(np, "instance");
	bridge = devm_drm_of_get_bridge(drm->dev, np, 0, 0);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	ret = vb_plane_init(drm, &output->plane);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &output->crtc, &output->plane, NULL, &vb_crtc_funcs,
					NULL);
	if (ret)
		return ret;

	ret = drm_encoder_init(drm, &output->encoder, &vb_encoder_funcs, DRM_MODE_ENCODER_LVDS,
			       NULL);
	if (ret)
		return ret;

	drm_crtc_helper_add(&output->crtc, &vb_second_crtc_helpers);
	drm_encoder_helper_add(&output->encoder, &vb_second_encoder_helpers);
	output->encoder.possible_crtcs = drm_crtc_mask(&output->crtc);

	return drm_bridge_attach(&output->encoder, bridge, NULL, 0);
}
