// SPDX-License-Identifier: GPL-2.0
/* Gets the panel back to 2D before a signal ends the program. */

#include "play.h"

#include <signal.h>
#include <stdatomic.h>

static atomic_int stop_signal;

/* The film stops after its frame, and main() tidies up. */
static void handle_stop(int number)
{
	stop_signal = number;
}

/* The program cannot go on. It still dies of its signal, and so leaves its core dump. */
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
	/* These end no program. */
	case SIGCHLD: case SIGCONT: case SIGTSTP: case SIGTTIN: case SIGTTOU: case SIGURG:
	case SIGWINCH:
		return SIG_DFL;
	default:
		return handle_stop;
	}
}

/* A signal that is ignored stays so, as nohup expects. One that cannot be caught just fails. */
void signals_catch(void)
{
	for (int number = 1; number <= SIGRTMAX; number++)
		if (signal(number, handler_for(number)) == SIG_IGN)
			signal(number, SIG_IGN);
}

bool signals_want_stop(void)
{
	return stop_signal;
}

/* Ends the program with the signal that stopped the film, if one did. */
void signals_raise_again(void)
{
	if (!stop_signal)
		return;

	signal(stop_signal, SIG_DFL);
	raise(stop_signal);
}
