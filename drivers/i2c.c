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

struct itv_end {
	struct list_head node;
	phandle panel;
	struct itv *tv;			/* at the panel's end */
	struct i2c_client *client;	/* at the bus's end */
};

static DEFINE_MUTEX(itv_ends_lock);
static LIST_HEAD(itv_ends);

static struct itv_end *itv_end_find(phandle panel, bool of_bus)
{
	struct itv_end *end;

	list_for_each_entry(end, &itv_ends, node)
		if (end->panel == panel && !!end->client == of_bus)
			return end;

	return NULL;
}

/* Does nothing unless both ends are on the list. */
static void itv_ends_join(phandle panel, bool joined)
{
	struct itv_end *near = itv_end_find(panel, false), *far = itv_end_find(panel, true);

	if (!near || !far)
		return;

	/* The sequencer uses the client only while the link is there. */
	if (joined)
		itv_io_set_client(&near->tv->io, far->client);
	itv_set_link(&near->tv->seq, joined ? ITV_LINK_AWAKE : ITV_LINK_ABSENT);
	if (!joined)
		itv_io_set_client(&near->tv->io, NULL);
}

static void itv_end_remove(void *data)
{
	struct itv_end *end = data;

	guard(mutex)(&itv_ends_lock);
	itv_ends_join(end->panel, false);
	list_del(&end->node);
}

static int itv_end_add(struct device *dev, phandle panel, struct itv *tv, struct i2c_client *client)
{
	struct itv_end *end = devm_kzalloc(dev, sizeof(*end), GFP_KERNEL);
	int ret;

	if (!end)
		return -ENOMEM;

	guard(mutex)(&itv_ends_lock);

	if (client && itv_end_find(panel, true))
		return dev_err_probe(dev, -EBUSY, "panel: it has a T-con already\n");

	ret = devm_add_action(dev, itv_end_remove, end);
	if (ret)
		return ret;

	*end = (struct itv_end){ .panel = panel, .tv = tv, .client = client };
	list_add(&end->node, &itv_ends);
	itv_ends_join(panel, true);

	return 0;
}

int itv_i2c_add_panel(struct itv *tv)
{
	struct device *dev = tv->config.dev;

	return itv_end_add(dev, dev->of_node->phandle, tv, NULL);
}

static int itv_i2c_probe(struct i2c_client *client)
{
	struct device *dev = &client->dev;
	struct device_node *np __free(device_node) = of_parse_phandle(dev->of_node, "panel", 0);
	const struct of_device_id *match = np ? of_match_node(itv_panel_of_match, np) : NULL;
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

	if (!match || match->data != model)
		return dev_err_probe(dev, -EINVAL, "panel: must point at a %s\n", model->name);

	return ret ?: itv_end_add(dev, np->phandle, NULL, client);
}

static int itv_i2c_set_link(struct device *dev, enum itv_link link)
{
	struct itv_end *end;

	guard(mutex)(&itv_ends_lock);

	list_for_each_entry(end, &itv_ends, node)
		if (end->tv && itv_io_has_client(&end->tv->io, to_i2c_client(dev)))
			itv_set_link(&end->tv->seq, link);

	return 0;
}

static int itv_i2c_suspend(struct device *dev)
{
	return itv_i2c_set_link(dev, ITV_LINK_ASLEEP);
}

static int itv_i2c_resume(struct device *dev)
{
	return itv_i2c_set_link(dev, ITV_LINK_AWAKE);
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
