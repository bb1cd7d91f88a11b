# SPDX-License-Identifier: GPL-2.0
"""The virtual board: a QEMU machine that runs the driver and records the panel's signals.

cli.py offers two commands: demo.py and try_tree.py. Both work in four steps.

1. Describe the hardware as panel instances (instance.py). For "try", mapping.py derives them from
   the user's device tree, with copies.py, supplies.py and wiring.py.
2. Build the modules and collect the guest's files (build.py, with modules.py, userspace.py,
   user_program.py and builddir.py).
3. Write the device tree (dts.py) and the initramfs (initramfs.py), run QEMU (boot.py), and
   receive the guest's files (outbox.py).
4. Check the kernel's log and the recorded waveforms (judge.py).

These modules are for "try" alone:

    try_options.py  the command line
    try_guest.py    the commands that the guest runs
    try_verdict.py  the checks that make the verdict
    try_report.py   the printed report
    try_output.py   the files that the user gets, with junit.py and screenshot.py
    faults.py       the faults that the user can inject
    trips.py        how a waveform is judged after a supply was made to trip

The kernel module and the scripts that run in the guest are in scripts/virtual-board/.
"""
