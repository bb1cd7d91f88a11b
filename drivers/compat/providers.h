/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Substitutes for the backlight and PWM names that older kernels lack. The file is named for the
 * "providers", the other drivers that provide the panel with its backlight or its PWM.
 *
 * The driver is written for the newest kernel. compat.h includes this header, and the compiler is
 * told to include compat.h in every source file of the driver. compat.h also explains the
 * ITV_HAVE_<NAME> macros, which say that the kernel has a helper of its own.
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
