# SPDX-License-Identifier: GPL-2.0
"""Runs the two programs for the board on the workstation, as far as they go without a panel."""

from ..commands import attempt

_EMULATORS = {"arm64": "qemu-aarch64", "armhf": "qemu-arm"}


def check_programs_start(directory, architecture, libraries):
    """Run the programs in the directory with the libraries of this root file system."""
    emulator = [_EMULATORS[architecture], "-L", libraries]
    player = attempt(*emulator, directory / "stereo-play", "--help")
    assert (player.returncode, "LAYOUT WxH RATE" in player.stdout) == (0, True), player.stdout

    # No workstation has a panel of this name, so the selftest cannot take over a display.
    selftest = attempt(*emulator, directory / "panel-selftest", "--panel", "none")
    assert (selftest.returncode, "# SKIP" in selftest.stdout) == (4, True), selftest.stdout
