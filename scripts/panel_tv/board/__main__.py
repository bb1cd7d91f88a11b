# SPDX-License-Identifier: GPL-2.0
"""The entry point that scripts/board runs for "demo" and "try"."""

import signal
import sys

from .cli import main

# A CI service cancels a job with SIGTERM. Exit in order, which keeps the logs and cleans up.
for number in (signal.SIGTERM, signal.SIGHUP):
    signal.signal(number, lambda received, frame: sys.exit(128 + received))

main(sys.argv[1:])
