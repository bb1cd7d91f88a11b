/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The functions that read a panel's device tree node. dt.c parses the node into a struct
 * itv_config (config.h), and rejects what cannot work. dt-warnings.c logs what is allowed, but is
 * unused or probably not what the device tree's author meant.
 *
 * "tcon" is the panel's timing controller, which may have an I2C node of its own. i2c.c calls
 * itv_dt_warn_tcon() for that node. hw/gpio.c calls itv_dt_find_gpio_property(), and panel.c calls
 * the other functions.
 */
#ifndef ITV_DT_H
#define ITV_DT_H

#include "config.h"

/*
 * Each of the delays T2 to T6 (struct itv_delays) has its own property, which overrides the model's
 * value. itv_delay_properties lists the names in that order. dt.c reads the properties, and
 * dt-warnings.c needs the names so as not to report them as unknown.
 */
#define ITV_NUM_DELAY_PROPERTIES	5

/* This is the size of a buffer for the name of a pin's property. */
#define ITV_GPIO_PROPERTY_LEN		24

struct device_node;

/* dt.c */
extern const char *const itv_delay_properties[ITV_NUM_DELAY_PROPERTIES];
bool itv_dt_find_gpio_property(const struct device_node *np, enum itv_pin pin, char *name);
int itv_dt_parse(struct itv_config *config, struct device *dev, const struct itv_model *model);

/* dt-warnings.c */
void itv_dt_warn(const struct itv_config *config);
void itv_dt_warn_tcon(struct device *dev);
/* Called at module load. Warns of our panels that the generic panel-lvds driver bound first. */
void itv_dt_warn_bound_to_panel_lvds(void);

#endif
