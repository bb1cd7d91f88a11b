// SPDX-License-Identifier: GPL-2.0
/*
 * The I2C driver for the panel's timing controller (T-con).
 *
 * The T-con is the circuit on the panel that receives the video. On some models the T-con also
 * has an I2C interface. Depending on the model, that interface turns on a demo of local dimming
 * or, we assume, chooses between 1080p and 2160p input. If the board wires the interface, the
 * T-con has a device tree node of its own on the I2C bus, with a "panel" property that points at
 * the panel's node.
 *
 * This file sends nothing itself. It hands the I2C client to the panel instance (struct
 * itv_panel, which panel.c creates). The panel's sequencer, the state machine that decides when
 * each signal changes, then chooses what to write and when; see sequencer/tcon.c. The mutex
 * itv_hw.lock protects the sequencer's state.
 *
 * The panel works without the T-con's I2C, so neither the panel's device nor the I2C client
 * waits for the other, and they may bind and unbind in any order. Each puts itself on a list as
 * a "peer" when it binds. Whichever binds second connects the two, and whichever unbinds first
 * disconnects them.
 */

#include <linux/cleanup.h>
#include <linux/i2c.h>
#include <linux/list.h>
#include <linux/of.h>
#include <linux/property.h>

#include "dt.h"
#include "panel.h"

/**
 * struct itv_i2c_peer - a bound panel, or a bound I2C client of a T-con
 * @node: the entry in itv_i2c_peers
 * @panel_phandle: the phandle of the panel's node. A panel and its client have the same value
 *	here, and find each other by comparing it.
 * @tv: the panel, or NULL if this peer is a client
 * @client: the client, or NULL if this peer is a panel
 */
struct itv_i2c_peer {
	struct list_head node;
	phandle panel_phandle;
	struct itv_panel *tv;
	struct i2c_client *client;
};

/*
 * This mutex protects the list of peers, and each panel's pointer to its client. It is taken
 * before itv_hw.lock.
 */
static DEFINE_MUTEX(itv_i2c_peers_lock);
static LIST_HEAD(itv_i2c_peers);

static struct itv_panel *itv_i2c_find_panel(phandle panel_phandle)
{
	struct itv_i2c_peer *peer;

	list_for_each_entry(peer, &itv_i2c_peers, node)
		if (peer->panel_phandle == panel_phandle && peer->tv)
			return peer->tv;

	return NULL;
}

static struct i2c_client *itv_i2c_find_client(phandle panel_phandle)
{
	struct itv_i2c_peer *peer;

	list_for_each_entry(peer, &itv_i2c_peers, node)
		if (peer->panel_phandle == panel_phandle && peer->client)
			return peer->client;

	return NULL;
}

/* If both the panel and its client are bound, let the panel use the client. */
static void itv_i2c_connect_peers(phandle panel_phandle)
{
	struct i2c_client *client = itv_i2c_find_client(panel_phandle);
	struct itv_panel *tv = itv_i2c_find_panel(panel_phandle);

	if (!tv || !client)
		return;

	itv_hw_set_i2c_client(&tv->khw, client);
	itv_seq_set_i2c_state(&tv->seq, ITV_I2C_ACTIVE);
}

static void itv_i2c_disconnect_peers(phandle panel_phandle)
{
	struct i2c_client *client = itv_i2c_find_client(panel_phandle);
	struct itv_panel *tv = itv_i2c_find_panel(panel_phandle);

	if (!tv || !client)
		return;

	/* Tell the sequencer first, because it needs the client to turn a running demo off. */
	itv_seq_set_i2c_state(&tv->seq, ITV_I2C_UNBOUND);
	itv_hw_set_i2c_client(&tv->khw, NULL);
}

static void itv_i2c_remove_peer(void *data)
{
	struct itv_i2c_peer *peer = data;

	guard(mutex)(&itv_i2c_peers_lock);
	itv_i2c_disconnect_peers(peer->panel_phandle);
	list_del(&peer->node);
}

/* Put @dev on the list until it unbinds. Exactly one of @tv and @client is not NULL. */
static int itv_i2c_add_peer(struct device *dev, phandle panel_phandle, struct itv_panel *tv,
			    struct i2c_client *client)
{
	struct itv_i2c_peer *peer = devm_kzalloc(dev, sizeof(*peer), GFP_KERNEL);
	int ret;

	if (!peer)
		return -ENOMEM;

	guard(mutex)(&itv_i2c_peers_lock);

	if (client && itv_i2c_find_client(panel_phandle))
		return dev_err_probe(dev, -EBUSY, "panel: it has a T-con already\n");

	ret = devm_add_action(dev, itv_i2c_remove_peer, peer);
	if (ret)
		return ret;

	peer->panel_phandle = panel_phandle;
	peer->tv = tv;
	peer->client = client;
	list_add(&peer->node, &itv_i2c_peers);
	itv_i2c_connect_peers(panel_phandle);

	return 0;
}

/**
 * itv_i2c_add_panel() - make a panel available to its T-con's I2C client
 * @tv: the panel
 *
 * panel.c calls this for every panel. The panel and the client are connected now if the client
 * is already bound, and otherwise when the client binds. When the panel unbinds, a devres
 * action disconnects the two and takes the panel off the list of peers.
 *
 * Context: Process context, during the panel's probe. May sleep. Takes and releases the lock
 *	of the list of peers, and &itv_hw.lock.
 * Return: 0 on success, or -ENOMEM.
 */
int itv_i2c_add_panel(struct itv_panel *tv)
{
	struct device *dev = tv->config.dev;

	return itv_i2c_add_peer(dev, dev->of_node->phandle, tv, NULL);
}

/*
 * Check the T-con's node, log each mistake in it, and add the client to the list of peers. The
 * node's compatible string names a panel model, which must be the model of the panel that the
 * node points at. The probe does not test whether the T-con answers, because the panel might have
 * no power yet.
 */
static int itv_i2c_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct device_node *panel_np __free(device_node) =
		of_parse_phandle(dev->of_node, "panel", 0);
	const struct of_device_id *panel_match = NULL;
	const struct itv_model *model = device_get_match_data(dev);
	int ret = 0;

	if (!model)
		return dev_err_probe(dev, -ENODEV, "needs a device tree node\n");

	itv_dt_warn_tcon(dev);
	if (!i2c_check_functionality(client->adapter, I2C_FUNC_I2C))
		ret = dev_err_probe(dev, -ENODEV, "the adapter cannot do plain I2C writes\n");

	/*
	 * An address of 0 in the model means that the datasheet gives none. There is then
	 * nothing to compare with, so any address from the device tree is accepted.
	 */
	if (model->tcon.address && client->addr != model->tcon.address)
		ret = dev_err_probe(dev, -EINVAL,
				    "reg: the T-con of a %s is at 0x%02x, not 0x%02x\n",
				    model->name, model->tcon.address, client->addr);

	if (panel_np)
		panel_match = of_match_node(itv_panel_of_match, panel_np);
	if (!panel_match || panel_match->data != model)
		return dev_err_probe(dev, -EINVAL, "panel: must point at a %s\n", model->name);

	if (ret)
		return ret;

	return itv_i2c_add_peer(dev, panel_np->phandle, NULL, client);
}

/*
 * Tell the panel that uses this client whether the client can be written to. The panel cannot
 * tell that from its own state, because the I2C bus and the panel may suspend and resume in
 * either order.
 */
static int itv_i2c_set_state(struct device *dev, enum itv_i2c_state i2c_state)
{
	struct itv_i2c_peer *peer;

	guard(mutex)(&itv_i2c_peers_lock);

	list_for_each_entry(peer, &itv_i2c_peers, node)
		if (peer->tv && itv_hw_has_i2c_client(&peer->tv->khw, to_i2c_client(dev)))
			itv_seq_set_i2c_state(&peer->tv->seq, i2c_state);

	return 0;
}

static int itv_i2c_suspend(struct device *dev)
{
	return itv_i2c_set_state(dev, ITV_I2C_SUSPENDED);
}

static int itv_i2c_resume(struct device *dev)
{
	return itv_i2c_set_state(dev, ITV_I2C_ACTIVE);
}

static const struct dev_pm_ops itv_i2c_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(itv_i2c_suspend, itv_i2c_resume)
};

static struct i2c_driver itv_i2c_driver = {
	.driver = {
		.name = ITV_DRIVER_NAME "-tcon",
		.of_match_table = itv_tcon_of_match,
		.pm = pm_sleep_ptr(&itv_i2c_pm_ops),
	},
#ifdef ITV_OLD_I2C_PROBE
	/*
	 * Before Linux 6.3, .probe takes a second argument. So use .probe_new on every kernel that
	 * has it, which is up to Linux 6.5.
	 */
	.probe_new = itv_i2c_probe,
#else
	.probe = itv_i2c_probe,
#endif
};

/**
 * itv_i2c_register() - register the T-con's I2C driver
 *
 * Context: Process context, at module load. May sleep.
 * Return: 0 on success, or a negative error code.
 */
int itv_i2c_register(void)
{
	return i2c_add_driver(&itv_i2c_driver);
}

/**
 * itv_i2c_unregister() - unregister the T-con's I2C driver
 *
 * Context: Process context, at module unload. May sleep.
 */
void itv_i2c_unregister(void)
{
	i2c_del_driver(&itv_i2c_driver);
}
