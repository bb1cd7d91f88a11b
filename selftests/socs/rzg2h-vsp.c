// SPDX-License-Identifier: GPL-2.0
/*
 * A stand-in for the RZ/G2H's compositor (VSP), which reads the framebuffer, and whose interrupt
 * at the end of each frame gives rcar-du its vblank. See rzg2h.h.
 *
 * Unlike the other stand-ins, this one replaces the kernel's driver, vsp1, and not just the
 * registers. That driver needs V4L2, which would take too long to build.
 */

#include <linux/dma-mapping.h>
#include <linux/interrupt.h>

#include "rzg2h.h"

/* The lock in struct vs_soc protects all the fields but the first. */
struct vs_vsp {
	int irq;
	struct vsp1_du_lif_config client;	/* its callback is NULL while the VSP is stopped */
	phys_addr_t next_buffer;		/* the framebuffer of the latest commit */
	bool commit_is_queued;			/* that commit takes effect when the frame ends */
	bool frame_has_ended;			/* the interrupt is pending */
	unsigned int status;			/* what the interrupt will report */
};

void vs_vsp_end_frame(struct vs_soc *soc)
{
	struct vs_vsp *vsp = soc->vsp;

	if (!vsp->client.callback)
		return;

	if (vsp->commit_is_queued) {
		soc->buffer = vsp->next_buffer;
		vsp->status = VSP1_DU_STATUS_COMPLETE;
	}
	vsp->commit_is_queued = false;
	vsp->frame_has_ended = true;
}

bool vs_vsp_has_interrupt(struct vs_soc *soc)
{
	return soc->vsp->frame_has_ended;
}

static irqreturn_t vs_vsp_interrupt(int irq, void *data)
{
	struct vsp1_du_lif_config client;
	struct vs_soc *soc = data;
	struct vs_vsp *vsp = soc->vsp;
	unsigned int status;

	scoped_guard(raw_spinlock_irqsave, &soc->lock) {
		client = vsp->client;
		status = vsp->status;
		vsp->status = 0;
		vsp->frame_has_ended = false;
		vs_update(soc);
	}

	/* The callback may write to the DU's registers, which takes the lock. */
	if (client.callback)
		client.callback(client.callback_data, status, 0);

	return IRQ_HANDLED;
}

int vs_vsp_probe(struct vs_soc *soc, struct device *dev)
{
	soc->vsp = devm_kzalloc(dev, sizeof(*soc->vsp), GFP_KERNEL);
	if (!soc->vsp)
		return -ENOMEM;

	soc->vsp->irq = platform_get_irq(to_platform_device(dev), RZG2H_VSP_IRQ);

	return devm_request_irq(dev, soc->vsp->irq, vs_vsp_interrupt, 0, "vsp", soc);
}

/* rcar-du calls this for the other channels' VSP too, which it then never uses. */
int vsp1_du_init(struct device *dev)
{
	return 0;
}
EXPORT_SYMBOL_GPL(vsp1_du_init);

int vsp1_du_enable(struct device *dev, unsigned int pipe, const struct vsp1_du_lif_config *cfg)
{
	struct vs_soc *soc = dev_get_drvdata(dev);

	guard(raw_spinlock_irqsave)(&soc->lock);
	soc->vsp->client = *cfg;

	return 0;
}
EXPORT_SYMBOL_GPL(vsp1_du_enable);

int vsp1_du_disable(struct device *dev, unsigned int pipe)
{
	struct vs_soc *soc = dev_get_drvdata(dev);

	scoped_guard(raw_spinlock_irqsave, &soc->lock)
		soc->vsp->client.callback = NULL;
	synchronize_irq(soc->vsp->irq);

	return 0;
}
EXPORT_SYMBOL_GPL(vsp1_du_disable);

int vsp1_du_setup_lif(struct device *dev, unsigned int pipe, const struct vsp1_du_lif_config *cfg)
{
	return cfg ? vsp1_du_enable(dev, pipe, cfg) : vsp1_du_disable(dev, pipe);
}
EXPORT_SYMBOL_GPL(vsp1_du_setup_lif);

void vsp1_du_atomic_begin(struct device *dev, unsigned int pipe)
{
}
EXPORT_SYMBOL_GPL(vsp1_du_atomic_begin);

/* Only the first plane is shown. @cfg is NULL if the plane is being turned off. */
int vsp1_du_atomic_update(struct device *dev, unsigned int pipe, unsigned int plane,
			  const struct vsp1_du_atomic_config *cfg)
{
	struct vs_soc *soc = dev_get_drvdata(dev);

	guard(raw_spinlock_irqsave)(&soc->lock);
	if (plane == 0)
		soc->vsp->next_buffer = cfg ? cfg->mem[0] : 0;

	return 0;
}
EXPORT_SYMBOL_GPL(vsp1_du_atomic_update);

void vsp1_du_atomic_flush(struct device *dev, unsigned int pipe,
			  const struct vsp1_du_atomic_pipe_config *cfg)
{
	struct vs_soc *soc = dev_get_drvdata(dev);

	guard(raw_spinlock_irqsave)(&soc->lock);
	soc->vsp->commit_is_queued = true;
}
EXPORT_SYMBOL_GPL(vsp1_du_atomic_flush);

int vsp1_du_map_sg(struct device *dev, struct sg_table *table)
{
	return dma_map_sgtable(dev, table, DMA_TO_DEVICE, DMA_ATTR_SKIP_CPU_SYNC);
}
EXPORT_SYMBOL_GPL(vsp1_du_map_sg);

void vsp1_du_unmap_sg(struct device *dev, struct sg_table *table)
{
	dma_unmap_sgtable(dev, table, DMA_TO_DEVICE, DMA_ATTR_SKIP_CPU_SYNC);
}
EXPORT_SYMBOL_GPL(vsp1_du_unmap_sg);
