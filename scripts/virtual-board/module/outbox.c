// SPDX-License-Identifier: GPL-2.0
/*
 * The outbox is the only way by which files leave the guest. It is a ring buffer in reserved RAM,
 * which scripts/panel_tv/board/outbox.py empties from the workstation. The guest thus has no access
 * to the workstation's files. Because no device is involved, a write works in any context, also
 * during a suspend or a power-off. It waits for the workstation only if the ring is full.
 *
 * The ring holds records. Each is a struct vb_record, followed by the next bytes of one file. The
 * first line of a file is its name.
 *
 * A program sends a file by writing it to virtual-outbox in debugfs. This is a module of its own,
 * because the guest needs it before it loads virtual-board.ko, and in boots that never do.
 */

#include <linux/debugfs.h>
#include <linux/io.h>
#include <linux/module.h>
#include <linux/of.h>
#include <linux/of_address.h>
#include <linux/sizes.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/string.h>

#include "outbox.h"

/* outbox.py has the same size. A power of two lets the 32-bit counters wrap around. */
#define VB_RING_SIZE	SZ_8M

/**
 * struct vb_outbox - the reserved RAM, which a restore from hibernation leaves as it is
 * @written: the number of bytes that the guest has put into @ring
 * @read: the number of bytes that the workstation has taken out
 * @files: the number of files that have been begun
 * @ring: the records
 */
struct vb_outbox {
	u32 written;
	u32 read;
	u32 files;
	u8 ring[VB_RING_SIZE];
};

/**
 * struct vb_record - the header of a piece of a file
 * @file: the file's number
 * @len: the number of bytes that follow
 */
struct vb_record {
	u32 file;
	u32 len;
};

static struct vb_outbox *vb_outbox;
static DEFINE_RAW_SPINLOCK(vb_outbox_lock);

/* Returns the number for a new file. */
u32 vb_outbox_new_file(void)
{
	unsigned long flags;
	u32 file;

	raw_spin_lock_irqsave(&vb_outbox_lock, flags);
	file = vb_outbox->files++;
	raw_spin_unlock_irqrestore(&vb_outbox_lock, flags);

	return file;
}
EXPORT_SYMBOL_GPL(vb_outbox_new_file);

static void vb_ring_copy(u32 position, const void *data, u32 len)
{
	u32 offset = position % VB_RING_SIZE;
	u32 before_wrap = min_t(u32, len, VB_RING_SIZE - offset);

	memcpy(vb_outbox->ring + offset, data, before_wrap);
	memcpy(vb_outbox->ring, data + before_wrap, len - before_wrap);
}

/* Appends up to a page to a file. If the ring is full, this spins until the workstation reads. */
void vb_outbox_write(u32 file, const void *data, u32 len)
{
	struct vb_record record = { .file = file, .len = len };
	unsigned long flags;
	u32 start, end;

	raw_spin_lock_irqsave(&vb_outbox_lock, flags);

	start = vb_outbox->written;
	end = start + sizeof(record) + len;
	while (end - READ_ONCE(vb_outbox->read) > VB_RING_SIZE)
		cpu_relax();

	vb_ring_copy(start, &record, sizeof(record));
	vb_ring_copy(start + sizeof(record), data, len);
	/* The workstation must see the bytes before it sees the new count. */
	virt_store_release(&vb_outbox->written, end);

	raw_spin_unlock_irqrestore(&vb_outbox_lock, flags);
}
EXPORT_SYMBOL_GPL(vb_outbox_write);

static int vb_outbox_open(struct inode *inode, struct file *file)
{
	file->private_data = (void *)(uintptr_t)vb_outbox_new_file();

	return nonseekable_open(inode, file);
}

static ssize_t vb_outbox_write_user(struct file *file, const char __user *from, size_t count,
				    loff_t *offset)
{
	size_t done, len;
	void *piece;

	for (done = 0; done < count; done += len) {
		len = min_t(size_t, count - done, PAGE_SIZE);
		piece = memdup_user(from + done, len);
		if (IS_ERR(piece))
			return PTR_ERR(piece);

		vb_outbox_write((uintptr_t)file->private_data, piece, len);
		kfree(piece);
	}

	return count;
}

static const struct file_operations vb_outbox_fops = {
	.owner = THIS_MODULE,
	.open = vb_outbox_open,
	.write = vb_outbox_write_user,
};

static int __init vb_outbox_init(void)
{
	struct device_node *np = of_find_node_by_path("/reserved-memory/outbox");
	struct resource memory;
	int ret;

	ret = of_address_to_resource(np, 0, &memory);
	of_node_put(np);
	if (ret)
		return ret;

	vb_outbox = memremap(memory.start, sizeof(*vb_outbox), MEMREMAP_WB);
	if (!vb_outbox)
		return -ENOMEM;

	debugfs_create_file("virtual-outbox", 0200, NULL, NULL, &vb_outbox_fops);

	return 0;
}
module_init(vb_outbox_init);

MODULE_AUTHOR("The panel-innolux-tv project");
MODULE_DESCRIPTION("Sends files from the virtual board to the workstation");
MODULE_LICENSE("GPL");
