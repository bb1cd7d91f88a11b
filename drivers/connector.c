// SPDX-License-Identifier: GPL-2.0
/* The host's connector: what we tell it, and keeping it so that we can read the mode. */

#include <linux/cleanup.h>
#include <linux/device.h>

#include <drm/drm_bridge.h>
#include <drm/drm_crtc.h>
#include <drm/drm_device.h>
#include <drm/drm_encoder.h>
#include <drm/drm_modes.h>

#include "panel.h"

static void itv_connector_forget(void *data)
{
	struct itv_panel *tv = data;

	guard(mutex)(&tv->khw.hw.lock);
	itv_lr_stop(&tv->khw.hw);
	itv_lr_set_crtc(&tv->khw, NULL);
	WRITE_ONCE(tv->connector, NULL);
	WRITE_ONCE(tv->connector_owner, NULL);
}

void itv_connector_detach(struct itv_panel *tv)
{
	struct device *owner = READ_ONCE(tv->connector_owner);

	if (owner)
		devm_release_action(owner, itv_connector_forget, tv);
}

static void itv_connector_attach(struct itv_panel *tv, struct drm_connector *connector)
{
	/* A connector has a device of its own once it is registered. */
	struct device *host = connector->dev->dev;
	struct device *owner = connector->kdev ? connector->kdev : host;

	guard(mutex)(&tv->attach_lock);

	if (READ_ONCE(tv->connector) == connector || drm_connector_is_unregistered(connector))
		return;

	itv_connector_detach(tv);

	/* The host turns the panel off, so it must suspend, shut down and unbind before we do. */
#ifdef ITV_HOST_GUARD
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
 * A client may commit a mode without ever probing the connector, and get_modes() has
 * then not told us of it. But most hosts reach us through the panel bridge, which
 * knows the encoder, and the commit has routed one connector to that.
 */
static void itv_connector_find_through_bridge(struct itv_panel *tv)
{
	struct drm_bridge *bridge = of_drm_find_and_get_bridge(tv->config.dev->of_node);
	struct drm_connector_list_iter iter;
	struct drm_encoder *encoder = NULL;
	struct drm_connector *connector;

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

/*
 * A drm_panel is not told the mode, so read it through the connector. Call this only
 * from prepare(): that commit has swapped its state in, and the next cannot swap
 * until it is done. So no modeset lock is needed. Returns whether there is a mode.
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

	/* The helper drops vscan, and multiplies the clock as an int. */
	if (adjusted->vscan > 1)
		vm->flags |= DISPLAY_FLAGS_DOUBLESCAN;
	vm->pixelclock = min_t(u64, adjusted->clock * 1000ULL, ULONG_MAX);

	return true;
}

/* NULL if panel-timing is preferred. A board that can select QFHD gets that resolution first. */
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

/* Returns the number of modes added. */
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

	drm_bus_flags_from_videomode(&config->panel_timing, &info->bus_flags);
	info->bus_flags |= DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_DATA_MSB_TO_LSB;
	info->bpc = config->format->bpc;
	info->subpixel_order = SubPixelHorizontalRGB;
	info->width_mm = model->width_mm;
	info->height_mm = model->height_mm;
	itv_connector_attach(to_itv_panel(panel), connector);

	if (!preferred)
		count += itv_add_mode(connector, &config->panel_timing, true);

	for (i = 0; i < model->num_timings; i++) {
		itv_timing_to_mode(model, &model->timings[i], &vm);
		count += itv_add_mode(connector, &vm, &model->timings[i] == preferred);
	}

	return count;
}
