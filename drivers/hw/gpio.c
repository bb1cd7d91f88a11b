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
void itv_gpio_trace(struct itv_io *io, enum itv_pin pin, bool high)
{
	if (test_bit(pin, &io->gpios_high) == high)
		return;

	assign_bit(pin, &io->gpios_high, high);
	trace_itv_edge(io->hw.dev, pin == ITV_PIN_BLON ? "light" : itv_pin_names[pin], high);
}

int itv_gpio_set(struct itv_hw *hw, enum itv_pin pin, bool high)
{
	struct itv_io *io = to_itv_io(hw);
	/* The line was taken as it was, so it may still be an input. */
	int ret = gpiod_direction_output(io->gpio[pin], high);

	if (!ret)
		itv_gpio_trace(io, pin, high);

	return ret;
}

struct itv_pin_reading itv_gpio_read(struct itv_hw *hw, enum itv_pin pin)
{
	struct itv_io *io = to_itv_io(hw);
	struct gpio_desc *gpio = io->gpio[pin];
	int raw = gpiod_get_raw_value_cansleep(gpio);
	int direction = pin == ITV_PIN_ERR ? 1 : gpiod_get_direction(gpio);
	struct itv_pin_reading reading = {
		.high = raw != gpiod_is_active_low(gpio),
		.is_sure = raw > 0 || (!raw && direction > 0),
		.is_input = direction > 0,
		.is_output = !direction,
	};

	if (raw >= 0)
		assign_bit(pin, &io->gpios_high, reading.high);

	return reading;
}

/* Takes each line as it is: the bootloader may have a picture up, and probe may yet defer. */
int itv_gpios_get(struct itv_io *io, const struct itv_config *config)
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
			io->gpio[pin] = gpio;
			__assign_bit(pin, &io->hw.wired, gpio);
		} else if (error == -EPROBE_DEFER && ret) {
			break;
		} else if (error != -EPROBE_DEFER && pin == ITV_PIN_ENABLE && config->has_supply) {
			/* Some trees name this line in the supply's own node too. */
			io->unused_enable = error;
		} else {
			ret = dev_err_probe(dev, error, "%s-gpios: cannot get the GPIO\n",
					    itv_pin_names[pin]);
		}
	}

	return ret;
}

/* Apart from itv_gpios_get(), so that a probe that defers does not repeat it. */
void itv_gpios_warn(const struct itv_io *io)
{
	if (io->unused_enable)
		dev_warn(io->hw.dev, "enable-gpios: not used: %pe\n", ERR_PTR(io->unused_enable));
}

static irqreturn_t itv_gpio_err_irq(int irq, void *io)
{
	itv_io_alert(io);

	return IRQ_HANDLED;
}

/* An ERR that cannot interrupt on both edges is polled. */
void itv_gpios_listen(struct itv_io *io)
{
	struct device *dev = io->hw.dev;
	int irq = io->gpio[ITV_PIN_ERR] ? gpiod_to_irq(io->gpio[ITV_PIN_ERR]) : 0;

	if (irq > 0 && devm_request_any_context_irq(dev, irq, itv_gpio_err_irq,
						    IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING,
						    dev_name(dev), io) >= 0) {
		guard(mutex)(&io->hw.lock);
		io->hw.err_interrupts = true;
	}
}
