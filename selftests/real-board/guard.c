// SPDX-License-Identifier: GPL-2.0
/*
 * Leaves the board as it was found. A second process, the guard, holds the old state and waits on
 * a pipe. It restores everything when that pipe closes, so the same code runs after a normal exit,
 * a signal, a crash and a SIGKILL.
 */

#include <signal.h>
#include <sys/wait.h>
#include <time.h>

#include "selftest.h"

#define FB_BLANK_POWERDOWN	"4"

atomic_bool interrupted;

static void interrupt(int number)
{
	interrupted = true;
}

/*
 * Makes the usual termination signals set a flag, so that the test can stop in good order. The
 * guard inherits the handler but ignores the flag, so these signals do not stop it.
 */
void catch_signals(void)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGPIPE, SIGTERM };
	struct sigaction action = { .sa_handler = interrupt, .sa_flags = SA_RESTART };

	for (int i = 0; i < COUNT(signals); i++)
		sigaction(signals[i], &action, NULL);
}

/* Sleeps, unless the test has been interrupted. */
void pause_ms(int ms)
{
	struct timespec span = { .tv_sec = ms / 1000, .tv_nsec = ms % 1000 * 1000000 };

	if (!interrupted)
		nanosleep(&span, NULL);
}

static void save(struct guard *guard, const char *dir, const char *name)
{
	if (!dir || !file_exists(dir, name))
		return;

	guard->files[guard->file_count++] = (struct saved_file){ dir, name, get(dir, name) };
}

static bool note_if_failed(int ret, const char *what)
{
	if (ret)
		note("cannot %s: %s", what, strerror(-ret));

	return ret;
}

/* Runs in the guard. It tries every step even after a failure, and returns true if any failed. */
static bool restore_state(struct panel *panel)
{
	const struct guard *guard = &panel->guard;
	struct display *display = &panel->display;
	bool failed;

	failed = note_if_failed(trace_remove(panel), "remove the trace instance");

	/* Turn the panel off first, because the driver then accepts any setting in any mode. */
	failed |= note_if_failed(display_off(display), "turn the display off");
	for (const struct saved_file *file = guard->files; file < guard->files + guard->file_count;
	     file++)
		if (!file_is(file->dir, file->name, file->value))
			failed |= note_if_failed(put(file->dir, file->name, file->value),
					   text("restore %s", file->name));

	failed |= note_if_failed(display_restore(display), "restore the mode");
	close(display->fd);

	/* The last close of the DRM device unblanks the console, so blank it again. */
	if (!display_was_on(display) && !file_is(panel->dir, "panel_state", "off"))
		for (char **fb = list(text("%s/device/graphics/fb*", panel->card)); *fb; fb++)
			failed |= note_if_failed(put(*fb, "blank", FB_BLANK_POWERDOWN),
					   "blank the console");

	return failed;
}

/* Saves the settings and forks the guard. Call it after display_open(), before any change. */
bool guard_start(struct panel *panel)
{
	static const char * const settings[] = {
		"stereo_mode", "stereo_swap_eyes", "local_dimming", "scanning_backlight",
		"dynamic_contrast",
	};
	struct guard *guard = &panel->guard;
	int ends[2];
	char byte;

	for (int i = 0; i < COUNT(settings); i++)
		save(guard, panel->dir, settings[i]);
	save(guard, panel->backlight, "brightness");
	save(guard, panel->backlight, "bl_power");

	fflush(NULL);
	guard->pid = pipe(ends) ? -1 : fork();
	if (guard->pid < 0) {
		guard->pid = 0;
		return fail("cannot start a process to restore the board: %s", strerror(errno));
	}

	if (!guard->pid) {
		/* Leave the process group, so that a signal to the group misses the guard. */
		setsid();
		close(ends[1]);
		while (read(ends[0], &byte, 1) > 0)
			;
		_exit(restore_state(panel));
	}

	close(ends[0]);
	guard->pipe = ends[1];

	return true;
}

/* Lets the guard restore the board, and checks the result. */
void check_restored(struct panel *panel)
{
	const struct guard *guard = &panel->guard;
	bool was_on = display_was_on(&panel->display);
	int status;

	if (!guard->pid) {
		skip("nothing was changed");
		return;
	}

	close(panel->display.fd);
	close(guard->pipe);
	if (waitpid(guard->pid, &status, 0) < 0 || status)
		fail("not all could be put back");

	for (const struct saved_file *file = guard->files; file < guard->files + guard->file_count;
	     file++)
		if (!file_is(file->dir, file->name, file->value))
			fail("%s was %s, and is %s", file->name, file->value,
			     get(file->dir, file->name));

	if (was_on == file_is(panel->dir, "panel_state", "off"))
		fail("the display was %s, and panel_state is %s", was_on ? "on" : "off",
		     get(panel->dir, "panel_state"));
}
