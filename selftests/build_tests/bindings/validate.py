# SPDX-License-Identifier: GPL-2.0
"""Validates parts of device trees as "dt-validate -m" does. It runs under dt-python.

    dt-python validate.py PROCESSED_SCHEMAS <requests.json >findings.json

dt-validate takes only whole trees, and a whole board takes minutes. This program takes a list of
requests (see Request in dt_schema.py), and prints a list of findings for each.
"""

import contextlib
import functools
import io
import json
import os
import sys
from pathlib import Path

from dtschema import dtb_validate

UNMATCHED = "failed to match any schema"


def walk(node, path="/", disabled=False):
    """Yield (path, node, disabled) for the node and for every node below it."""
    if "status" in node:
        disabled = "disabled" in node["status"]
    yield path, node, disabled
    for name, child in list(node.items()):
        if isinstance(child, dict) and not name.startswith("__"):
            yield from walk(child, f"{path.rstrip('/')}/{name}", disabled)


class Validator:
    def __init__(self, processed):
        self.group = dtb_validate.schema_group(processed)

    @functools.cache
    def decode(self, dtb):
        # The decoder remarks on values of the wrong size, which some cases have on purpose.
        with contextlib.redirect_stderr(io.StringIO()):
            return self.group.validator.decode_dtb(Path(dtb).read_bytes())[0]

    def check_node(self, path, node, disabled=False, own_schema_only=False):
        dtb_validate.show_unmatched = True
        dtb_validate.compatible_match = own_schema_only
        with contextlib.redirect_stderr(io.StringIO()) as output:
            self.group.check_node(None, dict(node), disabled, os.path.basename(path) or "/",
                                  path, "/dtb")
        return [f"{path}: {text.strip()}" for text in output.getvalue().split("/dtb: ") if text]

    def check_changes(self, base, tree):
        """Return the findings that the tree has and its base lacks."""
        before = {path: (node, disabled) for path, node, disabled in walk(base)}
        added = []
        for path, node, disabled in walk(tree):
            # A schema sees only a node and its descendants, so an equal node gains no finding.
            if before.get(path) == (node, disabled):
                continue
            known = self.check_node(path, *before[path]) if path in before else []
            # A node with no schema would pass unchecked, so report that even if the base has it.
            added += [text for text in self.check_node(path, node, disabled)
                      if text not in known or UNMATCHED in text]
        return added

    def answer(self, dtb, child, own_schema_only, base):
        node = self.decode(dtb)
        if base:
            return self.check_changes(self.decode(base), node)
        if child:
            node = node[child]
        if not own_schema_only:
            return [text for entry in walk(node, f"/{child}") for text in self.check_node(*entry)]
        if node["compatible"][0] not in self.group.validator.compat_map:
            return [f"no schema has {node['compatible']}"]
        return self.check_node(f"/{child}", node, own_schema_only=True)


if __name__ == "__main__":
    validator = Validator(sys.argv[1])
    json.dump([validator.answer(*request) for request in json.load(sys.stdin)], sys.stdout)
