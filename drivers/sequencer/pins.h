/* SPDX-License-Identifier: GPL-2.0 */
/* What we know of each pin's level. High is the datasheet's H, and a GPIO's logical 1. */
#ifndef ITV_PINS_H
#define ITV_PINS_H

#include "hw-ops.h"

/* Each mask has a bit for each enum itv_pin. */
struct itv_pins {
	struct itv_hw *hw;
	unsigned long high;
	unsigned long unknown;			/* of unknown level; these count as high too */
	unsigned long boot_driven, boot_inputs;	/* as found; some controllers cannot tell */
	unsigned long boot_high;
	bool boot_readable;			/* boot_high can be believed */
};

void itv_pins_init(struct itv_pins *pins, struct itv_hw *hw);
bool itv_pin_boot_level(const struct itv_pins *pins, enum itv_pin pin, bool otherwise);
void itv_pins_assume(struct itv_pins *pins, unsigned long high);
int itv_pin_set(struct itv_pins *pins, enum itv_pin pin, bool high);
void itv_pin_mark_unknown(struct itv_pins *pins, enum itv_pin pin);

static inline bool itv_pin_is_high(const struct itv_pins *pins, enum itv_pin pin)
{
	return pins->high & BIT(pin);
}

/* The wired pins that may not be as in @high. */
static inline unsigned long itv_pins_mismatched(const struct itv_pins *pins, unsigned long high)
{
	return pins->hw->wired & ((pins->high ^ high) | pins->unknown);
}

static inline bool itv_pin_would_change(const struct itv_pins *pins, enum itv_pin pin, bool high)
{
	return itv_pins_mismatched(pins, high ? BIT(pin) : 0) & BIT(pin);
}

#endif
