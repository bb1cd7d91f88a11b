// SPDX-License-Identifier: GPL-2.0
/*
 * An I2C bus, with models of the panel's T-con, an SN65DSI84 bridge and an LP8556 backlight on it.
 * Its node has these properties:
 *
 * tcon-address:  the address at which the T-con answers while VCC is on
 * tcon-demo:     the T-con's command for the dimming demo, without the last byte, if it has one
 * smbus-only:    the adapter cannot make plain I2C transfers
 */

#include <linux/delay.h>
#include <linux/i2c.h>
#include <linux/of.h>
#include <linux/pm.h>

#include "board.h"

/* A byte and its acknowledgment take this long at 100 kHz. */
#define VB_BYTE_US		90

#define DSI84_ADDRESS		0x2c
#define DSI84_LVDS_PLL		0x0a
#define DSI84_PLL_LOCKED	BIT(7)
#define DSI84_PLL_EN		0x0d
#define DSI84_IRQ_STAT		0xe5

#define LP8556_ADDRESS		0x2d
#define LP8556_BRIGHTNESS	0x00

struct vb_i2c {
	struct i2c_adapter adapter;
	struct vb_instance *instance;
	u32 tcon_address;
	const u8 *demo_prefix;
	int demo_prefix_len;
	u8 dsi84_pointer;
};

/*
 * Returns whether the T-con accepts a write. A T-con with a dimming demo takes only that command,
 * which is a fixed prefix and then 0 or 1 (Appendix A). The other T-cons' commands are not
 * published, so they take any write.
 */
static bool vb_tcon_decode(struct vb_i2c *bus, const struct i2c_msg *msg)
{
	int len = bus->demo_prefix_len;

	if (!bus->demo_prefix)
		return true;

	if (msg->len != len + 1 || memcmp(msg->buf, bus->demo_prefix, len) || msg->buf[len] > 1)
		return false;

	vb_set(bus->instance, VB_DEMO, msg->buf[len]);

	return true;
}

/* Adds a write to the VCD file and to i2c_log, as in "61:01.00" or "61:01.00:nak". */
static void vb_tcon_log(struct vb_instance *instance, const struct i2c_msg *msg, bool ack)
{
	char text[128];
	int i, len;

	len = scnprintf(text, sizeof(text), "%02x", msg->addr);
	for (i = 0; i < min_t(int, msg->len, 32); i++)
		len += scnprintf(text + len, sizeof(text) - len, "%c%02x", i ? '.' : ':',
				 msg->buf[i]);
	len += scnprintf(text + len, sizeof(text) - len, "%s", ack ? "" : ":nak");

	guard(raw_spinlock_irqsave)(&instance->lock);
	vb_vcd_i2c(instance, text);

	/* The log keeps its newest half when it is full. */
	i = strlen(instance->i2c_log);
	if (i + len + 2 > sizeof(instance->i2c_log))
		memmove(instance->i2c_log, instance->i2c_log + i / 2, i - i / 2 + 1);
	strlcat(instance->i2c_log, text, sizeof(instance->i2c_log));
	strlcat(instance->i2c_log, " ", sizeof(instance->i2c_log));
}

static int vb_tcon_transfer(struct vb_i2c *bus, const struct i2c_msg *msg)
{
	struct vb_instance *instance = bus->instance;
	bool ack;

	ack = !vb_should_fail(instance, VB_I2C, 1) && vb_get(instance, VB_VCC) &&
	      msg->addr == bus->tcon_address && !(msg->flags & I2C_M_RD) &&
	      vb_tcon_decode(bus, msg);

	vb_set(instance, VB_I2C, 1);
	vb_tcon_log(instance, msg, ack);
	fsleep((msg->len + 1) * VB_BYTE_US + instance->i2c_stall_ms * USEC_PER_MSEC);
	vb_set(instance, VB_I2C, 0);

	return ack ? 0 : -ENXIO;
}

/* The bridge sends LVDS while its PLL is enabled. The PLL locks at once, with no error. */
static int vb_dsi84_transfer(struct vb_i2c *bus, const struct i2c_msg *msg)
{
	u8 *registers = bus->instance->dsi84;
	int i;

	if (!vb_get(bus->instance, VB_DSI_EN))
		return -ENXIO;

	for (i = 0; i < msg->len; i++) {
		if (msg->flags & I2C_M_RD) {
			msg->buf[i] = registers[bus->dsi84_pointer++];
		} else if (!i) {
			bus->dsi84_pointer = msg->buf[i];
		} else {
			if (bus->dsi84_pointer == DSI84_PLL_EN)
				vb_set(bus->instance, VB_LVDS, msg->buf[i] & 1);
			registers[bus->dsi84_pointer++] = msg->buf[i];
		}
	}

	registers[DSI84_LVDS_PLL] |= DSI84_PLL_LOCKED;
	registers[DSI84_IRQ_STAT] = 0;

	return 0;
}

static int vb_lp8556_transfer(struct vb_i2c *bus, const struct i2c_msg *msg)
{
	if (msg->flags & I2C_M_RD)
		memset(msg->buf, 0, msg->len);
	else if (msg->len == 2 && msg->buf[0] == LP8556_BRIGHTNESS)
		vb_set(bus->instance, VB_LIGHT, !!msg->buf[1]);

	return 0;
}

static int vb_i2c_transfer(struct i2c_adapter *adapter, struct i2c_msg *msgs, int count)
{
	struct vb_i2c *bus = container_of(adapter, struct vb_i2c, adapter);
	int i, ret = 0;

	for (i = 0; i < count && !ret; i++) {
		bool is_tcon = msgs[i].addr == bus->tcon_address;

		if (!is_tcon && msgs[i].addr == DSI84_ADDRESS)
			ret = vb_dsi84_transfer(bus, &msgs[i]);
		else if (!is_tcon && msgs[i].addr == LP8556_ADDRESS)
			ret = vb_lp8556_transfer(bus, &msgs[i]);
		else
			ret = vb_tcon_transfer(bus, &msgs[i]);
	}

	return ret ? ret : count;
}

static u32 vb_i2c_functionality(struct i2c_adapter *adapter)
{
	bool smbus_only = of_property_read_bool(adapter->dev.of_node, "smbus-only");

	return I2C_FUNC_SMBUS_EMUL | (smbus_only ? 0 : I2C_FUNC_I2C);
}

static const struct i2c_algorithm vb_i2c_algorithm = {
	.master_xfer = vb_i2c_transfer,
	.functionality = vb_i2c_functionality,
};

static int vb_i2c_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct vb_i2c *bus;

	bus = devm_kzalloc(dev, sizeof(*bus), GFP_KERNEL);
	if (!bus)
		return -ENOMEM;

	bus->instance = vb_instance_of(dev);
	of_property_read_u32(dev->of_node, "tcon-address", &bus->tcon_address);
	bus->demo_prefix = of_get_property(dev->of_node, "tcon-demo", &bus->demo_prefix_len);
	bus->adapter.algo = &vb_i2c_algorithm;
	bus->adapter.dev.parent = dev;
	bus->adapter.dev.of_node = dev->of_node;
	strscpy(bus->adapter.name, dev_name(dev), sizeof(bus->adapter.name));
	platform_set_drvdata(pdev, &bus->adapter);
	device_enable_async_suspend(dev);

	return devm_i2c_add_adapter(dev, &bus->adapter);
}

/* Marking the adapter makes the I2C core warn if the driver uses it while it is suspended. */
static int vb_i2c_suspend(struct device *dev)
{
	i2c_mark_adapter_suspended(dev_get_drvdata(dev));

	return 0;
}

static int vb_i2c_resume(struct device *dev)
{
	fsleep(vb_instance_of(dev)->i2c_resume_ms * USEC_PER_MSEC);
	i2c_mark_adapter_resumed(dev_get_drvdata(dev));

	return 0;
}

static const struct dev_pm_ops vb_i2c_pm_ops = {
	SYSTEM_SLEEP_PM_OPS(vb_i2c_suspend, vb_i2c_resume)
};

static const struct of_device_id vb_i2c_match[] = {
	{ .compatible = "virtual-board,i2c" },
	{ }
};

struct platform_driver vb_i2c_driver = {
	.driver = { .name = "vb-i2c", .of_match_table = vb_i2c_match, .pm = &vb_i2c_pm_ops },
	.probe = vb_i2c_probe,
};
