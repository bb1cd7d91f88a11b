// SPDX-License-Identifier: GPL-2.0
/*
 * All that the driver knows of the display host. A drm_panel is not told the
 * mode, so this keeps the connector from get_modes() and reads it from there.
 */

#include <linux/cleanup.h>
#include <linux/i2c.h>
#include <linux/of_graph.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_modes.h>

#include "itv.h"

/* The bridge or encoder at the far end of the LVDS cable. Takes a reference. */
static struct device *itv_host_find_transmitter(struct itv *tv)
{
	struct device_node *np __free(device_node) =
		of_graph_get_remote_node(tv->dev->of_node, 0, -1);
	struct platform_device *pdev;
	struct i2c_client *client;

	if (!np)
		return NULL;

	pdev = of_find_device_by_node(np);
	if (pdev)
		return &pdev->dev;

	client = IS_REACHABLE(CONFIG_I2C) ? of_find_i2c_device_by_node(np) : NULL;

	return client ? &client->dev : NULL;
}

/*
 * The DRM core keeps bare pointers along the chain. With a link, the user
 * unbinds, suspends and shuts down before what it points at, and is probed
 * again after it. One that the driver core refuses as a cycle is done without.
 */
static void itv_host_link(struct device *user, struct device *used)
{
	struct device_link *link = device_link_add(user, used, DL_FLAG_AUTOPROBE_CONSUMER);

	/* fw_devlink may have made it already, for the OF graph, and without the flag. */
	if (link && !(link->flags & DL_FLAG_AUTOPROBE_CONSUMER))
		link->flags |= DL_FLAG_AUTOPROBE_CONSUMER;
}

static void itv_host_forget(void *data)
{
	struct itv *tv = data;

	guard(mutex)(&tv->lock);
	itv_eyes_stop(tv);
	tv->mode.crtc = NULL;
	tv->host = (struct itv_host){ };
}

static void itv_host_detach(struct itv *tv)
{
	struct device *owner = READ_ONCE(tv->host.owner);

	if (owner)
		devm_release_action(owner, itv_host_forget, tv);
}

void itv_host_attach(struct itv *tv, struct drm_connector *connector)
{
	struct device *owner, *transmitter;

	if (READ_ONCE(tv->host.connector) == connector || drm_connector_is_unregistered(connector))
		return;

	itv_host_detach(tv);

	/* itv_host_notify() missed the transmitter if its device came later. */
	transmitter = itv_host_find_transmitter(tv);
	itv_host_link(transmitter, tv->dev);
	itv_host_link(connector->dev->dev, tv->dev);
	itv_host_link(connector->dev->dev, transmitter);
	put_device(transmitter);

	guard(mutex)(&tv->lock);

	/* A connector has a device of its own once it is registered. */
	owner = connector->kdev ?: connector->dev->dev;
	if (!devm_add_action(owner, itv_host_forget, tv))
		tv->host = (struct itv_host){ .connector = connector, .owner = owner };
}

/*
 * Only from prepare(): the commit that calls it has swapped its state in, and
 * the next cannot swap until this one is done. So no modeset lock is needed,
 * and none could be taken.
 */
void itv_host_read_mode(struct itv *tv)
{
	struct drm_connector *connector = tv->host.connector;
	const struct drm_display_mode *adjusted;
	struct itv_mode *mode = &tv->mode;

	*mode = (struct itv_mode){ };
	if (!connector || !connector->state || !connector->state->crtc)
		return;

	mode->crtc = connector->state->crtc;
	adjusted = &mode->crtc->state->adjusted_mode;
	drm_display_mode_to_videomode(adjusted, &mode->vm);

	/* The helper drops vscan, and multiplies the clock as an int. */
	if (adjusted->vscan > 1)
		mode->vm.flags |= DISPLAY_FLAGS_DOUBLESCAN;
	mode->vm.pixelclock = min_t(u64, adjusted->clock * 1000ULL, ULONG_MAX);

	mode->verdict = itv_check_mode(tv->model, &mode->vm);
}

/*
 * The transmitter may take the panel and never ask for modes, so it cannot wait
 * for get_modes() to be linked. Nor can probe link it: the driver core warns if
 * a linked user's probe fails in the midst of ours.
 */
static int itv_host_notify(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct itv *tv = container_of(nb, struct itv, bound_notifier);
	struct device *transmitter;

	if (event != BUS_NOTIFY_BOUND_DRIVER || dev != tv->dev)
		return NOTIFY_DONE;

	transmitter = itv_host_find_transmitter(tv);
	itv_host_link(transmitter, tv->dev);
	put_device(transmitter);

	return NOTIFY_OK;
}

static void itv_host_exit(void *data)
{
	struct itv *tv = data;

	bus_unregister_notifier(&platform_bus_type, &tv->bound_notifier);
	itv_host_detach(tv);
}

int itv_host_init(struct itv *tv)
{
	tv->bound_notifier.notifier_call = itv_host_notify;

	return bus_register_notifier(&platform_bus_type, &tv->bound_notifier) ?:
	       devm_add_action_or_reset(tv->dev, itv_host_exit, tv);
}
