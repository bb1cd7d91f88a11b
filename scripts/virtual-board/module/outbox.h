/* SPDX-License-Identifier: GPL-2.0 */
/* The outbox, through which the guest sends files to the workstation. See outbox.c. */
#ifndef VB_OUTBOX_H
#define VB_OUTBOX_H

#include <linux/types.h>

u32 vb_outbox_new_file(void);
void vb_outbox_write(u32 file, const void *data, u32 len);

#endif
