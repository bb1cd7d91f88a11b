// SPDX-License-Identifier: GPL-2.0
/*
 * Device links between other drivers' devices, which guard an unbind.
 *
 * Hosts and bridges keep bare pointers to the panel and to each other. With a
 * link, the user unbinds before what it points at, and is probed again after it:
 *
 *   host -> transmitter -> panel
 *
 * A host that also serves the transmitter's DSI bus, as a Pi 5's does, has to
 * outlast it. So its display is turned off just before the transmitter unbinds:
 *
 *   transmitter -> host -> panel
 *
 * Each link is made only once both ends are bound. Until then fw_devlink may
 * have one of its own there, which would not take DL_FLAG_AUTOPROBE_CONSUMER.
 */

#include <linux/cleanup.h>
#include <linux/i2c.h>
#include <linux/of_graph.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>

#define ITV_MAX_PORTS	4
#define ITV_MAX_HOPS	5

struct itv_host_guard {
	struct device *panel;
	const struct device *host;	/* only to compare: we hold no reference */
	struct notifier_block platform_notifier;
	struct notifier_block i2c_notifier;
};

static bool itv_is_bound(struct device *dev)
{
	return dev && READ_ONCE(dev->links.status) == DL_DEV_DRIVER_BOUND;
}

/* If the link would form a cycle, the driver core refuses it and we go without. */
static bool itv_add_device_link(struct device *consumer, struct device *supplier)
{
	if (itv_is_bound(consumer) && itv_is_bound(supplier))
		return device_link_add(consumer, supplier, DL_FLAG_AUTOPROBE_CONSUMER);

	return false;
}

/* The node of the device at the far end of a port. Some LDBs hang the graph on a child node. */
static struct device_node *itv_remote_node(struct device_node *np, unsigned int port)
{
	if (!of_graph_is_present(np))
		return NULL;

	np = of_graph_get_remote_node(np, port, -1);
	while (np && !of_property_present(np, "compatible"))
		np = of_get_next_parent(np);

	return np;
}

static struct device *itv_get_device_of_node(struct device_node *np)
{
	struct platform_device *pdev = of_find_device_by_node(np);
	struct i2c_client *client;

	if (pdev)
		return &pdev->dev;

	if (!IS_REACHABLE(CONFIG_I2C))
		return NULL;

	client = of_find_i2c_device_by_node(np);

	return client ? &client->dev : NULL;
}

static struct device *itv_get_remote_device(struct device *dev, unsigned int port)
{
	struct device_node *np __free(device_node) = itv_remote_node(dev->of_node, port);

	return np ? itv_get_device_of_node(np) : NULL;
}

static int itv_is_drm_minor(struct device *dev, void *unused)
{
	return dev->class && !strcmp(dev->class->name, "drm");
}

static int itv_is_dsi_peripheral(struct device *dev, void *unused)
{
	return dev->bus && !strcmp(dev->bus->name, "mipi-dsi");
}

static bool itv_has_drm_device(struct device *dev)
{
	return device_for_each_child(dev, NULL, itv_is_drm_minor);
}

static struct device *itv_get_dsi_host(struct device *transmitter)
{
	struct device *source;

	if (!transmitter)
		return NULL;

	source = itv_get_remote_device(transmitter, 0);
	if (source && itv_has_drm_device(source) &&
	    device_for_each_child(source, NULL, itv_is_dsi_peripheral))
		return source;

	put_device(source);

	return NULL;
}

/* @host may be NULL. */
static void itv_add_device_links(struct itv_host_guard *host_guard, struct device *host)
{
	struct device *panel = host_guard->panel;
	struct device *transmitter = itv_get_remote_device(panel, 0);
	struct device *dsi_host = itv_get_dsi_host(transmitter);
	unsigned int port;

	if (host)
		WRITE_ONCE(host_guard->host, host);

	if (!dsi_host) {
		itv_add_device_link(host, panel);
		itv_add_device_link(host, transmitter);
	} else if (itv_add_device_link(transmitter, dsi_host)) {
		itv_add_device_link(dsi_host, panel);
	}
	put_device(dsi_host);
	put_device(transmitter);

	for (port = 0; port < ITV_MAX_PORTS; port++) {
		transmitter = itv_get_remote_device(panel, port);
		itv_add_device_link(transmitter, panel);
		put_device(transmitter);
	}
}

static bool itv_port_leads_to(struct device *panel, unsigned int port,
			      const struct device_node *target, unsigned int max_hops)
{
	struct device_node *np = itv_remote_node(panel->of_node, port);
	struct device_node *next;
	unsigned int hops;
	bool found;

	for (hops = 0; hops < max_hops; hops++) {
		if (!np || np == target)
			break;

		next = itv_remote_node(np, 0);
		of_node_put(np);
		np = next;
	}

	found = np == target;
	of_node_put(np);

	return found;
}

static bool itv_feeds_panel(struct device *dev, struct device *panel)
{
	unsigned int port;

	if (!dev->of_node || !dev->of_node->child)
		return false;

	if (itv_port_leads_to(panel, 0, dev->of_node, ITV_MAX_HOPS))
		return true;

	for (port = 1; port < ITV_MAX_PORTS; port++)
		if (itv_port_leads_to(panel, port, dev->of_node, 0))
			return true;

	return false;
}

/* A host may take the panel and never ask for modes, so the links cannot wait for get_modes(). */
static void itv_handle_bind(struct itv_host_guard *host_guard, struct device *dev)
{
	if (dev != host_guard->panel && !itv_feeds_panel(dev, host_guard->panel))
		return;

	itv_add_device_links(host_guard, itv_has_drm_device(dev) ? dev : NULL);
}

static int itv_platform_notify(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct itv_host_guard *host_guard = container_of(nb, struct itv_host_guard,
							 platform_notifier);
	struct device *transmitter;

	switch (event) {
	case BUS_NOTIFY_BOUND_DRIVER:
		itv_handle_bind(host_guard, dev);
		break;
	case BUS_NOTIFY_UNBIND_DRIVER:
		transmitter = itv_get_remote_device(host_guard->panel, 0);
		itv_host_guard_teardown(dev, READ_ONCE(host_guard->host), transmitter);
		put_device(transmitter);
		break;
	}

	return NOTIFY_DONE;
}

static int itv_disable_crtcs_of_minor(struct device *dev, void *unused)
{
	if (!itv_is_drm_minor(dev, NULL))
		return 0;

	itv_host_guard_disable_crtcs(dev_get_drvdata(dev));

	return 1;
}

/* A recent ti-sn65dsi83 ignores its host once it unbinds, and stops LVDS in its own time. */
static void itv_handle_i2c_unbind(struct device *panel, struct device *unbinding)
{
	struct device *transmitter = itv_get_remote_device(panel, 0);
	struct device *dsi_host = itv_get_dsi_host(transmitter);

	if (unbinding == transmitter && dsi_host)
		device_for_each_child(dsi_host, NULL, itv_disable_crtcs_of_minor);
	put_device(dsi_host);
	put_device(transmitter);
}

static int itv_i2c_notify(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct itv_host_guard *host_guard = container_of(nb, struct itv_host_guard, i2c_notifier);

	switch (event) {
	case BUS_NOTIFY_BOUND_DRIVER:
		itv_handle_bind(host_guard, dev);
		break;
	case BUS_NOTIFY_UNBIND_DRIVER:
		itv_handle_i2c_unbind(host_guard->panel, dev);
		break;
	}

	return NOTIFY_DONE;
}

static void itv_host_guard_release(struct device *panel, void *data)
{
	struct itv_host_guard *host_guard = data;

	bus_unregister_notifier(&platform_bus_type, &host_guard->platform_notifier);
	if (IS_REACHABLE(CONFIG_I2C))
		bus_unregister_notifier(&i2c_bus_type, &host_guard->i2c_notifier);
}

int itv_host_guard_add(struct device *panel)
{
	struct itv_host_guard *host_guard;

	host_guard = devres_alloc(itv_host_guard_release, sizeof(*host_guard), GFP_KERNEL);
	if (!host_guard)
		return -ENOMEM;

	host_guard->panel = panel;
	host_guard->platform_notifier.notifier_call = itv_platform_notify;
	host_guard->i2c_notifier.notifier_call = itv_i2c_notify;
	bus_register_notifier(&platform_bus_type, &host_guard->platform_notifier);
	if (IS_REACHABLE(CONFIG_I2C))
		bus_register_notifier(&i2c_bus_type, &host_guard->i2c_notifier);
	devres_add(panel, host_guard);

	return 0;
}

/* From get_modes(), which finds the hosts that the graph does not lead to. */
void itv_host_guard_add_device_links(struct device *host, struct device *panel)
{
	struct itv_host_guard *host_guard = devres_find(panel, itv_host_guard_release, NULL, NULL);
	struct device *transmitter;

	/* The panel is unbinding. */
	if (!host_guard)
		return;

	itv_add_device_links(host_guard, host);
	if (itv_is_bound(host) || (dev_is_platform(host) && itv_feeds_panel(host, panel)))
		return;

	/* It is still probing, and itv_handle_bind() will not know it. */
	transmitter = itv_get_remote_device(panel, 0);
	device_link_add(host, panel, DL_FLAG_AUTOPROBE_CONSUMER);
	device_link_add(host, transmitter, DL_FLAG_AUTOPROBE_CONSUMER);
	put_device(transmitter);
}
