// SPDX-License-Identifier: GPL-2.0
/*
 * A second output of the display host, with a monitor on it that has nothing to do with the panel.
 * The signal "monitor" is high while the output has video. It makes no vblanks, so the host's node
 * must also have "no-vblank".
 */

#include <drm/drm_edid.h>
#include <drm/drm_modeset_helper_vtables.h>

#include "host.h"

static void vb_monitor_enable(struct drm_crtc *crtc, struct vb_crtc_commit *state)
{
	vb_set(to_vb_host(crtc->dev)->instance, VB_MONITOR, 1);
}

static void vb_monitor_disable(struct drm_crtc *crtc, struct vb_crtc_commit *state)
{
	vb_set(to_vb_host(crtc->dev)->instance, VB_MONITOR, 0);
}

static const struct drm_crtc_helper_funcs vb_monitor_crtc_helpers = {
	.atomic_enable = vb_monitor_enable,
	.atomic_disable = vb_monitor_disable,
};

static int vb_monitor_get_modes(struct drm_connector *connector)
{
	return drm_add_modes_noedid(connector, 640, 480);
}

static const struct drm_connector_helper_funcs vb_monitor_connector_helpers = {
	.get_modes = vb_monitor_get_modes,
};

int vb_monitor_init(struct vb_host *host)
{
	struct vb_monitor *monitor = &host->monitor;
	struct drm_device *drm = &host->drm;
	int ret;

	ret = vb_plane_init(drm, &monitor->plane);
	if (ret)
		return ret;

	ret = drm_crtc_init_with_planes(drm, &monitor->crtc, &monitor->plane, NULL, &vb_crtc_funcs,
					NULL);
	if (ret)
		return ret;

	ret = drm_encoder_init(drm, &monitor->encoder, &vb_encoder_funcs, DRM_MODE_ENCODER_DAC,
			       NULL);
	if (ret)
		return ret;

	ret = drm_connector_init(drm, &monitor->connector, &vb_connector_funcs,
				 DRM_MODE_CONNECTOR_VGA);
	if (ret)
		return ret;

	drm_crtc_helper_add(&monitor->crtc, &vb_monitor_crtc_helpers);
	drm_connector_helper_add(&monitor->connector, &vb_monitor_connector_helpers);
	monitor->encoder.possible_crtcs = drm_crtc_mask(&monitor->crtc);

	return drm_connector_attach_encoder(&monitor->connector, &monitor->encoder);
}
