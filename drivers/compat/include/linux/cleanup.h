/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A substitute for <linux/cleanup.h>, for kernels that lack it. The header appeared in Linux
 * 6.5, and has been backported to some older stable series. compat/Makefile puts this file last
 * in the include path, so a kernel that has the real header never uses this one.
 *
 * This file has only what the driver uses: __free(), which releases a variable when the
 * variable goes out of scope, and guard() and scoped_guard() for a mutex.
 */
#ifndef ITV_COMPAT_CLEANUP_H
#define ITV_COMPAT_CLEANUP_H

#include <linux/mutex.h>

#define itv_at_exit(function)	__attribute__((__cleanup__(function)))

#define DEFINE_FREE(name, type, action) \
	static inline void itv_compat_free_##name(void *p) { type _T = *(type *)p; action; }
#define __free(name)		itv_at_exit(itv_compat_free_##name)

DEFINE_FREE(mutex, struct mutex *, mutex_unlock(_T))

static inline struct mutex *itv_compat_lock(struct mutex *lock)
{
	mutex_lock(lock);

	return lock;
}

#define guard(kind)		itv_guard_##kind
#define itv_guard_mutex(lock) \
	struct mutex *__UNIQUE_ID(guard) __free(mutex) __maybe_unused = itv_compat_lock(lock)
/* The loop runs its body once. The mutex is unlocked when the variable "it" goes out of scope. */
#define scoped_guard(kind, lock) \
	for (struct mutex *it __free(kind) = itv_compat_lock(lock), *end = NULL; !end; end = it)

#endif
