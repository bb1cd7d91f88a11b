# SPDX-License-Identifier: GPL-2.0
"""make bench: times this driver and the kernel's panel-lvds on a V500DK1, in one boot.

A floor is the least time that the panel's rules allow for a step.
"""

from collections import defaultdict

from panel_tv.board.instance import Node, PanelInstance
from panel_tv.board.judge import kernel_log, read, verdict
from panel_tv.workstation import BUILD, Failure

from . import bench_checker
from .build import build_for
from .models import V500DK1
from .recovery import fused
from .scenario import ONE_CPU, Scenario


def _with_panel_lvds() -> PanelInstance:
    """panel-lvds has no delays of its own, so its regulators and pwm-backlight provide them."""
    instance = PanelInstance("v500_stock", V500DK1,
                             without=["i2c", "err", "mode_3d", "lr", "ld_en", "sellvds"],
                             ports=("",))
    timing = {"clock-frequency": 297000000, "hactive": 1920, "hfront-porch": 88, "hsync-len": 44,
              "hback-porch": 148, "vactive": 1080, "vfront-porch": 16, "vsync-len": 5,
              "vback-porch": 24}
    panel: Node = {"compatible": '"panel-lvds"', "data-mapping": '"jeida-24"',
                   "width-mm": "<1096>", "height-mm": "<616>", "backlight": "<@backlight>",
                   "vbl-supply": None, "blon-gpios": None, "pwms": None,
                   "panel-timing": {name: f"<{value}>" for name, value in timing.items()}}
    instance.nodes = {
        "panel": panel,
        "vcc": {"startup-delay-us": "<10000>", "off-on-delay-us": "<1000000>"},
        "vbl": {"startup-delay-us": "<200000>"},
        "backlight": {"compatible": '"pwm-backlight"', "pwms": instance.pwm("pwm_duty"),
                      "power-supply": "<@vbl>", "enable-gpios": instance.gpio("blon"),
                      "post-pwm-on-delay-ms": "<300>", "pwm-off-delay-ms": "<300>",
                      "brightness-levels": "<0 255>", "default-brightness-level": "<1>"},
    }
    return instance


def _span(microseconds: list[int], floor_ms: int = 0) -> str:
    low, high = min(microseconds) / 1000, max(microseconds) / 1000
    text = f"{low:.1f} ms" if f"{low:.1f}" == f"{high:.1f}" else f"{low:.1f} to {high:.1f} ms"
    return text + (f" ({high / floor_ms:.3f} x)" if floor_ms else "")


def main(series: str) -> bool:
    off_delay: Node = {"off-on-delay-us": "<1000000>"}
    instances = [PanelInstance("v500", V500DK1,
                               nodes={"gpio": {"err-interrupt": ""}, "vcc": off_delay}),
                 _with_panel_lvds(),
                 PanelInstance("v500_idle", V500DK1, via="none", without=["i2c"]),
                 fused("v500_fused", V500DK1)]
    # KASAN holds freed memory back until that fills 1/32 of the RAM, and then frees a megabyte at
    # once, which stalls whatever is being timed. More RAM keeps that out of the measurements.
    scenario = Scenario("bench", instances, "bench", ["bench", "stereo-flip"], ONE_CPU,
                        megabytes=2048)
    directory = BUILD / "bench"
    build = build_for(scenario, "board", series)
    build.boot(scenario, directory)

    figures: dict[str, dict[str, list[int]]] = {instance.name: defaultdict(list)
                                                for instance in instances}
    for line in read(directory / "output.log").splitlines():
        words = line.split()
        if len(words) != 3 or words[0] not in figures:
            raise Failure(f"the benchmark failed: {line}")
        figures[words[0]][words[1]].append(int(words[2]))
    ours, theirs, idle, faulty = figures.values()
    if kernel_log(directory).problem or not idle["sleeps"]:
        raise Failure(f"the benchmark failed: {kernel_log(directory).problem or 'it ended early'}")
    broken = [verdict(instance, directory)["broken"] for instance in instances[:2]]

    def both(figure: str, floor_ms: int = 0) -> tuple[str, str]:
        return _span(ours[figure], floor_ms), _span(theirs[figure], floor_ms)

    on_ms = V500DK1.delays.t2 + V500DK1.delays.t5
    recovery_ms = V500DK1.delays.t4 + on_ms
    off_ms, black_ms = V500DK1.delays.t6, V500DK1.delays.black

    def is_near_floor(figure: str, floor_ms: int) -> bool:
        """The goal is at most 1.01 times the floor. The figures are in microseconds."""
        return max(ours[figure]) <= floor_ms * 1010

    rows = [
        ("VCC on to backlight", f"{on_ms} ms", "1.01 x", *both("on", on_ms),
         is_near_floor("on", on_ms)),
        ("first modeset to backlight", f"{on_ms} ms", "1.01 x", _span(ours["first"], on_ms), "",
         is_near_floor("first", on_ms)),
        ("display off returns", f"{off_ms} ms", "1.01 x", *both("off", off_ms),
         is_near_floor("off", off_ms)),
        ("2D/3D switch", f"{black_ms} ms", "1.01 x", _span(ours["switch"], black_ms), "cannot",
         is_near_floor("switch", black_ms)),
        ("VCC fault to video off", "0", "100 ms", _span(faulty["stop"]), "never",
         max(faulty["stop"]) <= 100_000),
        ("VCC fault to backlight", f"{recovery_ms} ms", "1.05 x",
         _span(faulty["recover"], recovery_ms), "never",
         max(faulty["recover"]) <= recovery_ms * 1050),
        ("unblank to VCC, after 5 s", "0", "no T4", *both("wake"), max(ours["wake"]) < 10000),
        # This includes the rest of suspend and resume, and the built-in backlight's power-down.
        ("VCC off beyond a 5 s sleep", "0", "no T4", *both("resume"), ours["resume"][0] < 1000000),
        ("wakeups in 60 s, lit in 2D", "0", "0", "some" if ours["wakeups"][0] else "0", "",
         not ours["wakeups"][0]),
        ("probe", "", "no sleep", f"{idle['sleeps'][0]} sleeps, {_span(idle['probe'])}", "",
         not idle["sleeps"][0]),
        ("vblank to L/R", "", f"{ours['vblank'][0]} us",
         f"mean {ours['lr-mean'][0]} us, most {ours['lr-max'][0]} us", "cannot",
         ours["lr-max"] < ours["vblank"]),
        ("rules broken", "0", "0", str(len(broken[0])), str(len(broken[1])), not broken[0]),
    ]
    print(f"Linux {build.version}, in virtual time\n")
    for *cells, met in [("", "floor", "goal", "this driver", "panel-lvds", True), *rows]:
        print("{:28}{:8}{:10}{:30}{:30}".format(*cells).rstrip() + ("" if met else "  MISSED"))
    print("\npanel-lvds breaks:", ", ".join(broken[1]))
    return bench_checker.main() and all(row[-1] for row in rows)
