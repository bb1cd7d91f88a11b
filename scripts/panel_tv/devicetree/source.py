# SPDX-License-Identifier: GPL-2.0
"""Compiles the source of a tree or an overlay with cpp and dtc, as the kernel's build does.

A workstation may have no kernel source. So include/ has small headers with the constants that our
overlays use, and the common flags of GPIOs, PWMs and interrupts. They are searched after the
user's directories, and a test compares their values with the kernel's.
"""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from panel_tv.workstation import TOP, Failure, attempt, need_programs, say

OUR_HEADERS = Path(__file__).parent / "include"
# docs/adapter-board.dtso includes "../dt-bindings/overlays/NAME". Searching this directory lets a
# copy of that file find the overlay too.
_OUR_BINDINGS = TOP / "dt-bindings"
# Where a kernel's source or headers keep the files that a tree includes.
_KERNEL_DIRECTORIES = ("include", "scripts/dtc/include-prefixes")

# cpp writes such a line to say which file and line the next one comes from.
_LINE_MARKER = re.compile(r'# (\d+) "(.*)"[ \d]*')
_CPP_ERROR = re.compile(r"^(.*?:\d+)(?::\d+)?: (?:fatal )?error: (.*)", re.MULTILINE)
# dtc gives a position as FILE:LINE.COLUMN, followed by the end of the range.
_DTC_ERROR = re.compile(r"^(?:Error: |Lexical error: )?(.*?):(\d+)\.(\d+)[-.\d]*:? "
                        r"(?:ERROR \(\w+\): )?(.*)", re.MULTILINE)
_USE_THE_OPTION = "give your kernel's source or headers with -I DIR"


class Line(NamedTuple):
    """A line of source after the preprocessor, and its origin in the user's files."""

    file: str
    number: int
    text: str

    @property
    def place(self) -> str:
        return f"{self.file}:{self.number}"


def find(lines: Sequence[Line], pattern: str) -> Line | None:
    """Return the first line in which the regular expression is found."""
    return next((line for line in lines if re.search(pattern, line.text)), None)


def _lines(expanded: bytes) -> Iterator[Line]:
    file, number = "", 1
    for text in os.fsdecode(expanded).split("\n"):
        if marker := _LINE_MARKER.fullmatch(text):
            # cpp puts a backslash before each quote or backslash in the name.
            file, number = re.sub(r"\\(.)", r"\1", marker[2]), int(marker[1])
        else:
            yield Line(file, number, text)
            number += 1


def _as_argument(path: str) -> str:
    """Keep cpp from taking a path for an option, or for a file of options."""
    return f"./{path}" if path.startswith(("-", "@", "=")) else path


def _search_path(include_directories: Sequence[str]) -> list[str]:
    directories = []
    for directory in map(_as_argument, include_directories):
        directories.append(directory)
        directories += [os.path.join(directory, below) for below in _KERNEL_DIRECTORIES]
    return [*directories, str(OUR_HEADERS), str(_OUR_BINDINGS)]


def _explain_cpp_error(path: str, messages: str) -> str:
    error = _CPP_ERROR.search(messages)
    if not error:
        return f"{path}: cpp failed: {' '.join(messages.split())}"
    place, cause = error.groups()
    if cause.endswith(": No such file or directory"):
        header = cause.rpartition(": ")[0]
        return (f"{place}: cannot find {header}; {_USE_THE_OPTION}, or the directory that has "
                "this file")
    return f"{place}: {cause}"


def _preprocess(path: str, data: bytes, search_path: Sequence[str]) -> bytes:
    # cpp opens a regular file itself, to find the files beside it. A pipe cannot be read twice.
    source = _as_argument(path) if os.path.isfile(path) else "-"
    done = attempt("cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
                   "-fno-diagnostics-show-caret", *(f"-I{directory}" for directory in search_path),
                   source, stdin=data)
    messages = os.fsdecode(done.stderr)
    if done.returncode:
        raise Failure(_explain_cpp_error(path, messages))
    for warning in re.findall(r".*: warning: .*", messages):
        say(warning)
    return done.stdout


def _explain_dtc_error(path: str, messages: str, lines: Sequence[Line]) -> str:
    error = _DTC_ERROR.search(messages)
    if not error:
        return f"{path}: dtc failed: {' '.join(messages.split())}"
    place, column, cause = f"{error[1]}:{error[2]}", int(error[3]), error[4]
    # dtc counts columns in bytes, and in the line as the preprocessor left it.
    text = next((line.text for line in lines if line.place == place and line.text.strip()), "")
    rest = os.fsdecode(os.fsencode(text)[column - 1:])

    if cause.startswith(("syntax error", "Unexpected")):
        if macro := re.match(r"[A-Z]\w+", rest):
            return (f"{place}: {macro[0]} is not defined; check its spelling and its #include, "
                    f"or {_USE_THE_OPTION}")
        if rest.strip():
            return f"{place}: syntax error at or just before '{rest.strip()}'"
    return f"{place}: {cause}"


def _check_directives(path: str, lines: Sequence[Line]) -> None:
    """Name a missing directive, for which dtc would report only a syntax error."""
    # dtc reads the files of its own /include/ directive later, and they may have what is missing.
    if find(lines, "/include/"):
        return
    if not find(lines, "/dts-v1/"):
        raise Failure(f"{path}: it does not begin with /dts-v1/; if it is a .dtsi, give the file "
                      "that includes it")
    if not find(lines, "/plugin/") and not find(lines, r"(^|[\s;:])/\s*(\{|$)"):
        raise Failure(f"{path}: it has no root node; if it is an overlay, add /plugin/; after "
                      "/dts-v1/;")


def _mention_our_overlays(path: str, lines: Sequence[Line]) -> None:
    """The user may have meant an edited copy of the overlay that we supplied."""
    for file in dict.fromkeys(line.file for line in lines):
        if file.startswith(f"{_OUR_BINDINGS}/../"):
            say(f"{path}: note: it includes the unchanged example {os.path.normpath(file)}")


def compile_file(path: str, data: bytes,
                 include_directories: Sequence[str]) -> tuple[bytes, list[Line]]:
    """Compile the file whose contents are data. Return the result with its labels, and the source.

    A Failure names the file and the line at fault.
    """
    need_programs(cpp="cpp", dtc="device-tree-compiler")
    search_path = _search_path(include_directories)
    expanded = _preprocess(path, data, search_path)
    lines = list(_lines(expanded))
    _check_directives(path, lines)
    _mention_our_overlays(path, lines)

    # -q drops dtc's warnings. Most are about the SoC's nodes, or are wrong for half of a tree.
    # For an /include/ directive, dtc searches its current directory first.
    done = attempt("dtc", "-q", "-@", "-I", "dts", "-O", "dtb",
                   *(f"-i{Path(directory).absolute()}" for directory in search_path), "-",
                   cwd=Path(path).parent, stdin=expanded)
    if done.returncode:
        raise Failure(_explain_dtc_error(path, os.fsdecode(done.stderr), lines))
    return done.stdout, lines
