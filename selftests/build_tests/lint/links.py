# SPDX-License-Identifier: GPL-2.0
"""Finds the links in Markdown, and checks that a link's file and anchor exist."""

import collections
import functools
import os
import re
from urllib.parse import unquote

from panel_tv.workstation import TOP

from . import files


def _without_code_blocks(markdown):
    return re.sub(r"^ *```.*?^ *```", "", markdown, flags=re.S | re.M)


@functools.cache
def _anchors(page):
    """Return the anchors that GitHub and GitLab make of a page's headings."""
    anchors = set()
    uses = collections.Counter()
    for heading in re.findall(r"^#+ +(.*)$", _without_code_blocks(files.read(page)), re.M):
        text = re.sub(r"\]\(.*?\)", "", heading).strip().lower()
        anchor = re.sub(r"[^\w -]", "", text).replace(" ", "-")
        # A repeated heading gets a number.
        anchors.add(f"{anchor}-{uses[anchor]}" if uses[anchor] else anchor)
        uses[anchor] += 1
    return anchors


def relative_links(page):
    """Return the targets of a page's links and images, apart from those that are full URLs."""
    prose = re.sub(r"`[^`]*`", "", _without_code_blocks(files.read(page)))
    targets = re.findall(r"\]\(([^)\s]+)", prose)
    targets += re.findall(r"^\[[^]^]+\]: +(\S+)", prose, re.M)
    targets += re.findall(r'\b(?:href|src)="([^"]+)"', prose)
    return [target for target in targets if not re.match(r"[a-z]+:", target)]


def resolves(link, page=""):
    """Tell whether a link on this page, or else from the top level, leads anywhere."""
    name, _, anchor = unquote(link).partition("#")
    path = os.path.normpath(os.path.join(os.path.dirname(page), name)) if name else page
    if path.startswith("..") or not (TOP / path).exists():
        return False
    if anchor:
        return path.endswith(".md") and anchor in _anchors(path)
    return True
