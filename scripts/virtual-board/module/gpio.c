// SPDX-License-Identifier: GPL-2.0
/*
 * A GPIO chip whose lines are a panel instance's signals. It may sleep, like an I2C expander. Its
 * lines start as inputs, pulled to their inactive level. Its node may have these properties:
 *
 * err-interrupt:   ERR has an interrupt
 * frees-to-input:  a line that is freed becomes an input again, as with gpio-rcar
 * no-direction:    it cannot report a line's direction, like gpio-74x164
 * restore-high:    the signals that a bootloader has raised when a hibernation image is restored
 * restore-low:     those that the loss of power before that restore has lowered
 */

#include <linux/delay.h>
#include <linux/gpio/driver.h>
#include <linux/irq.h>
#include <linux/of.h>
#include <linux/pm.h>

#include "board.h"

/* The bootloader waits this long before each step, which is more than any model's T4. */
#define VB_BOOTLOADER_STEP_MS	1500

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

static void vb_gpio_free_to_input(struct gpio_chip *chip, unsigned int line)
{
	struct vb_signal *signal = vb_gpio_signal(chip, line);

	if (signal->output)
		vb_set(gpiochip_get_data(chip), vb_gpio_id(chip, line), 0);
	signal->output = false;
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
	chip->direction_input = vb_gpio_input;
	chip->direction_output = vb_gpio_output;
	chip->to_irq = vb_gpio_to_irq;
	if (!of_property_read_bool(dev->of_node, "no-direction"))
		chip->get_direction = vb_gpio_get_direction;
	if (of_property_read_bool(dev->of_node, "frees-to-input"))
		chip->free = vb_gpio_free_to_input;

	return devm_gpiochip_add_data(dev, chip, instance);
}

/*
 * A test restores the image in the boot that wrote it, so no real loss of power or bootloader comes
 * between the two. This does their work, before any other driver is restored.
 */
static int vb_gpio_restore(struct device *dev)
{
	struct vb_instance *instance = vb_instance_of(dev);
	int i, id;

	for (i = 0; (id = vb_signal_at(dev->of_node, "restore-low", i)) >= 0; i++)
		vb_set(instance, id, 0);

	for (i = 0; (id = vb_signal_at(dev->of_node, "restore-high", i)) >= 0; i++) {
		msleep(VB_BOOTLOADER_STEP_MS);
		instance->signals[id].output = true;
		vb_set(instance, id, 1);
	}

	return 0;
}

static const struct dev_pm_ops vb_gpio_pm_ops = {
	.restore_noirq = vb_gpio_restore,
};

static const struct of_device_id vb_gpio_match[] = {
	{ .compatible = "virtual-board,gpio" },
	{ }
};

struct platform_driver vb_gpio_driver = {
	.driver = { .name = "vb-gpio", .of_match_table = vb_gpio_match, .pm = &vb_gpio_pm_ops },
	.probe = vb_gpio_probe,
};
