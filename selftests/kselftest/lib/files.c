// SPDX-License-Identifier: GPL-2.0
/* Helpers that format strings, read and write small files, and search the kernel's log. */

#include <err.h>
#include <fcntl.h>
#include <stdarg.h>

#include "rig.h"

#define TEXT_MAX	4096

/* Returns the next of a ring of buffers, so that callers need not free their strings. */
static char *new_text(void)
{
	static __thread char texts[32][TEXT_MAX];
	static __thread unsigned int next;

	return texts[next++ % COUNT(texts)];
}

const char *fmt(const char *format, ...)
{
	char *text = new_text();
	va_list args;

	va_start(args, format);
	vsnprintf(text, TEXT_MAX, format, args);
	va_end(args);

	return text;
}

/* Returns the text of a file without its last newline. */
const char *get(const char *path)
{
	int fd = open(path, O_RDONLY);
	char *text = new_text();
	ssize_t len = read(fd, text, TEXT_MAX - 1);

	if (fd < 0 || len < 0)
		errx(1, "cannot read %s", path);

	close(fd);
	if (len && text[len - 1] == '\n')
		len--;
	text[len] = '\0';

	return text;
}

/* Writes @value to a file. Returns 0, or the positive errno of the write. */
int put(const char *path, const char *value)
{
	int fd = open(path, O_WRONLY);
	int error;

	if (fd < 0)
		err(1, "%s", path);

	error = write(fd, value, strlen(value)) < 0 ? errno : 0;
	close(fd);

	return error;
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

void shell(const char *command)
{
	if (system(command))
		errx(1, "failed: %s", command);
}

static char *log_text;
static size_t log_len;
static int log_fd = -1;

static void log_seek(int whence)
{
	if (log_fd < 0)
		log_fd = open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
	if (lseek(log_fd, 0, whence) < 0)
		err(1, "/dev/kmsg");

	log_len = 0;
}

/* Makes log_count() ignore everything that has been logged so far. */
void log_mark(void)
{
	log_seek(SEEK_END);
}

/* Makes log_count() search the whole log since boot. */
void log_rewind(void)
{
	log_seek(SEEK_SET);
}

/*
 * Counts the log lines that contain @text, among those of this instance's panel and those of any
 * instance's T-con. "" counts all of them.
 */
int log_count(const char *text)
{
	char record[2048];
	int count = 0;
	ssize_t len;

	while ((len = read(log_fd, record, sizeof(record))) > 0) {
		len = (char *)memchr(record, '\n', len) - record;
		record[len++] = '\0';
		log_text = realloc(log_text, log_len + len);
		memcpy(log_text + log_len, record, len);
		log_len += len;
	}
	if (errno != EAGAIN)
		err(1, "/dev/kmsg");

	for (char *line = log_text; line < log_text + log_len; line += strlen(line) + 1) {
		const char *rest = strstr(line, fmt(";panel-innolux-tv %s-panel: ", instance)) ?:
				   strstr(line, ";panel-innolux-tv-tcon ");

		if (rest && strstr(rest, text))
			count++;
	}

	return count;
}
