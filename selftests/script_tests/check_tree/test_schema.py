# SPDX-License-Identifier: GPL-2.0
"""check-tree has no dt-schema, and must judge each node as dt-schema does."""

import unittest

from panel_tv.datasheets import DATASHEETS
from panel_tv.devicetree import check
from panel_tv.devicetree.inputs import read_tree
from selftests.build_tests.bindings import cases

from .trees import as_file, dtc


class Schema(unittest.TestCase):
    def test_the_cases_of_the_bindings_test(self):
        table = [*cases.all_cases(),
                 *(cases.Case(model.name, cases.complete(model), None) for model in DATASHEETS)]
        body = cases.source({f"case-{i}": case.node for i, case in enumerate(table)})
        with as_file(dtc(f"/dts-v1/;\n/ {{\n{body}\n{cases.PROVIDERS}}};\n")) as path:
            root = read_tree([path])
        for i, case in enumerate(table):
            with self.subTest(case=case.name):
                found = check.binding_findings(root.children[f"case-{i}"])
                self.assertEqual(bool(found), bool(case.finding), found)
