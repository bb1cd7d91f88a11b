/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Workarounds for faults in the "providers", the drivers of the panel's regulators and PWM. They
 * reach into those drivers, which is where the faults should be fixed, so the patches for upstream
 * leave them out. For that reason, each call stands under "#ifdef ITV_PROVIDER_QUIRKS".
 */
#ifndef ITV_COMPAT_PROVIDER_QUIRKS_H
#define ITV_COMPAT_PROVIDER_QUIRKS_H

struct device;
struct itv_kernel_rail;
struct pwm_device;

int itv_quirk_disable_rail(struct itv_kernel_rail *rail);
int itv_quirk_add_pwm(struct device *panel, struct pwm_device *pwm);

#endif
