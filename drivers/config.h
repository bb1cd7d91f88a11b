/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The configuration of one panel: which model the panel is, and how the board wires it.
 *
 * dt.c fills in &struct itv_config from the device tree at probe. The structure is constant after
 * that, so the rest of the driver reads it without a lock. The sequencer (sequencer/, the code that
 * decides when each of the panel's signals changes) includes this file and is kept independent of
 * DRM, so this file must not include a DRM header.
 *
 * The T-con is the panel's timing controller, the circuit that receives the video. On some models
 * the T-con also takes commands over I2C.
 */
#ifndef ITV_CONFIG_H
#define ITV_CONFIG_H

#include <linux/types.h>
#include <video/videomode.h>

#include "models/models.h"

struct device;

/**
 * struct itv_lvds_format - one order of the colour bits on an LVDS link
 * @mapping: the value of the device tree's data-mapping property that selects this order
 * @bpc: bits per colour
 * @sellvds: the level of the panel's format pin, SELLVDS: high for VESA, low for JEIDA
 * @bus_format: the MEDIA_BUS_FMT_* code that asks the LVDS transmitter for this order
 */
struct itv_lvds_format {
	const char *mapping;
	u8 bpc;
	bool sellvds;
	u32 bus_format;
};

/**
 * struct itv_i2c_writes - a list of I2C writes, as given in a device tree property
 * @bytes: for each write, one byte with its length, followed by that many bytes of data
 * @len: the size of @bytes, or 0 if the property is absent
 */
struct itv_i2c_writes {
	const u8 *bytes;
	int len;
};

/**
 * struct itv_config - the configuration of one panel
 * @dev: the panel's platform device
 * @model: the figures from the model's datasheet
 * @format: the order of the bits on the LVDS links; NULL only if parsing has failed
 * @delays: the delays between the panel's supply, the video and the backlight: the model's, unless
 *	the device tree overrides them
 * @orientation: how the panel is mounted, as an &enum drm_panel_orientation
 * @label: the device tree's label property, which debugfs shows, or NULL
 * @panel_timing: the mode in the panel-timing node, or all zero if there is no such node
 * @fhd_select: the I2C writes that tell the T-con of a 4K model to expect 1080p (FHD) video. We
 *	assume that such commands exist. The datasheets give none, so they come from
 *	innolux,fhd-select.
 * @qfhd_select: the same for 2160p (quad FHD) video, from innolux,qfhd-select. A device tree must
 *	have both properties or neither.
 * @has_supply: the panel's 12 V supply has a regulator (power-supply); otherwise only enable-gpios
 *	switches the supply
 * @has_tcon: the device tree has an enabled I2C node for this panel's T-con, and the driver is
 *	built with its I2C support. The I2C driver need not be bound to the node yet.
 * @has_builtin_bl: this driver controls the backlight that is built into the panel
 * @has_pwm: the board connects a PWM (pwms) to the built-in backlight, which can then be dimmed
 * @has_backlight: this driver controls a backlight: either the built-in one, or an external
 *	one, which has its own driver and is named by the backlight property
 * @keep_boot_picture: the device tree asks us to leave the backlight on at probe if the bootloader
 *	is showing a picture. sequencer/boot-state.c does so if the pins read back as expected.
 * @nomodeset: the kernel was booted with nomodeset, so we leave the bootloader's picture on and
 *	offer the panel to no display driver
 */
struct itv_config {
	struct device *dev;
	const struct itv_model *model;
	const struct itv_lvds_format *format;
	struct itv_delays delays;
	int orientation;
	const char *label;
	struct videomode panel_timing;
	struct itv_i2c_writes fhd_select, qfhd_select;
	bool has_supply, has_tcon;
	bool has_builtin_bl, has_pwm;
	bool has_backlight;
	bool keep_boot_picture;
	bool nomodeset;
};

#endif
