// SPDX-License-Identifier: GPL-2.0
/*
 * The panel's use of the DRM connector. panel.c calls this file from its drm_panel callbacks,
 * and at unbind.
 *
 * The connector is created by the display host, or "host": the display controller and LVDS
 * transmitter that send video to the panel, with their drivers. This file does three things
 * with the connector:
 *
 * - It fills in the panel's modes and display information when the host calls get_modes().
 * - It remembers the connector, so that prepare() can read which mode is being set. DRM does
 *   not pass the mode to a panel, but this driver needs it: the backlight stays off in a mode
 *   that is outside the datasheet's limits, and stereoscopic 3D works only in some modes.
 * - It finds the host's device through the connector, and adds a device link so that the host
 *   suspends, shuts down and unbinds before the panel.
 *
 * The connector also leads to the CRTC. In 3D, hw/lr.c follows that CRTC's frames to drive the
 * panel's left/right eye pin, L/R.
 *
 * The driver holds no reference to the connector. Instead, a devres action clears our pointers.
 * The action is added to one of two devices, the connector's "owner":
 *
 * - If the connector is registered when we first see it, the owner is its sysfs device. DRM
 *   removes that device first, so the action runs before the connector is freed.
 * - Otherwise the owner is the host's device, and the action runs after the host's remove(). If
 *   remove() frees the connector, our pointers are stale until the action has run.
 *
 * The action takes itv_hw.lock, the panel's main mutex (tv->khw.hw.lock), so it cannot clear the
 * pointers while they are in use. tv->attach_lock keeps get_modes() and prepare() from replacing
 * the connector at the same time, and is taken first.
 */

#include <linux/cleanup.h>
#include <linux/device.h>

#include <drm/drm_bridge.h>
#include <drm/drm_connector.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>

#include "panel.h"

/* The devres action: stop using the connector and its CRTC, which are going away. */
static void itv_connector_forget(void *data)
{
	struct itv_panel *tv = data;

	guard(mutex)(&tv->khw.hw.lock);
	itv_lr_stop(&tv->khw.hw);
	itv_lr_set_crtc(&tv->khw, NULL);
	WRITE_ONCE(tv->connector, NULL);
	WRITE_ONCE(tv->connector_owner, NULL);
}

/**
 * itv_connector_detach() - stop using the host's connector
 * @tv: the panel
 *
 * This also stops the L/R pin from following the CRTC's frames. It does nothing if no
 * connector is known.
 *
 * No lock or reference keeps the connector's owner from going away during this call. At unbind,
 * the driver relies on the device link, which makes the host unbind first.
 *
 * Context: Process context. May sleep. Takes and releases &itv_hw.lock.
 */
void itv_connector_detach(struct itv_panel *tv)
{
	struct device *owner = READ_ONCE(tv->connector_owner);

	if (owner)
		devm_release_action(owner, itv_connector_forget, tv);
}

/*
 * Remember @connector as the panel's, in place of any earlier one. This does nothing if the
 * connector is already known, or if DRM has unregistered the connector and is about to free it.
 * If memory runs out, the panel is left with no connector.
 */
static void itv_connector_attach(struct itv_panel *tv, struct drm_connector *connector)
{
	struct device *host = connector->dev->dev;
	/* Only a registered connector has a sysfs device, kdev. See the top of this file. */
	struct device *owner = connector->kdev ? connector->kdev : host;

	guard(mutex)(&tv->attach_lock);

	if (READ_ONCE(tv->connector) == connector || drm_connector_is_unregistered(connector))
		return;

	itv_connector_detach(tv);

	/*
	 * The host stops the video and then calls this driver to turn the panel off, so the
	 * panel must outlast the host. A device link makes the host suspend, shut down and
	 * unbind before the panel does. DL_FLAG_AUTOPROBE_CONSUMER has the host probed again
	 * when the panel is bound again.
	 */
#ifdef ITV_HOST_GUARD
	/* This adds the device links of the LVDS transmitter too; see compat/host-guard.h. */
	itv_host_guard_add_device_links(host, tv->config.dev);
#else
	device_link_add(host, tv->config.dev, DL_FLAG_AUTOPROBE_CONSUMER);
#endif

	guard(mutex)(&tv->khw.hw.lock);

	if (devm_add_action(owner, itv_connector_forget, tv))
		return;

	WRITE_ONCE(tv->connector, connector);
	WRITE_ONCE(tv->connector_owner, owner);
}

/*
 * Look for the connector when get_modes() has not been called. That happens if a DRM client
 * sets a mode without ever probing the connector. Most hosts wrap the panel in a panel bridge,
 * which is registered under the panel's node and knows its encoder. The commit that is under
 * way has already routed the panel's connector to that encoder.
 */
static void itv_connector_find_through_bridge(struct itv_panel *tv)
{
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(tv->config.dev->of_node);
	struct drm_connector_list_iter iter;
	struct drm_encoder *encoder = NULL;
	struct drm_connector *connector;

	/* A bridge has a DRM device only while the bridge is attached to an encoder. */
	if (bridge && bridge->dev)
		encoder = bridge->encoder;
	drm_bridge_put(bridge);
	if (!encoder)
		return;

	drm_connector_list_iter_begin(encoder->dev, &iter);
	drm_for_each_connector_iter(connector, &iter) {
		if (READ_ONCE(connector->encoder) == encoder) {
			itv_connector_attach(tv, connector);
			break;
		}
	}
	drm_connector_list_iter_end(&iter);
}

/**
 * itv_connector_read_mode() - read the mode that the host is setting
 * @tv: the panel
 * @vm: filled in with the CRTC's adjusted mode, which is what the panel will receive
 *
 * This also tells hw/lr.c which CRTC drives the panel.
 *
 * Context: Only from the panel's prepare() callback. The atomic commit that calls prepare() has
 *	already swapped its state in, and a later commit cannot swap until the current one has
 *	finished with the hardware. So the state can be read without a modeset lock. May sleep.
 *	Takes and releases &itv_panel.attach_lock and &itv_hw.lock.
 * Return: true if @vm was filled in. false if the connector is not known, or its atomic state
 *	names no CRTC, as with a host that lacks atomic modesetting.
 */
bool itv_connector_read_mode(struct itv_panel *tv, struct videomode *vm)
{
	const struct drm_display_mode *adjusted;
	const struct drm_connector *connector;
	struct drm_crtc *crtc = NULL;

	if (!READ_ONCE(tv->connector))
		itv_connector_find_through_bridge(tv);

	guard(mutex)(&tv->khw.hw.lock);

	connector = tv->connector;
	if (connector && connector->state)
		crtc = connector->state->crtc;

	itv_lr_set_crtc(&tv->khw, crtc);
	if (!crtc)
		return false;

	adjusted = &crtc->state->adjusted_mode;
	drm_display_mode_to_videomode(adjusted, vm);

	/*
	 * drm_display_mode_to_videomode() ignores vscan, and converts the clock to Hz in an
	 * int, which can overflow. Either could make an invalid mode look valid.
	 */
	if (adjusted->vscan > 1)
		vm->flags |= DISPLAY_FLAGS_DOUBLESCAN;
	vm->pixelclock = min_t(u64, adjusted->clock * 1000ULL, ULONG_MAX);

	return true;
}

/*
 * Choose which of the model's timings is the preferred mode. Returns NULL if the device tree
 * has a panel-timing node, because that node's mode is then the preferred one. If the device
 * tree gives the I2C commands that switch the panel to 2160p (QFHD) input, a 2160p timing is
 * preferred, even if the driver has no I2C device to send them to.
 */
static const struct itv_timing *itv_preferred_timing(const struct itv_config *config)
{
	const struct itv_model *model = config->model;
	unsigned int i;

	if (config->panel_timing.pixelclock)
		return NULL;

	if (config->qfhd_select.len) {
		for (i = 0; i < model->num_timings; i++)
			if (itv_timing_is_qfhd(&model->timings[i]))
				return &model->timings[i];
	}

	return &model->timings[0];
}

/* Returns the number of modes added: 1, or 0 if there is no memory. */
static int itv_add_mode(struct drm_connector *connector, const struct videomode *vm, bool preferred)
{
	struct drm_display_mode *mode = drm_mode_create(connector->dev);

	if (!mode)
		return 0;

	drm_display_mode_from_videomode(vm, mode);
	mode->type = DRM_MODE_TYPE_DRIVER;
	if (preferred)
		mode->type |= DRM_MODE_TYPE_PREFERRED;
	mode->width_mm = connector->display_info.width_mm;
	mode->height_mm = connector->display_info.height_mm;
	drm_mode_probed_add(connector, mode);

	return 1;
}

/**
 * itv_connector_get_modes() - the &drm_panel_funcs.get_modes callback
 * @panel: the panel
 * @connector: the host's connector
 *
 * Add the device tree's panel-timing, if there is one, and a mode for each timing table in the
 * model's datasheet. Also fill in the connector's display information, and remember the
 * connector for itv_connector_read_mode().
 *
 * Context: Process context. May sleep. Takes and releases &itv_panel.attach_lock and
 *	&itv_hw.lock.
 * Return: The number of modes added, which is 0 if the driver has been unbound or there is no
 *	memory.
 */
int itv_connector_get_modes(struct drm_panel *panel, struct drm_connector *connector)
{
	const struct itv_config *config = &to_itv_panel(panel)->config;
	const struct itv_timing *preferred = itv_preferred_timing(config);
	struct drm_display_info *info = &connector->display_info;
	const struct itv_model *model = config->model;
	struct videomode vm;
	unsigned int i;
	int count = 0;

	if (itv_is_unbound(panel))
		return 0;

	if (drm_display_info_set_bus_formats(info, &config->format->bus_format, 1))
		return 0;

	/* Without a panel-timing node, panel_timing is all zero and this clears bus_flags. */
	drm_bus_flags_from_videomode(&config->panel_timing, &info->bus_flags);
	info->bus_flags |= DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_DATA_MSB_TO_LSB;
	info->bpc = config->format->bpc;
	info->subpixel_order = SubPixelHorizontalRGB;
	info->width_mm = model->width_mm;
	info->height_mm = model->height_mm;
	itv_connector_attach(to_itv_panel(panel), connector);

	/* None of the model's timings is preferred if there is a panel-timing node. */
	if (!preferred)
		count += itv_add_mode(connector, &config->panel_timing, true);

	for (i = 0; i < model->num_timings; i++) {
		itv_timing_to_mode(model, &model->timings[i], &vm);
		count += itv_add_mode(connector, &vm, &model->timings[i] == preferred);
	}

	return count;
}
