// SPDX-License-Identifier: GPL-2.0
/*
 * A stand-in for a converter from HDMI to four LVDS links, as docs/four-links.md describes one.
 * It models no particular chip.
 *
 * The converter drives the panel's cable whenever its gate is open, with or without an input. It
 * sends video only once it has locked to its input. Its EDID is the firmware file VS_EDID_FILE, and
 * the stand-in's node has these properties:
 *
 * lock-ms:          the time from the start of the HDMI signal until the converter has locked
 * gpio-controller:  every line of this GPIO chip leads to the gate, and opens it when it is high
 */

#include <linux/firmware.h>
#include <linux/gpio/driver.h>
#include <linux/media-bus-format.h>
#include <linux/of.h>

#include "rzg2h.h"

#define VS_EDID_FILE	"converter-edid.bin"
#define VS_GATE_LINES	32

struct vs_converter {
	struct vs_soc *soc;
	struct gpio_chip gate;
	const struct firmware *edid;
	u32 lock_ms;
	struct hrtimer lock_timer;

	/* The lock in struct vs_soc protects these. */
	bool gate_is_open;
	ktime_t locks_at;	/* KTIME_MAX while there is no input */
};

/* Returns a byte of the EDID, or -ENXIO past its end. */
int vs_converter_read_edid(struct vs_soc *soc, u8 offset)
{
	const struct firmware *edid = soc->converter->edid;

	return offset < edid->size ? edid->data[offset] : -ENXIO;
}

void vs_converter_describe(struct vs_soc *soc, bool has_input, struct vs_output *output)
{
	struct vs_converter *converter = soc->converter;

	if (!has_input) {
		converter->locks_at = KTIME_MAX;
	} else if (converter->locks_at == KTIME_MAX) {
		converter->locks_at = ktime_add_ms(ktime_get(), converter->lock_ms);
		hrtimer_start(&converter->lock_timer, converter->locks_at, HRTIMER_MODE_ABS);
	}

	output->driving = converter->gate_is_open;

	/* The converter's firmware fixes the format, and Linux has no say in it. */
	if (has_input && !ktime_before(ktime_get(), converter->locks_at))
		output->bus_format = MEDIA_BUS_FMT_FIXED;
}

static enum hrtimer_restart vs_converter_has_locked(struct hrtimer *timer)
{
	struct vs_soc *soc = container_of(timer, struct vs_converter, lock_timer)->soc;

	guard(raw_spinlock_irqsave)(&soc->lock);
	vs_update(soc);

	return HRTIMER_NORESTART;
}

static VB_GPIO_SET_RESULT vs_gate_set(struct gpio_chip *chip, unsigned int line, int value)
{
	struct vs_converter *converter = gpiochip_get_data(chip);

	guard(raw_spinlock_irqsave)(&converter->soc->lock);
	converter->gate_is_open = value;
	vs_update(converter->soc);

	return (VB_GPIO_SET_RESULT)0;
}

static int vs_gate_output(struct gpio_chip *chip, unsigned int line, int value)
{
	vs_gate_set(chip, line, value);

	return 0;
}

static int vs_gate_get_direction(struct gpio_chip *chip, unsigned int line)
{
	return GPIO_LINE_DIRECTION_OUT;
}

int vs_converter_probe(struct vs_soc *soc, struct device *dev)
{
	struct vs_converter *converter;
	int ret;

	converter = devm_kzalloc(dev, sizeof(*converter), GFP_KERNEL);
	if (!converter)
		return -ENOMEM;

	if (of_property_read_u32(dev->of_node, "lock-ms", &converter->lock_ms))
		return dev_err_probe(dev, -EINVAL, "lock-ms is missing\n");

	ret = request_firmware(&converter->edid, VS_EDID_FILE, dev);
	if (ret)
		return ret;

	hrtimer_setup(&converter->lock_timer, vs_converter_has_locked, CLOCK_MONOTONIC,
		      HRTIMER_MODE_ABS);
	converter->soc = soc;
	soc->converter = converter;

	converter->gate = (struct gpio_chip){
		.label = "gate",
		.parent = dev,
		.base = -1,
		.ngpio = VS_GATE_LINES,
		.set = vs_gate_set,
		.direction_output = vs_gate_output,
		.get_direction = vs_gate_get_direction,
	};

	return devm_gpiochip_add_data(dev, &converter->gate, converter);
}
