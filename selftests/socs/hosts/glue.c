// SPDX-License-Identifier: GPL-2.0
/* Supplies what selected.ko needs to be a module, since its code is normally built in. */

#include <linux/irq.h>
#include <linux/module.h>

/* The kernel does not export this. generic-chip.c needs it only to remove a chip. */
struct irq_chip no_irq_chip;

MODULE_DESCRIPTION("The parts of the kernel that i.MX6 display drivers select");
MODULE_LICENSE("GPL");
