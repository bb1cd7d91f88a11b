// SPDX-License-Identifier: GPL-2.0
/* Helpers that format strings, and that read and write the files of sysfs, debugfs and tracefs. */

#include <err.h>
#include <fcntl.h>
#include <glob.h>
#include <mntent.h>
#include <sched.h>
#include <stdarg.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "selftest.h"

/* Returns a newly allocated string, formatted as by printf(). */
char *text(const char *format, ...)
{
	va_list args;
	char *string;

	va_start(args, format);
	if (vasprintf(&string, format, args) < 0)
		errx(1, "out of memory");
	va_end(args);

	return string;
}

/* Returns the contents of a file followed by a NUL, or NULL if it cannot be read. */
char *read_file(const char *dir, const char *name, size_t *len)
{
	int fd = open(text("%s/%s", dir, name), O_RDONLY);
	char block[4096], *data;
	ssize_t got;
	FILE *out;

	if (fd < 0)
		return NULL;

	out = open_memstream(&data, len);
	if (!out)
		errx(1, "out of memory");

	while ((got = read(fd, block, sizeof(block))) > 0)
		fwrite(block, 1, got, out);
	fclose(out);
	close(fd);

	return got ? NULL : data;
}

/* Returns a file's text without its last newline, or "" if it cannot be read. */
const char *get(const char *dir, const char *name)
{
	size_t len;
	char *data = read_file(dir, name, &len);

	if (data && len && data[len - 1] == '\n')
		data[len - 1] = '\0';

	return data ?: "";
}

bool file_is(const char *dir, const char *name, const char *value)
{
	return !strcmp(get(dir, name), value);
}

bool file_exists(const char *dir, const char *name)
{
	return !access(text("%s/%s", dir, name), F_OK);
}

/* Writes @value to an existing file. Returns 0 or a negative errno. */
int put(const char *dir, const char *name, const char *value)
{
	int fd = open(text("%s/%s", dir, name), O_WRONLY);
	int ret;

	if (fd < 0)
		return -errno;

	ret = write(fd, value, strlen(value)) < 0 ? -errno : 0;
	close(fd);

	return ret;
}

/* Returns the paths that match a glob pattern, as a sorted array that ends with NULL. */
char **list(const char *pattern)
{
	static char *none[1];
	glob_t found;

	return glob(pattern, 0, NULL, &found) ? none : found.gl_pathv;
}

const char *last_part(const char *path)
{
	return strrchr(path, '/') + 1;
}

bool same_file(const char *one, const char *other)
{
	struct stat a, b;

	return !stat(one, &a) && !stat(other, &b) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/*
 * Returns the mount point of a file system of this type, or NULL. If the board has none, this
 * mounts one at @dir in a private mount namespace, so that the mount ends with the program.
 */
const char *mounted(const char *type, const char *dir)
{
	FILE *mounts = setmntent("/proc/self/mounts", "r");
	const char *found = NULL;
	struct mntent *entry;

	while (mounts && !found && (entry = getmntent(mounts)))
		if (!strcmp(entry->mnt_type, type))
			found = text("%s", entry->mnt_dir);
	if (mounts)
		endmntent(mounts);
	if (found)
		return found;

	if (unshare(CLONE_NEWNS) || mount("none", "/", "none", MS_REC | MS_PRIVATE, NULL) ||
	    mount(type, dir, type, 0, NULL))
		return NULL;

	return dir;
}
