/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The functions that read a panel's device tree node at probe. dt.c parses the node into a
 * struct itv_config, and rejects what cannot work. dt-warnings.c logs what is allowed, but is
 * unused or probably not what its author meant.
 */
#ifndef ITV_DT_H
#define ITV_DT_H

#include "config.h"

#define ITV_NUM_DELAY_PROPERTIES	5

/* dt.c */
extern const char *const itv_delay_properties[ITV_NUM_DELAY_PROPERTIES];
int itv_dt_parse(struct itv_config *config, struct device *dev, const struct itv_model *model);

/* dt-warnings.c */
void itv_dt_warn(const struct itv_config *config);
void itv_dt_warn_tcon(struct device *dev);
void itv_dt_warn_bound_to_panel_lvds(void);

#endif
