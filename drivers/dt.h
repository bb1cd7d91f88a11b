/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The functions that read a panel's device tree node, which panel.c calls at probe. dt.c parses
 * the node into a struct itv_config (config.h), and rejects what cannot work. dt-warnings.c
 * logs what is allowed, but is unused or probably not what the device tree's author meant.
 *
 * "tcon" is the panel's timing controller, which may have an I2C node of its own. i2c.c calls
 * itv_dt_warn_tcon() for that node.
 */
#ifndef ITV_DT_H
#define ITV_DT_H

#include "config.h"

/* One property can override each of the power sequence's delays; see struct itv_delays. */
#define ITV_NUM_DELAY_PROPERTIES	5

/* dt.c */
extern const char *const itv_delay_properties[ITV_NUM_DELAY_PROPERTIES];
int itv_dt_parse(struct itv_config *config, struct device *dev, const struct itv_model *model);

/* dt-warnings.c */
void itv_dt_warn(const struct itv_config *config);
void itv_dt_warn_tcon(struct device *dev);
void itv_dt_warn_bound_to_panel_lvds(void);

#endif
