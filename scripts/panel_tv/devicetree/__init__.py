# SPDX-License-Identifier: GPL-2.0
"""The parts of scripts/check-tree.

cli.py finds our nodes and reports. schema.py holds a node against dt-bindings/, and wording.py
puts its findings into words. timing.py judges a timing. panel.py checks the rest, through
providers.py, claims.py, supplies.py, backlight.py and video.py, whose transmitter.py applies the
table in hosts.py. dtb.py reads the file; devices.py, references.py and graph.py read its nodes,
phandles and ports as the kernel does.
"""

from pathlib import Path

from .finding import Finding as Finding  # noqa: F401

TOP = Path(__file__).resolve().parents[3]
# A warning is for what may be meant, and a note for what a tree cannot show.
LEVELS = ("error", "warning", "note")
