// SPDX-License-Identifier: GPL-2.0
/*
 * Gives the module a version, which modinfo shows. The top-level Kbuild file reads ITV_VERSION
 * from dkms.conf. The patches for upstream leave this file out, because a driver in the
 * kernel's tree has no version of its own.
 */

#include <linux/module.h>

MODULE_VERSION(ITV_VERSION);
