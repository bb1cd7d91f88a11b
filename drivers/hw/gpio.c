// SPDX-License-Identifier: GPL-2.0
/*
 * Drives and reads the panel's control pins through GPIOs. enum itv_pin in models/models.h
 * describes the pins.
 *
 * itv_gpio_set() and itv_gpio_read() are hardware operations (struct itv_hw_ops in
 * sequencer/hw-ops.h). They are called by the sequencer, the state machine that decides when
 * each of the panel's signals changes, and whose state the mutex itv_hw.lock protects.
 *
 * A board "wires" only the pins that it needs, which means that it connects them to GPIOs. The
 * other pins stay at a fixed level. All pins are outputs except ERR, by which the backlight that
 * is built into a panel reports a fault. The outputs are requested without changing their
 * direction or level, so that a picture from the bootloader survives the probe.
 */

#include <linux/bitops.h>
#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/gpio/consumer.h>
#include <linux/gpio/driver.h>
#include <linux/interrupt.h>
#include <linux/of.h>
#ifdef ITV_OLD_GPIO_LOOKUP
#include <linux/of_gpio.h>
#endif

#include "../dt.h"
#include "../trace.h"
#include "kernel-hw.h"

/**
 * itv_gpio_trace() - emit the itv_edge tracepoint if a pin's level has changed
 * @khw: the panel's hardware
 * @pin: the pin that has just been written
 * @high: its new logical level
 *
 * BLON, the built-in backlight's on/off pin, is traced as "light", like an external backlight.
 *
 * Context: Any context. This function uses atomic bit operations, because the work in lr.c
 *	calls it without &itv_hw.lock. Calls for the same pin must not overlap.
 */
void itv_gpio_trace(struct itv_kernel_hw *khw, enum itv_pin pin, bool high)
{
	if (test_bit(pin, &khw->gpios_high) == high)
		return;

	assign_bit(pin, &khw->gpios_high, high);
	trace_itv_edge(khw->hw.dev, pin == ITV_PIN_BLON ? "light" : itv_pin_names[pin], high);
}

/**
 * itv_gpio_set() - drive a pin
 * @hw: the panel's hardware
 * @pin: an output pin that the board wires
 * @high: the logical level
 *
 * Context: The caller holds &itv_hw.lock. May sleep.
 * Return: 0 on success, or the GPIO controller's error.
 */
int itv_gpio_set(struct itv_hw *hw, enum itv_pin pin, bool high)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	/* The GPIO was requested with GPIOD_ASIS, so it may still be an input. */
	int ret = gpiod_direction_output(khw->gpio[pin], high);

	if (!ret)
		itv_gpio_trace(khw, pin, high);

	return ret;
}

static bool itv_gpio_has_direction(struct gpio_desc *gpio)
{
	struct gpio_chip *chip = gpiod_to_chip(gpio);

	return chip && chip->get_direction;
}

/**
 * itv_gpio_read() - read a pin's level and direction from its GPIO controller
 * @hw: the panel's hardware
 * @pin: a pin that the board wires
 *
 * Context: The caller holds &itv_hw.lock, except in itv_seq_init(), when nothing else can use
 *	the panel yet. May sleep.
 * Return: The reading. It is marked as not reliable if the read fails, or gives a physical 0
 *	from a GPIO that is not known to be an input.
 */
struct itv_pin_reading itv_gpio_read(struct itv_hw *hw, enum itv_pin pin)
{
	struct itv_kernel_hw *khw = to_itv_kernel_hw(hw);
	struct gpio_desc *gpio = khw->gpio[pin];
	int raw = gpiod_get_raw_value_cansleep(gpio);
	struct itv_pin_reading reading = { };

	/*
	 * ERR was requested as an input. For the other pins, ask the controller. If it cannot
	 * report the direction, the pin is marked as neither an input nor an output. Newer kernels
	 * warn if such a controller, as gpio-74x164 is, is even asked.
	 */
	if (pin == ITV_PIN_ERR) {
		reading.is_input = true;
	} else if (itv_gpio_has_direction(gpio)) {
		int direction = gpiod_get_direction(gpio);

		reading.is_input = direction > 0;
		reading.is_output = direction == 0;
	}

	reading.high = raw != gpiod_is_active_low(gpio);

	/*
	 * Some controllers read 0 from an output whatever it drives. So a physical 1 is always
	 * believed, but a physical 0 only from a GPIO that is known to be an input.
	 */
	reading.is_reliable = raw > 0 || (raw == 0 && reading.is_input);

	if (raw >= 0)
		assign_bit(pin, &khw->gpios_high, reading.high);

	return reading;
}

/* A property that is absent or malformed counts as ready. Requesting the GPIO will tell more. */
static bool itv_gpio_controller_is_ready(struct device_node *np, const char *property)
{
#ifdef ITV_OLD_GPIO_LOOKUP
	return of_get_named_gpio(np, property, 0) != -EPROBE_DEFER;
#else
	struct gpio_device *controller;
	struct of_phandle_args args;

	if (of_parse_phandle_with_args_map(np, property, "gpio", 0, &args))
		return true;

	controller = gpio_device_find_by_fwnode(of_fwnode_handle(args.np));
	of_node_put(args.np);
	if (!controller)
		return false;

	gpio_device_put(controller);

	return true;
#endif
}

/**
 * itv_gpios_check_controllers() - check that each pin's GPIO controller has probed
 * @config: the panel's configuration
 *
 * The pins may be on several controllers. This requests no GPIO, so that a deferred probe has none
 * to release.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0, or -EPROBE_DEFER.
 */
int itv_gpios_check_controllers(const struct itv_config *config)
{
	struct device_node *np = config->dev->of_node;
	char property[ITV_GPIO_PROPERTY_LEN];
	enum itv_pin pin;

	for (pin = 0; pin < ITV_NUM_PINS; pin++) {
		if (itv_model_has_pin(config->model, pin) &&
		    itv_dt_find_gpio_property(np, pin, property) &&
		    !itv_gpio_controller_is_ready(np, property))
			return dev_err_probe(config->dev, -EPROBE_DEFER,
					     "%s: cannot get the GPIO\n", property);
	}

	return 0;
}

/**
 * itv_gpios_get() - request the GPIO of each pin that the board wires
 * @khw: the panel's hardware
 * @config: the panel's configuration
 *
 * This changes no output, because the bootloader might be showing a picture. After an error, the
 * remaining pins are normally still requested, so that one probe logs as many mistakes as possible.
 *
 * Context: Process context, during probe. May sleep.
 * Return: 0 on success, -EPROBE_DEFER if the only problem found is that a GPIO controller has
 *	not probed yet, or another negative error code.
 */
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
			/* An earlier pin has failed too. Stop, and keep that pin's error. */
			break;
		} else if (error != -EPROBE_DEFER && pin == ITV_PIN_ENABLE && config->has_supply) {
			/*
			 * enable-gpios is the board's switch for the panel's supply. Some
			 * device trees give the same GPIO to the supply's regulator, and the
			 * regulator then owns it. Go on without the GPIO, because the regulator
			 * alone can switch the panel's power.
			 */
			khw->enable_gpio_error = error;
		} else {
			ret = dev_err_probe(dev, error, "%s-gpios: cannot get the GPIO\n",
					    itv_pin_names[pin]);
		}
	}

	return ret;
}

/**
 * itv_gpios_warn() - warn if itv_gpios_get() went on without enable-gpios
 * @khw: the panel's hardware
 *
 * This is a separate function so that a probe which is deferred need not repeat the warning.
 *
 * Context: Process context, during probe.
 */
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

/**
 * itv_gpios_request_err_irq() - run the sequencer whenever the ERR pin changes
 * @khw: the panel's hardware
 *
 * It is not an error if the GPIO cannot interrupt on both edges. &itv_hw.err_interrupts then
 * stays false, and the sequencer polls the pin.
 *
 * Context: Process context, during probe. May sleep. Takes and releases &itv_hw.lock.
 */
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
