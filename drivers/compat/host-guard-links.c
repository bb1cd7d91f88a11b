// SPDX-License-Identifier: GPL-2.0
/*
 * The part of the host guard that orders the unbinding of the display's drivers. The host guard
 * is a set of workarounds that lets this module be unloaded and loaded again while the display
 * is in use; see host-guard.h. panel.c starts the guard at probe, and host.c tells it
 * which display controller is using the panel.
 *
 * In this file, the "transmitter" is the device whose LVDS output is connected to the panel, and
 * the "host" is the display controller, which owns the DRM device. Their drivers may keep pointers
 * to the panel and to each other without holding a reference. A device link makes its consumer
 * unbind before its supplier, and be probed again when the supplier returns. So this file adds
 * these links, each drawn from consumer to supplier:
 *
 *   host -> transmitter -> panel
 *
 * Further bridges may lie in between, such as the HDMI encoder that feeds a converter to LVDS. Each
 * keeps a pointer to the next, and so gets a link too:
 *
 *   host -> bridge -> transmitter -> panel
 *
 * On some boards, such as the Raspberry Pi 5, the host also provides the MIPI DSI bus to which
 * the transmitter, or the first bridge, is attached. That device's driver uses the bus, so such a
 * "DSI host" must stay bound for longer. The device links are then:
 *
 *   transmitter -> host -> panel
 *
 * The guard also turns the display off just before the first of the two unbinds, while both still
 * work. For example, in Linux 7.3 ti-sn65dsi83 stops the video by itself when it is unbound, and
 * the backlight would still be on at that moment.
 *
 * Notifiers on the platform and I2C buses add each device link as soon as both of its ends are
 * bound. They do not add one earlier, because fw_devlink might then still have a link of its own
 * between the two devices. device_link_add() would reuse that link, and would not add
 * DL_FLAG_AUTOPROBE_CONSUMER, the flag that has the consumer probed again. The one exception is a
 * host that the notifiers cannot recognise; see itv_host_guard_add_device_links().
 */

#include <linux/cleanup.h>
#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/iopoll.h>
#include <linux/of_graph.h>
#include <linux/of_platform.h>
#include <linux/platform_device.h>
#include <linux/spinlock.h>

#include <drm/drm_bridge.h>

#include "../panel.h"

/* A panel has a port for each of its LVDS links, of which there are at most four. */
#define ITV_MAX_PORTS	4
/* How many devices beyond the transmitter to search for the host. The graph may have cycles. */
#define ITV_MAX_HOPS	5
/* itv_host_guard.users holds the transmitters, then the further bridges, and then the host. */
#define ITV_BRIDGE_SLOT	ITV_MAX_PORTS
#define ITV_HOST_SLOT	(ITV_BRIDGE_SLOT + ITV_MAX_HOPS)

/* A user's unbind may have to wait for two of the panel's delays, of up to 10 s each. */
#define ITV_UNBIND_TIMEOUT_US	(30 * USEC_PER_SEC)
#define ITV_UNBIND_POLL_US	(10 * USEC_PER_MSEC)

/**
 * struct itv_host_guard - the guard of one panel, kept as a devres of the panel's device
 * @panel: the panel's device, from whose ports the guard finds the transmitter and the host
 * @host: the host, or NULL until it is known. It is kept so that host-guard-teardown.c applies
 *	its workarounds only to our panel's host. No reference is held, so the pointer is only
 *	compared.
 * @host_unbinds_first: the host has a device link to the transmitter
 * @host_unbinds_before_bridges: the host has a device link to the first of the further bridges
 * @lock: protects @users
 * @users: the devices that have a device link to the panel, with a reference: the transmitter at
 *	each port, the further bridges, and the host. An entry may be NULL.
 * @platform_notifier: reports when a platform device binds, so that device links can be added,
 *	and when one is about to unbind, so that the workarounds can be applied
 * @i2c_notifier: does the same for I2C devices, since a transmitter may be one
 */
struct itv_host_guard {
	struct device *panel;
	const struct device *host;
	bool host_unbinds_first;
	bool host_unbinds_before_bridges;
	spinlock_t lock;	/* protects @users */
	struct device *users[ITV_HOST_SLOT + 1];
	struct notifier_block platform_notifier;
	struct notifier_block i2c_notifier;
};

static enum dl_dev_state itv_link_status(struct device *dev)
{
	return READ_ONCE(dev->links.status);
}

static bool itv_is_bound(struct device *dev)
{
	return dev && itv_link_status(dev) == DL_DEV_DRIVER_BOUND;
}

/*
 * Add a device link if both devices are bound, and return whether the link now exists. Either
 * device may be NULL. The driver core rejects a link that would form a cycle, and the guard
 * then does without that link.
 */
static bool itv_add_device_link(struct device *consumer, struct device *supplier)
{
	if (itv_is_bound(consumer) && itv_is_bound(supplier))
		return device_link_add(consumer, supplier, DL_FLAG_AUTOPROBE_CONSUMER);

	return false;
}

static void itv_record_user(struct itv_host_guard *host_guard, unsigned int slot,
			    struct device *user)
{
	struct device *previous;

	spin_lock(&host_guard->lock);
	previous = host_guard->users[slot];
	host_guard->users[slot] = get_device(user);
	spin_unlock(&host_guard->lock);

	put_device(previous);
}

/* Returns a user with a reference, or NULL. */
static struct device *itv_get_user(struct itv_host_guard *host_guard, unsigned int slot)
{
	struct device *user;

	spin_lock(&host_guard->lock);
	user = get_device(host_guard->users[slot]);
	spin_unlock(&host_guard->lock);

	return user;
}

/* Returns the first slot that holds @dev, or -ENOENT. */
static int itv_find_user(struct itv_host_guard *host_guard, const struct device *dev)
{
	int slot, found = -ENOENT;

	spin_lock(&host_guard->lock);
	for (slot = 0; slot < ARRAY_SIZE(host_guard->users) && found < 0; slot++)
		if (host_guard->users[slot] == dev)
			found = slot;
	spin_unlock(&host_guard->lock);

	return found;
}

/*
 * The driver core unbinds a consumer before its supplier. But if it finds that another task has
 * begun with the consumer, it goes ahead without waiting. The consumer's driver would then use the
 * supplier's memory after it was freed.
 */
static void itv_wait_until_unbound(struct itv_host_guard *host_guard, unsigned int slot)
{
	struct device *user = itv_get_user(host_guard, slot);
	enum dl_dev_state status;

	if (user && read_poll_timeout(itv_link_status, status, status == DL_DEV_NO_DRIVER,
				      ITV_UNBIND_POLL_US, ITV_UNBIND_TIMEOUT_US, false, user))
		dev_warn(host_guard->panel, "%s is still bound\n", dev_name(user));
	put_device(user);
}

/* Link a transmitter, a bridge or the host to the panel, and record it as a user. */
static void itv_link_user(struct itv_host_guard *host_guard, unsigned int slot, struct device *user)
{
	if (itv_add_device_link(user, host_guard->panel))
		itv_record_user(host_guard, slot, user);
}

/*
 * Returns the node of the device that is connected to a port of @np, with a reference, or
 * NULL. Some transmitters, such as the i.MX6's, have their ports in a child node for each
 * channel, so this climbs to the nearest node that has a compatible string.
 */
static struct device_node *itv_remote_node(struct device_node *np, unsigned int port)
{
	if (!of_graph_is_present(np))
		return NULL;

	np = of_graph_get_remote_node(np, port, -1);
	while (np && !of_property_present(np, "compatible"))
		np = of_get_next_parent(np);

	return np;
}

/* Returns the platform or I2C device of a node, with a reference, or NULL. */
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

/* Returns the device that is connected to a port of @dev, with a reference, or NULL. */
static struct device *itv_get_remote_device(struct device *dev, unsigned int port)
{
	struct device_node *np __free(device_node) = itv_remote_node(dev->of_node, port);

	return np ? itv_get_device_of_node(np) : NULL;
}

/*
 * Returns whether @target is connected to a port of the panel, either directly or through at
 * most @max_hops other devices. Each device in between is taken to have its input at port 0.
 */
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

/*
 * Returns whether @dev sends video to the panel. This is true if @dev is the transmitter at any
 * of the panel's ports, or lies further up the chain that ends at the first port.
 */
static bool itv_feeds_panel(struct device *dev, struct device *panel)
{
	unsigned int port;

	/* This runs for each device that binds. Most have no child node, and so no port. */
	if (!dev->of_node || !dev->of_node->child)
		return false;

	if (itv_port_leads_to(panel, 0, dev->of_node, ITV_MAX_HOPS))
		return true;

	/* At the other ports, allow no hops, so that only the transmitter itself is matched. */
	for (port = 1; port < ITV_MAX_PORTS; port++)
		if (itv_port_leads_to(panel, port, dev->of_node, 0))
			return true;

	return false;
}

static int itv_is_dsi_peripheral(struct device *dev, void *unused)
{
	return dev->bus && !strcmp(dev->bus->name, "mipi-dsi");
}

static bool itv_has_dsi_peripheral(struct device *dev)
{
	return device_for_each_child(dev, NULL, itv_is_dsi_peripheral);
}

/*
 * Returns the device at a bridge's input, with a reference, if it is a DSI host: one whose
 * children include both a DRM minor and a DSI peripheral. Otherwise returns NULL.
 */
static struct device *itv_get_dsi_host(struct device *bridge)
{
	struct device *source;

	if (!bridge)
		return NULL;

	source = itv_get_remote_device(bridge, 0);
	if (source && itv_host_guard_find_drm(source) && itv_has_dsi_peripheral(source))
		return source;

	put_device(source);

	return NULL;
}

/* Returns whether @dev is a DRM bridge, and is not the host. */
static bool itv_is_bridge(struct device *dev)
{
	struct drm_bridge *bridge;

	if (!dev || itv_host_guard_find_drm(dev))
		return false;

	/* Qualcomm's HDMI encoder does not register its bridge under its node. */
	if (!strcmp(dev_driver_string(dev), "hdmi_msm"))
		return true;

	bridge = of_drm_find_and_get_bridge(dev->of_node);
	drm_bridge_put(bridge);

	return bridge;
}

/*
 * Returns whether the devices nearer the panel may need @bridge in order to probe. If @bridge had a
 * link to them, they would wait for each other for ever after a reload. That is so for a DSI
 * controller, which lets go of its peripheral by itself, and for a bridge with GPIOs or a PWM.
 */
static bool itv_may_be_supplier(struct device *bridge)
{
	return itv_has_dsi_peripheral(bridge) ||
	       of_property_present(bridge->of_node, "gpio-controller") ||
	       of_property_present(bridge->of_node, "#pwm-cells");
}

/*
 * Link each further bridge to the next one, working from the transmitter towards the host.
 *
 * Returns the last device that was reached, with a reference. That may be @transmitter, or NULL.
 */
static struct device *itv_link_bridges(struct itv_host_guard *host_guard,
				       struct device *transmitter)
{
	struct device *next = get_device(transmitter);
	struct device *source;
	unsigned int slot;

	for (slot = ITV_BRIDGE_SLOT; slot < ITV_HOST_SLOT && itv_is_bridge(next); slot++) {
		source = itv_get_remote_device(next, 0);
		if (source == host_guard->panel || !itv_is_bridge(source) ||
		    itv_may_be_supplier(source) || !itv_add_device_link(source, next)) {
			put_device(source);
			break;
		}

		itv_link_user(host_guard, slot, source);
		put_device(next);
		next = source;
	}

	return next;
}

/*
 * A host that the graph does not lead to, such as Rockchip's, is made of components. The component
 * framework takes it down and brings it back with each of them, and a device link would interfere.
 */
static void itv_link_host_to_bridge(struct itv_host_guard *host_guard, struct device *host,
				    struct device *bridge)
{
	if (itv_feeds_panel(host, host_guard->panel) && itv_add_device_link(host, bridge))
		WRITE_ONCE(host_guard->host_unbinds_before_bridges, true);
}

/*
 * Add each device link whose two ends are bound by now. This may be called repeatedly. @host
 * is NULL if the caller does not know the host.
 */
static void itv_add_device_links(struct itv_host_guard *host_guard, struct device *host)
{
	struct device *panel = host_guard->panel;
	struct device *transmitter = itv_get_remote_device(panel, 0);
	struct device *first_bridge = itv_link_bridges(host_guard, transmitter);
	struct device *dsi_host = itv_get_dsi_host(first_bridge);
	unsigned int port;

	if (host)
		WRITE_ONCE(host_guard->host, host);

	/*
	 * A DSI host is linked to the panel only once its peripheral is linked to that host.
	 * Otherwise the panel's unbind could unbind the DSI host before the peripheral.
	 */
	if (!dsi_host) {
		itv_link_user(host_guard, ITV_HOST_SLOT, host);
		if (itv_add_device_link(host, transmitter))
			WRITE_ONCE(host_guard->host_unbinds_first, true);
		if (host && first_bridge != transmitter)
			itv_link_host_to_bridge(host_guard, host, first_bridge);
	} else if (itv_add_device_link(first_bridge, dsi_host)) {
		itv_link_user(host_guard, ITV_HOST_SLOT, dsi_host);
	}
	put_device(dsi_host);
	put_device(first_bridge);
	put_device(transmitter);

	/* Each LVDS link may come from a transmitter of its own. */
	for (port = 0; port < ITV_MAX_PORTS; port++) {
		transmitter = itv_get_remote_device(panel, port);
		itv_link_user(host_guard, port, transmitter);
		put_device(transmitter);
	}
}

/*
 * A driver has been bound to @dev. The device links are added now and not only in get_modes(),
 * because a host may keep a pointer to the panel without ever asking for its modes.
 */
static void itv_handle_bind(struct itv_host_guard *host_guard, struct device *dev)
{
	if (dev != host_guard->panel && !itv_feeds_panel(dev, host_guard->panel))
		return;

	/* @dev is the host if it owns a DRM device. */
	itv_add_device_links(host_guard, itv_host_guard_find_drm(dev) ? dev : NULL);
}

/* The driver of @dev is about to be unbound. */
static void itv_handle_unbind(struct itv_host_guard *host_guard, struct device *dev)
{
	int slot = itv_find_user(host_guard, dev);
	bool host_goes_first;

	if (slot < 0)
		return;

	itv_host_stop_video(dev_get_drvdata(host_guard->panel));

	if (slot < ITV_BRIDGE_SLOT)
		host_goes_first = READ_ONCE(host_guard->host_unbinds_first);
	else
		host_goes_first = READ_ONCE(host_guard->host_unbinds_before_bridges);

	if (host_goes_first && dev != READ_ONCE(host_guard->host))
		itv_wait_until_unbound(host_guard, ITV_HOST_SLOT);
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
		itv_handle_unbind(host_guard, dev);
		transmitter = itv_get_remote_device(host_guard->panel, 0);
		itv_host_guard_teardown(dev, READ_ONCE(host_guard->host), transmitter);
		put_device(transmitter);
		break;
	}

	return NOTIFY_DONE;
}

static int itv_i2c_notify(struct notifier_block *nb, unsigned long event, void *dev)
{
	struct itv_host_guard *host_guard = container_of(nb, struct itv_host_guard, i2c_notifier);

	switch (event) {
	case BUS_NOTIFY_BOUND_DRIVER:
		itv_handle_bind(host_guard, dev);
		break;
	case BUS_NOTIFY_UNBIND_DRIVER:
		itv_handle_unbind(host_guard, dev);
		break;
	}

	return NOTIFY_DONE;
}

static void itv_host_guard_release(struct device *panel, void *data)
{
	struct itv_host_guard *host_guard = data;
	unsigned int slot;

	bus_unregister_notifier(&platform_bus_type, &host_guard->platform_notifier);
	if (IS_REACHABLE(CONFIG_I2C))
		bus_unregister_notifier(&i2c_bus_type, &host_guard->i2c_notifier);

	for (slot = 0; slot < ARRAY_SIZE(host_guard->users); slot++)
		put_device(host_guard->users[slot]);
}

/**
 * itv_host_guard_add() - start the host guard of a panel
 * @panel: the panel's device
 *
 * The guard watches the platform and I2C buses until the panel is unbound.
 *
 * Context: Process context, during the panel's probe. May sleep.
 * Return: 0 on success, or -ENOMEM.
 */
int itv_host_guard_add(struct device *panel)
{
	struct itv_host_guard *host_guard;

	host_guard = devres_alloc(itv_host_guard_release, sizeof(*host_guard), GFP_KERNEL);
	if (!host_guard)
		return -ENOMEM;

	host_guard->panel = panel;
	spin_lock_init(&host_guard->lock);
	host_guard->platform_notifier.notifier_call = itv_platform_notify;
	host_guard->i2c_notifier.notifier_call = itv_i2c_notify;
	bus_register_notifier(&platform_bus_type, &host_guard->platform_notifier);
	if (IS_REACHABLE(CONFIG_I2C))
		bus_register_notifier(&i2c_bus_type, &host_guard->i2c_notifier);
	devres_add(panel, host_guard);

	return 0;
}

/**
 * itv_host_guard_add_device_links() - add the device links of a host that has used the panel
 * @host: the parent of the DRM device to which the panel's connector belongs
 * @panel: the panel's device
 *
 * This covers hosts that the bus notifiers cannot find, because the device tree's graph does
 * not lead to them. imx-drm is one.
 *
 * Context: Process context, from the panel's get_modes() or prepare(). May sleep.
 */
void itv_host_guard_add_device_links(struct device *host, struct device *panel)
{
	struct itv_host_guard *host_guard = devres_find(panel, itv_host_guard_release, NULL, NULL);
	struct device *transmitter;

	/* The guard has already been released if the panel is being unbound. */
	if (!host_guard)
		return;

	itv_add_device_links(host_guard, host);

	/* A host that is bound has been dealt with by the call above. */
	if (itv_is_bound(host))
		return;

	/* The platform bus's notifier will recognise this host when the host's probe ends. */
	if (dev_is_platform(host) && itv_feeds_panel(host, panel))
		return;

	/*
	 * The host is still probing, and itv_handle_bind() will not recognise it as the host
	 * when the probe has finished. This may be the only chance, so add the host's device
	 * links although the host is not bound yet.
	 */
	transmitter = itv_get_remote_device(panel, 0);
	if (device_link_add(host, panel, DL_FLAG_AUTOPROBE_CONSUMER))
		itv_record_user(host_guard, ITV_HOST_SLOT, host);
	if (device_link_add(host, transmitter, DL_FLAG_AUTOPROBE_CONSUMER))
		WRITE_ONCE(host_guard->host_unbinds_first, true);
	put_device(transmitter);
}

/**
 * itv_host_guard_wait_for_users() - wait until the host and all its bridges are unbound
 * @panel: the panel's device
 *
 * They are unbound already, unless two tasks are unbinding at once.
 *
 * Context: From the panel's remove(). May sleep.
 */
void itv_host_guard_wait_for_users(struct device *panel)
{
	struct itv_host_guard *host_guard = devres_find(panel, itv_host_guard_release, NULL, NULL);
	unsigned int slot;

	for (slot = 0; slot < ARRAY_SIZE(host_guard->users); slot++)
		itv_wait_until_unbound(host_guard, slot);

	/*
	 * The other task still has to leave device_links_unbind_consumers(). If the panel's unbind
	 * ended first, that task would leave the links in a state of which the next probe warns.
	 * The driver core offers nothing to wait on, so just give the task time.
	 */
	fsleep(ITV_UNBIND_POLL_US);
}
