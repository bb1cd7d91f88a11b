# SPDX-License-Identifier: GPL-2.0
"""The virtual board: a QEMU machine that runs the driver and records the panel's signals.

cli.py offers two commands: demo.py and try_tree.py. Both work in four steps.

1. Describe the hardware as panel instances (instance.py). For "try", mapping.py and wiring.py
   derive them from the user's device tree.
2. Build the modules and collect the guest's files (build.py, with modules.py, userspace.py,
   user_program.py and builddir.py).
3. Write the device tree (dts.py) and the initramfs (initramfs.py), and run QEMU (boot.py).
4. Check the kernel's log and the recorded waveforms (judge.py).

The kernel module and the scripts that run in the guest are in scripts/virtual-board/.
"""
