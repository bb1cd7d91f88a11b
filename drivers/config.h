/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The configuration of one panel, which dt.c fills in at probe and every layer reads.
 * The sequencer includes this file, so it must not include a DRM header.
 */
#ifndef ITV_CONFIG_H
#define ITV_CONFIG_H

#include <linux/types.h>
#include <video/videomode.h>

#include "models/models.h"

struct device;

struct itv_lvds_format {
	const char *mapping;
	u8 bpc;
	bool sellvds;
	u32 bus_format;
};

/* I2C writes, each led by its length. */
struct itv_i2c_writes {
	const u8 *bytes;
	int len;
};

struct itv_config {
	struct device *dev;
	const struct itv_model *model;
	const struct itv_lvds_format *format;
	struct itv_delays delays;
	int orientation;		/* an enum drm_panel_orientation */
	const char *label;
	struct videomode panel_timing;	/* all zero without panel-timing */
	struct itv_i2c_writes fhd_select, qfhd_select;
	bool has_supply, has_tcon;
	bool has_builtin_bl, has_pwm;
	bool has_backlight;		/* the converter, or the board's own */
	bool keep_boot_picture;
	bool nomodeset;			/* no host will come */
};

#endif
