// SPDX-License-Identifier: GPL-2.0
/*
 * Drives the GPIOs that are wired to the panel, and records the level of each one. A pin is "wired"
 * if the board connects it to a GPIO.
 *
 * The sequencer, the code that decides when each of the panel's signals changes (sequencer.h), has
 * to know whether a write makes an edge, because edges start delays. Reading the pin is not enough:
 * some GPIO controllers read 0 from an output whatever level the output drives, and a GPIO expander
 * can fail in the middle of a write. So each of the sequencer's writes goes through this file,
 * which records each pin as low, high or unknown. An unknown pin counts as high, and any write to
 * an unknown pin counts as an edge. The boot_ members of &struct itv_pins keep the first reading of
 * each pin, from which boot-state.c learns what the bootloader did.
 *
 * This file has no rules about when a pin may change. Those rules are in its callers: controls.c,
 * vcc.c and backlight-builtin.c.
 */

#include <linux/bitops.h>
#include <linux/err.h>

#include "pins.h"

/* Record a pin's level. If @unknown is true, @high is ignored and the pin counts as high. */
static void itv_pin_record(struct itv_pins *pins, enum itv_pin pin, bool high, bool unknown)
{
	__assign_bit(pin, &pins->high, high || unknown);
	__assign_bit(pin, &pins->unknown, unknown);
}

/*
 * Read a pin and record its level, or record the level as unknown if the reading is not reliable.
 * A physical 1 is reliable, but a physical 0 is reliable only from a GPIO known to be an input.
 */
static struct itv_pin_reading itv_pin_read_back(struct itv_pins *pins, enum itv_pin pin)
{
	struct itv_pin_reading reading = pins->hw->ops->read_pin(pins->hw, pin);

	itv_pin_record(pins, pin, reading.high, !reading.is_reliable);

	return reading;
}

/**
 * itv_pins_init() - start a new record by reading every wired pin
 * @pins: The record to initialise.
 * @hw: The panel's hardware.
 *
 * This drives no pin, because the bootloader may be showing a picture.
 *
 * Context: Expects &itv_hw.lock to be held, except at probe. May sleep.
 */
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

	/*
	 * An output that reads 0 proves nothing by itself, and is now recorded as unknown. But if
	 * any output reads 1, we assume that all the outputs on this board can be read back, and
	 * itv_pin_boot_level() trusts the zeros too.
	 */
	pins->boot_readable = (pins->boot_driven & ~pins->unknown) != 0;
}

/**
 * itv_pins_read_after_restore() - start a new record after hibernation
 * @pins: The record as it was saved in the hibernation image.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 */
void itv_pins_read_after_restore(struct itv_pins *pins)
{
	unsigned long left_high = pins->high;

	itv_pins_init(pins, pins->hw);
	pins->raised_unseen = pins->boot_driven & pins->high & ~pins->unknown & ~left_high;
}

/**
 * itv_pin_boot_level() - get the level to which the bootloader drove a pin
 * @pins: The record of the pins.
 * @pin: The pin.
 * @fallback: The value to return if the pin was not an output, or its level cannot be trusted.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True for high, false for low, or @fallback.
 */
bool itv_pin_boot_level(const struct itv_pins *pins, enum itv_pin pin, bool fallback)
{
	if (pins->boot_readable && (pins->boot_driven & BIT(pin)))
		return pins->boot_high & BIT(pin);

	return fallback;
}

/**
 * itv_pins_assume() - record a best guess for each pin whose level is unknown
 * @pins: The record of the pins.
 * @high: The guess for the pins whose level itv_pin_boot_level() cannot tell: a bit for each pin to
 *	take as high.
 *
 * No pin is unknown afterwards. We guess because the only way to be sure of a level is to drive the
 * pin, which could disturb a picture that is being kept from the bootloader.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_pins_assume(struct itv_pins *pins, unsigned long high)
{
	unsigned long unknown = pins->unknown;
	unsigned int pin;

	for_each_set_bit(pin, &unknown, ITV_NUM_PINS)
		itv_pin_record(pins, pin, itv_pin_boot_level(pins, pin, high & BIT(pin)), false);
}

/**
 * itv_pin_set() - drive a pin, and record its level
 * @pins: The record of the pins.
 * @pin: The pin. If it is not wired to a GPIO, this does nothing and succeeds.
 * @high: The level.
 *
 * The write is tried up to %ITV_ATTEMPTS times. If every attempt fails, and the pin does not read
 * back with the new level either, this function logs an error and tries to leave the pin at its old
 * level. The level may then be unknown.
 *
 * Context: Expects &itv_hw.lock to be held. May sleep.
 * Return: 0 if the pin has the new level, or a negative error code.
 */
int itv_pin_set(struct itv_pins *pins, enum itv_pin pin, bool high)
{
	bool was_unknown = pins->unknown & BIT(pin);
	bool was_high = itv_pin_is_high(pins, pin);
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

	/* A write that reports an error may still have reached the pin, so read the pin back. */
	reading = itv_pin_read_back(pins, pin);
	if (reading.is_reliable) {
		if (reading.high == high)
			return 0;

		/* The pin has certainly not taken the new level, so this is the one to restore. */
		was_high = reading.high;
		was_unknown = false;
	}

	/*
	 * The drivers of some GPIO expanders keep the new level in their register cache, and would
	 * send that level along with the next write to any other pin. Write the old level back, so
	 * that the pin does not change later without our knowing. If the old level is unknown, or
	 * this write fails too, the record keeps the result of the reading above.
	 */
	if (!was_unknown && !hw->ops->set_pin(hw, pin, was_high))
		itv_pin_record(pins, pin, was_high, false);

	itv_log(hw, KERN_ERR, "%s-gpios: cannot set it to %d: %pe\n",
		itv_pin_names[pin], high, ERR_PTR(ret));

	return ret;
}

/**
 * itv_pin_mark_unknown() - record that other code is about to drive a pin
 * @pins: The record of the pins.
 * @pin: The pin. Its level counts as unknown until the next itv_pin_set().
 *
 * This is for the L/R pin, which tells the panel which eye a 3D frame is for. A worker in hw/lr.c
 * toggles that pin with each frame, without updating this record.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 */
void itv_pin_mark_unknown(struct itv_pins *pins, enum itv_pin pin)
{
	itv_pin_record(pins, pin, true, true);
}
