// SPDX-License-Identifier: GPL-2.0
/*
 * Unloading this driver unbinds its host. Two hosts then free an object that
 * the DRM core has yet to destroy, so this destroys it first:
 *
 *   imx-ldb, in 6.1 and 6.12   its connector
 *   tidss, in 7.3              its encoders
 *
 * An object that the core manages has no destroy(), and is left alone. So is a
 * host that does not drive our panel.
 */

#include <linux/cleanup.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_drv.h>
#include <drm/drm_encoder.h>
#include <drm/drm_file.h>

static struct drm_connector *itv_imx_find_connector(struct drm_device *drm)
{
	struct drm_connector_list_iter iter;
	struct drm_connector *connector;

	drm_connector_list_iter_begin(drm, &iter);
	drm_for_each_connector_iter(connector, &iter) {
		if (connector->connector_type == DRM_MODE_CONNECTOR_LVDS &&
		    connector->funcs->destroy)
			break;
	}
	drm_connector_list_iter_end(&iter);

	return connector;
}

static void itv_imx_after_remove(void *data)
{
	struct drm_device *drm = data;
	struct drm_connector *connector = itv_imx_find_connector(drm);

	if (connector && !drm->registered)
		drm_connector_put(connector);
	drm_dev_put(drm);
}

/* imx-ldb is a part of imx-drm, to which the graph does not lead. */
static bool itv_is_imx_ldb(struct device *transmitter)
{
	return transmitter && !strcmp(dev_driver_string(transmitter), "imx-ldb");
}

/* imx-drm drops its DRM device within the remove() of any of its parts, so hold on to it. */
static void itv_protect_imx(struct device *part, const struct device *our_host,
			    struct device *transmitter)
{
	struct device_node *np __free(device_node) =
		of_find_compatible_node(NULL, NULL, "fsl,imx-display-subsystem");
	struct platform_device *host;
	struct drm_device *drm;
	bool drives_our_panel;

	if (!np)
		return;

	host = of_find_device_by_node(np);
	if (!host)
		return;

	drm = platform_get_drvdata(host);
	drives_our_panel = &host->dev == our_host || itv_is_imx_ldb(transmitter);
	if (drm && drives_our_panel && itv_imx_find_connector(drm)) {
		if (!devm_add_action(part, itv_imx_after_remove, drm))
			drm_dev_get(drm);
	}

	platform_device_put(host);
}

static void itv_tidss_after_remove(void *data)
{
	struct drm_encoder *encoder, *next;
	struct drm_device *drm = data;

	list_for_each_entry_safe(encoder, next, &drm->mode_config.encoder_list, head)
		if (encoder->funcs && encoder->funcs->destroy)
			encoder->funcs->destroy(encoder);
}

/* An action that is added now runs after remove(), and before the device's other actions. */
void itv_host_guard_teardown(struct device *dev, const struct device *host,
			     struct device *transmitter)
{
	static const char *const imx_parts[] = { "imx-drm", "imx-ipuv3-crtc", "imx-ldb" };
	const char *driver = dev->driver->name;

	if (match_string(imx_parts, ARRAY_SIZE(imx_parts), driver) >= 0)
		itv_protect_imx(dev, host, transmitter);
	else if (dev == host && !strcmp(driver, "tidss"))
		devm_add_action(dev, itv_tidss_after_remove, dev_get_drvdata(dev));
}

/* As a program would. drm_atomic_helper_shutdown() is in a module that we do not need. */
void itv_host_guard_disable_crtcs(struct drm_minor *minor)
{
	struct drm_modeset_acquire_ctx ctx;
	struct drm_device *drm = minor->dev;
	struct drm_crtc *crtc;
	int ret;

	DRM_MODESET_LOCK_ALL_BEGIN(drm, ctx, 0, ret);
	drm_for_each_crtc(crtc, drm) {
		struct drm_mode_set off = { .crtc = crtc };

		ret = crtc->funcs->set_config(&off, &ctx);
		if (ret)
			break;
	}
	DRM_MODESET_LOCK_ALL_END(drm, ctx, ret);

	if (ret)
		dev_warn(drm->dev, "cannot turn the display off: %pe\n", ERR_PTR(ret));
}
