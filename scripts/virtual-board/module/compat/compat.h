/* SPDX-License-Identifier: GPL-2.0 */
/* Hides the differences between kernels from the virtual board. Kbuild defines VB_HAVE_*. */
#ifndef VB_COMPAT_H
#define VB_COMPAT_H

#include <linux/hrtimer.h>
#include <linux/pwm.h>

#include <drm/drm_atomic.h>
#include <drm/drm_panel.h>

/* This is drivers/compat/core.h, which supplies the general helpers that older kernels lack. */
#include "core.h"

/* Of the supported kernels, only 5.10 lacks register_sys_off_handler(). */
#ifdef VB_HAVE_SYS_OFF_HANDLER
#define vb_crtc_commit		drm_atomic_commit
#define vb_plane_commit		drm_atomic_commit
#else
#include "linux-5.10.h"
#endif

#ifdef VB_HAVE_PWM_GET_STATE_VOID
#define VB_PWM_GET_RESULT	void
#else
#define VB_PWM_GET_RESULT	int
#endif

#ifndef VB_HAVE_ATOMIC_COMMIT
#define drm_atomic_commit	drm_atomic_state
#endif

#if defined(VB_HAVE_CLIENT_SETUP)
#include <drm/clients/drm_client_setup.h>
#include <drm/drm_fbdev_shmem.h>
#define vb_fbdev_setup(drm)	drm_client_setup(drm, NULL)
#define VB_DRIVER_EXTRAS	DRM_FBDEV_SHMEM_DRIVER_OPS
#elif defined(VB_HAVE_FBDEV_SHMEM_SETUP)
#include <drm/drm_fbdev_shmem.h>
#define vb_fbdev_setup(drm)	drm_fbdev_shmem_setup(drm, 32)
#else
#include <drm/drm_fb_helper.h>
#define vb_fbdev_setup(drm)	drm_fbdev_generic_setup(drm, 32)
#endif

#ifdef VB_HAVE_DRIVER_DATE
#undef VB_DRIVER_EXTRAS
#define VB_DRIVER_EXTRAS	.date = "0"
#endif

#ifdef VB_HAVE_GPIO_SET_VOID
#define VB_GPIO_SET_RESULT	void
#else
#define VB_GPIO_SET_RESULT	int
#endif

#ifndef VB_HAVE_HRTIMER_SETUP
static inline void hrtimer_setup(struct hrtimer *timer,
				 enum hrtimer_restart (*function)(struct hrtimer *),
				 clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}
#endif

static inline void vb_panel_put(void *panel)
{
#ifdef VB_HAVE_PANEL_LOOKUP_REF
	drm_panel_put(panel);
#endif
}

#ifndef VB_HAVE_PWMCHIP_ALLOC
static inline struct pwm_chip *devm_pwmchip_alloc(struct device *dev, unsigned int npwm,
						  size_t unused)
{
	struct pwm_chip *chip = devm_kzalloc(dev, sizeof(*chip), GFP_KERNEL);

	if (!chip)
		return ERR_PTR(-ENOMEM);

	chip->dev = dev;
	chip->npwm = npwm;

	return chip;
}

#define pwmchip_parent(chip)	((chip)->dev)
#endif

#endif
