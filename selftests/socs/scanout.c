// SPDX-License-Identifier: GPL-2.0
/*
 * Emulates the scanout. From a stand-in's registers it derives the frame timing, which an hrtimer
 * follows, the interrupts, and the panel instance's LVDS signal.
 */

#include <linux/interrupt.h>
#include <linux/irq.h>
#include <linux/math64.h>
#include <linux/media-bus-format.h>
#include <linux/mm.h>

#include "soc.h"

u32 vs_ldb_format(u32 ldb_ctrl)
{
	switch (ldb_ctrl & (VS_LDB_DUAL_24 | VS_LDB_JEIDA)) {
	case VS_LDB_DUAL_24:
		return MEDIA_BUS_FMT_RGB888_1X7X4_SPWG;
	case VS_LDB_DUAL_24 | VS_LDB_JEIDA:
		return MEDIA_BUS_FMT_RGB888_1X7X4_JEIDA;
	default:
		return 0;
	}
}

static u64 vs_lines_ns(const struct vs_output *output, u32 lines)
{
	return div64_ul((u64)lines * output->htotal * NSEC_PER_SEC, output->pixel_hz);
}

static void vs_wait_lines(struct vs_soc *soc, u32 lines)
{
	soc->due_at += vs_lines_ns(&soc->output, lines);
	hrtimer_start(&soc->timer, soc->due_at, HRTIMER_MODE_ABS);
}

/*
 * Warns unless VCC was on for the whole time that the transmitter drove the cable. The waveform
 * cannot show that, because it has LVDS high only while there are frames. A test that cuts VCC
 * itself checks how soon the video stops.
 */
static void vs_check_power(struct vs_soc *soc, bool driving)
{
	u32 edges = READ_ONCE(soc->instance->signals[VB_VCC].edges);
	int rails_cut = atomic_read(&soc->instance->rails_cut);

	if (driving) {
		soc->vcc_edges = edges;
		soc->rails_cut = rails_cut;
	} else if (rails_cut != soc->rails_cut) {
		return;
	}

	WARN(!vb_get(soc->instance, VB_VCC) || edges != soc->vcc_edges,
	     "%s: the transmitter drove an unpowered panel\n", soc->instance->name);
}

/* Recomputes the output. Call it with the lock held after any change to a register or a clock. */
void vs_update(struct vs_soc *soc)
{
	struct vs_output was = soc->output, *now = &soc->output;
	unsigned int i;

	*now = (struct vs_output){ };
	soc->chip->describe(soc, now);

	if (now->pixel_hz && !was.pixel_hz) {
		soc->due_at = ktime_get();
		soc->in_front_porch = false;
		vs_wait_lines(soc, now->vtotal - now->vfront);
	}

	if (now->driving != was.driving)
		vs_check_power(soc, now->driving);
	soc->instance->bus_format = now->bus_format;
	vb_set(soc->instance, VB_LVDS, now->driving && now->bus_format && now->pixel_hz);

	/*
	 * Call the chip directly. irq_set_irqchip_state() takes the interrupt's lock, which a
	 * driver may hold while it writes a register.
	 */
	for (i = 0; i < VS_MAX_IRQS; i++) {
		struct irq_data *irq = soc->irqs[i];

		if (now->interrupts[i] != was.interrupts[i])
			irq->chip->irq_set_irqchip_state(irq, IRQCHIP_STATE_PENDING,
							 now->interrupts[i]);
	}
}

/* Like DMA, this may read a buffer that its driver has freed. */
static u32 vs_first_pixel(struct vs_soc *soc)
{
	if (!pfn_valid(PHYS_PFN(soc->buffer)))
		return 0;

	return READ_ONCE_NOCHECK(*(unsigned long *)phys_to_virt(soc->buffer)) & GENMASK(23, 0);
}

static void vs_end_frame(struct vs_soc *soc)
{
	const struct vs_output *output = &soc->output;

	soc->instance->eyes.blank_ns = vs_lines_ns(output, output->vtotal - output->vactive);
	vb_judge_frame(soc->instance, vs_first_pixel(soc), soc->frame_began_ns);
	soc->frame_began_ns = vb_now_ns() - ktime_sub(ktime_get(), soc->due_at);
	soc->instance->vblanks++;
}

static enum hrtimer_restart vs_tick(struct hrtimer *timer)
{
	struct vs_soc *soc = container_of(timer, struct vs_soc, timer);
	const struct vs_output *output = &soc->output;

	guard(raw_spinlock_irqsave)(&soc->lock);

	/* Do nothing if the controller has stopped or restarted since the timer was set. */
	if (!output->pixel_hz || ktime_before(ktime_get(), soc->due_at))
		return HRTIMER_NORESTART;

	soc->in_front_porch = !soc->in_front_porch;
	if (soc->in_front_porch) {
		vs_end_frame(soc);
		soc->chip->front_porch(soc);
		vs_wait_lines(soc, output->vfront);
	} else {
		if (soc->chip->sync)
			soc->chip->sync(soc);
		vs_wait_lines(soc, output->vtotal - output->vfront);
	}
	vs_update(soc);

	return HRTIMER_NORESTART;
}

void vs_scanout_init(struct vs_soc *soc)
{
	hrtimer_setup(&soc->timer, vs_tick, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
}
