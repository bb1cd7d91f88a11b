// SPDX-License-Identifier: GPL-2.0
/*
 * The T-con's I2C driver. It and the panel bind and unbind in any order, so
 * each puts its end of the cable on a list, and the later one joins the two.
 */

#include <linux/cleanup.h>
#include <linux/i2c.h>
#include <linux/list.h>
#include <linux/of.h>
#include <linux/property.h>

#include "dt.h"
#include "panel.h"

struct itv_i2c_peer {
	struct list_head node;
	phandle panel_phandle;
	struct itv_panel *tv;			/* at the panel's end */
	struct i2c_client *client;	/* at the bus's end */
};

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

int itv_i2c_add_panel(struct itv_panel *tv)
{
	struct device *dev = tv->config.dev;

	return itv_i2c_add_peer(dev, dev->of_node->phandle, tv, NULL);
}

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
	.probe_new = itv_i2c_probe,
#else
	.probe = itv_i2c_probe,
#endif
};

int itv_i2c_register(void)
{
	return i2c_add_driver(&itv_i2c_driver);
}

void itv_i2c_unregister(void)
{
	i2c_del_driver(&itv_i2c_driver);
}
