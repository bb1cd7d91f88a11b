// SPDX-License-Identifier: GPL-2.0
/* Binds and unbinds the instance's devices, and uses their files in sysfs and debugfs. */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <linux/netlink.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include "rig.h"

static bool is_node(const char *device_path, const char *node)
{
	char target[PATH_MAX] = "";

	return readlink(fmt("%s/of_node", device_path), target, sizeof(target) - 1) > 0 &&
	       !strcmp(basename(target), node);
}

/* Returns the sysfs directory of the device with this role, or NULL if there is none. */
const char *device(const char *role)
{
	const char *path = NULL;
	char node[64];
	glob_t found;

	snprintf(node, sizeof(node), "%s-%s", instance, role);
	glob(fmt("/sys/bus/platform/devices/*%s", node), 0, NULL, &found);
	if (!found.gl_pathc)
		glob("/sys/bus/i2c/devices/*-00*", 0, NULL, &found);

	for (size_t i = 0; i < found.gl_pathc && !path; i++)
		if (is_node(found.gl_pathv[i], node))
			path = fmt("%s", found.gl_pathv[i]);
	globfree(&found);

	return path;
}

bool bound(const char *role)
{
	const char *path = device(role);

	return path && exists(fmt("%s/driver", path));
}

static const char *driver_file(const char *role, const char *name)
{
	return fmt("%s/driver/%s", device(role), name);
}

/* Unbinds the device from its driver, if it is bound. */
void unbind(const char *role)
{
	if (bound(role) && put(driver_file(role, "unbind"), basename(device(role))))
		errx(1, "%s stays bound", role);
}

/* Asks for an unbind in a child process. That may find that the device is unbound already. */
pid_t start_unbind(const char *role)
{
	const char *path = realpath(driver_file(role, "unbind"), NULL);
	pid_t pid = fork();

	if (!pid)
		_exit(path ? put(path, basename(device(role))) : ENODEV);

	return pid;
}

/* Unbinds the host and then the LDB, if there is one, as docs/upstream.md tells users to. */
void unbind_panel_users(void)
{
	unbind("host");
	unbind("ldb");
}

/*
 * Call this before anything that unbinds the panel. The driver of the upstream patches has no host
 * guard, so it leaves the LDB bound. Linux 6.12 then frees the LDB's panel bridge along with the
 * panel, but keeps it on DRM's list of bridges, where the removal of a neighbour finds it.
 */
void unbind_ldb_if_unguarded(void)
{
	if (getenv("NO_HOST_GUARD") && bound("ldb"))
		unbind_panel_users();
}

/* Probes the device, and waits for the deferred probes that this triggers. */
void rebind(const char *role)
{
	const char *path = device(role);

	if (path)
		put(fmt("%s/subsystem/drivers_probe", path), basename(path));
	wait_for_probes();
}

/* Sets or clears driver_override, so that no driver can bind to a platform device. */
void withhold(const char *role, bool withheld)
{
	if (put(fmt("%s/driver_override", device(role)), withheld ? "none" : "\n"))
		errx(1, "cannot override %s's driver", role);
}

/* Returns the path of one of the panel's files, be it in sysfs, its backlight or debugfs. */
const char *attr_path(const char *name)
{
	if (!strcmp(name, "status") || !strcmp(name, "aging"))
		return fmt("/sys/kernel/debug/panel-innolux-tv/%s-panel/%s", instance, name);
	if (strstr(name, "brightness") || !strcmp(name, "bl_power"))
		return fmt("/sys/class/backlight/%s-%s/%s", instance,
			   wired("blon") ? "panel" : "backlight", name);

	return fmt("/sys/bus/platform/devices/%s-panel/%s", instance, name);
}

const char *attr(const char *name)
{
	return get(attr_path(name));
}

/* Returns 0, or the positive errno of the write. */
int set_attr(const char *name, const char *value)
{
	return put(attr_path(name), value);
}

/* Runs set_attr() in a child process, so that the test can act while the write blocks. */
pid_t start_write(const char *name, const char *value)
{
	pid_t pid = fork();

	if (!pid)
		_exit(set_attr(name, value));

	return pid;
}

/* Waits for a child. Returns its exit status, or minus the signal that killed it. */
int finish(pid_t pid)
{
	int status;

	if (waitpid(pid, &status, 0) != pid)
		err(1, "waitpid");

	return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

/* Starts to listen for changes of a sysfs file, through both poll() and uevents. */
struct watch watch(const char *name)
{
	struct sockaddr_nl address = { .nl_family = AF_NETLINK, .nl_groups = 1 };
	struct watch watch = {
		.name = name,
		.file = open(attr_path(name), O_RDONLY),
		.socket = socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT),
	};
	char text[64];

	if (read(watch.file, text, sizeof(text)) < 0 ||
	    bind(watch.socket, (struct sockaddr *)&address, sizeof(address)))
		err(1, "cannot listen to %s", name);

	return watch;
}

/* Returns the number of uevents for the watched file since the last call. */
int count_uevents(struct watch *watch)
{
	const char *event = fmt("ATTRIBUTE=%s", watch->name);
	int uevents = 0;
	char text[2048];
	ssize_t len;

	while ((len = recv(watch->socket, text, sizeof(text), 0)) > 0)
		if (!strncmp(text, "change@", strlen("change@")) &&
		    memmem(text, len, event, strlen(event) + 1))
			uevents++;

	return uevents;
}

/*
 * Returns whether the driver has announced a change since the last call. It must have both woken
 * poll() and sent exactly one uevent, or done neither. Anything else ends the program.
 */
bool was_notified(struct watch *watch)
{
	struct pollfd file = { .fd = watch->file, .events = POLLPRI };
	int woke = poll(&file, 1, 0), uevents = count_uevents(watch);
	char text[64];

	if (woke != uevents || pread(watch->file, text, sizeof(text), 0) < 0)
		errx(1, "%s: poll() gave %d, with %d uevents", watch->name, woke, uevents);

	return woke;
}

/* Returns the regulator core's enable count of "vcc" or "vbl". */
int supply_users(const char *rail)
{
	glob_t found;
	int users;

	if (glob(fmt("%s/regulator/*/num_users", device(rail)), 0, NULL, &found))
		errx(1, "%s has no regulator", rail);

	users = atoi(get(found.gl_pathv[0]));
	globfree(&found);

	return users;
}
