# SPDX-License-Identifier: GPL-2.0
"""Puts a kernel, its modules and the guest's userspace together, ready to boot."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from panel_tv.workstation import provide, say

from . import initramfs, modules, userspace
from .boot import BootConfig, boot

# The kernel's driver for each LVDS transmitter that a panel instance can ask for.
_TRANSMITTERS = {"ldb": "fsl-ldb", "dsi84": "ti-sn65dsi83"}


class Build:
    """A kernel from scripts/kernel, together with the modules of ours that were built for it."""

    def __init__(self, kernel: Path, our_modules: initramfs.Files, arch: str = "arm64") -> None:
        self.kernel = kernel
        self.version = modules.release_directory(kernel).name
        self._arch = arch
        self._modules = modules.installed(kernel, our_modules)
        self._missing_transmitters = [
            via for via, module in _TRANSMITTERS.items()
            if not any(path.endswith(f"/{module}.ko") for path in self._modules)]

    def mention_missing_transmitters(self, config: BootConfig) -> None:
        """Tell the user if boot() will have to leave a transmitter out."""
        for via in self._missing_transmitters:
            if any(instance.via == via for instance in config.instances):
                say(f"This kernel has no {_TRANSMITTERS[via]}, "
                    "so the host drives its panels directly")

    def program_files(self, name: str) -> initramfs.Files:
        """Return one of BootConfig.programs, with the libraries that it needs."""
        return userspace.debian_program(self._arch, name)

    def _userspace(self, programs: Iterable[str]) -> initramfs.Files:
        # Unpacking the initramfs is much of a boot, so each gets only the programs that it runs.
        files = dict(userspace.base_files(self._arch))
        for name in programs:
            files |= self.program_files(name)
        return files

    def boot(self, config: BootConfig, directory: Path) -> str:
        """Boot once, and leave the logs and waveforms in the directory. See boot() in boot.py."""
        instances = [replace(instance, via="direct")
                     if instance.via in self._missing_transmitters else instance
                     for instance in config.instances]
        config = replace(config, instances=instances)
        files = self._userspace(config.programs) | self._modules | config.more_modules(self.kernel)
        return boot(config, self.kernel / f"arch/{self._arch}/boot/Image", files, directory)


def with_driver(*kernel_arguments: str) -> Build:
    """Get a kernel by passing these arguments to scripts/kernel, and build our modules for it."""
    # This comes first, because it installs the most packages in one go.
    userspace.debian_root("arm64")
    kernel = provide("kernel", *kernel_arguments)
    say(f"Building the modules for Linux {modules.release_directory(kernel).name}")
    return Build(kernel, modules.board_modules(kernel) | modules.driver_module(kernel))
