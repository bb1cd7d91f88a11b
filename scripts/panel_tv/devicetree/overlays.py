# SPDX-License-Identifier: GPL-2.0
"""Applies overlays with fdtoverlay, and names the cause where that tool gives only a code."""

import difflib
import os
import re
import tempfile
from collections.abc import Collection, Sequence
from pathlib import Path

from panel_tv.workstation import Failure, attempt, need_programs, run, say

from . import dtb, source
from .treefile import TreeFile


def _with_nearest(name: str, known: Collection[str]) -> str:
    """Return the name, followed by the known names that are most like it."""
    if nearest := difflib.get_close_matches(name, known):
        return f"{name} (nearest: {', '.join(nearest)})"
    return name


def _check_nothing_is_dropped(overlay: TreeFile) -> None:
    """fdtoverlay, like a bootloader, skips without a word whatever is not in a fragment."""
    fragments = overlay.fragments + overlay.dormant_fragments
    for name, node in overlay.root.children.items():
        # The names of an overlay's own tables, such as __fixups__, begin with two underscores.
        if node not in fragments and not name.startswith("__"):
            place = overlay.place_of(rf"(?<![\w&-]){re.escape(name)}\s*\{{")
            if "target" in node or "target-path" in node:
                raise Failure(f"{place}: {name} has no __overlay__ node, so it would not be "
                              "applied")
            raise Failure(f"{place}: {name} would not be applied; an overlay adds a node to the "
                          "root with '&{/} { ... };', and not with '/ { ... };'")
    if not fragments:
        raise Failure(f"{overlay.path}: this overlay changes nothing")


def _mention_what_is_not_applied(overlay: TreeFile) -> None:
    if parameters := overlay.root.children.get("__overrides__"):
        say(f"{overlay.path}: note: its parameters keep their defaults: "
            f"{', '.join(parameters.properties)}")
    if dormant := [fragment.name for fragment in overlay.dormant_fragments]:
        say(f"{overlay.path}: note: its dormant fragments are not applied: {', '.join(dormant)}")
    if line := source.find(overlay.lines, "/delete-(node|property)/"):
        say(f"{line.place}: note: an overlay can delete only what it has added itself, and nothing "
            "of the base tree")


def _check_labels(base: TreeFile, tree: TreeFile, overlay: TreeFile,
                  later: Sequence[TreeFile]) -> None:
    """Check that the tree, which is the base with the earlier overlays, has each label in use."""
    fixups = overlay.root.children.get("__fixups__")
    labels = tree.labels
    missing = [label for label in fixups.properties if label not in labels] if fixups else []
    if not missing:
        return

    place = overlay.place_of(rf"&{re.escape(missing[0])}\b")
    for other in later:
        if missing[0] in other.labels:
            raise Failure(f"{place}: the label {missing[0]} comes from {other.path}; give that "
                          "overlay before this one")
    if not base.labels and not base.lines:
        raise Failure(f"{base.path}: it has no labels (no __symbols__ node), but {overlay.path} "
                      f"refers to {missing[0]}; build it with dtc -@, which in a kernel's tree is "
                      "'make DTC_FLAGS=-@ dtbs'")
    names = ", ".join(_with_nearest(label, labels) for label in missing)
    raise Failure(f"{place}: {base.path} has no label {names}")


def _check_target_paths(base: TreeFile, tree: TreeFile, overlay: TreeFile, tree_path: Path) -> None:
    # A fragment may also change a node that an earlier fragment has added.
    added: set[str] = set()
    for fragment in overlay.fragments:
        if "target" not in fragment and "target-path" not in fragment:
            raise Failure(f"{overlay.path}: {fragment.name} has no target or target-path")
        for path in fragment.strings("target-path"):
            # fdtget resolves aliases and omitted addresses in the same way as fdtoverlay.
            if (path.rpartition("/")[2] not in added
                    and attempt("fdtget", "-l", "--", tree_path, path).returncode):
                place = overlay.place_of(rf'[{{"]{re.escape(path)}[}}"]')
                paths = [node.path for node in tree.root.walk()]
                raise Failure(f"{place}: {base.path} has no node {_with_nearest(path, paths)}")
        added.update(node.name for node in fragment.walk())


def _drop_phandles_of_fragments(overlay: TreeFile, overlay_path: Path) -> None:
    """Keep a Raspberry Pi overlay's "label: __overlay__" from changing its target's phandle.

    Such a label is only for the overlay's parameters. Debian 12's fdtoverlay copies its
    phandle to the target, which breaks the base tree's references to that node.
    """
    is_for_a_pi = any(name.startswith("brcm,bcm2") for name in overlay.root.strings("compatible"))
    if not is_for_a_pi and "__overrides__" not in overlay.root:
        return
    for fragment in overlay.fragments:
        for name in "phandle", "linux,phandle":
            if name in fragment.children["__overlay__"].properties:
                run("fdtput", "-d", overlay_path, fragment.below("__overlay__"), name)


def _mention_replaced_phandles(before: TreeFile, after: TreeFile, overlay: TreeFile) -> None:
    """Explain why the checks may find that a correct reference points at nothing.

    Most nodes with a label have no reference to them. A compiled tree does not say which cells are
    references, so this looks only where they usually are, in the first cell of a property.
    """
    in_use = {node.number(name) for node in after.root.walk() for name in node.properties
              if name != "reg"}
    for phandle, node in before.root.phandles.items():
        if phandle in in_use and phandle not in after.root.phandles:
            say(f"{overlay.path}: note: its label on {node.path} makes this fdtoverlay replace the "
                "node's phandle, which breaks any earlier reference to it; use the label that the "
                "node already has")


def _merge(base: TreeFile, tree: TreeFile, overlay: TreeFile) -> TreeFile:
    need_programs(fdtoverlay="device-tree-compiler")
    with tempfile.TemporaryDirectory() as directory:
        tree_path, overlay_path = Path(directory, "tree.dtb"), Path(directory, "overlay.dtbo")
        tree_path.write_bytes(tree.blob)
        overlay_path.write_bytes(overlay.blob)
        _drop_phandles_of_fragments(overlay, overlay_path)
        done = attempt("fdtoverlay", "-i", tree_path, "-o", "-", "--", overlay_path)
        if done.returncode:
            _check_target_paths(base, tree, overlay, tree_path)
            cause = os.fsdecode(done.stderr).strip().rpartition(": ")[2] or "it crashed"
            raise Failure(f"{overlay.path}: fdtoverlay cannot apply it to {base.path}: {cause}")
    try:
        return tree._replace(blob=done.stdout, root=dtb.parse(done.stdout))
    except dtb.BadInput as error:
        raise Failure(f"{base.path} with {overlay.path} applied: {error}") from None


def apply(base: TreeFile, overlays: Sequence[TreeFile]) -> dtb.Node:
    """Return the root of the base tree with the overlays applied in order."""
    tree = base
    for index, overlay in enumerate(overlays):
        _check_nothing_is_dropped(overlay)
        _check_labels(base, tree, overlay, overlays[index + 1:])
        merged = _merge(base, tree, overlay)
        _mention_what_is_not_applied(overlay)
        _mention_replaced_phandles(tree, merged, overlay)
        tree = merged
    return tree.root
