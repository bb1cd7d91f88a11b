// SPDX-License-Identifier: GPL-2.0

#include <linux/bitops.h>
#include <linux/err.h>

#include "pins.h"

static void itv_pin_record(struct itv_pins *pins, enum itv_pin pin, bool high, bool unknown)
{
	__assign_bit(pin, &pins->high, high || unknown);
	__assign_bit(pin, &pins->unknown, unknown);
}

static struct itv_pin_reading itv_pin_read_back(struct itv_pins *pins, enum itv_pin pin)
{
	struct itv_pin_reading reading = pins->hw->ops->read_pin(pins->hw, pin);

	itv_pin_record(pins, pin, reading.high, !reading.is_reliable);

	return reading;
}

/* Reads each pin, and moves none: the bootloader may have a picture up. */
void itv_pins_init(struct itv_pins *pins, struct itv_hw *hw)
{
	struct itv_pin_reading reading;
	unsigned int pin;

	*pins = (struct itv_pins){ .hw = hw };

	for_each_set_bit(pin, &hw->wired, ITV_NUM_PINS) {
		reading = itv_pin_read_back(pins, pin);
		__assign_bit(pin, &pins->boot_high, reading.high);
		__assign_bit(pin, &pins->boot_driven, reading.is_output);
		__assign_bit(pin, &pins->boot_inputs, reading.is_input);
	}

	/* If one output reads back 1, we believe the others' 0. */
	pins->boot_readable = pins->boot_driven & ~pins->unknown;
}

/* The level at which the bootloader drove a pin, or @otherwise if it did not or we cannot tell. */
bool itv_pin_boot_level(const struct itv_pins *pins, enum itv_pin pin, bool otherwise)
{
	if (pins->boot_readable && pins->boot_driven & BIT(pin))
		return pins->boot_high & BIT(pin);

	return otherwise;
}

/* Take pins of unknown level to be as in @high, because a write could disturb the picture. */
void itv_pins_assume(struct itv_pins *pins, unsigned long high)
{
	unsigned long unknown = pins->unknown;
	unsigned int pin;

	for_each_set_bit(pin, &unknown, ITV_NUM_PINS)
		itv_pin_record(pins, pin, itv_pin_boot_level(pins, pin, high & BIT(pin)), false);
}

/* Does nothing for a pin that the board straps. */
int itv_pin_set(struct itv_pins *pins, enum itv_pin pin, bool high)
{
	bool was_high = itv_pin_is_high(pins, pin), was_unknown = pins->unknown & BIT(pin);
	struct itv_pin_reading reading;
	struct itv_hw *hw = pins->hw;
	int ret;

	lockdep_assert_held(&hw->lock);

	if (!itv_pin_is_wired(hw, pin))
		return 0;

	ret = itv_retry(hw->ops->set_pin(hw, pin, high));
	if (!ret) {
		itv_pin_record(pins, pin, high, false);
		return 0;
	}

	/* A write that fails may have reached the pin all the same. */
	reading = itv_pin_read_back(pins, pin);
	if (reading.is_reliable) {
		if (reading.high == high)
			return 0;

		was_high = reading.high;
		was_unknown = false;
	}

	/* Some expanders keep the refused level, and would send it with their next write. */
	if (!was_unknown && !hw->ops->set_pin(hw, pin, was_high))
		itv_pin_record(pins, pin, was_high, false);

	itv_log(hw, KERN_ERR, "%s-gpios: cannot set it to %d: %pe\n",
		itv_pin_names[pin], high, ERR_PTR(ret));

	return ret;
}

/* For a caller that drives an output without the lock, until the next itv_pin_set(). */
void itv_pin_mark_unknown(struct itv_pins *pins, enum itv_pin pin)
{
	itv_pin_record(pins, pin, true, true);
}
