// SPDX-License-Identifier: GPL-2.0
/* Reading and checking the panel's node. Touches no hardware. */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/string.h>

#include <drm/drm_of.h>

#include <video/of_display_timing.h>

#include "itv.h"

#define ITV_DELAY_MAX_MS	10000
#define ITV_WRITES_MAX		256

#define itv_refuse(tv, ...)	dev_err_probe((tv)->dev, -EINVAL, __VA_ARGS__)

/*
 * ASSUMED. Our copies of the datasheets lack the figures that hold these times.
 * They are what this maker's TV panels usually ask, rounded to the safe side.
 * T2 and T3 are taken to have a maximum of 50 ms, so no long wait belongs there.
 */
static const struct itv_delays itv_default_delays = {
	.power_to_video = 10,
	.video_to_light = 500,
	.dark_to_video_off = 200,
	.power_off = 1000,
};

static const struct itv_format itv_formats[] = {
	{ "jeida-24", MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA, 8, false },
	{ "vesa-24", MEDIA_BUS_FMT_RGB888_1X7X4_SPWG, 8, true },
	{ "jeida-30", MEDIA_BUS_FMT_RGB101010_1X7X5_JEIDA, 10, false },
	{ "vesa-30", MEDIA_BUS_FMT_RGB101010_1X7X5_SPWG, 10, true },
};

static bool itv_dt_has(struct itv *tv, const char *name)
{
	return of_property_present(tv->dev->of_node, name);
}

/* The first of a NULL-terminated list that is present. */
static const char *itv_dt_any(struct itv *tv, const char *const *names)
{
	while (*names && !itv_dt_has(tv, *names))
		names++;

	return *names;
}

static int itv_dt_common(struct itv *tv)
{
	static const char *const fixed[] = { "data-mirror", "width-mm", "height-mm", NULL };
	struct device_node *np = tv->dev->of_node;
	const char *name = itv_dt_any(tv, fixed);

	if (name)
		return itv_refuse(tv, "%s: fixed by the model, and cannot be set\n", name);

	/* The regulator core would hand us a dummy. */
	if (!itv_dt_has(tv, "power-supply"))
		return itv_refuse(tv, "power-supply: missing\n");

	if (drm_of_get_panel_orientation(np, &tv->config.orientation))
		return itv_refuse(tv, "rotation: must be 0, 90, 180 or 270\n");

	if (itv_dt_has(tv, "label") && of_property_read_string(np, "label", &tv->config.label))
		return itv_refuse(tv, "label: must be a string\n");

	return 0;
}

static int itv_dt_format(struct itv *tv)
{
	const struct itv_model *model = tv->model;
	const char *mapping = "";
	unsigned int i;

	of_property_read_string(tv->dev->of_node, "data-mapping", &mapping);

	for (i = 0; i < ARRAY_SIZE(itv_formats); i++) {
		const struct itv_format *format = &itv_formats[i];

		if (strcmp(mapping, format->mapping) || format->bpc > model->bpc)
			continue;

		/* Only JEIDA keeps the high bits on the first four lanes. */
		if (format->bpc < model->bpc && format->sellvds)
			return itv_refuse(tv,
					  "data-mapping: %s would give wrong colours on a 10-bit panel; use jeida-24\n",
					  mapping);

		tv->config.format = format;
		return 0;
	}

	return itv_refuse(tv, "data-mapping: is \"%s\", but a %s needs %s\n", mapping, model->name,
			  model->bpc > 8 ? "jeida-30, vesa-30 or jeida-24" : "jeida-24 or vesa-24");
}

static int itv_dt_ports(struct itv *tv)
{
	struct device_node *np = tv->dev->of_node;
	struct device_node *ports __free(device_node) = of_get_child_by_name(np, "ports");
	struct device_node *single __free(device_node) = of_get_child_by_name(np, "port");
	unsigned int links = ports ? tv->model->links : 1;
	const char *name = ports ? "ports" : "port";
	unsigned int i, odd = 0, even = 0;

	if (!ports == !single)
		return itv_refuse(tv, "ports: give either ports or a single port\n");

	if (ports && of_get_child_count(ports) != links)
		return itv_refuse(tv, "ports: has %d ports, but a %s has %u links\n",
				  of_get_child_count(ports), tv->model->name, links);

	for (i = 0; i < links; i++) {
		struct device_node *port __free(device_node) = of_graph_get_port_by_id(np, i);
		struct device_node *remote __free(device_node) =
			of_graph_get_remote_node(np, i, -1);

		if (!remote)
			return itv_refuse(tv, "%s: port %u is not connected to an enabled device\n",
					  name, i);

		odd |= of_property_present(port, "dual-lvds-odd-pixels") << i;
		even |= of_property_present(port, "dual-lvds-even-pixels") << i;
	}

	if (links != 2 && (odd || even))
		return itv_refuse(tv,
				  "%s: dual-lvds-odd-pixels and dual-lvds-even-pixels need two ports\n",
				  name);

	if (links == 2 && (!odd || !even || odd & even))
		return itv_refuse(tv,
				  "ports: one needs dual-lvds-odd-pixels, the other dual-lvds-even-pixels\n");

	return 0;
}

static int itv_dt_pins(struct itv *tv)
{
	enum itv_pin pin;

	for (pin = 0; pin < ITV_NUM_PINS; pin++) {
		char name[24];

		snprintf(name, sizeof(name), "%s-gpios", itv_pin_names[pin]);
		if (itv_dt_has(tv, name) && !(tv->model->pins & BIT(pin)))
			return itv_refuse(tv, "%s: a %s has no such pin\n", name, tv->model->name);
	}

	return 0;
}

static int itv_dt_backlight(struct itv *tv)
{
	static const char *const built_in[] = {
		"vbl-supply", "blon-gpios", "pwms", "sel-gpios", "err-gpios", NULL
	};
	const char *name = itv_dt_any(tv, built_in);

	if (!name)
		return 0;

	if (!tv->model->converter)
		return itv_refuse(tv, "%s: a %s has no built-in backlight; use backlight\n",
				  name, tv->model->name);

	if (itv_dt_has(tv, "backlight"))
		return itv_refuse(tv, "backlight: cannot go together with %s\n", name);

	if (!itv_dt_has(tv, "vbl-supply") || !itv_dt_has(tv, "blon-gpios"))
		return itv_refuse(tv, "%s: missing, and needed with %s\n",
				  itv_dt_has(tv, "vbl-supply") ? "blon-gpios" : "vbl-supply", name);

	tv->config.has_converter = true;

	return 0;
}

static int itv_dt_delay(struct itv *tv, const char *name, u32 *ms)
{
	int ret = of_property_read_variable_u32_array(tv->dev->of_node, name, ms, 1, 1);

	if (ret != -EINVAL && (ret < 0 || *ms > ITV_DELAY_MAX_MS))
		return itv_refuse(tv, "%s: must be one cell, of %u at most\n",
				  name, ITV_DELAY_MAX_MS);

	return 0;
}

static int itv_dt_delays(struct itv *tv)
{
	struct itv_delays *delays = &tv->config.delays;

	*delays = itv_default_delays;

	return itv_dt_delay(tv, "innolux,power-to-video-ms", &delays->power_to_video) ?:
	       itv_dt_delay(tv, "innolux,video-to-light-ms", &delays->video_to_light) ?:
	       itv_dt_delay(tv, "innolux,dark-to-video-off-ms", &delays->dark_to_video_off) ?:
	       itv_dt_delay(tv, "innolux,power-off-ms", &delays->power_off);
}

static int itv_dt_timing(struct itv *tv)
{
	struct videomode *vm = &tv->config.override;
	struct display_timing timing;
	struct itv_verdict verdict;
	char why[ITV_VERDICT_LEN];
	int ret;

	ret = of_get_display_timing(tv->dev->of_node, "panel-timing", &timing);
	if (ret == -ENOENT)
		return 0;
	if (ret)
		return itv_refuse(tv, "panel-timing: a property is missing or malformed\n");

	/* Judge it as DRM will carry it: in kHz, and with a polarity. */
	videomode_from_timing(&timing, vm);
	vm->pixelclock = rounddown(vm->pixelclock, 1000);
	if (!(vm->flags & DISPLAY_FLAGS_HSYNC_LOW))
		vm->flags |= DISPLAY_FLAGS_HSYNC_HIGH;
	if (!(vm->flags & DISPLAY_FLAGS_VSYNC_LOW))
		vm->flags |= DISPLAY_FLAGS_VSYNC_HIGH;

	if (vm->flags & DISPLAY_FLAGS_DE_LOW)
		return itv_refuse(tv, "panel-timing: de-active must be 1\n");

	verdict = itv_check_offer(tv->model, vm);
	if (verdict.limit) {
		itv_describe_verdict(tv->model, vm, &verdict, why, sizeof(why));
		return itv_refuse(tv, "panel-timing: %s\n", why);
	}

	return 0;
}

static int itv_dt_writes(struct itv *tv, const char *name, struct itv_writes *writes)
{
	int i = 0;

	if (!itv_dt_has(tv, name))
		return itv_refuse(tv, "%s: missing; give both select properties or neither\n",
				  name);

	writes->bytes = of_get_property(tv->dev->of_node, name, &writes->len);
	while (i < writes->len && writes->bytes[i])
		i += 1 + writes->bytes[i];

	if (!i || i != writes->len || i > ITV_WRITES_MAX)
		return itv_refuse(tv,
				  "%s: must be writes each led by its length, in %u bytes at most\n",
				  name, ITV_WRITES_MAX);

	return 0;
}

static int itv_dt_input_select(struct itv *tv)
{
	static const char *const names[] = { "innolux,fhd-select", "innolux,qfhd-select", NULL };
	const char *name = itv_dt_any(tv, names);

	if (!name)
		return 0;

	if (!tv->model->tcon.input_select)
		return itv_refuse(tv, "%s: a %s has no input to select\n", name, tv->model->name);

	return itv_dt_writes(tv, names[0], &tv->config.fhd_select) ?:
	       itv_dt_writes(tv, names[1], &tv->config.qfhd_select);
}

/* Does the board wire the T-con? It need not be bound yet, or ever. */
static bool itv_dt_has_tcon(struct itv *tv)
{
	struct device_node *np;

	if (!IS_ENABLED(CONFIG_DRM_PANEL_INNOLUX_TV_TCON))
		return false;

	for_each_matching_node(np, itv_tcon_of_match) {
		struct device_node *panel __free(device_node) = of_parse_phandle(np, "panel", 0);

		if (panel == tv->dev->of_node && of_device_is_available(np)) {
			of_node_put(np);
			return true;
		}
	}

	return false;
}

int itv_dt_parse(struct itv *tv)
{
	int ret;

	ret = itv_dt_common(tv) ?: itv_dt_format(tv) ?: itv_dt_ports(tv) ?: itv_dt_pins(tv) ?:
	      itv_dt_backlight(tv) ?: itv_dt_delays(tv) ?: itv_dt_timing(tv) ?:
	      itv_dt_input_select(tv);
	if (ret)
		return ret;

	tv->config.has_tcon = itv_dt_has_tcon(tv);
	if (tv->config.fhd_select.len && !tv->config.has_tcon)
		dev_warn(tv->dev, "innolux,fhd-select: unused, with no T-con node or no T-con support\n");

	return 0;
}
