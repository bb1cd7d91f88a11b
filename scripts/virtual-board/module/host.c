// SPDX-License-Identifier: GPL-2.0
/*
 * The display host's DRM device. Properties of its node give it the quirks of real hosts.
 * output.c lists more. These decide what becomes of a bootloader's video:
 *
 * by default:      the probe stops it, once it has found the panel
 * reset-early:     the probe stops it before it looks for the panel, like imx-ldb
 * reset-at-enable: the first modeset stops it, like lcdif
 * keeps-video:     it keeps running
 *
 * The others are:
 *
 * late-stop:       LVDS runs for a frame after the panel's unprepare, as on an RZ/G2E
 * no-pm:           its callbacks leave the picture up through a suspend and a shutdown
 * no-vblank:       there is no vblank interrupt
 * counts-commits:  each commit adds one to the vblank count, like imx-drm
 * early-probe:     it asks for the modes before it registers, like rockchip's console in Linux 5.10
 * fbdev:           there is a framebuffer console
 * serves-dsi:      it is also a DSI host; see dsi.c
 * more-outputs:    it also drives the panels of these nodes, each of which has its own "instance"
 *                  and ports
 *
 * A "virtual-board,host-without-pm" has no callbacks at all for a suspend or a shutdown.
 */

#include <linux/delay.h>
#include <linux/pm.h>

#include <drm/drm_atomic_helper.h>
#include <drm/drm_drv.h>
#include <drm/drm_gem_framebuffer_helper.h>
#include <drm/drm_gem_shmem_helper.h>
#include <drm/drm_modeset_helper.h>
#include <drm/drm_modeset_helper_vtables.h>
#include <drm/drm_vblank.h>

#include "host.h"

DEFINE_DRM_GEM_FOPS(vb_host_fops);

static struct drm_driver vb_drm_driver = {
	.driver_features = DRIVER_MODESET | DRIVER_ATOMIC | DRIVER_GEM,
	.name = "virtual-board",
	.desc = "The virtual board's display host",
	.fops = &vb_host_fops,
	DRM_GEM_SHMEM_DRIVER_OPS,
	VB_DRIVER_EXTRAS,
};

static const struct drm_mode_config_funcs vb_config_funcs = {
	.fb_create = drm_gem_fb_create,
	.atomic_check = drm_atomic_helper_check,
	.atomic_commit = drm_atomic_helper_commit,
};

static void vb_output_stop_late(struct vb_output *output)
{
	u32 frame_us = div_u64(output->frame_ns, NSEC_PER_USEC);

	usleep_range(frame_us, frame_us + 100);
	vb_set(output->instance, VB_LVDS, 0);
	output->stop_pending = false;
}

static void vb_host_commit_tail(struct drm_atomic_commit *state)
{
	struct vb_host *host = to_vb_host(state->dev);
	unsigned int i;

	drm_atomic_helper_commit_modeset_disables(state->dev, state);
	for (i = 0; i < host->num_outputs; i++)
		if (host->outputs[i].stop_pending)
			vb_output_stop_late(&host->outputs[i]);

	drm_atomic_helper_commit_planes(state->dev, state, 0);
	drm_atomic_helper_commit_modeset_enables(state->dev, state);
	drm_atomic_helper_fake_vblank(state);
	drm_atomic_helper_commit_hw_done(state);
	drm_atomic_helper_wait_for_vblanks(state->dev, state);
	drm_atomic_helper_cleanup_planes(state->dev, state);
}

static const struct drm_mode_config_helper_funcs vb_config_helpers = {
	.atomic_commit_tail = vb_host_commit_tail,
};

void vb_host_unregister(void *drm)
{
	drm_dev_unplug(drm);
	drm_atomic_helper_shutdown(drm);
}

/* Returns the node with the "instance" and the ports of an output, or NULL after the last. */
static struct device_node *vb_output_node(struct vb_host *host, unsigned int index)
{
	struct device_node *np = host->drm.dev->of_node;

	if (index == 0)
		return of_node_get(np);

	return of_parse_phandle(np, "more-outputs", index - 1);
}

static int vb_host_add_outputs(struct vb_host *host)
{
	unsigned int i;
	int ret;

	for (i = 0; i < VB_MAX_OUTPUTS; i++) {
		struct device_node *np __free(device_node) = vb_output_node(host, i);
		struct vb_output *output = &host->outputs[i];

		if (!np)
			break;

		host->num_outputs++;
		output->instance = vb_find_instance(np, "instance");
		if (vb_host_has(host, "reset-early"))
			vb_set(output->instance, VB_LVDS, 0);

		ret = vb_crtc_init(host, output);
		if (ret)
			return ret;

		ret = vb_output_init(host, output, np);
		if (ret)
			return ret;
	}

	return 0;
}

static void vb_host_probe_connectors(struct drm_device *drm)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;

	guard(mutex)(&drm->mode_config.mutex);

	drm_connector_list_iter_begin(drm, &iter);
	drm_for_each_connector_iter(connector, &iter)
		connector->funcs->fill_modes(connector, 0, 0);
	drm_connector_list_iter_end(&iter);
}

int vb_host_register(struct vb_host *host)
{
	struct drm_device *drm = &host->drm;
	unsigned int i;
	int ret;

	ret = drmm_mode_config_init(drm);
	if (ret)
		return ret;

	drm->mode_config.funcs = &vb_config_funcs;
	drm->mode_config.helper_private = &vb_config_helpers;
	/* One framebuffer may span the panels of a video wall. */
	drm->mode_config.max_width = 16384;
	drm->mode_config.max_height = 16384;
	drm->mode_config.preferred_depth = 24;
	drm->max_vblank_count = U32_MAX;

	ret = vb_host_add_outputs(host);
	if (ret)
		return ret;

	if (!vb_host_has(host, "no-vblank")) {
		ret = drm_vblank_init(drm, host->num_outputs);
		if (ret)
			return ret;
	}

	for (i = 0; i < host->num_outputs; i++) {
		struct vb_output *output = &host->outputs[i];

		if (vb_host_has(host, "reset-at-enable"))
			output->stop_pending = vb_get(output->instance, VB_LVDS);
		else if (!vb_host_has(host, "keeps-video"))
			vb_set(output->instance, VB_LVDS, 0);
	}

	drm_mode_config_reset(drm);
	if (vb_host_has(host, "early-probe"))
		vb_host_probe_connectors(drm);

	ret = drm_dev_register(drm, 0);
	if (ret)
		return ret;

	if (vb_host_has(host, "fbdev"))
		vb_fbdev_setup(drm);

	return 0;
}

static int vb_host_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct vb_host *host;
	int ret;

	host = devm_drm_dev_alloc(dev, &vb_drm_driver, struct vb_host, drm);
	if (IS_ERR(host))
		return PTR_ERR(host);

	host->clock_step_khz = 1;
	of_property_read_u32(dev->of_node, "clock-step-khz", &host->clock_step_khz);
	of_property_read_u32(dev->of_node, "dsi-pll-khz", &host->dsi_pll_khz);

	platform_set_drvdata(pdev, &host->drm);
	if (vb_host_has(host, "serves-dsi"))
		return vb_dsi_serve(host);

	ret = vb_host_register(host);
	if (ret)
		return ret;

	return devm_add_action_or_reset(dev, vb_host_unregister, &host->drm);
}

/* Returns the DRM device to suspend or shut down, or NULL to leave the picture as it is. */
static struct drm_device *vb_host_to_manage(struct device *dev)
{
	struct drm_device *drm = dev_get_drvdata(dev);

	if (!drm->registered || of_property_read_bool(dev->of_node, "no-pm"))
		return NULL;

	return drm;
}

static void vb_host_shutdown(struct platform_device *pdev)
{
	if (vb_host_to_manage(&pdev->dev))
		drm_atomic_helper_shutdown(platform_get_drvdata(pdev));
}

static int vb_host_suspend(struct device *dev)
{
	return drm_mode_config_helper_suspend(vb_host_to_manage(dev));
}

static int vb_host_resume(struct device *dev)
{
	return drm_mode_config_helper_resume(vb_host_to_manage(dev));
}

static const struct dev_pm_ops vb_host_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(vb_host_suspend, vb_host_resume)
};

static const struct of_device_id vb_host_match[] = {
	{ .compatible = "virtual-board,host" },
	{ }
};

struct platform_driver vb_host_driver = {
	.driver = { .name = "vb-host", .of_match_table = vb_host_match, .pm = &vb_host_pm_ops },
	.probe = vb_host_probe,
	.shutdown = vb_host_shutdown,
};

static const struct of_device_id vb_host_without_pm_match[] = {
	{ .compatible = "virtual-board,host-without-pm" },
	{ }
};

struct platform_driver vb_host_without_pm_driver = {
	.driver = { .name = "vb-host-without-pm", .of_match_table = vb_host_without_pm_match },
	.probe = vb_host_probe,
};
