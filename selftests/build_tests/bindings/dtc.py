# SPDX-License-Identifier: GPL-2.0
"""Compiles device trees, and reads the results with the compiler's own tools."""

import functools
import re

from panel_tv import datasheets
from panel_tv.workstation import Failure, run

# The path of the panel's node in every overlay.
PANEL = "/panel-tv"


def compile_dts(kernel, source, dtb, *flags):
    """Compile a source file as the kernel's build does, and return dtb. A warning is a failure."""
    expanded = dtb.with_suffix(".i")
    run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
        "-I", kernel / "scripts/dtc/include-prefixes", "-o", expanded, source)
    run("dtc", "-I", "dts", "-O", "dtb", *flags, "-o", dtb, expanded)
    return dtb


class Tree:
    """A compiled device tree.

    This class does not use the reader in panel_tv, because the tests use it to judge check-tree.
    """

    def __init__(self, dtb):
        self.dtb = dtb

    @functools.cached_property
    def source(self):
        return run("dtc", "-q", "-I", "dtb", self.dtb)

    def compatibles(self):
        """Return the compatible strings of all the nodes."""
        found = set()
        for value in re.findall(r"\bcompatible = (.*);", self.source):
            # Depending on its version, dtc prints a list as "a\0b" or as "a", "b".
            found.update(re.findall(r'"([^"]*)"', value.replace("\\0", '", "')))
        return found

    def text(self, path, name, default=""):
        return run("fdtget", "-t", "s", "-d", default, self.dtb, path, name).strip()

    def number(self, path, name, default=0):
        return int(run("fdtget", "-t", "u", "-d", str(default), self.dtb, path, name))

    def has(self, path, name):
        return name in run("fdtget", "-p", self.dtb, path).split()

    def is_enabled(self, path):
        return self.text(path, "status", "okay") == "okay"

    def find(self, name):
        """Return the path of a label. A name that is already a path is returned unchanged."""
        if name.startswith("/"):
            return name
        path = self.text("/__symbols__", name)
        if not path:
            raise Failure(f"there is no label {name}")
        return path

    def target(self, path, name):
        """Return the path of the node that a phandle property points at."""
        wanted = f"phandle = <{self.number(path, name):#04x}>;"
        parents = []
        for line in map(str.strip, self.source.splitlines()):
            if line.endswith("{"):
                parents.append(line.split()[0])
            elif line == "};":
                parents.pop()
            elif line == wanted:
                return "/" + "/".join(parents[1:])
        raise Failure(f"{path}: {name} points at nothing")

    def count_consumers(self, regulator):
        return self.source.count(f"-supply = <{self.number(regulator, 'phandle'):#04x}>;")

    def model(self):
        """Return the datasheet of the panel that an overlay has added."""
        return datasheets.find(self.text(PANEL, "compatible"))
