/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Drives the GPIOs that are wired to the panel, and records the level of each one. The sequencer,
 * the code that decides when each of the panel's signals changes (sequencer.h), asks this record
 * whether a write would make an edge, because an edge starts a delay and not every GPIO can be read
 * back. pins.c describes how the record is kept.
 *
 * &enum itv_pin in models/models.h lists the pins. A pin is "wired" if the board connects it to a
 * GPIO. "High" means the datasheet's H, which is the GPIO's logical 1.
 */
#ifndef ITV_PINS_H
#define ITV_PINS_H

#include "hw-ops.h"

/**
 * struct itv_pins - what the driver knows about the level of each pin
 * @hw: The hardware operations and the lock (hw-ops.h), through which the GPIOs are driven and
 *	read.
 * @high: The pins that are high or might be high.
 * @unknown: The pins whose level is unknown, for example after a failed write. These pins are in
 *	@high too, because no pin may be high when its supply goes off, so high is the safe
 *	assumption.
 * @boot_driven: The pins that were found to be outputs, which suggests that a bootloader set them.
 * @boot_inputs: The pins that were found to be inputs. A pin is in neither this nor @boot_driven
 *	if its GPIO controller cannot report the direction.
 * @boot_high: The pins that were found to read high.
 * @boot_readable: We believe that the board's outputs can be read back; see below.
 * @raised_unseen: The pins that we left low before hibernation, and found driven high afterwards.
 *	They show that other software has turned the panel on, which the drivers of the supplies and
 *	the backlight may not know.
 *
 * Each mask has a bit for each &enum itv_pin. A pin that is not wired has no bit set.
 *
 * The boot_ members keep the first reading of the pins, at probe or after hibernation. boot-state.c
 * uses that reading to decide whether a bootloader has set the panel up, and with which settings.
 *
 * Some GPIO controllers read 0 V from an output whatever it drives, so such a reading proves
 * nothing, and the pin starts in @unknown. But if any one output reads its high voltage, we assume
 * that all of them can be read back, and set @boot_readable. That assumption serves only to guess
 * the bootloader's settings, through itv_pin_boot_level(). It does not clear @unknown, so a write
 * to such a pin still counts as an edge.
 */
struct itv_pins {
	struct itv_hw *hw;
	unsigned long high;
	unsigned long unknown;
	unsigned long boot_driven;
	unsigned long boot_inputs;
	unsigned long boot_high;
	bool boot_readable;
	unsigned long raised_unseen;
};

void itv_pins_init(struct itv_pins *pins, struct itv_hw *hw);
void itv_pins_read_after_restore(struct itv_pins *pins);
bool itv_pin_boot_level(const struct itv_pins *pins, enum itv_pin pin, bool fallback);
void itv_pins_assume(struct itv_pins *pins, unsigned long high);
int itv_pin_set(struct itv_pins *pins, enum itv_pin pin, bool high);
void itv_pin_mark_unknown(struct itv_pins *pins, enum itv_pin pin);

/**
 * itv_pin_is_high() - tell whether a pin is high or has an unknown level
 * @pins: The record of the pins.
 * @pin: The pin.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: False if the pin is known to be low or is not wired, and true otherwise.
 */
static inline bool itv_pin_is_high(const struct itv_pins *pins, enum itv_pin pin)
{
	return pins->high & BIT(pin);
}

/**
 * itv_pins_mismatched() - find the wired pins that are not known to be at the wanted level
 * @pins: The record of the pins.
 * @high: A bit for each pin that should be high. The others should be low.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: A bit for each wired pin whose level is the opposite one or is unknown.
 */
static inline unsigned long itv_pins_mismatched(const struct itv_pins *pins, unsigned long high)
{
	return pins->hw->wired & ((pins->high ^ high) | pins->unknown);
}

/**
 * itv_pin_would_change() - tell whether driving a pin could make an edge
 * @pins: The record of the pins.
 * @pin: The pin.
 * @high: The level that the pin would be driven to.
 *
 * Context: Expects &itv_hw.lock to be held. Does not sleep.
 * Return: True if the pin is wired, and its level is the opposite one or is unknown.
 */
static inline bool itv_pin_would_change(const struct itv_pins *pins, enum itv_pin pin, bool high)
{
	return itv_pins_mismatched(pins, high ? BIT(pin) : 0) & BIT(pin);
}

#endif
