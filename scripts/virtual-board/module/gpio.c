// SPDX-License-Identifier: GPL-2.0
/*
 * A GPIO chip whose lines are a panel instance's signals. It may sleep, like an I2C expander. Its
 * lines start as inputs, pulled to their inactive level.
 * With the property "err-interrupt", ERR has an interrupt.
 */

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/of.h>

#include "board.h"

static enum vb_id vb_gpio_id(struct gpio_chip *chip, unsigned int line)
{
	struct vb_instance *instance = gpiochip_get_data(chip);

	return vb_signal_at(instance->np, "signals", line);
}

static struct vb_signal *vb_gpio_signal(struct gpio_chip *chip, unsigned int line)
{
	struct vb_instance *instance = gpiochip_get_data(chip);

	return &instance->signals[vb_gpio_id(chip, line)];
}

static int vb_gpio_get(struct gpio_chip *chip, unsigned int line)
{
	struct vb_signal *signal = vb_gpio_signal(chip, line);
	struct vb_instance *instance = gpiochip_get_data(chip);

	might_sleep();

	if (instance->gpio_unreachable)
		return -EIO;

	if (instance->gpio_outputs_read_0 && signal->output)
		return 0;

	return READ_ONCE(signal->level) ^ signal->inverted;
}

/* A PCF8574's driver caches a level that failed, and sends it with its next write. */
static void vb_gpio_send_pending(struct vb_instance *instance)
{
	enum vb_id id;

	for (id = 0; id < VB_NUM_SIGNALS; id++) {
		if (instance->signals[id].pending)
			vb_set(instance, id, !vb_get(instance, id));
		instance->signals[id].pending = false;
	}
}

static VB_GPIO_SET_RESULT vb_gpio_set(struct gpio_chip *chip, unsigned int line, int value)
{
	struct vb_signal *signal = vb_gpio_signal(chip, line);
	struct vb_instance *instance = gpiochip_get_data(chip);
	enum vb_id id = vb_gpio_id(chip, line);

	might_sleep();
	if (instance->gpio_delay_us)
		usleep_range(instance->gpio_delay_us, instance->gpio_delay_us);
	if (id == VB_LR && instance->lr_stall_ms)
		msleep(xchg(&instance->lr_stall_ms, 0));

	signal->pending = false;
	if (instance->gpio_cached)
		vb_gpio_send_pending(instance);
	if (signal->output)
		vb_set(instance, id, !!value ^ signal->inverted);

	return (VB_GPIO_SET_RESULT)0;
}

static int vb_gpio_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return vb_gpio_signal(chip, line)->output ? GPIO_LINE_DIRECTION_OUT :
						    GPIO_LINE_DIRECTION_IN;
}

/* The panel's inputs would float, so the driver may make only ERR an input. */
static int vb_gpio_input(struct gpio_chip *chip, unsigned int line)
{
	return WARN_ON(vb_gpio_id(chip, line) != VB_ERR) ? -EINVAL : 0;
}

static int vb_gpio_output(struct gpio_chip *chip, unsigned int line, int value)
{
	struct vb_signal *signal = vb_gpio_signal(chip, line);
	struct vb_instance *instance = gpiochip_get_data(chip);
	enum vb_id id = vb_gpio_id(chip, line);

	if (WARN_ON(id == VB_ERR) || instance->gpio_unreachable)
		return -EIO;

	if (vb_should_fail(instance, id, !!value ^ signal->inverted)) {
		signal->pending = instance->gpio_cached;
		return -EIO;
	}

	signal->output = true;
	vb_gpio_set(chip, line, value);

	return 0;
}

static int vb_gpio_to_irq(struct gpio_chip *chip, unsigned int line)
{
	struct vb_instance *instance = gpiochip_get_data(chip);

	if (vb_gpio_id(chip, line) != VB_ERR || !instance->err_irq)
		return -ENXIO;

	return instance->err_irq;
}

static int vb_gpio_probe(struct platform_device *pdev)
{
	struct device *dev = &pdev->dev;
	struct vb_instance *instance = vb_instance_of(dev);
	struct gpio_chip *chip;

	chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);
	if (!chip)
		return -ENOMEM;

	if (!instance->err_irq && of_property_read_bool(dev->of_node, "err-interrupt")) {
		int irq = irq_alloc_desc(NUMA_NO_NODE);

		if (irq < 0)
			return irq;

		irq_set_chip_and_handler(irq, &dummy_irq_chip, handle_simple_irq);
		irq_clear_status_flags(irq, IRQ_NOREQUEST);
		instance->err_irq = irq;
	}

	chip->label = dev_name(dev);
	chip->parent = dev;
	chip->base = -1;
	chip->ngpio = of_property_count_strings(instance->np, "signals");
	chip->can_sleep = true;
	chip->get = vb_gpio_get;
	chip->set = vb_gpio_set;
	chip->get_direction = vb_gpio_get_direction;
	chip->direction_input = vb_gpio_input;
	chip->direction_output = vb_gpio_output;
	chip->to_irq = vb_gpio_to_irq;

	return devm_gpiochip_add_data(dev, chip, instance);
}

static const struct of_device_id vb_gpio_match[] = {
	{ .compatible = "virtual-board,gpio" },
	{ }
};

struct platform_driver vb_gpio_driver = {
	.driver = { .name = "vb-gpio", .of_match_table = vb_gpio_match },
	.probe = vb_gpio_probe,
};
