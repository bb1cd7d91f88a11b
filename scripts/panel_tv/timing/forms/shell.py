# SPDX-License-Identifier: GPL-2.0
"""Fills in the variables that a shell script passes to "xrandr --newmode"."""

import collections
import re

from .paste import MAX_MODES

# A value that has no variable or command in it, and so is known without running the script.
_PLAIN_ASSIGNMENT = re.compile(r"""
    (?<![^\s;]) (?P<name>\w+) =
    (?P<value> "[^"$`\n]{0,200}" | '[^'\n]{0,200}' | [\w.+-]{1,200} ) (?![^\s;])
""", re.VERBOSE)
_VARIABLE = re.compile(r"\$(?:(?P<bare>\w+)|\{(?P<braced>\w+)\})")


def expand_variables(text: str) -> str:
    """Move each value to the command that uses it, if the script sets that variable only once."""
    assignments = collections.Counter(re.findall(r"\b(\w+)\+?=", text))
    values = {match["name"]: re.sub(r"""^["']|["']$""", "", match["value"])
              for match in _PLAIN_ASSIGNMENT.finditer(text) if assignments[match["name"]] == 1}
    used = set()

    def expand(variable: re.Match[str]) -> str:
        name = variable["bare"] or variable["braced"]
        if name not in values:
            return variable[0]
        used.add(name)
        return " ".join(values[name].split())

    def expand_command(command: re.Match[str]) -> str:
        return _VARIABLE.sub(expand, command[0])

    def drop_if_used(assignment: re.Match[str]) -> str:
        # What is left is the white space, which may hold line breaks.
        return re.sub(r"\S", "", assignment[0]) if assignment["name"] in used else assignment[0]

    text = re.sub(r"--newmode.{0,300}", expand_command, text, count=MAX_MODES)
    return _PLAIN_ASSIGNMENT.sub(drop_if_used, text)
