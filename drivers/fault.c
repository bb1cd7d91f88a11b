// SPDX-License-Identifier: GPL-2.0
/* The converter's ERR output (V500DK1 5.3). */

#include <linux/cleanup.h>
#include <linux/device.h>
#include <linux/devm-helpers.h>
#include <linux/gpio/consumer.h>
#include <linux/interrupt.h>

#include "itv.h"

#define ITV_FAULT_POLL_MS	500

/*
 * ERR is an open collector, released on a fault. We assume that an idle
 * converter releases it too: sample it under BLON only, and keep the result
 * until VBL goes off.
 */
void itv_fault_check(struct itv *tv)
{
	struct itv_fault *fault = &tv->fault;
	int active;

	if (!itv_pin_is_wired(tv, ITV_PIN_ERR))
		return;

	if (tv->converter.stage == ITV_STAGE_LIT) {
		active = gpiod_get_value_cansleep(tv->pins.gpio[ITV_PIN_ERR]);
		if (!fault->has_irq)
			queue_delayed_work(system_freezable_wq, &fault->work,
					   msecs_to_jiffies(ITV_FAULT_POLL_MS));
	} else {
		active = fault->active && tv->converter.stage != ITV_STAGE_OFF;
	}

	if (active < 0 || active == fault->active)
		return;

	fault->active = active;
	if (active)
		dev_err(tv->dev, "backlight fault: the converter signals ERR\n");
	itv_notify(tv, "backlight_fault");
}

static void itv_fault_work(struct work_struct *work)
{
	struct itv *tv = container_of(to_delayed_work(work), struct itv, fault.work);

	guard(mutex)(&tv->lock);
	itv_fault_check(tv);
}

static irqreturn_t itv_fault_irq(int irq, void *data)
{
	struct itv *tv = data;

	queue_delayed_work(system_freezable_wq, &tv->fault.work, 0);

	return IRQ_HANDLED;
}

int itv_fault_init(struct itv *tv)
{
	int irq, ret;

	if (!itv_pin_is_wired(tv, ITV_PIN_ERR))
		return 0;

	ret = devm_delayed_work_autocancel(tv->dev, &tv->fault.work, itv_fault_work);
	if (ret)
		return ret;

	/* A line that cannot interrupt on both edges is polled. */
	irq = gpiod_to_irq(tv->pins.gpio[ITV_PIN_ERR]);
	if (irq > 0) {
		ret = devm_request_any_context_irq(tv->dev, irq, itv_fault_irq,
						   IRQF_TRIGGER_RISING | IRQF_TRIGGER_FALLING,
						   dev_name(tv->dev), tv);
		tv->fault.has_irq = ret >= 0;
	}

	return 0;
}
