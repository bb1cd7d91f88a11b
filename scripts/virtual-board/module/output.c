// SPDX-License-Identifier: GPL-2.0
/*
 * The encoder and the connector of an output. Properties of the host's node choose among the ways
 * in which real hosts reach a panel:
 *
 * by default:       a bridge, or the panel's own bridge, creates the connector
 * bridge-connector: the host creates the connector for the chain of bridges
 * own-connector:    the host has a connector of its own, and calls drm_panel_*() itself
 * own-modes:        that connector does not ask the panel for its modes
 *
 * "clock-step-khz" and "dsi-pll-khz" limit the pixel clocks that the host can make. The host's
 * ports may be in a child node "channel", which has no device of its own.
 */

#include <linux/of_graph.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_bridge.h>
#include <drm/drm_bridge_connector.h>
#include <drm/drm_edid.h>
#include <drm/drm_probe_helper.h>

#include "host.h"

#define VB_VIC_1080P60	16

/* Each of four DSI lanes carries this many bits of a pixel. */
#define VB_DSI_LANE_BITS	6

static struct vb_output *vb_output_of(struct drm_encoder *encoder)
{
	return container_of(encoder, struct vb_output, encoder);
}

/*
 * Like a Raspberry Pi's DSI host, take the slowest whole divisor of "dsi-pll-khz"
 * that is fast enough, and stretch the front porch so that a line lasts as long.
 */
static void vb_round_to_dsi_pll(struct drm_display_mode *mode, u32 pll_khz)
{
	u32 divisor = max(pll_khz / (mode->clock * VB_DSI_LANE_BITS), 1U);
	int clock = pll_khz / divisor / VB_DSI_LANE_BITS;
	int stretch = mode->htotal * clock / mode->clock - mode->htotal;

	mode->clock = clock;
	mode->hsync_start += stretch;
	mode->hsync_end += stretch;
	mode->htotal += stretch;
}

static int vb_encoder_check(struct drm_encoder *encoder, struct drm_crtc_state *crtc_state,
			    struct drm_connector_state *connector_state)
{
	const struct drm_display_info *info = &connector_state->connector->display_info;
	struct drm_display_mode *mode = &crtc_state->adjusted_mode;
	struct vb_instance *instance = vb_output_of(encoder)->instance;
	struct vb_host *host = to_vb_host(encoder->dev);

	/* The PLL makes only multiples of "clock-step-khz". */
	mode->clock = roundup(mode->clock, host->clock_step_khz);
	if (host->dsi_pll_khz)
		vb_round_to_dsi_pll(mode, host->dsi_pll_khz);

	instance->bus_flags = info->bus_flags;
	instance->bus_formats = info->num_bus_formats;
	instance->bus_format = info->num_bus_formats ? info->bus_formats[0] : 0;
	instance->bpc = info->bpc;

	return 0;
}

static void vb_encoder_enable(struct drm_encoder *encoder)
{
	struct vb_output *output = vb_output_of(encoder);

	if (output->panel) {
		drm_panel_prepare(output->panel);
		/* Unlike the panel bridge, this host sends no video after a failed prepare. */
		if (!vb_get(output->instance, VB_VCC))
			return;
	}

	if (output->sends_lvds)
		vb_set(output->instance, VB_LVDS, 1);
	if (output->panel)
		drm_panel_enable(output->panel);
}

static void vb_encoder_disable(struct drm_encoder *encoder)
{
	struct vb_output *output = vb_output_of(encoder);

	if (!output->sends_lvds || !vb_get(output->instance, VB_LVDS))
		return;

	if (output->panel)
		drm_panel_disable(output->panel);
	if (vb_host_has(to_vb_host(encoder->dev), "late-stop"))
		output->stop_pending = true;
	else
		vb_set(output->instance, VB_LVDS, 0);
	if (output->panel)
		drm_panel_unprepare(output->panel);
}

static const struct drm_encoder_helper_funcs vb_encoder_helpers = {
	.atomic_check = vb_encoder_check,
	.enable = vb_encoder_enable,
	.disable = vb_encoder_disable,
};

static const struct drm_encoder_funcs vb_encoder_funcs = {
	.destroy = drm_encoder_cleanup,
};

static int vb_connector_get_modes(struct drm_connector *connector)
{
	struct vb_output *output = container_of(connector, struct vb_output, connector);
	struct vb_host *host = to_vb_host(connector->dev);
	struct drm_display_mode *mode;

	if (!vb_host_has(host, "own-modes"))
		return drm_panel_get_modes(output->panel, connector);

	mode = drm_display_mode_from_cea_vic(connector->dev, VB_VIC_1080P60);
	if (!mode)
		return 0;

	drm_mode_probed_add(connector, mode);

	return 1;
}

static const struct drm_connector_helper_funcs vb_connector_helpers = {
	.get_modes = vb_connector_get_modes,
};

static const struct drm_connector_funcs vb_connector_funcs = {
	.fill_modes = drm_helper_probe_single_connector_modes,
	.destroy = drm_connector_cleanup,
	.reset = drm_atomic_helper_connector_reset,
	.atomic_duplicate_state = drm_atomic_helper_connector_duplicate_state,
	.atomic_destroy_state = drm_atomic_helper_connector_destroy_state,
};

static int vb_own_connector_init(struct vb_host *host, struct vb_output *output,
				 struct drm_panel *panel)
{
	struct drm_connector *connector = &output->connector;
	int ret;

	output->panel = panel;
	drm_connector_helper_add(connector, &vb_connector_helpers);

	ret = drm_connector_init(&host->drm, connector, &vb_connector_funcs,
				 DRM_MODE_CONNECTOR_LVDS);
	if (ret)
		return ret;

	ret = drm_connector_set_orientation_from_panel(connector, panel);
	if (ret)
		return ret;

	return drm_connector_attach_encoder(connector, &output->encoder);
}

static int vb_bridge_init(struct vb_host *host, struct vb_output *output, struct device_node *np,
			  u32 port)
{
	struct device *dev = host->drm.dev;
	struct drm_connector *connector;
	struct drm_bridge *bridge;
	int ret;

	bridge = devm_drm_of_get_bridge(dev, np, port, 0);
	if (IS_ERR(bridge))
		return PTR_ERR(bridge);

	if (!vb_host_has(host, "bridge-connector"))
		return drm_bridge_attach(&output->encoder, bridge, NULL, 0);

	ret = drm_bridge_attach(&output->encoder, bridge, NULL, DRM_BRIDGE_ATTACH_NO_CONNECTOR);
	if (ret)
		return ret;

	connector = drm_bridge_connector_init(&host->drm, &output->encoder);
	if (IS_ERR(connector))
		return PTR_ERR(connector);

	return drm_connector_attach_encoder(connector, &output->encoder);
}

/* @node has the output's ports, or a child "channel" that has them. */
int vb_output_init(struct vb_host *host, struct vb_output *output, struct device_node *node)
{
	struct device *dev = host->drm.dev;
	struct device_node *np __free(device_node) =
		of_get_child_by_name(node, "channel") ?: of_node_get(node);
	struct device_node *next __free(device_node) = of_graph_get_remote_node(np, 0, 0);
	struct drm_panel *panel = of_drm_find_panel(next);
	int ret;

	output->sends_lvds = !IS_ERR(panel);
	if (output->sends_lvds) {
		ret = devm_add_action_or_reset(dev, vb_panel_put, panel);
		if (ret)
			return ret;
	}

	ret = drm_encoder_init(&host->drm, &output->encoder, &vb_encoder_funcs,
			       DRM_MODE_ENCODER_LVDS, NULL);
	if (ret)
		return ret;

	output->encoder.possible_crtcs = drm_crtc_mask(&output->crtc);
	drm_encoder_helper_add(&output->encoder, &vb_encoder_helpers);

	/* The DSI host has no bridge of its own, so look past it. */
	if (of_device_is_compatible(next, "virtual-board,dsi"))
		return vb_bridge_init(host, output, next, 1);

	if (!vb_host_has(host, "own-connector"))
		return vb_bridge_init(host, output, np, 0);

	if (IS_ERR(panel))
		return PTR_ERR(panel);

	return vb_own_connector_init(host, output, panel);
}
