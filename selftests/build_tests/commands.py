# SPDX-License-Identifier: GPL-2.0
"""Runs programs, and the functions of the project's shell libraries, for the tests."""

import functools
import shlex
import subprocess

from panel_tv.workstation import TOP, Failure, provide


def attempt(*command, **options):
    """Run a command that may fail. Its standard error is mixed into the result's stdout."""
    return subprocess.run(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, text=True, **options)


def succeed(*command, **options):
    """Run a command that must exit with 0, and return its standard output."""
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                          **options)
    if done.returncode:
        raise Failure(f"{shlex.join(map(str, command))} exited with {done.returncode}:\n"
                      f"{done.stdout}{done.stderr}")
    return done.stdout


def fail(*command, **options):
    """Run a command that must not exit with 0, and return all that it printed."""
    done = attempt(*command, **options)
    if not done.returncode:
        raise Failure(f"{shlex.join(map(str, command))} should have failed:\n{done.stdout}")
    return done.stdout


def shell(libraries, script, *arguments, **options):
    """Source common.sh and the libraries, run the script, and return its standard output.

    The libraries are paths from the top level. The script sees the arguments as "$@".
    """
    lines = [f". {shlex.quote(str(TOP / path))}" for path in ("scripts/lib/common.sh", *libraries)]
    return succeed("bash", "-c", "\n".join([*lines, script]), "test", *arguments, **options)


@functools.cache
def kernel_source(series):
    """Return the directory of a kernel's source, which is fetched if the cache lacks it."""
    return provide("kernel", "source", series)
