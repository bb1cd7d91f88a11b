# SPDX-License-Identifier: GPL-2.0
"""Defines the scenarios that run the panel driver behind the kernel's own SoC display drivers.

Those drivers are built from the kernel's source, and run on the stand-in hardware of
selftests/socs/. The device tree comes from the SoC's example overlay. Each SoC with an LVDS output
has two scenarios: a cold boot (socs.c), and a boot with a bootloader's picture (socs-console.c).
four_links.py has those of an SoC with an HDMI output.
"""

import functools
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from panel_tv.board import initramfs, modules
from panel_tv.board.builddir import build_directory, make, sources, stripped
from panel_tv.board.instance import PanelInstance
from panel_tv.workstation import TOP, provide

from .overlay import Overlay
from .recovery import VCC_FAULT_RULES
from .scenario import ONE_CPU, Scenario

_HERE = TOP / "selftests/socs"
_DRM = "drivers/gpu/drm"
# The stand-ins' .dtsi files and the kselftests know the panel instance by this name.
LABEL = "tv"
# The kernel's arguments for socs.c, which sets every mode itself, and times L/R.
WITHOUT_CONSOLE = f"drm_kms_helper.fbdev_emulation=0 {ONE_CPU}"


@dataclass(frozen=True, eq=False)
class Soc:
    """An SoC, with what is needed to build and load its display drivers."""

    # The base name of its stand-in's .c and .dtsi files.
    name: str
    # The base name of its overlay in dt-bindings/overlays/.
    overlay: str
    # The sources to build, as glob patterns for each directory of the kernel's tree.
    files: Mapping[str, str]
    # The Kconfig symbols to set, without CONFIG_.
    symbols: Sequence[str]
    # The modules to load.
    modules: Sequence[str]
    # The oldest kernel that the scenarios run on.
    since: tuple[int, int]
    # Its driver stops a bootloader's video before it looks for the panel.
    resets_at_probe: bool = False
    # The rules that the boot is expected to break. VCC stays on from the video's stop until the
    # console's modeset, which may exceed the maximum of T3.
    boot_breaks: Sequence[str] = ()
    # Each commit adds to its vblank count, so L/R cannot follow page flips.
    miscounts: bool = False


SOCS = [
    Soc("imx8mp", "imx8mp-evk-v546hk3-ps5", {f"{_DRM}/mxsfb": "Makefile lcdif_*"},
        ["DRM_IMX_LCDIF"], ["imx-lcdif"], since=(6, 1)),
    Soc("imx6q", "imx6q-sabresd-v546hk3-ps5",
        {"drivers/gpu/ipu-v3": "*", f"{_DRM}/imx/ipuv3": "*", "kernel/irq": "generic-chip.c *.h",
         f"{_DRM}/bridge": "of-display-mode-bridge.c"},
        ["IMX_IPUV3_CORE", "DRM_IMX", "DRM_IMX_LDB"],
        ["selected", "imx-ipu-v3", "imxdrm", "imx-ldb"], since=(6, 12),
        resets_at_probe=True, boot_breaks=["t3-max"], miscounts=True),
    Soc("am625", "k3-am625-beagleplay-v546hk3-ps5", {f"{_DRM}/tidss": "*"},
        ["DRM_TIDSS"], ["tidss"], since=(7, 3), resets_at_probe=True),
]


@functools.cache
def _stand_ins(kernel: Path) -> tuple[bytes, bytes]:
    """Build the stand-ins' module, and return it with its Module.symvers."""
    files = sources("selftests/socs/**/*.[ch]", "selftests/socs/Kbuild",
                    "scripts/virtual-board/module/**/*.h", "scripts/virtual-board/module/Kbuild",
                    "drivers/compat/**/*")
    with build_directory(f"{kernel.name}/socs", files) as top:
        directory = top / "selftests/socs"
        make(kernel, f"M={directory}", "W=1", "modules",
             f"KBUILD_EXTRA_SYMBOLS={top.parent}/board/scripts/virtual-board/module/Module.symvers")
        exports = (directory / "Module.symvers").read_bytes()
        return stripped(directory / "virtual-socs.ko"), exports


def _source_of(kernel: Path) -> Path:
    """Return the source tree of a kernel's series. A packaged kernel does not come with one."""
    major, minor, *_ = re.split(r"\D", modules.release_directory(kernel).name)
    return provide("kernel", "source", f"{major}.{minor}")


@functools.cache
def _modules(soc: Soc, kernel: Path) -> initramfs.Files:
    """Build the SoC's display drivers, and return them with the modules that they need.

    They go below /socs, where coldplug does not find them.
    """
    stand_ins, exports = _stand_ins(kernel)
    files = sources("*", base=_HERE / "hosts") | {"stand-ins.symvers": exports}
    source = _source_of(kernel)
    for path, patterns in soc.files.items():
        found = sources(*patterns.split(), base=source / path)
        files |= {f"{Path(path).name}/{name}": data for name, data in found.items()}
    with build_directory(f"{kernel.name}/socs-{soc.name}", files) as directory:
        make(kernel, f"M={directory}", f"KBUILD_EXTRA_SYMBOLS={directory}/stand-ins.symvers",
             *(f"CONFIG_{symbol}=m" for symbol in soc.symbols), "modules")
        built = {path.name: stripped(path) for path in directory.rglob("*.ko")}
    laid_out = modules.installed(kernel, built | {"virtual-socs.ko": stand_ins}, kernel_modules=())
    return {f"socs/{path}": data for path, data in laid_out.items()}


def scenario(soc: Soc, name: str, instance: PanelInstance, program: str, arguments: str = "", *,
             panel_loads_first: bool = False, more_tree: str = "") -> Scenario:
    """Return a boot of this SoC. program is a kselftest's name, followed by any arguments."""
    hardware = ["/sbin/modprobe virtual-board", "/sbin/modprobe -d /socs virtual-socs"]
    drivers = [f"/sbin/modprobe -d /socs -a {' '.join(soc.modules)}", "coldplug"]
    if panel_loads_first:
        drivers.reverse()
    command = [*hardware, *drivers, f"MISCOUNTS={int(soc.miscounts)} {program}"]

    base = (_HERE / f"{soc.name}.dtsi").read_text()
    return Scenario(f"socs-{soc.name}-{name}", [instance], "\n".join(command),
                    [program.split()[0], "stereo-flip"], f"cma=96M {arguments}", coldplug=False,
                    more_tree=Overlay(soc.overlay).applied_to(base, instance) + more_tree,
                    more_modules=functools.partial(_modules, soc), since=soc.since,
                    needs_our_kernel="the hosts' drivers take long to build")


def _scenarios(soc: Soc) -> Iterator[Scenario]:
    overlay = Overlay(soc.overlay)
    yield scenario(soc, "cold", overlay.instance(LABEL, may_break=VCC_FAULT_RULES), "socs",
                   WITHOUT_CONSOLE)

    # pwm-backlight would turn the bootloader's backlight off by itself, and so hide a fault.
    lit = overlay.instance(LABEL, backlight="gpio", high="vcc lvds sellvds ld_en light".split(),
                           breaks=soc.boot_breaks)
    # Load the host's driver first, unless docs/hosts.md asks for the other order.
    yield scenario(soc, "console", lit, "socs-console", panel_loads_first=soc.resets_at_probe)


ALL = [one for soc in SOCS for one in _scenarios(soc)]
