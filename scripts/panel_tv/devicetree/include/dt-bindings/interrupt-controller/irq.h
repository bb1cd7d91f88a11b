/* SPDX-License-Identifier: GPL-2.0 */
/* What triggers an interrupt. */

#define IRQ_TYPE_NONE 0x00
#define IRQ_TYPE_EDGE_RISING 0x01
#define IRQ_TYPE_EDGE_FALLING 0x02
#define IRQ_TYPE_EDGE_BOTH 0x03
#define IRQ_TYPE_LEVEL_HIGH 0x04
#define IRQ_TYPE_LEVEL_LOW 0x08
