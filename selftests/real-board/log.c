// SPDX-License-Identifier: GPL-2.0
/*
 * Reads the kernel's log, to check it for errors of the driver and to copy it into the report. It
 * uses /dev/kmsg, which does not consume the messages.
 */

#include <fcntl.h>
#include <syslog.h>

#include "selftest.h"

/* No kernel returns a longer record from /dev/kmsg. */
#define RECORD_MAX	8192

struct record {
	unsigned int level;
	unsigned long long number, us;
	const char *message;
	char data[RECORD_MAX];
};

/* The sequence number of the first record that was logged after the program began. */
static unsigned long long first;

static int log_open(void)
{
	return open("/dev/kmsg", O_RDONLY | O_NONBLOCK);
}

/*
 * Reads the next record, and skips those that userspace wrote, whose facility makes their level
 * greater than LOG_DEBUG. At the end of the log, it closes @fd and returns false.
 */
static bool log_next(int fd, struct record *record)
{
	for (;;) {
		ssize_t len = read(fd, record->data, sizeof(record->data) - 1);
		char *message;

		/* EPIPE means that unread records were overwritten. The next read works. */
		if (len < 0 && errno == EPIPE)
			continue;
		if (len <= 0) {
			close(fd);
			return false;
		}

		record->data[len] = '\0';
		record->data[strcspn(record->data, "\n")] = '\0';
		message = strchr(record->data, ';');
		if (message &&
		    sscanf(record->data, "%u,%llu,%llu", &record->level, &record->number,
			   &record->us) == 3 && record->level <= LOG_DEBUG) {
			record->message = message + 1;
			return true;
		}
	}
}

/* Notes where the log ends, so that later messages can be told from earlier ones. */
void log_start(void)
{
	struct record record;

	for (int fd = log_open(); log_next(fd, &record);)
		first = record.number + 1;
}

/* Prints the driver's and DRM's messages since boot, and all messages since log_start(). */
void log_print(FILE *out)
{
	struct record record;
	int fd = log_open();

	if (fd < 0)
		fprintf(out, "cannot read /dev/kmsg: %s\n", strerror(errno));

	while (log_next(fd, &record))
		if (record.number >= first || strstr(record.message, "innolux") ||
		    strstr(record.message, "[drm"))
			fprintf(out, "<%u>[%5llu.%06llu] %s\n", record.level, record.us / 1000000,
				record.us % 1000000, record.message);
}

/* Fails if the driver has logged an error for this panel during the test. */
void check_log(struct panel *panel)
{
	const char *prefix = text(DRIVER_NAME " %s: ", panel->name);
	struct record record;
	int fd = log_open();

	if (fd < 0)
		skip("cannot read /dev/kmsg: %s", strerror(errno));

	while (log_next(fd, &record)) {
		if (record.number >= first && record.level <= LOG_ERR &&
		    !strncmp(record.message, prefix, strlen(prefix))) {
			fail("the driver's first error: %s", record.message + strlen(prefix));
			close(fd);
			return;
		}
	}
}
