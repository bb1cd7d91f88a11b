/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Substitutes for the backlight and PWM names that older kernels lack. The driver is written
 * for the newest kernel, and this file reaches each of its source files through compat.h. The
 * Makefile in this directory defines ITV_HAVE_<NAME> if the kernel has the helper itself.
 */
#ifndef ITV_COMPAT_PROVIDERS_H
#define ITV_COMPAT_PROVIDERS_H

#include <linux/backlight.h>

/* Older kernels use FB_BLANK_UNBLANK and FB_BLANK_POWERDOWN, which have the same values. */
#ifndef BACKLIGHT_POWER_ON
#define BACKLIGHT_POWER_ON	0
#define BACKLIGHT_POWER_OFF	4
#endif

#ifndef ITV_HAVE_PWM_APPLY_MIGHT_SLEEP
#define pwm_apply_might_sleep	pwm_apply_state
#endif

#ifndef ITV_HAVE_PWMCHIP_PARENT
#define pwmchip_parent(chip)	((chip)->dev)
#endif

#endif
