// SPDX-License-Identifier: GPL-2.0
/* The pins, as GPIOs. */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>

#include "../trace.h"
#include "kernel-hw.h"

/* Atomic, because the L/R worker calls this without the lock. */
void itv_gpio_trace(struct itv_kernel_hw *khw, enum itv_pin pin, bool high)
{
	if (test_bit(pin, &khw->gpios_high) == high)
		return;

	assign_bit(pin, &khw->gpios_high, high);
	trace_itv_edge(khw->hw.dev, pin == ITV_PIN_BLON ? "light" : itv_pin_names[pin], high);
}

int itv_gpio_set(struct itv_hw *hw, enum itv_pin pin, bool high)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	/* The line was taken as it was, so it may still be an input. */
	int ret = gpiod_direction_output(khw->gpio[pin], high);

	if (!ret)
		itv_gpio_trace(khw, pin, high);

	return ret;
}

struct itv_pin_reading itv_gpio_read(struct itv_hw *hw, enum itv_pin pin)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	struct gpio_desc *gpio = khw->gpio[pin];
	int raw = gpiod_get_raw_value_cansleep(gpio);
	struct itv_pin_reading reading = { };

	if (pin == ITV_PIN_ERR) {
		reading.is_input = true;
	} else {
		int direction = gpiod_get_direction(gpio);

		reading.is_input = direction > 0;
		reading.is_output = direction == 0;
	}

	reading.high = raw != gpiod_is_active_low(gpio);
	reading.is_reliable = raw > 0 || (raw == 0 && reading.is_input);

	if (raw >= 0)
		assign_bit(pin, &khw->gpios_high, reading.high);

	return reading;
}

/* Takes each line as it is: the bootloader may have a picture up, and probe may yet defer. */
int itv_gpios_get(struct itv_kernel_hw *khw, const struct itv_config *config)
{
	struct device *dev = config->dev;
	struct gpio_desc *gpio;
	int error, ret = 0;
	enum itv_pin pin;

	for (pin = 0; pin < ITV_NUM_PINS; pin++) {
		if (!itv_model_has_pin(config->model, pin))
			continue;

		gpio = devm_gpiod_get_optional(dev, itv_pin_names[pin],
					       pin == ITV_PIN_ERR ? GPIOD_IN : GPIOD_ASIS);
		error = PTR_ERR_OR_ZERO(gpio);
		if (!error) {
			khw->gpio[pin] = gpio;
			if (gpio)
				__set_bit(pin, &khw->hw.wired);
		} else if (error == -EPROBE_DEFER && ret) {
			break;
		} else if (error != -EPROBE_DEFER && pin == ITV_PIN_ENABLE && config->has_supply) {
			/* Some trees name this line in the supply's own node too. */
			khw->enable_gpio_error = error;
		} else {
			ret = dev_err_probe(dev, error, "%s-gpios: cannot get the GPIO\n",
					    itv_pin_names[pin]);
		}
	}

	return ret;
}

/* Apart from itv_gpios_get(), so that a probe that defers does not repeat it. */
void itv_gpios_warn(const struct itv_kernel_hw *khw)
{
	if (khw->enable_gpio_error)
		dev_warn(khw->hw.dev, "enable-gpios: not used: %pe\n",
			 ERR_PTR(khw->enable_gpio_error));
}

static irqreturn_t itv_gpio_err_irq(int irq, void *khw)
{
	itv_hw_queue_update(khw);

	return IRQ_HANDLED;
}

/* An ERR that cannot interrupt on both edges is polled. */
void itv_gpios_request_err_irq(struct itv_kernel_hw *khw)
{
	struct device *dev = khw->hw.dev;
	int irq, ret;

	if (!khw->gpio[ITV_PIN_ERR])
		return;

	irq = gpiod_to_irq(khw->gpio[ITV_PIN_ERR]);
	if (irq <= 0)
		return;

	ret = devm_request_any_context_irq(dev, irq, itv_gpio_err_irq,
					   IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING,
					   dev_name(dev), khw);
	if (ret < 0)
		return;

	guard(mutex)(&khw->hw.lock);
	khw->hw.err_interrupts = true;
}
