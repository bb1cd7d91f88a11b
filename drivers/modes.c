// SPDX-License-Identifier: GPL-2.0
/*
 * Fills in the panel's modes and display information on the DRM connector, when the display host
 * (the display controller and the LVDS transmitter) asks for them. panel.c calls this file from its
 * get_modes() callback.
 */

#include <drm/drm_connector.h>
#include <drm/drm_modes.h>

#include "panel.h"

/*
 * Choose which of the model's timings is the preferred mode. A 2160p (QFHD) timing is preferred if
 * the driver can send the I2C commands that switch the panel to that input.
 */
static const struct itv_timing *itv_preferred_timing(const struct itv_config *config)
{
	const struct itv_model *model = config->model;
	unsigned int i;

	if (config->qfhd_select.len && config->has_tcon) {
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
 * itv_modes_add() - add the panel's modes and display information to a connector
 * @config: the panel's configuration
 * @connector: the host's connector
 *
 * There is a mode for each timing table in the model's datasheet. But a board whose device tree has
 * a panel-timing node usually cannot make those modes, so that node's mode is then the only one.
 *
 * Context: Process context. May sleep.
 * Return: The number of modes added, which is 0 if there is no memory.
 */
int itv_modes_add(const struct itv_config *config, struct drm_connector *connector)
{
	const struct itv_timing *preferred = itv_preferred_timing(config);
	struct drm_display_info *info = &connector->display_info;
	const struct itv_model *model = config->model;
	struct videomode vm;
	unsigned int i;
	int count = 0;

	if (drm_display_info_set_bus_formats(info, &config->format->bus_format, 1))
		return 0;

	/* Without a panel-timing node, panel_timing is all zero and this clears bus_flags. */
	drm_bus_flags_from_videomode(&config->panel_timing, &info->bus_flags);
	info->bus_flags |= DRM_BUS_FLAG_DE_HIGH | DRM_BUS_FLAG_DATA_MSB_TO_LSB;
	info->bpc = config->format->bpc;
	info->subpixel_order = SubPixelHorizontalRGB;
	info->width_mm = model->width_mm;
	info->height_mm = model->height_mm;

	if (config->panel_timing.pixelclock)
		return itv_add_mode(connector, &config->panel_timing, true);

	for (i = 0; i < model->num_timings; i++) {
		/* The panels have no EDID, so a DDC bus must lead to a video converter. */
		if (connector->ddc)
			itv_timing_to_hdmi_mode(model, &model->timings[i], &vm);
		else
			itv_timing_to_mode(model, &model->timings[i], &vm);

		count += itv_add_mode(connector, &vm, &model->timings[i] == preferred);
	}

	return count;
}
