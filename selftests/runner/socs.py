# SPDX-License-Identifier: GPL-2.0
"""Defines the scenarios that run the panel driver behind the kernel's own SoC display drivers.

Those drivers are built from the kernel's source, and run on the stand-in hardware of
selftests/socs/. The device tree comes from the SoC's example overlay. Each SoC has two scenarios: a
cold boot (socs.c), and a boot with a bootloader's picture (socs-console.c).
"""

import functools
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from panel_tv.board import initramfs
from panel_tv.board.builddir import build_directory, make, sources, stripped
from panel_tv.board.instance import PanelInstance
from panel_tv.workstation import TOP

from .overlay import Overlay
from .recovery import VCC_FAULT_RULES
from .scenario import ONE_CPU, Scenario

_HERE = TOP / "selftests/socs"
_DRM = "drivers/gpu/drm"
# The stand-ins' .dtsi files and the kselftests know the panel instance by this name.
_LABEL = "v546"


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
    # The modules to load, in order.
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


@functools.cache
def _modules(soc: Soc, kernel: Path) -> initramfs.Files:
    """Build the SoC's display drivers, and return them with the modules that they need."""
    stand_ins, exports = _stand_ins(kernel)
    files = sources("*", base=_HERE / "hosts") | {"stand-ins.symvers": exports}
    for path, patterns in soc.files.items():
        found = sources(*patterns.split(), base=kernel / "source" / path)
        files |= {f"{Path(path).name}/{name}": data for name, data in found.items()}
    with build_directory(f"{kernel.name}/socs-{soc.name}", files) as directory:
        make(kernel, f"M={directory}", f"KBUILD_EXTRA_SYMBOLS={directory}/stand-ins.symvers",
             *(f"CONFIG_{symbol}=m" for symbol in soc.symbols), "modules")
        built = {f"socs/{path.name}": stripped(path) for path in directory.rglob("*.ko")}
    helper, = (kernel / "root").rglob("drm_dma_helper.ko")
    return built | {f"socs/{helper.name}": helper.read_bytes(), "socs/virtual-socs.ko": stand_ins}


def _scenarios(soc: Soc) -> Iterator[Scenario]:
    overlay = Overlay(soc.overlay)
    base = (_HERE / f"{soc.name}.dtsi").read_text()
    hardware = ["/sbin/modprobe virtual-board", "insmod /socs/virtual-socs.ko"]
    host = [f"insmod /socs/{name}.ko" for name in ("drm_dma_helper", *soc.modules)]

    def scenario(name: str, program: str, instance: PanelInstance, load: Sequence[str],
                 arguments: str = "") -> Scenario:
        command = [*hardware, *load, f"MISCOUNTS={int(soc.miscounts)} {program}"]
        return Scenario(f"socs-{soc.name}-{name}", [instance], "\n".join(command),
                        [program, "stereo-flip"], f"cma=96M {arguments}", coldplug=False,
                        more_tree=overlay.applied_to(base, instance),
                        more_modules=functools.partial(_modules, soc), since=soc.since,
                        needs_our_kernel="the hosts' drivers are built from its source tree")

    yield scenario("cold", "socs", overlay.instance(_LABEL, may_break=VCC_FAULT_RULES),
                   [*host, "coldplug"], f"drm_kms_helper.fbdev_emulation=0 {ONE_CPU}")

    # pwm-backlight would turn the bootloader's backlight off by itself, and so hide a fault.
    lit = overlay.instance(_LABEL, backlight="gpio", high="vcc lvds sellvds ld_en light".split(),
                           breaks=soc.boot_breaks)
    # Load the host's driver first, unless docs/hosts.md asks for the other order.
    load = ["coldplug", *host] if soc.resets_at_probe else [*host, "coldplug"]
    yield scenario("console", "socs-console", lit, load)


ALL = [scenario for soc in SOCS for scenario in _scenarios(soc)]
