# SPDX-License-Identifier: GPL-2.0
"""The kernels that the bindings are tested against, and what the tests share for each."""

import contextlib
import functools

import pytest

from panel_tv.workstation import Failure, run

from ..cache import digest, remembered
from ..commands import kernel_source
from . import cases, dt_schema, overlays
from .dt_schema import BINDINGS, Request
from .dtc import Tree, compile_dts

SERIES = ("6.12", "newest")


def on_series(series, *values, name=""):
    """Return the parameters (series, *values) for one test.

    All the tests of a series run in one process, so that its Kernel does its work only once.
    """
    marks = [pytest.mark.xdist_group(f"bindings-{series}")]
    if series != SERIES[0]:
        marks.append(pytest.mark.deep)
    return pytest.param(series, *values, marks=marks, id=f"{series} {name}".strip())


class Kernel:
    """One kernel's source, with our examples, cases and overlays compiled and validated for it."""

    def __init__(self, series, work):
        self.series = series
        self.source = kernel_source(series)
        self._work = work

    @functools.cache
    def examples(self, binding):
        """Return the compiled examples of a binding."""
        source = self._work / f"{binding.stem}.dts"
        source.write_text(remembered("dt-extract-example", digest(dt_schema.version(), binding),
                                     lambda: run(dt_schema.tool("dt-extract-example"), binding)))
        # The kernel's Makefile turns this warning off too: dt-extract-example's wrapper causes it.
        return compile_dts(self.source, source, source.with_suffix(".dtb"),
                           "-Wno-avoid_unnecessary_addr_size")

    @functools.cache
    def apply(self, overlay, base):
        """Return a board's tree without the overlay, and with it."""
        return tuple(map(Tree, overlays.apply(self.source, overlay, base, self._work)))

    @functools.cached_property
    def _applied(self):
        """The boards whose overlays apply. A test of its own reports each that does not."""
        applied = {}
        for board in overlays.boards(self.series):
            with contextlib.suppress(Failure):
                applied[board] = self.apply(*board)
        return applied

    @functools.cached_property
    def schemas(self):
        compatibles = set()
        for _, merged in self._applied.values():
            compatibles |= merged.compatibles()
        return dt_schema.Schemas(self.source, compatibles, self._work)

    def _compile_nodes(self, name, nodes):
        """Return a compiled tree whose root has the nodes as its children case-0, case-1, ..."""
        root = {"#address-cells": "<1>", "#size-cells": "<0>"}
        root |= {f"case-{number}": node for number, node in enumerate(nodes)}
        source = self._work / f"{name}.dts"
        source.write_text(f"/dts-v1/;\n/ {{\n{cases.source(root)}\n{cases.PROVIDERS}}};\n")
        return compile_dts(self.source, source, source.with_suffix(".dtb"), "-q")

    @functools.cached_property
    def case_findings(self):
        """dt-schema's findings for each case of cases.py, by the case's name."""
        requests = {}
        for name, table, own_schema_only in (("own", list(cases.all_cases()), True),
                                             ("all", list(cases.cases_for_all_schemas()), False)):
            dtb = self._compile_nodes(name, [case.node for case in table])
            for number, case in enumerate(table):
                assert case.name not in requests, "two cases have the same name"
                requests[case.name] = Request(dtb, f"case-{number}", own_schema_only)
        return self.schemas.validate(requests)

    @functools.cached_property
    def example_findings(self):
        """dt-schema's findings for the examples of each binding."""
        return self.schemas.validate({binding: Request(self.examples(binding))
                                      for binding in BINDINGS})

    @functools.cached_property
    def overlay_findings(self):
        """The findings that each overlay adds to a board's tree, by (overlay, base)."""
        return self.schemas.validate({board: Request(merged.dtb, base=base.dtb)
                                      for board, (base, merged) in self._applied.items()})
