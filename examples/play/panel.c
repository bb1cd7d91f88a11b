// SPDX-License-Identifier: GPL-2.0
/*
 * The part of stereo-play, a player for 3D films, that talks to the panel-innolux-tv driver.
 * It finds the panel in sysfs, switches it to 3D by writing to its stereo_mode file, and
 * switches it back to 2D when the program ends. A panel that was already in 3D is left in 3D.
 */

#include "play.h"

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <libgen.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int stereo_mode_fd;
static bool was_3d;
static atomic_bool must_restore;

static void restore_at_exit(void)
{
	panel_restore();
}

/*
 * Open the panel with this device name. If @name is NULL, open the only panel that has 3D.
 * Returns the panel's directory in sysfs.
 */
const char *panel_open(const char *name)
{
	char path[PATH_MAX], value[2], *device;
	glob_t found;

	snprintf(path, sizeof(path), DRIVER "/%s/stereo_mode", name ? name : "*");
	if (glob(path, 0, NULL, &found))
		errx(1, "found no %s: it needs a bound panel with mode-3d-gpios", path);
	if (found.gl_pathc > 1)
		errx(1, "several panels have 3D: name one of " DRIVER " with --panel");

	stereo_mode_fd = open(found.gl_pathv[0], O_RDWR);
	if (stereo_mode_fd < 0 || read(stereo_mode_fd, value, sizeof(value)) < 0)
		err(1, "%s", found.gl_pathv[0]);

	was_3d = !memcmp(value, "3d", sizeof(value));
	atexit(restore_at_exit);

	device = strdup(dirname(found.gl_pathv[0]));

	/*
	 * This file exists only if the driver controls L/R, the pin that tells the panel which
	 * eye a frame is for. Other logic on the board may drive that pin, so only warn.
	 */
	snprintf(path, sizeof(path), "%s/stereo_swap_eyes", device);
	if (access(path, F_OK))
		warnx("the panel's node has no lr-gpios, so the driver cannot tell it the eyes");
	globfree(&found);

	return device;
}

/*
 * Switch back to 2D if this program switched to 3D, and return false if that fails. This
 * prints nothing, and is safe to call from a signal handler.
 */
bool panel_restore_quietly(void)
{
	bool failed = must_restore && pwrite(stereo_mode_fd, "2d", 2, 0) < 0;

	must_restore = false;

	return !failed;
}

/* The same as panel_restore_quietly(), but prints a warning if it fails. */
bool panel_restore(void)
{
	if (panel_restore_quietly())
		return true;

	warn("cannot switch back to 2D");

	return false;
}

/* Switch to 3D. Returns false if the driver does not allow 3D in the current video mode. */
bool panel_enter_3d(void)
{
	/*
	 * Set this before the write, which takes more than half a second. The reading thread
	 * could crash or exit in that time, and the panel must then be restored.
	 */
	must_restore = !was_3d;
	if (pwrite(stereo_mode_fd, "3d", 2, 0) >= 0)
		return true;
	if (errno != EOPNOTSUPP)
		err(1, "cannot switch to 3D");

	return false;
}
