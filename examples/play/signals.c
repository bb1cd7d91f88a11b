// SPDX-License-Identifier: GPL-2.0
/*
 * The signal handling of stereo-play, a player for 3D films. The driver keeps the panel in 3D
 * until someone switches it back, even after the program has gone. So the player catches every
 * signal that would end it, returns the panel to 2D, and only then dies of that signal.
 * SIGKILL cannot be caught, and leaves the panel in 3D.
 */

#include "play.h"

#include <signal.h>
#include <stdatomic.h>

static atomic_int stop_signal;

/* Ask the main loop to stop. main() then restores the panel, and raises the signal again. */
static void handle_stop(int number)
{
	stop_signal = number;
}

/*
 * The program cannot continue, so restore the panel at once. Then die of the same signal, so
 * that there is still a core dump.
 */
static void handle_crash(int number)
{
	panel_restore_quietly();
	signal(number, SIG_DFL);
	raise(number);
}

static sighandler_t handler_for(int number)
{
	switch (number) {
	case SIGABRT: case SIGBUS: case SIGFPE: case SIGILL: case SIGSEGV: case SIGSYS:
	case SIGTRAP:
		return handle_crash;
	/* By default, these signals do not end the program. */
	case SIGCHLD: case SIGCONT: case SIGTSTP: case SIGTTIN: case SIGTTOU: case SIGURG:
	case SIGWINCH:
		return SIG_DFL;
	default:
		return handle_stop;
	}
}

/*
 * Install the handlers. A signal that was ignored stays ignored, as nohup expects. For a
 * signal that cannot be caught, signal() fails, which is harmless.
 */
void signals_catch(void)
{
	for (int number = 1; number <= SIGRTMAX; number++)
		if (signal(number, handler_for(number)) == SIG_IGN)
			signal(number, SIG_IGN);
}

/* Returns whether a signal has asked the program to stop. */
bool signals_want_stop(void)
{
	return stop_signal;
}

/* If a signal stopped the film, die of it now, so that the parent process sees the cause. */
void signals_raise_again(void)
{
	if (!stop_signal)
		return;

	signal(stop_signal, SIG_DFL);
	raise(stop_signal);
}
