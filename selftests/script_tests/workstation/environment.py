# SPDX-License-Identifier: GPL-2.0
"""Runs a few lines of shell or Python with the tools' shared code, in a chosen environment."""

import os
import subprocess

from panel_tv.workstation import TOP

# Without this capability, root must obey a file's permissions as any other user does.
_AS_A_USER = ["setpriv", "--inh-caps=-all", "--bounding-set=-dac_override"]


def _run(command, variables, stdout=subprocess.PIPE, stderr=subprocess.PIPE):
    if os.geteuid() == 0:
        command = [*_AS_A_USER, *command]
    return subprocess.run(command, env={"PATH": os.environ["PATH"], **variables}, text=True,
                          errors="replace", stdout=stdout, stderr=stderr)


def shell(text, top=TOP, **variables):
    """Run the text as a script called "tool". Its environment has only PATH and the variables."""
    return _run(["bash", "-c", f'. "$1/scripts/lib/common.sh"; {text}', "tool", top], variables)


def python(text, top=TOP, stdout=subprocess.PIPE, stderr=subprocess.PIPE, **variables):
    """Do the same for Python."""
    return _run(["/usr/bin/python3", "-B", "-c", f"from panel_tv.workstation import *\n{text}"],
                {"PYTHONPATH": f"{top}/scripts", **variables}, stdout, stderr)


def tool(expression, **options):
    """Run a tool called "tool" whose main function evaluates the expression, and then passes."""
    return python(f"exit_with('tool', lambda: [{expression}, True][-1])", **options)


def stand_ins(directory, **programs):
    """Write shell scripts with these names, and return a PATH on which they come first."""
    for name, text in programs.items():
        path = directory / name.replace("_", "-")
        path.write_text(f"#!/bin/sh\n{text}\n")
        path.chmod(0o755)
    return f"{directory}:{os.environ['PATH']}"
