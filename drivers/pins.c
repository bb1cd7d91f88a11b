// SPDX-License-Identifier: GPL-2.0
/* The control pins. A logical 1 is the datasheet's H. */

#include <linux/device.h>
#include <linux/gpio/consumer.h>

#include "itv.h"

const char *const itv_pin_names[ITV_NUM_PINS] = {
	[ITV_PIN_SELLVDS]	= "sellvds",
	[ITV_PIN_ODSEL]		= "odsel",
	[ITV_PIN_3D]		= "mode-3d",
	[ITV_PIN_LR]		= "lr",
	[ITV_PIN_LD_EN]		= "ld-en",
	[ITV_PIN_SCN_EN]	= "scn-en",
	[ITV_PIN_DCREN]		= "dcren",
	[ITV_PIN_TST_AGE]	= "tst-age",
	[ITV_PIN_BLON]		= "blon",
	[ITV_PIN_SEL]		= "sel",
	[ITV_PIN_ERR]		= "err",
};

/* Moves no line: the bootloader may have a picture up, and probe may yet defer. */
int itv_pins_init(struct itv *tv)
{
	enum itv_pin pin;

	for (pin = 0; pin < ITV_NUM_PINS; pin++) {
		const char *name = itv_pin_names[pin];
		struct gpio_desc *gpio;

		if (!(tv->model->pins & BIT(pin)))
			continue;

		gpio = devm_gpiod_get_optional(tv->dev, name,
					       pin == ITV_PIN_ERR ? GPIOD_IN : GPIOD_ASIS);
		if (IS_ERR(gpio))
			return dev_err_probe(tv->dev, PTR_ERR(gpio),
					     "%s-gpios: cannot get the GPIO\n", name);

		tv->pins.gpio[pin] = gpio;
		if (gpio && pin != ITV_PIN_ERR)
			assign_bit(pin, &tv->pins.high, gpiod_get_value_cansleep(gpio) > 0);
	}

	return 0;
}

/* Does nothing for a pin that the board straps. */
int itv_pin_set(struct itv *tv, enum itv_pin pin, bool high)
{
	int level, ret;

	if (!itv_pin_is_wired(tv, pin))
		return 0;

	/* The line was taken as it was, so it may still be an input. */
	ret = itv_retry(gpiod_direction_output(tv->pins.gpio[pin], high));

	/* A write that fails may have reached the pin all the same. */
	level = ret ? gpiod_get_value_cansleep(tv->pins.gpio[pin]) : high;
	assign_bit(pin, &tv->pins.high, level != 0);
	assign_bit(pin, &tv->pins.unsure, level < 0);
	if (level == high)
		return 0;

	/* Some expanders keep the refused level, and send it with their next write. */
	if (level >= 0)
		gpiod_direction_output(tv->pins.gpio[pin], level);

	dev_err(tv->dev, "%s-gpios: cannot set it to %d: %pe\n",
		itv_pin_names[pin], high, ERR_PTR(ret));

	return ret;
}
