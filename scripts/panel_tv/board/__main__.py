# SPDX-License-Identifier: GPL-2.0
"""The entry point that scripts/board runs for "demo" and "try"."""

import sys

from .cli import main

main(sys.argv[1:])
