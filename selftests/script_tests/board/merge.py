# SPDX-License-Identifier: GPL-2.0
"""Applies each overlay to its first base tree, as $WORK/OVERLAY.dtb. The argument is a kernel."""

import os
import sys
from pathlib import Path


def main():
    sys.path.append(f"{os.environ['TOP']}/selftests/build_tests/bindings")
    import overlays

    work = Path(os.environ["WORK"])
    for overlay, base in dict(reversed(overlays.boards("newest"))).items():
        _, merged = overlays.apply(Path(sys.argv[1]), overlay, base, work)
        merged.rename(work / f"{overlay.stem}.dtb")
