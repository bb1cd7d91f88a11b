/* SPDX-License-Identifier: GPL-2.0 */
/* The virtual display host, which has an output for each panel that it drives. */
#ifndef VB_HOST_H
#define VB_HOST_H

#include <linux/of.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_mipi_dsi.h>
#include <drm/drm_plane.h>

#include "board.h"

/* scripts/panel_tv/board/mapping.py has the same limit. */
#define VB_MAX_OUTPUTS	8

/* One plane, CRTC and encoder, which drive the panel of one instance. */
struct vb_output {
	struct vb_instance *instance;

	struct drm_plane plane;
	struct drm_crtc crtc;
	struct hrtimer timer;
	bool ticking;			/* the vblank interrupt is enabled */
	ktime_t started_at;
	u64 frame_ns, frame_began_ns;
	u32 next_pixel, shown_pixel;	/* the first pixel of each of these frames */

	struct drm_encoder encoder;
	bool sends_lvds;		/* no bridge lies between the host and the panel */
	bool stop_pending;		/* LVDS is to stop after the next commit's disables */
	struct drm_connector connector;	/* only with "own-connector" */
	struct drm_panel *panel;	/* only with "own-connector" */
};

struct vb_host {
	struct drm_device drm;
	u32 clock_step_khz, dsi_pll_khz;
	struct mipi_dsi_host dsi;	/* only with "serves-dsi" */
	unsigned int num_outputs;
	struct vb_output outputs[VB_MAX_OUTPUTS];
};

static inline struct vb_host *to_vb_host(struct drm_device *drm)
{
	return container_of(drm, struct vb_host, drm);
}

static inline bool vb_host_has(struct vb_host *host, const char *property)
{
	return of_property_read_bool(host->drm.dev->of_node, property);
}

int vb_host_register(struct vb_host *host);
void vb_host_unregister(void *drm);
int vb_dsi_serve(struct vb_host *host);
int vb_crtc_init(struct vb_host *host, struct vb_output *output);
int vb_output_init(struct vb_host *host, struct vb_output *output, struct device_node *node);

#endif
