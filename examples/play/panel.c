// SPDX-License-Identifier: GPL-2.0
/* Finds the panel in sysfs, and switches it to 3D and back. */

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

#define DRIVER	"/sys/bus/platform/drivers/panel-innolux-tv"

static int stereo_mode_fd;
static bool was_3d, has_own_timing;
static atomic_bool must_restore;

static void restore_at_exit(void)
{
	panel_restore();
}

/* Opens the panel with this name, or with NULL, the only one that has 3D. */
void panel_open(const char *name)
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

	device = dirname(found.gl_pathv[0]);
	snprintf(path, sizeof(path), "%s/of_node/panel-timing", device);
	has_own_timing = !access(path, F_OK);

	/* Other logic on the board may drive the pin, so this is no error. */
	snprintf(path, sizeof(path), "%s/stereo_swap_eyes", device);
	if (access(path, F_OK))
		warnx("the panel's node has no lr-gpios, so the driver cannot tell it the eyes");
	globfree(&found);
}

/* Has the panel's node a panel-timing? That is then the preferred mode. */
bool panel_has_own_timing(void)
{
	return has_own_timing;
}

/* Back to 2D, unless the panel was found in 3D. False if that failed. Safe in a signal handler. */
bool panel_restore_quietly(void)
{
	bool failed = must_restore && pwrite(stereo_mode_fd, "2d", 2, 0) < 0;

	must_restore = false;

	return !failed;
}

bool panel_restore(void)
{
	if (panel_restore_quietly())
		return true;

	warn("cannot switch back to 2D");

	return false;
}

/* Returns false if the mode has no 3D, which only the driver can tell. */
bool panel_enter_3d(void)
{
	/* Before the write, which takes long enough for the other thread to crash or fail. */
	must_restore = !was_3d;
	if (pwrite(stereo_mode_fd, "3d", 2, 0) >= 0)
		return true;
	if (errno != EOPNOTSUPP)
		err(1, "cannot switch to 3D");

	return false;
}
