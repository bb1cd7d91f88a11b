# SPDX-License-Identifier: GPL-2.0
"""Finds the functions and the kernel-doc comments in C that follows the kernel's style."""

import re


def non_static(source):
    """Return the names of the functions that the source defines without "static"."""
    code = re.sub(r"/\*.*?\*/", "", source, flags=re.S)
    code = re.sub(r"^#(?:.*\\\n)*.*$", "", code, flags=re.M)
    names = []
    # Only a function's opening brace stands alone at the start of a line. The function's
    # declaration is the text between that brace and the end of whatever came before.
    for before_brace in re.split(r"^\{$", code, flags=re.M)[:-1]:
        declaration = re.split(r"[;}]|\n\n(?=\S)", before_brace)[-1]
        if not re.search(r"\bstatic\b", declaration):
            # An attribute such as __printf(2, 3) may come before the name.
            names.append(re.search(r"\b(?!__printf\b)(\w+)\(", declaration)[1])
    return names


def documented_with_context(source):
    """Return the names of the functions whose kernel-doc in the source has a "Context:" line."""
    names = []
    for comment in re.findall(r"^/\*\*\n.*?\*/", source, re.S | re.M):
        title = re.match(r"/\*\*\n \* (\w+)(\(\))? -", comment)
        if title and re.search(r"^ \* Context:\s+\S", comment, re.M):
            names.append(title[1])
    return names
