// SPDX-License-Identifier: GPL-2.0
/*
 * Parses the panel's device tree node into a struct itv_config (config.h), and rejects a node
 * that cannot work with the model. panel.c calls this file at probe. The binding is
 * innolux,tv-panel.yaml. The "model" is the datasheet's figures for the panel that the
 * compatible string names; see models/models.h.
 *
 * This file touches no hardware. hw/ gets the GPIOs, regulators, PWM and backlight that the
 * node names, and dt-warnings.c reports what is doubtful but allowed.
 *
 * Each itv_dt_parse_*() and itv_dt_check_*() function handles one group of properties, logs
 * what is wrong with them, and returns 0 or -EINVAL. All of them run even if one fails, so
 * that the author of a device tree can correct several mistakes after one boot.
 */

#include <linux/bits.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>
#include <linux/of_graph.h>
#include <linux/string.h>

#include <drm/drm_connector.h>
#include <drm/drm_drv.h>
#include <drm/drm_of.h>

#include <video/of_display_timing.h>

#include "dt.h"
#include "models/timing.h"

/* These limits are the binding's, and do not come from a datasheet. */
#define ITV_DELAY_MAX_MS	10000
#define ITV_WRITES_MAX_BYTES	256

/* Log a mistake in the node, and evaluate to -EINVAL. */
#define itv_dt_error(config, ...)	dev_err_probe((config)->dev, -EINVAL, __VA_ARGS__)

/*
 * The properties that override the delays of the power sequence. The driver calls those delays
 * T2 to T6; see struct itv_delays in models/models.h. VCC is the panel's 12 V supply.
 *
 *   T2   from VCC on to video on
 *   T3   from video off to VCC off
 *   T4   from VCC off to VCC on
 *   T5   from video on to backlight on
 *   T6   from backlight off to video off
 *
 * The properties are in the same order.
 */
const char *const itv_delay_properties[ITV_NUM_DELAY_PROPERTIES] = {
	"innolux,power-to-video-ms",
	"innolux,video-off-to-power-off-ms",
	"innolux,power-off-ms",
	"innolux,video-to-light-ms",
	"innolux,dark-to-video-off-ms",
};

/*
 * The columns are the data-mapping, the bits per colour, the level of the panel's format pin
 * (SELLVDS), and the bus format.
 */
static const struct itv_lvds_format itv_lvds_formats[] = {
	{ "jeida-24", 8, false, MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA },
	{ "vesa-24", 8, true, MEDIA_BUS_FMT_RGB888_1X7X4_SPWG },
	{ "jeida-30", 10, false, MEDIA_BUS_FMT_RGB101010_1X7X5_JEIDA },
	{ "vesa-30", 10, true, MEDIA_BUS_FMT_RGB101010_1X7X5_SPWG },
};

static bool itv_dt_has(struct itv_config *config, const char *name)
{
	return of_property_present(config->dev->of_node, name);
}

/*
 * Returns the first phandle in a property, or 0 if the property is absent, empty or zero. It is
 * not enough to test whether a supply's property exists. If the property names no node, the
 * regulator core provides a dummy regulator, which switches nothing.
 */
static phandle itv_dt_read_phandle(const struct device_node *np, const char *name)
{
	phandle value = 0;

	of_property_read_u32(np, name, &value);

	return value;
}

/**
 * itv_dt_find_gpio_property() - find the property that names a pin's GPIO
 * @np: the panel's node
 * @pin: the pin
 * @name: a buffer of %ITV_GPIO_PROPERTY_LEN bytes, which is filled in with the property's name
 *
 * The GPIO core accepts the old suffix "-gpio" as well as "-gpios".
 *
 * Context: Any context.
 * Return: true if the node has such a property.
 */
bool itv_dt_find_gpio_property(const struct device_node *np, enum itv_pin pin, char *name)
{
	scnprintf(name, ITV_GPIO_PROPERTY_LEN, "%s-gpios", itv_pin_names[pin]);
	if (of_property_present(np, name))
		return true;

	scnprintf(name, ITV_GPIO_PROPERTY_LEN, "%s-gpio", itv_pin_names[pin]);

	return of_property_present(np, name);
}

static int itv_dt_parse_common(struct itv_config *config)
{
	struct device_node *np = config->dev->of_node;
	enum drm_panel_orientation orientation = DRM_MODE_PANEL_ORIENTATION_UNKNOWN;
	char enable[ITV_GPIO_PROPERTY_LEN];
	int ret = 0;

	config->keep_boot_picture = itv_dt_has(config, "innolux,keep-boot-picture");
	config->has_supply = itv_dt_read_phandle(np, "power-supply");
	/* The driver must be able to switch the panel's power, with a regulator or a GPIO. */
	itv_dt_find_gpio_property(np, ITV_PIN_ENABLE, enable);
	if (!config->has_supply && !itv_dt_read_phandle(np, enable))
		ret = itv_dt_error(config, "power-supply: missing; give it, or enable-gpios\n");

	if (itv_dt_has(config, "data-mirror"))
		ret = itv_dt_error(config, "data-mirror: fixed by the model, and cannot be set\n");

	if (drm_of_get_panel_orientation(np, &orientation))
		ret = itv_dt_error(config, "rotation: must be 0, 90, 180 or 270\n");
#ifdef ITV_OLD_PANEL_FUNCS
	/* Kernels before Linux 6.0 lack the get_orientation callback of a panel. */
	else if (of_property_present(np, "rotation"))
		dev_warn(config->dev,
			 "rotation: not used, because this kernel cannot ask a panel for it\n");
#endif
	config->orientation = orientation;

	if (itv_dt_has(config, "label") && of_property_read_string(np, "label", &config->label))
		ret = itv_dt_error(config, "label: must be a string\n");

	return ret;
}

/* Read data-mapping, the order of the colour bits on each LVDS link. */
static int itv_dt_parse_format(struct itv_config *config)
{
	const struct itv_model *model = config->model;
	const char *mapping = "";
	unsigned int i;

	of_property_read_string(config->dev->of_node, "data-mapping", &mapping);

	for (i = 0; i < ARRAY_SIZE(itv_lvds_formats); i++) {
		const struct itv_lvds_format *format = &itv_lvds_formats[i];

		if (strcmp(mapping, format->mapping) || format->bpc > model->bpc)
			continue;

		/*
		 * An 8-bit transmitter drives only four of a 10-bit panel's five data pairs.
		 * Our copies of the datasheets lack the 10-bit orders, so we assume that they
		 * are the kernel's. JEIDA then puts the eight most significant bits on those
		 * four pairs. VESA, for which SELLVDS is high, does not.
		 */
		if (format->bpc < model->bpc && format->sellvds)
			return itv_dt_error(config,
					    "data-mapping: %s would give wrong colours on a 10-bit panel; use jeida-24\n",
					    mapping);

		config->format = format;
		return 0;
	}

	return itv_dt_error(config, "data-mapping: is \"%s\", but a %s needs %s\n",
			    mapping, model->name,
			    model->bpc > 8 ? "jeida-30, vesa-30 or jeida-24" :
					     "jeida-24 or vesa-24");
}

/*
 * Check the graph that connects the panel to its LVDS transmitter. The panel receives its
 * video over two or four LVDS links. The node has either a "ports" node with a port for each
 * link, or a single "port" that stands for all of them.
 */
static int itv_dt_check_ports(struct itv_config *config)
{
	struct device_node *np = config->dev->of_node;
	struct device_node *ports __free(device_node) = of_get_child_by_name(np, "ports");
	struct device_node *single __free(device_node) = of_get_child_by_name(np, "port");
	/* If both exist, "ports" is used: an overlay cannot delete its base tree's "port". */
	unsigned int links = ports ? config->model->links : 1;
	const char *name = ports ? "ports" : "port";
	unsigned int odd_ports = 0, even_ports = 0;
	unsigned int i;
	int ret = 0;

	if (!ports && !single)
		return itv_dt_error(config, "ports: give either ports or a single port\n");

	if (ports && of_get_child_count(ports) != links)
		return itv_dt_error(config, "ports: has %d ports, but a %s has %u links\n",
				    of_get_child_count(ports), config->model->name, links);

	for (i = 0; i < links; i++) {
		struct device_node *port __free(device_node) = of_graph_get_port_by_id(np, i);
		struct device_node *remote __free(device_node) =
			of_graph_get_remote_node(np, i, -1);

		if (!remote)
			ret = itv_dt_error(config,
					   "%s: port %u is not connected to an enabled device\n",
					   name, i);

		if (of_property_present(port, "dual-lvds-odd-pixels"))
			odd_ports |= BIT(i);
		if (of_property_present(port, "dual-lvds-even-pixels"))
			even_ports |= BIT(i);
	}

	/* The kernel defines these two properties only for a pair of links. */
	if (links != 2 && (odd_ports || even_ports))
		ret = itv_dt_error(config,
				   "%s: dual-lvds-odd-pixels and dual-lvds-even-pixels need two ports\n",
				   name);

	/* Of a pair of links, one must carry only the odd pixels, and the other only the even. */
	if (links == 2 && (!odd_ports || !even_ports || (odd_ports & even_ports)))
		ret = itv_dt_error(config,
				   "ports: one needs dual-lvds-odd-pixels, the other dual-lvds-even-pixels\n");

	return ret;
}

/* Reject a GPIO for a pin that this model does not have. With the old suffix, it gets a warning. */
static int itv_dt_check_pins(struct itv_config *config)
{
	const struct itv_model *model = config->model;
	enum itv_pin pin;
	char name[ITV_GPIO_PROPERTY_LEN];
	int ret = 0;

	for (pin = 0; pin < ITV_NUM_PINS; pin++) {
		if (itv_model_has_pin(model, pin))
			continue;

		scnprintf(name, sizeof(name), "%s-gpios", itv_pin_names[pin]);
		if (itv_dt_has(config, name))
			ret = itv_dt_error(config, "%s: a %s has no such pin\n", name, model->name);
	}

	return ret;
}

/*
 * Find out which backlight this driver controls, if any. An external backlight has its own
 * driver, and is named by the "backlight" property. The backlight that is built into some
 * models is described by its supply (VBL), its on/off pin (BLON), its other pins and its PWM. A
 * node cannot have both kinds.
 */
static int itv_dt_parse_backlight(struct itv_config *config)
{
	static const char *const builtin_properties[] = {
		"vbl-supply", "blon-gpios", "pwms", "sel-gpios", "err-gpios",
	};
	char blon[ITV_GPIO_PROPERTY_LEN];
	const char *given = NULL;
	int i, ret = 0;

	/* Any one of these properties selects the built-in backlight. Errors name the first. */
	for (i = 0; i < ARRAY_SIZE(builtin_properties); i++) {
		if (itv_dt_has(config, builtin_properties[i])) {
			given = builtin_properties[i];
			break;
		}
	}

	config->has_backlight = given || itv_dt_has(config, "backlight");
	if (!given)
		return 0;

	if (!config->model->builtin_bl)
		return itv_dt_error(config, "%s: a %s has no built-in backlight; use backlight\n",
				    given, config->model->name);

	config->has_builtin_bl = true;
	config->has_pwm = itv_dt_has(config, "pwms");
	if (itv_dt_has(config, "backlight"))
		return itv_dt_error(config, "backlight: cannot go together with %s\n", given);

	/* A property that is present but names no node passes. dt-warnings.c warns of it. */
	if (!itv_dt_has(config, "vbl-supply"))
		ret = itv_dt_error(config, "vbl-supply: missing, and needed with %s\n", given);
	if (!itv_dt_find_gpio_property(config->dev->of_node, ITV_PIN_BLON, blon))
		ret = itv_dt_error(config, "blon-gpios: missing, and needed with %s\n", given);

	return ret;
}

static int itv_dt_parse_delays(struct itv_config *config)
{
	struct itv_delays *delays = &config->delays;
	/* These are in the order of itv_delay_properties. */
	u32 *const fields[ITV_NUM_DELAY_PROPERTIES] = {
		&delays->t2_ms, &delays->t3_ms, &delays->t4_ms, &delays->t5_ms, &delays->t6_ms,
	};
	int i, cells, ret = 0;

	*delays = config->model->delays;

	for (i = 0; i < ITV_NUM_DELAY_PROPERTIES; i++) {
		const char *name = itv_delay_properties[i];
		u32 *ms = fields[i];

		cells = of_property_read_variable_u32_array(config->dev->of_node, name, ms, 1, 1);
		/* The property is absent, so the model's default stays. */
		if (cells == -EINVAL)
			continue;

		if (cells < 0 || *ms > ITV_DELAY_MAX_MS)
			ret = itv_dt_error(config, "%s: must be one cell, of %u at most\n",
					   name, ITV_DELAY_MAX_MS);
	}

	return ret;
}

/* Read the optional panel-timing node, and check its mode against the datasheet's limits. */
static int itv_dt_parse_timing(struct itv_config *config)
{
	struct videomode *vm = &config->panel_timing;
	struct display_timing timing;
	struct itv_verdict verdict;
	char why[ITV_VERDICT_LEN];
	int ret;

	ret = of_get_display_timing(config->dev->of_node, "panel-timing", &timing);
	if (ret == -ENOENT)
		return 0;
	if (ret)
		return itv_dt_error(config, "panel-timing: a property is missing or malformed\n");

	/*
	 * DRM keeps a mode's clock in whole kHz. Round the clock down likewise, so that the check
	 * below sees the clock that a modeset will ask for. Each sync is active high unless the
	 * node says otherwise.
	 */
	videomode_from_timing(&timing, vm);
	vm->pixelclock = rounddown(vm->pixelclock, 1000);
	if (!(vm->flags & DISPLAY_FLAGS_HSYNC_LOW))
		vm->flags |= DISPLAY_FLAGS_HSYNC_HIGH;
	if (!(vm->flags & DISPLAY_FLAGS_VSYNC_LOW))
		vm->flags |= DISPLAY_FLAGS_VSYNC_HIGH;

	if (vm->flags & DISPLAY_FLAGS_DE_LOW)
		ret = itv_dt_error(config, "panel-timing: de-active must be 1\n");

	/*
	 * The driver will offer this mode to DRM, and no other. The mode must be within
	 * the datasheet's limits, and each part of a line must divide evenly among the LVDS links.
	 */
	verdict = itv_check_offer(config->model, vm);
	if (verdict.limit != ITV_LIMIT_NONE) {
		itv_describe_verdict(config->model, vm, &verdict, why, sizeof(why));
		ret = itv_dt_error(config, "panel-timing: %s\n", why);
	}

	return ret;
}

/*
 * Read the I2C writes that switch the panel's timing controller (T-con) to one input
 * resolution, 1080p (FHD) or 2160p (QFHD). @name is that resolution's property, and @partner is
 * the property for the other resolution. A node must have both or neither, because with only one
 * the driver could not switch back. In each property, every write is one length byte followed by
 * that many bytes of data.
 */
static int itv_dt_parse_writes(struct itv_config *config, const char *name, const char *partner,
			       struct itv_i2c_writes *writes)
{
	int offset = 0;

	if (!itv_dt_has(config, name))
		return 0;

	if (!config->model->tcon.input_select)
		return itv_dt_error(config, "%s: a %s has no input to select\n",
				    name, config->model->name);

	/*
	 * Step from each length byte to the next, and stop at a length of 0. There must be at
	 * least one write, and the last write must end exactly where the property ends.
	 */
	writes->bytes = of_get_property(config->dev->of_node, name, &writes->len);
	while (offset < writes->len && writes->bytes[offset])
		offset += 1 + writes->bytes[offset];

	if (!offset || offset != writes->len || offset > ITV_WRITES_MAX_BYTES)
		return itv_dt_error(config,
				    "%s: must be writes each led by its length, in %u bytes at most\n",
				    name, ITV_WRITES_MAX_BYTES);

	if (!itv_dt_has(config, partner))
		return itv_dt_error(config, "%s: missing, and needed with %s\n", partner, name);

	return 0;
}

/*
 * Returns whether an enabled I2C node of a timing controller points at this panel. No driver
 * need be bound to that node yet.
 */
static bool itv_dt_has_tcon(struct device *dev)
{
	struct device_node *np;

	for_each_matching_node(np, itv_tcon_of_match) {
		phandle panel = itv_dt_read_phandle(np, "panel");

		if (panel && panel == dev->of_node->phandle && of_device_is_available(np)) {
			of_node_put(np);
			return true;
		}
	}

	return false;
}

/**
 * itv_dt_parse() - read a panel's device tree node
 * @config: the configuration to fill in, which must be zeroed
 * @dev: the panel's device
 * @model: the model that the node's compatible string names
 *
 * Even after an error, @config is complete enough for itv_hw_init() and itv_dt_warn(), so that
 * they can report further mistakes.
 *
 * Context: Process context, during probe.
 * Return: 0 on success, or -EINVAL after logging what is wrong with the node.
 */
int itv_dt_parse(struct itv_config *config, struct device *dev, const struct itv_model *model)
{
	const char *fhd = "innolux,fhd-select", *qfhd = "innolux,qfhd-select";
	int ret;

	config->dev = dev;
	config->model = model;
	config->nomodeset = drm_firmware_drivers_only();
	config->has_tcon = IS_ENABLED(CONFIG_DRM_PANEL_INNOLUX_TV_TCON) && itv_dt_has_tcon(dev);

	/* Each result is 0 or -EINVAL, so ORing them gives one of those two as well. */
	ret = itv_dt_parse_common(config);
	ret |= itv_dt_parse_format(config);
	ret |= itv_dt_check_ports(config);
	ret |= itv_dt_check_pins(config);
	ret |= itv_dt_parse_backlight(config);
	ret |= itv_dt_parse_delays(config);
	ret |= itv_dt_parse_timing(config);
	ret |= itv_dt_parse_writes(config, fhd, qfhd, &config->fhd_select);
	ret |= itv_dt_parse_writes(config, qfhd, fhd, &config->qfhd_select);

	return ret;
}
