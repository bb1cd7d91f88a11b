// SPDX-License-Identifier: GPL-2.0
/*
 * The part of the host guard that works around faults in the unbinding of display drivers. The
 * host guard is a set of workarounds that lets this module be unloaded and loaded again while
 * the display is in use; see host-guard.h. The bus notifiers in host-guard-links.c call this
 * file when a device is about to be unbound.
 *
 * Unloading this module also unbinds the host, the display controller that sends video to the
 * panel. Two display drivers then free an object that is still on the DRM core's lists, and the
 * core later reads the freed memory when it destroys the object:
 *
 *   imx-ldb, in Linux 6.1 and 6.12    its connector
 *   tidss, in Linux 7.3               its encoders
 *
 * This file destroys those objects after the host's remove() has run, but before devres frees
 * their memory. An object without a destroy() callback is managed by the DRM core, does not
 * have the fault, and is left alone. A host that does not drive our panel is left alone too.
 */

#include <linux/cleanup.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include <drm/drm_connector.h>
#include <drm/drm_device.h>
#include <drm/drm_drv.h>
#include <drm/drm_encoder.h>
#include <drm/drm_file.h>

/* A callback for device_for_each_child(). A card's device is in the class "drm". */
static int itv_match_drm_minor(struct device *dev, void *data)
{
	struct drm_device **drm = data;
	struct drm_minor *minor;

	if (!dev->class || strcmp(dev->class->name, "drm") ||
	    !dev->type || strcmp(dev->type->name, "drm_minor"))
		return 0;

	minor = dev_get_drvdata(dev);
	*drm = minor->dev;

	return 1;
}

/**
 * itv_host_guard_find_drm() - find the DRM device that a device has registered
 * @dev: any device
 *
 * This goes through the DRM core's own structures. A driver's private data would lead there too,
 * but its layout may differ from one kernel to the next.
 *
 * Context: Process context. The result is valid only while @dev stays bound.
 * Return: The DRM device, without a reference, or NULL.
 */
struct drm_device *itv_host_guard_find_drm(struct device *dev)
{
	struct drm_device *drm = NULL;

	device_for_each_child(dev, &drm, itv_match_drm_minor);

	return drm;
}

/* Returns the first LVDS connector that has a destroy() callback, without a reference, or NULL. */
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

	/*
	 * If the DRM device has been taken down, drop the last reference to the connector. That
	 * destroys the connector while its memory is still valid.
	 */
	if (connector && !drm->registered)
		drm_connector_put(connector);
	drm_dev_put(drm);
}

/*
 * imx-ldb, the driver of the i.MX LVDS transmitter, is always a component of imx-drm. So if
 * imx-ldb feeds the panel, imx-drm is the panel's host, even if imx-drm has not asked for the
 * panel's modes yet.
 */
static bool itv_is_imx_ldb(struct device *transmitter)
{
	return transmitter && !strcmp(dev_driver_string(transmitter), "imx-ldb");
}

/*
 * @part, which is imx-drm or one of its components, is about to be unbound. Its remove() takes
 * the whole DRM device down and drops a reference to that device. If the workaround is needed,
 * hold another reference until itv_imx_after_remove() has run.
 */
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

	drm = itv_host_guard_find_drm(&host->dev);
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

static void itv_protect_tidss(struct device *dev)
{
	struct drm_device *drm = itv_host_guard_find_drm(dev);

	if (drm)
		devm_add_action(dev, itv_tidss_after_remove, drm);
}

/**
 * itv_host_guard_teardown() - prepare for the unbinding of a platform device
 * @dev: any platform device that is about to be unbound
 * @host: the panel's host, or NULL if it is not known; only compared, never dereferenced
 * @transmitter: the LVDS transmitter at the panel's first port, or NULL
 *
 * If @dev needs a workaround, add the workaround as a devres action of @dev. The newest action
 * runs first, so this one runs after the driver's remove() and before the driver's own
 * resources are freed.
 *
 * Context: From the BUS_NOTIFY_UNBIND_DRIVER notifier, with @dev locked. May sleep.
 */
void itv_host_guard_teardown(struct device *dev, const struct device *host,
			     struct device *transmitter)
{
	static const char *const imx_parts[] = { "imx-drm", "imx-ipuv3-crtc", "imx-ldb" };
	const char *driver = dev->driver->name;

	if (match_string(imx_parts, ARRAY_SIZE(imx_parts), driver) >= 0)
		itv_protect_imx(dev, host, transmitter);
	else if (dev == host && !strcmp(driver, "tidss"))
		itv_protect_tidss(dev);
}
