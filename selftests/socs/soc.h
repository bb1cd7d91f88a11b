/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Stand-ins for the display hardware of real SoCs, so that the kernel's own host drivers can be
 * tested with the panel driver in QEMU. A stand-in emulates the registers, clocks and vblank
 * interrupt, and drives the LVDS signal of a panel instance on the virtual board. The stand-ins
 * are written from those drivers' source, and have not been compared with silicon.
 *
 * Each has one window of registers. The display controller's come first, followed by a page for
 * the system controller ("syscon"), which holds those of an LVDS transmitter.
 */
#ifndef VS_SOC_H
#define VS_SOC_H

#include <linux/clk-provider.h>
#include <linux/sizes.h>

#include "../../scripts/virtual-board/module/board.h"

#define VS_SYSCON_SIZE	SZ_4K
#define VS_MAX_CLOCKS	8
#define VS_MAX_IRQS	3

/* A stand-in's bootloader shows this mode: 1080p60, in the 24-bit VESA mapping. */
#define VS_BOOT_HZ	148500000
#define VS_BOOT_HACTIVE	1920
#define VS_BOOT_HFRONT	88
#define VS_BOOT_HSYNC	44
#define VS_BOOT_HBACK	148
#define VS_BOOT_VACTIVE	1080
#define VS_BOOT_VFRONT	4
#define VS_BOOT_VSYNC	5
#define VS_BOOT_VBACK	36

/* The fields of LDB_CTRL, which i.MX6 and i.MX8MP share, for two links of 24 bits. */
#define VS_LDB_CHANNELS	0x005
#define VS_LDB_DUAL_24	0x0b5
#define VS_LDB_JEIDA	0x140

struct vs_converter;
struct vs_soc;
struct vs_vsp;

/*
 * Describes a gated clock. It runs at a fixed ratio to its parent if it has one, or else at
 * source_hz divided by a whole number if that is set, or else at any rate that is asked for.
 */
struct vs_clock_info {
	const char *name;
	unsigned long boot_hz, source_hz;
	u8 num_parents, parents[3];
	u8 times, over;			/* the ratio to its parent */
};

struct vs_clock {
	struct clk_hw hw;
	struct vs_soc *soc;
	const struct vs_clock_info *info;
	unsigned long hz;
	u8 parent;
	bool on;
};

/* The video that the present state of the registers and clocks produces. */
struct vs_output {
	unsigned long pixel_hz;		/* 0 unless the controller is sending frames */
	u32 htotal, vactive, vfront, vtotal;
	bool driving;			/* the transmitter drives the cable */
	u32 bus_format;			/* 0 unless it sends video that suits the panel */
	bool interrupts[VS_MAX_IRQS];	/* in the order of the stand-in's node */
};

/* Describes one kind of SoC. Its functions but probe() run under the lock in struct vs_soc. */
struct vs_chip {
	u32 syscon;			/* the syscon's offset in the window */
	const struct vs_clock_info *clocks;
	unsigned int num_clocks;
	unsigned int bus_clock;		/* the clock that register accesses need */
	bool sleep_resets;		/* suspend cuts the power of all the registers */

	int (*probe)(struct vs_soc *soc, struct device *dev);	/* optional: adds further parts */
	void (*power_on)(struct vs_soc *soc);		/* optional: sets nonzero reset values */
	void (*boot)(struct vs_soc *soc);		/* optional: sets up a boot picture */
	void (*write)(struct vs_soc *soc, u32 offset, u32 value);
	void (*describe)(struct vs_soc *soc, struct vs_output *output);
	void (*front_porch)(struct vs_soc *soc);	/* a vertical blank begins */
	void (*sync)(struct vs_soc *soc);		/* optional: its sync pulse begins */
};

struct vs_soc {
	struct list_head node;
	const struct vs_chip *chip;
	struct vb_instance *instance;
	phys_addr_t base;
	struct irq_data *irqs[VS_MAX_IRQS];
	struct vs_converter *converter;	/* only the RZ/G2H has these two */
	struct vs_vsp *vsp;

	raw_spinlock_t lock;		/* protects all the fields below */
	u32 *registers;
	struct vs_clock clocks[VS_MAX_CLOCKS];
	phys_addr_t buffer;		/* the framebuffer that is being scanned out */

	struct vs_output output;
	struct hrtimer timer;
	ktime_t due_at;
	bool in_front_porch;
	u64 frame_began_ns;
	u32 vcc_edges;			/* VCC's edge count when the transmitter started */
	int rails_cut;			/* the instance's count of that name, at the same moment */
};

static inline u32 *vs_reg(struct vs_soc *soc, u32 offset)
{
	return &soc->registers[offset / sizeof(u32)];
}

/* Returns a clock's rate, or 0 while it is gated. */
static inline unsigned long vs_clock_hz(struct vs_soc *soc, unsigned int id)
{
	return soc->clocks[id].on ? soc->clocks[id].hz : 0;
}

/* bus.c */
int vs_bus_init(struct vs_soc *soc, struct device *dev);
void vs_reset_controller(struct vs_soc *soc);

/* clocks.c */
void vs_clocks_preset(struct vs_soc *soc, bool running);
int vs_clocks_register(struct vs_soc *soc, struct device *dev);

/* scanout.c */
void vs_scanout_init(struct vs_soc *soc);
void vs_update(struct vs_soc *soc);
u32 vs_ldb_format(u32 ldb_ctrl);

extern const struct vs_chip vs_am625, vs_imx6q, vs_imx8mp, vs_rzg2h;

#endif
