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

#define ITV_MAX_LINKS	4
#define ITV_MAX_BRIDGES	5

struct itv_host_guard {
	struct device *panel;
	const struct device *host;	/* only to compare: we hold no reference */
	struct notifier_block platform, i2c;
};

static bool itv_is_bound(struct device *dev)
{
	return dev && READ_ONCE(dev->links.status) == DL_DEV_DRIVER_BOUND;
}

/* If the link would form a cycle, the driver core refuses it and we go without. */
static bool itv_add_device_link(struct device *user, struct device *used)
{
	if (itv_is_bound(user) && itv_is_bound(used))
		return device_link_add(user, used, DL_FLAG_AUTOPROBE_CONSUMER);

	return false;
}

/* The node of the device at the far end of a port. Some LDBs hang the graph on a child node. */
static struct device_node *itv_remote_node(struct device_node *np, unsigned int port)
{
	np = of_graph_is_present(np) ? of_graph_get_remote_node(np, port, -1) : NULL;
	while (np && !of_property_present(np, "compatible"))
		np = of_get_next_parent(np);

	return np;
}

static struct device *itv_get_remote_device(struct device *dev, unsigned int port)
{
	struct device_node *np __free(device_node) = dev ? itv_remote_node(dev->of_node,
									   port) : NULL;
	struct platform_device *pdev = np ? of_find_device_by_node(np) : NULL;
	struct i2c_client *client;

	if (pdev)
		return &pdev->dev;

	client = IS_REACHABLE(CONFIG_I2C) && np ? of_find_i2c_device_by_node(np) : NULL;

	return client ? &client->dev : NULL;
}

static int itv_is_card(struct device *dev, void *unused)
{
	return dev->class && !strcmp(dev->class->name, "drm");
}

static int itv_is_dsi_peripheral(struct device *dev, void *unused)
{
	return dev->bus && !strcmp(dev->bus->name, "mipi-dsi");
}

static bool itv_is_dsi_card(struct device *dev)
{
	return dev && device_for_each_child(dev, NULL, itv_is_card) &&
	       device_for_each_child(dev, NULL, itv_is_dsi_peripheral);
}

/* @host may be NULL. */
static void itv_add_device_links(struct itv_host_guard *host_guard, struct device *host)
{
	struct device *panel = host_guard->panel;
	struct device *transmitter = itv_get_remote_device(panel, 0);
	struct device *source = itv_get_remote_device(transmitter, 0);
	unsigned int port;

	if (host)
		WRITE_ONCE(host_guard->host, host);

	if (!itv_is_dsi_card(source)) {
		itv_add_device_link(host, panel);
		itv_add_device_link(host, transmitter);
	} else if (itv_add_device_link(transmitter, source)) {
		itv_add_device_link(source, panel);
	}
	put_device(source);
	put_device(transmitter);

	for (port = 0; port < ITV_MAX_LINKS; port++) {
		transmitter = itv_get_remote_device(panel, port);
		itv_add_device_link(transmitter, panel);
		put_device(transmitter);
	}
}

/* Is @dev reached from one of the panel's ports, and then from each bridge's input, port 0? */
static bool itv_is_upstream(struct device *dev, struct device *panel)
{
	struct device_node *np, *next;
	unsigned int port, hops;

	/* Most devices have no child node, and so no port. */
	for (port = 0; dev->of_node && dev->of_node->child && port < ITV_MAX_LINKS; port++) {
		np = itv_remote_node(panel->of_node, port);
		for (hops = port ? 0 : ITV_MAX_BRIDGES; hops && np && np != dev->of_node; hops--) {
			next = itv_remote_node(np, 0);
			of_node_put(np);
			np = next;
		}

		of_node_put(np);
		if (np == dev->of_node)
			return true;
	}

	return false;
}

/* A host may take the panel and never ask for modes, so the links cannot wait for get_modes(). */
static int itv_handle_bind(struct itv_host_guard *host_guard, unsigned long event,
			   struct device *dev)
{
	if (event == BUS_NOTIFY_BOUND_DRIVER &&
	    (dev == host_guard->panel || itv_is_upstream(dev, host_guard->panel)))
		itv_add_device_links(host_guard,
				     device_for_each_child(dev, NULL, itv_is_card) ? dev : NULL);

	return NOTIFY_DONE;
}

static int itv_platform_notify(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct itv_host_guard *host_guard = container_of(nb, struct itv_host_guard, platform);

	if (event == BUS_NOTIFY_UNBIND_DRIVER) {
		struct device *transmitter = itv_get_remote_device(host_guard->panel, 0);

		itv_host_guard_teardown(dev, READ_ONCE(host_guard->host), transmitter);
		put_device(transmitter);
	}

	return itv_handle_bind(host_guard, event, dev);
}

static int itv_blank_card(struct device *dev, void *unused)
{
	if (!itv_is_card(dev, NULL))
		return 0;

	itv_host_guard_disable_crtcs(dev_get_drvdata(dev));

	return 1;
}

/* A recent ti-sn65dsi83 ignores its host once it unbinds, and stops LVDS in its own time. */
static void itv_blank_dsi_card(struct device *panel, struct device *unbinding)
{
	struct device *transmitter = itv_get_remote_device(panel, 0);
	struct device *source = itv_get_remote_device(transmitter, 0);

	if (unbinding == transmitter && itv_is_dsi_card(source))
		device_for_each_child(source, NULL, itv_blank_card);
	put_device(source);
	put_device(transmitter);
}

static int itv_i2c_notify(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct itv_host_guard *host_guard = container_of(nb, struct itv_host_guard, i2c);

	if (event == BUS_NOTIFY_UNBIND_DRIVER)
		itv_blank_dsi_card(host_guard->panel, dev);

	return itv_handle_bind(host_guard, event, dev);
}

static void itv_host_guard_release(struct device *panel, void *data)
{
	struct itv_host_guard *host_guard = data;

	bus_unregister_notifier(&platform_bus_type, &host_guard->platform);
	if (IS_REACHABLE(CONFIG_I2C))
		bus_unregister_notifier(&i2c_bus_type, &host_guard->i2c);
}

int itv_host_guard_add(struct device *panel)
{
	struct itv_host_guard *host_guard = devres_alloc(itv_host_guard_release,
							 sizeof(*host_guard), GFP_KERNEL);

	if (!host_guard)
		return -ENOMEM;

	host_guard->panel = panel;
	host_guard->platform.notifier_call = itv_platform_notify;
	host_guard->i2c.notifier_call = itv_i2c_notify;
	bus_register_notifier(&platform_bus_type, &host_guard->platform);
	if (IS_REACHABLE(CONFIG_I2C))
		bus_register_notifier(&i2c_bus_type, &host_guard->i2c);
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
	if (itv_is_bound(host) || (dev_is_platform(host) && itv_is_upstream(host, panel)))
		return;

	/* It is still probing, and itv_handle_bind() will not know it. */
	transmitter = itv_get_remote_device(panel, 0);
	device_link_add(host, panel, DL_FLAG_AUTOPROBE_CONSUMER);
	device_link_add(host, transmitter, DL_FLAG_AUTOPROBE_CONSUMER);
	put_device(transmitter);
}
