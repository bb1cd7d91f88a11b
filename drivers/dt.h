/* SPDX-License-Identifier: GPL-2.0 */
/* What the device tree says about one panel. It is fixed at probe. */
#ifndef ITV_DT_H
#define ITV_DT_H

#include <drm/drm_connector.h>

#include "models/timing.h"

#define ITV_DRIVER_NAME	"panel-innolux-tv"

#define ITV_NUM_DELAY_PROPERTIES	5

struct itv_format {
	const char *mapping;
	u8 bpc;
	bool sellvds;
	u32 bus_format;
};

/* I2C writes, each led by its length. */
struct itv_writes {
	const u8 *bytes;
	int len;
};

struct itv_config {
	struct device *dev;
	const struct itv_model *model;
	const struct itv_format *format;
	struct itv_delays delays;
	enum drm_panel_orientation orientation;
	const char *label;
	struct videomode timing;	/* all zero without panel-timing */
	struct itv_writes fhd_select, qfhd_select;
	bool has_supply, has_tcon;
	bool has_converter, has_pwm;
	bool has_backlight;		/* the converter, or the board's own */
	bool keep_boot_picture;
	bool firmware_only;		/* nomodeset: no host will come */
};

/* Probe goes on after an error. A mistake outweighs a provider that has yet to come. */
static inline int itv_worse_error(int a, int b)
{
	return a && (a != -EPROBE_DEFER || !b) ? a : b;
}

/* dt.c */
extern const char *const itv_delay_properties[ITV_NUM_DELAY_PROPERTIES];
int itv_dt_parse(struct itv_config *config, struct device *dev, const struct itv_model *model);

/* dt-warnings.c */
void itv_dt_warn(const struct itv_config *config);
void itv_dt_warn_tcon(struct device *dev);
void itv_dt_warn_taken(void);

#endif
