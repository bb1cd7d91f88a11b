// SPDX-License-Identifier: GPL-2.0
/*
 * Warnings about a device tree that is allowed, but may not do what its author meant.
 *
 * A misspelt property is normally ignored in silence. On this panel, an ignored property could
 * leave a pin undriven or a delay too short, so this file logs each property and child node
 * whose name the driver does not know. The ports' contents are not checked. The file also points
 * out choices that work only if the board or the LVDS transmitter does something more. Nothing
 * here fails the probe; dt.c rejects what cannot work.
 *
 * There are two kinds of node to check. panel.c calls this file for the panel's node, and i2c.c
 * calls it for the optional I2C node of the panel's timing controller (T-con). The "model" is
 * the datasheet's figures for the panel; see models/models.h.
 */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/of.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/string.h>

#include "dt.h"
#include "models/timing.h"

/* Properties that any node may have. This list and those below each end with NULL. */
static const char *const itv_standard_names[] = {
	"name", "compatible", "status", "secure-status", "phandle", "linux,phandle", "reg",
	"#address-cells", "#size-cells", "post-init-providers", NULL
};

static const char *const itv_standard_prefixes[] = {
	"pinctrl-", "assigned-clock", "power-domain", "bootph-", "u-boot,", NULL
};

/* What the panel's node may contain, besides the pins' GPIOs and the delays. */
static const char *const itv_panel_names[] = {
	"power-supply", "vbl-supply", "backlight", "pwms", "pwm-names", "data-mapping",
	"data-mirror", "rotation", "label", "width-mm", "height-mm", "port", "ports",
	"panel-timing", "innolux,keep-boot-picture", "innolux,fhd-select", "innolux,qfhd-select",
	NULL
};

/* What the panel-timing node may contain. */
static const char *const itv_timing_names[] = {
	"clock-frequency", "hactive", "hfront-porch", "hsync-len", "hback-porch", "vactive",
	"vfront-porch", "vsync-len", "vback-porch", "hsync-active", "vsync-active", "de-active",
	"pixelclk-active", "syncclk-active", "interlaced", "doublescan", "doubleclk", NULL
};

/* What the T-con's node may contain. */
static const char *const itv_tcon_names[] = { "panel", NULL };

/* The GPIO core accepts the old suffix "-gpio" too. */
static const char *const itv_gpio_suffixes[] = { "-gpios", "-gpio", NULL };

/* The endings of the properties that name a GPIO or a regulator by its phandle. */
static const char *const itv_provider_suffixes[] = { "-gpios", "-supply", NULL };

static bool itv_is_listed(const char *const *list, const char *name)
{
	return match_string(list, -1, name) >= 0;
}

static bool itv_is_standard(const char *name)
{
	const char *const *prefix;

	for (prefix = itv_standard_prefixes; *prefix; prefix++)
		if (strstarts(name, *prefix))
			return true;

	return itv_is_listed(itv_standard_names, name);
}

static bool itv_is_pin_or_delay(const char *name)
{
	size_t len;
	int i;

	for (i = 0; i < ITV_NUM_PINS; i++) {
		len = str_has_prefix(name, itv_pin_names[i]);
		if (len && itv_is_listed(itv_gpio_suffixes, name + len))
			return true;
	}

	return match_string(itv_delay_properties, ITV_NUM_DELAY_PROPERTIES, name) >= 0;
}

static void itv_warn_if_unknown(struct device *dev, const char *const *known, const char *name)
{
	if (itv_is_listed(known, name) || itv_is_standard(name))
		return;

	/* The panel's node also has the pins and the delays, whose names are in other lists. */
	if (known == itv_panel_names && itv_is_pin_or_delay(name))
		return;

	dev_warn(dev, "%s: unknown to this driver, and not used\n", name);
}

/* Returns whether a property should name a GPIO or a supply, but is empty or all zero. */
static bool itv_is_empty_reference(const struct property *property)
{
	const char *suffix = strrchr(property->name, '-');

	if (!suffix || !itv_is_listed(itv_provider_suffixes, suffix))
		return false;

	return !memchr_inv(property->value, 0, property->length);
}

/* Warn of each property or child of @np that is not in @known, and of each empty reference. */
static void itv_warn_unused_names(struct device *dev, struct device_node *np,
				  const char *const *known)
{
	struct device_node *child;
	struct property *property;

	for_each_property_of_node(np, property) {
		itv_warn_if_unknown(dev, known, property->name);
		if (itv_is_empty_reference(property))
			dev_warn(dev, "%s: names nothing, and is not used\n", property->name);
	}

	for_each_child_of_node(np, child)
		itv_warn_if_unknown(dev, known, child->name);
}

/* Trees with these have always bound, so dt.c rejects only the suffix "-gpios". */
static void itv_warn_missing_pins(const struct itv_config *config)
{
	char name[ITV_GPIO_PROPERTY_LEN];
	enum itv_pin pin;

	for (pin = 0; pin < ITV_NUM_PINS; pin++) {
		scnprintf(name, sizeof(name), "%s-gpio", itv_pin_names[pin]);
		if (!itv_model_has_pin(config->model, pin) &&
		    of_property_present(config->dev->of_node, name))
			dev_warn(config->dev, "%s: not used, because a %s has no such pin\n", name,
				 config->model->name);
	}
}

/*
 * The driver always reports the model's own size, so warn if the node gives another. The
 * datasheets' sizes have fractions of a millimetre, which may be rounded either way.
 */
static void itv_warn_size(const struct itv_config *config, const char *name, int mm)
{
	u32 given = 0;

	/* -EINVAL means that the property is absent. A malformed one counts as a size of 0. */
	if (of_property_read_u32(config->dev->of_node, name, &given) == -EINVAL)
		return;

	if (given < mm - 1 || given > mm + 1)
		dev_warn(config->dev, "%s: a %s has %d, which is reported instead\n",
			 name, config->model->name, mm);
}

/* With "panel-lvds" as a fallback compatible string, the generic driver may bind instead. */
static void itv_warn_panel_lvds(struct device *dev)
{
	dev_warn(dev, "compatible: remove \"panel-lvds\", whose driver keeps none of the delays\n");
}

/*
 * The datasheet of the model V546HK3 limits the vertical back porch. That limit probably includes
 * the sync, so warn if the panel-timing node's back porch and sync together exceed it. The other
 * models have no such limit.
 *
 * Without a panel-timing node, the mode is all zero and matches none of the model's timings. The
 * timing is then NULL, for which itv_back_porch_may_be_too_long() returns false.
 */
static void itv_warn_back_porch(const struct itv_config *config)
{
	const struct videomode *vm = &config->panel_timing;
	const struct itv_timing *timing = itv_check_mode(config->model, vm).timing;

	if (itv_back_porch_may_be_too_long(timing, vm))
		dev_warn(config->dev, "panel-timing: " ITV_BACK_PORCH_WARNING,
			 vm->vsync_len + vm->vback_porch, timing->vback_max);
}

/*
 * Called if the panel's node has a child named "port". Unlike a "ports" node, which has a port
 * for each LVDS link, a single port cannot tell the transmitter how many links to drive.
 */
static void itv_warn_single_port(const struct itv_config *config)
{
	struct device *dev = config->dev;
	struct device_node *ports __free(device_node) = of_get_child_by_name(dev->of_node, "ports");

	if (ports)
		dev_notice(dev, "port: not used, because there is ports too\n");
	else
		dev_notice(dev, "port: a single port relies on the transmitter being set to %u links; an SN65DSI84 or fsl-ldb would drive one, and needs ports\n",
			   config->model->links);
}

/**
 * itv_dt_warn() - log what is unused or doubtful in a panel's node
 * @config: the result of itv_dt_parse(), whether or not that succeeded
 *
 * Context: Process context, during probe.
 */
void itv_dt_warn(const struct itv_config *config)
{
	const struct itv_model *model = config->model;
	struct device *dev = config->dev;
	struct device_node *np = dev->of_node;
	struct device_node *child;

	if (of_device_is_compatible(np, "panel-lvds"))
		itv_warn_panel_lvds(dev);

	itv_warn_unused_names(dev, np, itv_panel_names);
	itv_warn_missing_pins(config);
	itv_warn_size(config, "width-mm", model->width_mm);
	itv_warn_size(config, "height-mm", model->height_mm);

	for_each_child_of_node(np, child) {
		if (of_node_name_eq(child, "panel-timing"))
			itv_warn_unused_names(dev, child, itv_timing_names);
		else if (of_node_name_eq(child, "port"))
			itv_warn_single_port(config);
	}

	itv_warn_back_porch(config);

	/*
	 * An 8-bit format drives only four of a 10-bit panel's five data pairs. Note 5 of the
	 * datasheets' power sequence forbids a floating input while the panel has power.
	 */
	if (config->format && config->format->bpc < model->bpc)
		dev_notice(dev, "data-mapping: jeida-24 leaves each link's fifth pair undriven; the board must hold it at 0\n");

	/*
	 * innolux,fhd-select and innolux,qfhd-select hold I2C writes for the T-con. Sending them
	 * needs the T-con's node and this driver's I2C support. dt.c accepts the two properties
	 * only as a pair, so one warning is enough.
	 */
	if (config->fhd_select.len && !config->has_tcon)
		dev_warn(dev, "innolux,fhd-select: unused, with no T-con node or no T-con support\n");

	if (!config->has_backlight)
		dev_notice(dev, "backlight: none is under this driver's control, so the board must keep it off while there is no picture\n");
}

/**
 * itv_dt_warn_tcon() - log what is unused in a T-con's node
 * @dev: the T-con's I2C device
 *
 * Context: Process context, during that device's probe.
 */
void itv_dt_warn_tcon(struct device *dev)
{
	itv_warn_unused_names(dev, dev->of_node, itv_tcon_names);
}

/**
 * itv_dt_warn_bound_to_panel_lvds() - warn of our panels that panel-lvds has bound
 *
 * The generic panel-lvds driver keeps none of the panel's delays. If a node also lists
 * "panel-lvds" as compatible, and the generic driver was loaded first, our probe never sees the
 * node, and so cannot warn of the mistake.
 *
 * Context: Process context, at module load. May sleep.
 */
void itv_dt_warn_bound_to_panel_lvds(void)
{
	struct platform_device *pdev;
	struct device_node *np;

	for_each_matching_node(np, itv_panel_of_match) {
		pdev = of_find_device_by_node(np);
		if (pdev && !strcmp(dev_driver_string(&pdev->dev), "panel-lvds"))
			itv_warn_panel_lvds(&pdev->dev);
		platform_device_put(pdev);
	}
}
