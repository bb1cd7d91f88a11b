# SPDX-License-Identifier: GPL-2.0
"""The list of scenarios. A scenario is one boot of the virtual board.

Each has some panel instances, which are panels with their own wiring, and a program that tests
them. That is usually the file of selftests/kselftest/ with the scenario's first word as its name,
and it picks instances by their names. docs/testing.md says what each scenario covers.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from panel_tv.board import demo, initramfs, modules
from panel_tv.board.builddir import build_directory, make, sources, stripped
from panel_tv.board.instance import EVEN, ODD, Node, PanelInstance
from panel_tv.datasheets import DATASHEETS, Datasheet
from panel_tv.workstation import provide

from . import bring_up, film, four_links, kunit, real_board, socs, stress
from .models import V500DK1, V546HK3, V570H1, V580DK1, V650HP1
from .overlay import Overlay
from .recovery import (MEANWHILE, RECOVERY, VBL_FAULT_RULES, VCC_FAULT_RULES, WITHOUT_PM, fused,
                       sharing_vcc)
from .scenario import ONE_CPU, Scenario
from .takeover import DEFERRED, NOMODESET, TAKEOVER
from .trees import CONVERTED, FORMATS, SELECT, TREES, delays

_DEVICES = "/sys/bus/platform/devices"
_IRQ: Node = {"err-interrupt": ""}
_OWN: Node = {"own-connector": ""}
_WAKEFUL: Node = {"compatible": '"virtual-board,pwm-wakeful"'}
_LATCHED: Node = {"finishes-period": "", "shadow-register": ""}
_JEIDA: Node = {"data-mapping": '"jeida-24"'}
# Display hosts that drive some other panel, and that the driver must leave alone.
_BYSTANDERS = """/ {
    tidss { compatible = "virtual-board,bystander"; };
    imx-drm { compatible = "virtual-board,bystander", "fsl,imx-display-subsystem"; };
};
"""
# A SoC whose timer stops in a suspend, and QEMU's RTC, which counts whole seconds.
_RTC = """&{/timer} { arm,no-tick-in-suspend; };
/ {
    rtc {
        compatible = "arm,pl031", "arm,primecell";
        reg = <0x9010000 0x1000>;
        clocks = <&apb>;
        clock-names = "apb_pclk";
    };
};
"""
# An interrupt that QEMU does not use, which the virtual board raises for an under-voltage.
_COMPARATOR: Node = {"interrupts": "<0 200 1>", "interrupt-names": '"vcc"'}

# From this version on, the kernel has drivers for the SN65DSI84 and the i.MX8MP's LDB.
_BRIDGES = (5, 19)
_NO_BRIDGES = "Debian's kernel has no driver for the SN65DSI84 or the LDB"
# From this version on, the kernel asks a panel for its rotation.
_ROTATION = (6, 0)


def _every_model(**options: Any) -> list[PanelInstance]:
    """Return an instance of each model, with the name that ON_EVERY_MODEL() expects."""
    return [PanelInstance(model.identifier, model, **options) for model in DATASHEETS]


_MODELS = _every_model(nodes={"gpio": _IRQ})
_STEREO = [instance for instance in _MODELS if "mode_3d" in instance.pins]
_LOCAL_DIMMING = [instance for instance in _MODELS if "ld_en" in instance.pins]
_GPIO_BACKLIGHT = PanelInstance("v546_gpio", V546HK3, backlight="gpio")
_CONSOLE = [PanelInstance("v546", V546HK3, backlight="gpio", nodes={"host": {"fbdev": ""}})]
_SELECTING = [PanelInstance("v500_select", V500DK1, nodes={"panel": SELECT}),
              PanelInstance("v580_select", V580DK1, nodes={"panel": SELECT})]
_PACKAGED = [*_every_model(via="direct"),
             fused("v500_fused", V500DK1, may_break=VCC_FAULT_RULES + VBL_FAULT_RULES),
             PanelInstance("v546_no_direction", V546HK3, via="direct",
                           nodes={"gpio": {"no-direction": ""}})]


def _kselftest(name: str, instances: Sequence[PanelInstance], before: str = "", after: str = "",
               more_programs: Sequence[str] = (), **options: Any) -> Scenario:
    """Run the program that the name's first word gives, between two optional shell commands."""
    program = name.partition("-")[0]
    return Scenario(name, instances, f"{before}\n{program}\n{after}", [program, *more_programs],
                    **options)


def _bare(name: str, model: Datasheet) -> PanelInstance:
    """Return an instance with nothing wired but VCC and the video."""
    return PanelInstance(name, model, backlight="none", without=[*model.pins, "i2c"])


def _late_stop(name: str, model: Datasheet, t3: int, **options: Any) -> PanelInstance:
    """Return an instance whose host stops its video only after it has unprepared the panel."""
    return PanelInstance(name, model, via="direct", nodes={
        "host": {"late-stop": ""},
        "panel": {"innolux,video-off-to-power-off-ms": f"<{t3}>"}}, **options)


def _always_on(name: str, gpio: Node | None = None, **options: Any) -> PanelInstance:
    return PanelInstance(name, V546HK3, high=["vcc"], breaks=["t3-max"], ends_high=["vcc"],
                         nodes={"vcc": {"regulator-always-on": ""}, "gpio": gpio or {}}, **options)


def _pwm(name: str, model: Datasheet, quirks: Node, **options: Any) -> PanelInstance:
    return PanelInstance(name, model, via="direct", nodes={"pwm": quirks}, **options)


def _pi(name: str, model: Datasheet, pll_khz: int) -> PanelInstance:
    """Return an instance whose host rounds the pixel clock as a Raspberry Pi's vc4 does."""
    timing = Overlay("bcm2711-rpi-4-b-v546hk3-ps5").timing()
    return PanelInstance(name, model, via="dsi84", nodes={
        "host": {"dsi-pll-khz": f"<{pll_khz}>"}, "panel": {"panel-timing": timing}})


def _late(fw_devlink: str) -> Scenario:
    """Each instance lacks one provider, until late.c lets that probe."""
    cold = [("v546_a", V546HK3, "vcc"), ("v546_b", V546HK3, "gpio"),
            ("v546_c", V546HK3, "backlight"), ("v500_d", V500DK1, "vbl"),
            ("v500_e", V500DK1, "pwm"), ("v546_f", V546HK3, "i2c")]
    withheld = [*DEFERRED, *((PanelInstance(name, model, failing=True), role)
                             for name, model, role in cold)]
    instances = [instance for instance, _ in withheld]
    before = "".join(f"echo none >{_DEVICES}/{instance.name}-{role}/driver_override\n"
                     for instance, role in withheld)
    # When deferred_probe_timeout expires, the kernel empties the list of deferred devices, which
    # the tests read. So it must be either far off or already past.
    timeout = 3600 if fw_devlink == "on" else 0
    # In Linux 5.10, fw_devlink does not say what it waits for.
    return _kselftest(f"late-devlink-{fw_devlink}", instances, before + "coldplug", coldplug=False,
                      since=(6, 1) if fw_devlink == "on" else (5, 10),
                      kernel_arguments=f"fw_devlink={fw_devlink} deferred_probe_timeout={timeout}")


def _lifetime(fw_devlink: str) -> Scenario:
    instances = [*_MODELS, PanelInstance("v546_dsi84", V546HK3, via="dsi84"),
                 PanelInstance("v546_channel", V546HK3, via="channel"),
                 PanelInstance("v546_own", V546HK3, via="direct", nodes={"host": _OWN})]
    # One boot tries all 120 orders of unbinding. It is the harder one: without fw_devlink, only
    # the driver's own device links keep the order safe.
    before = "export ORDERS=" + ("120" if fw_devlink == "off" else "15")
    return _kselftest(f"lifetime-devlink-{fw_devlink}", instances, before, "leaks", ["leaks"],
                      since=_BRIDGES, needs_our_kernel="it looks for leaks with kmemleak",
                      kernel_arguments=f"kmemleak=on fw_devlink={fw_devlink}")


def _weston() -> initramfs.Files:
    root = provide("guest", "weston")
    files = initramfs.programs(root, ["usr/bin/weston",
                                      "usr/lib/aarch64-linux-gnu/libweston-10/drm-backend.so",
                                      "usr/lib/aarch64-linux-gnu/weston/fullscreen-shell.so",
                                      "usr/bin/weston-simple-shm"])
    return files | initramfs.tree(root, "usr/share/X11/xkb")


def _gpio_proxy(kernel: Path) -> initramfs.Files:
    """The newest kernel hands out a GPIO that two nodes name only through this module."""
    files = sources("gpio-shared-proxy.c", "gpiolib-shared.h", base=kernel / "source/drivers/gpio")
    if not files:
        return {}
    files["Kbuild"] = b"obj-m := gpio-shared-proxy.o\n"
    with build_directory(f"{kernel.name}/gpio-proxy", files) as directory:
        make(kernel, f"M={directory}", "modules")
        return {"gpio-shared-proxy.ko": stripped(directory / "gpio-shared-proxy.ko")}


def _ram_disk(kernel: Path) -> initramfs.Files:
    module, = kernel.glob("root/lib/modules/*/kernel/drivers/block/brd.ko*")
    return {"brd.ko": modules.uncompressed(module)}


def _edges(vcd: Path, signal: str) -> tuple[list[int], int]:
    """Return the times of a signal's edges, and of the capture's end, in microseconds."""
    text = vcd.read_text()
    code, = re.findall(rf"(\S+) {signal} \$end", text)
    times, now = [], 0
    for word in text.partition("$dumpvars")[2].partition("$end")[2].split():
        if word.startswith("#"):
            now = int(word[1:])
        elif word in (f"0{code}", f"1{code}"):
            times.append(now)
    return times, now


def _after_shutdown(directory: Path) -> Iterator[tuple[str, str]]:
    vcc, end = _edges(directory / "v580_booted.vcd", "vcc")
    yield ("a panel that was found powered has its T4 before the reset",
           "" if end - vcc[-1] >= 10_000_000 else f"it had {end - vcc[-1]} us")
    edges, _ = _edges(directory / "v546_in_flight.vcd", "light")
    yield ("an unblank that is under way at the shutdown never turns the backlight on",
           "" if len(edges) == 2 else f"edges at {edges} us")


def _after_hibernation(directory: Path) -> Iterator[tuple[str, str]]:
    vcc, _ = _edges(directory / "v500.vcd", "vcc")
    yield ("VCC came up three times: at first, to write the image, and after the restore",
           "" if len(vcc) == 6 else f"edges at {vcc} us")


def _upstream(*names: str) -> list[Scenario]:
    """Repeat these scenarios with the driver of "make patches", which needs a recent kernel."""
    by_name = {one.name: one for one in ALL}
    return [replace(by_name[name], name=f"upstream-{name}", upstream=True, since=(6, 12),
                    command=f"export NO_HOST_GUARD=1\n{by_name[name].command}")
            for name in names]


# The longest come first, so that no core is left idle while the last one ends.
ALL: list[Scenario] = [
    _lifetime("off"),
    _lifetime("on"),
    *stress.scenarios("storm", 1, 2000),
    kunit.SANITIZED,
    film.SCENARIO,
    _kselftest("recovery", RECOVERY),
    _kselftest("meanwhile", MEANWHILE),
    stress.supply_faults("trips", 1, 40),
    *real_board.SCENARIOS,
    _kselftest("trees", TREES,
               f"echo none >{_DEVICES}/v500_everything-panel/driver_override\ncoldplug",
               coldplug=False, since=_ROTATION),
    _kselftest("formats", FORMATS, since=_ROTATION),
    _kselftest("modes", _MODELS),
    _kselftest("stereo", [
        *_STEREO, _GPIO_BACKLIGHT, PanelInstance("v580_no_backlight", V580DK1, backlight="none"),
        PanelInstance("v546_hasty", V546HK3, nodes={"panel": delays(0, 0, 0, 0)})]),
    _kselftest("eyes", [
        *_STEREO, PanelInstance("v546_no_vblank", V546HK3, nodes={"host": {"no-vblank": ""}})],
               more_programs=["stereo-flip"], kernel_arguments=ONE_CPU),
    _kselftest("dimming", [
        *_LOCAL_DIMMING, *_SELECTING, PanelInstance("v650_no_ld_en", V650HP1, without=["ld_en"]),
        PanelInstance("v580_no_tcon", V580DK1, without=["i2c"], nodes={"panel": SELECT})]),
    _kselftest("backlight", [
        *_MODELS, _GPIO_BACKLIGHT, PanelInstance("v500_polled", V500DK1),
        PanelInstance("v546_slow", V546HK3, nodes={"backlight": {"pwm-off-delay-ms": "<100>"}}),
        PanelInstance("v546_brightness_only", V546HK3, backlight="failing",
                      nodes={"backlight": {"brightness-only": ""}}),
        PanelInstance("v570_pwm_low", V570H1, inverted=["pwm_duty"]),
        PanelInstance("v500_pwm_low", V500DK1, inverted=["pwm_duty"]),
        PanelInstance("v570_switched", V570H1, backlight="builtin-no-pwm"),
        PanelInstance("v500_switched", V500DK1, backlight="builtin-no-pwm")]),
    _kselftest("sysfs", [
        *_MODELS, _bare("v570_bare", V570H1), _bare("v546_bare", V546HK3),
        _bare("v500_bare", V500DK1),
        PanelInstance("v546_own", V546HK3, via="direct", nodes={"host": _OWN}),
        PanelInstance("v546_early_probe", V546HK3, via="direct",
                      nodes={"host": {"early-probe": ""}})]),
    _kselftest("suspend", [
        *_MODELS, _SELECTING[0],
        PanelInstance("v500_no_pm", V500DK1, nodes={"host": {"no-pm": ""}}),
        PanelInstance("v546_no_pm", V546HK3, nodes={"host": {"no-pm": ""}}),
        PanelInstance("v500_without_pm", V500DK1, nodes={"host": WITHOUT_PM}),
        PanelInstance("v500_own_modes", V500DK1,
                      nodes={"host": _OWN | {"own-modes": "", "no-pm": ""}})]),
    _kselftest("faults", [
        *_every_model(via="direct", failing=True, nodes={"host": _OWN}),
        PanelInstance("v546_bus", V546HK3, failing=True, backlight="failing"),
        PanelInstance("v546_vin", V546HK3, vin=True),
        PanelInstance("v546_blind", V546HK3, nodes={"instance": {"outputs-read-0": ""}},
                      breaks=["t3-max"]),
        PanelInstance("v546_enable", V546HK3, via="direct", enable=True, vin=True,
                      nodes={"host": _OWN}),
        PanelInstance("v546_stuck_vcc", V546HK3, failing=True, breaks=["t3-max"]),
        PanelInstance("v546_stuck_pin", V546HK3, breaks=["t3-max"]),
        PanelInstance("v546_stuck_backlight", V546HK3, backlight="failing"),
        PanelInstance("v546_long_backlight", V546HK3, backlight="failing",
                      breaks=["light-without-video", "ld-en-dark"]),
        PanelInstance("v546_unbound", V546HK3, breaks=["t3-max", "pin-unpowered"],
                      ends_high=["ld_en"]),
        PanelInstance("v546_opened", V546HK3, enable=True, vin=True,
                      breaks=["t3-max", "pin-unpowered"],
                      ends_high=["ld_en"]),
        PanelInstance("v500_stuck_vbl", V500DK1, failing=True),
        PanelInstance("v500_stuck_pwm", V500DK1, breaks=["pwm-without-vbl"]),
        PanelInstance("v570_stuck_sel", V570H1, breaks=["sel-without-vbl"]),
        PanelInstance("v500_stuck_blon", V500DK1, failing=True, breaks=[
            "blon-without-pwm", "blon-without-vbl", "light-without-video", "ld-en-dark"])]),
    _kselftest("takeover", TAKEOVER,
               f"echo none >{_DEVICES}/v546_stuck-panel/driver_override\ncoldplug", coldplug=False),
    _kselftest("nomodeset", NOMODESET, kernel_arguments="nomodeset", since=(6, 1)),
    _kselftest("hibernate", [
        PanelInstance("v500", V500DK1),
        PanelInstance("v546_booted", V546HK3, breaks=["t2-max"],
                      nodes={"gpio": {"restore-high": '"vcc", "sellvds", "lvds", "light"'}}),
        PanelInstance("v546_cut", V546HK3, via="direct", may_break=VCC_FAULT_RULES,
                      nodes={"host": {"no-pm": ""},
                             "gpio": {"restore-low": '"sellvds", "ld_en", "vcc"'}})],
               packaged="6.12", more_modules=_ram_disk,
               kernel_arguments=f"{ONE_CPU} hibernate=nocompress", more_checks=_after_hibernation),
    _kselftest("rtc", [PanelInstance("v546", V546HK3)], packaged="6.12", more_tree=_RTC),
    _kselftest("sag", [PanelInstance("v546", V546HK3, breaks=["t6", "format-under-video"],
                                     nodes={"instance": _COMPARATOR, "vcc": _COMPARATOR})],
               since=(6, 12)),
    # panel-lvds is loaded before our driver, with the providers that it needs, and gets one node.
    _kselftest("converted", CONVERTED, f"""
        echo panel-lvds >{_DEVICES}/v546_taken-panel/driver_override
        echo panel-innolux-tv >{_DEVICES}/v546_fallback-panel/driver_override
        [ ! -e /gpio-shared-proxy.ko ] || insmod /gpio-shared-proxy.ko
        /sbin/modprobe -a virtual-board fixed panel-lvds
        coldplug""", coldplug=False, more_modules=_gpio_proxy),
    _kselftest("power", [
        _always_on("v546_always_on"),
        _always_on("v546_active_low", inverted=["mode_3d"]),
        _always_on("v546_freed", {"frees-to-input": ""}),
        *sharing_vcc(PanelInstance("v546_first", V546HK3), PanelInstance("v546_second", V546HK3)),
        PanelInstance("v546_switchless", V546HK3, vin=True,
                      nodes={"vin": {"signal": '"vcc"'}, "vcc": {"gpio": None}}),
        # The driver waits for a low voltage to rise, and sends no video meanwhile.
        PanelInstance("v546_pmbus", V546HK3, via="direct", failing=True, breaks=["t2-max"],
                      nodes={"host": _OWN, "vcc": {"measures-output": "<12000000>"}}),
        PanelInstance("v546_short_t4", V546HK3, nodes={"panel": {"innolux,power-off-ms": "<400>"}}),
        PanelInstance("v546_off_delay", V546HK3, nodes={"vcc": {"off-on-delay-us": "<1000000>"}}),
        PanelInstance("v546_half_off_delay", V546HK3,
                      nodes={"vcc": {"off-on-delay-us": "<500000>"}}),
        # This regulator's driver does not read the property.
        PanelInstance("v546_off_delay_ignored", V546HK3, failing=True,
                      nodes={"vcc": {"off-on-delay-us": "<1000000>"}}),
        PanelInstance("v546_enable", V546HK3, enable=True),
        PanelInstance("v546_enable_fed", V546HK3, enable=True, vin=True),
        _late_stop("v570_t3", V570H1, 30),
        _late_stop("v546_t3", V546HK3, 400),
        _late_stop("v546_no_t3", V546HK3, 0, breaks=["video-unpowered", "format-under-video"])]),
    _kselftest("fan", [PanelInstance("v546", V546HK3, fan=True, breaks=["t2-max"])], since=(6, 2),
               needs_our_kernel="Debian's kernel has no driver for regulator-output"),
    _kselftest("pwm", [
        _pwm("v500_floats", V500DK1, {"idles-high": ""}),
        _pwm("v570_floats", V570H1, {"idles-high": ""}),
        _pwm("v500_no_zero", V500DK1, {"no-zero-duty": ""}),
        _pwm("v500_no_state", V500DK1, {"no-state": ""}),
        _pwm("v500_wakeful", V500DK1, _WAKEFUL),
        _pwm("v500_lags", V500DK1, {"finishes-period": ""}),
        _pwm("v570_lags", V570H1, {"finishes-period": ""}),
        _pwm("v500_fine", V500DK1, {"duty-steps": "<997>", "no-state": ""}),
        _pwm("v500_coarse", V500DK1, _LATCHED | {"duty-steps": "<32>"}),
        _pwm("v500_never_full", V500DK1, _LATCHED | {"duty-steps": "<997>", "no-full-duty": ""}),
        _pwm("v500_ehrpwm", V500DK1, {"compatible": '"virtual-board,pwm-ehrpwm"'}),
        # The last two cannot be held low.
        _pwm("v500_wakeful_low", V500DK1, _WAKEFUL, inverted=["pwm_duty"],
             breaks=["pwm-without-vbl"]),
        _pwm("v500_no_zero_floats", V500DK1, {"no-zero-duty": "", "idles-high": ""},
             breaks=["pwm-without-vbl"], ends_high=["pwm_duty"])]),
    _late("on"),
    _late("off"),
    _kselftest("neighbours", [
        PanelInstance("v546_ldb_vesa", V546HK3),
        PanelInstance("v570_ldb_jeida", V570H1, nodes={"panel": _JEIDA}),
        PanelInstance("v546_ldb_swapped", V546HK3, ports=(EVEN, ODD)),
        PanelInstance("v546_ldb_chain", V546HK3, nodes={"host": {"bridge-connector": ""}}),
        PanelInstance("v570_codec", V570H1, via="codec", ports=("",)),
        PanelInstance("v546_codec", V546HK3, via="codec", ports=("",)),
        PanelInstance("v546_dsi84_vesa", V546HK3, via="dsi84"),
        PanelInstance("v570_dsi84_swapped", V570H1, via="dsi84", ports=(EVEN, ODD),
                      nodes={"panel": _JEIDA}),
        PanelInstance("v650_chain", V650HP1, nodes={"host": {"bridge-connector": ""}}),
        PanelInstance("v546_unprobed", V546HK3),
        PanelInstance("v650_unprobed_chain", V650HP1, nodes={"host": {"bridge-connector": ""}}),
        PanelInstance("v500_own", V500DK1, nodes={"host": _OWN}),
        PanelInstance("v546_own_modes", V546HK3, via="direct",
                      nodes={"host": _OWN | {"own-modes": ""}})],
               since=_BRIDGES, needs_our_kernel=_NO_BRIDGES),
    _kselftest("pi", [_pi("v546_pi4", V546HK3, 3_000_000), _pi("v546_pi3", V546HK3, 2_000_000)],
               since=_BRIDGES, needs_our_kernel=_NO_BRIDGES),
    _kselftest("harmless", [
        PanelInstance("v546_pi5", V546HK3, via="dsi84", nodes={"host": {"serves-dsi": ""}}),
        PanelInstance("v546_pi5_console", V546HK3, via="dsi84",
                      nodes={"host": {"serves-dsi": "", "fbdev": ""}})],
               more_tree=_BYSTANDERS, since=_BRIDGES, needs_our_kernel=_NO_BRIDGES),
    _kselftest("shutdown", [
        PanelInstance("v570_lit", V570H1),
        PanelInstance("v546_lit", V546HK3),
        PanelInstance("v500_lit", V500DK1),
        PanelInstance("v500_switching", V500DK1),
        PanelInstance("v650_switching", V650HP1),
        PanelInstance("v580_blank", V580DK1),
        PanelInstance("v570_blank", V570H1),
        PanelInstance("v500_never_enabled", V500DK1),
        PanelInstance("v546_without_pm", V546HK3, nodes={"host": WITHOUT_PM}),
        fused("v546_tripped", V546HK3),
        PanelInstance("v546_dsi84_lit", V546HK3, via="dsi84"), _late_stop("v546_t3", V546HK3, 400),
        PanelInstance("v500_abandoned", V500DK1, nodes={"host": {"no-pm": ""}},
                      ends_high=["vcc", "lvds", "sellvds", "ld_en"]),
        PanelInstance("v580_booted", V580DK1, high=["vcc"],
                      nodes={"panel": {"innolux,power-off-ms": "<10000>"}}),
        PanelInstance("v546_in_flight", V546HK3, via="direct",
                      nodes={"host": {"no-pm": ""}, "panel": {"innolux,power-off-ms": "<5000>"}},
                      ends_high=["vcc", "lvds", "sellvds", "ld_en"])],
               more_checks=_after_shutdown,
               after=f"for file in {_DEVICES}/*_switching-panel/stereo_mode; do\n"
               "echo 3d >$file &\ndone\n"
               "echo 2 >/sys/kernel/debug/virtual-board/v546_tripped/vcc/trip\n"
               "sleep 0.1\npoweroff -f"),
    *socs.ALL,
    *four_links.ALL,
    Scenario("drm_info", [PanelInstance("v546", V546HK3)], "tools drm_info",
             ["tools", "modetest", "drm_info"]),
    Scenario("fbcon", _CONSOLE, "tools fbcon", ["tools", "modetest"]),
    Scenario("video", _CONSOLE, "tools video", ["tools", "modetest"], "video=1280x720"),
    Scenario("weston", [fused("v546", V546HK3)], "tools weston", ["tools"],
             more_files=_weston),
    bring_up.SCENARIO,
    *(Scenario(**vars(demo.boot_config(model))) for model in DATASHEETS),
    *(_kselftest(f"packaged-{series}-{arch}", _PACKAGED,
                 packaged=series, arch=arch)
      for series, arch in (("6.1", "arm64"), ("6.12", "arm64"), ("newest", "arm64"),
                           ("6.12", "arm"))),
]
# The patches lack compat/'s host guard, so repeat the scenarios that depend on the host being
# suspended or shut down before the panel.
ALL += _upstream("suspend", "shutdown", "meanwhile", "packaged-newest-arm64")
ALL.append(replace(
    _kselftest("outlived",
               [PanelInstance("v546", V546HK3, via="direct", breaks=["video-unpowered"])]),
    name="upstream-outlived", upstream=True, packaged="newest"))
ALL += [replace(one, only_when_named=True) for one in (
    *_upstream("modes", "stereo", "dimming", "backlight", "power", "takeover", "recovery"),
    film.WITH_FFMPEG)]
