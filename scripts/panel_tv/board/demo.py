# SPDX-License-Identifier: GPL-2.0
"""make demo: one panel, from modprobe to blank."""

from panel_tv.datasheets import Datasheet
from panel_tv.workstation import BUILD, TOP, say

from .boot import BootConfig
from .build import with_driver
from .instance import PanelInstance
from .judge import checker, kernel_log, read, waveform


def boot_config(model: Datasheet) -> BootConfig:
    instance = PanelInstance(model.identifier, model)
    return BootConfig(f"demo-{model.name.lower()}", [instance], f"demo {instance.name}",
                      ["modetest"], coldplug=False)


def main(series: str | None, model: Datasheet) -> bool:
    """With no series, on Debian's own kernel, which takes no time to build."""
    demo = boot_config(model)
    build = with_driver("debian") if series is None else with_driver("board", series)
    build.mention_missing_transmitters(demo)
    instance, directory = demo.instances[0], BUILD / "demo"
    say(f"Booting the virtual board with a {instance.model.name}\n")
    build.boot(demo, directory)

    output = read(directory / "output.log")
    print("\n".join(line for line in output.splitlines() if not line.startswith(("ok ", "1.."))))
    print(checker(instance, directory, "--timeline", "--svg", str(directory / "timing.svg")).stdout)
    print(f"The device tree, kernel log, VCD and timing.svg are in {directory.relative_to(TOP)}.")

    problems = [kernel_log(directory).problem, waveform(instance, directory).problem,
                "" if "\nok 1 " in output else "the demo did not reach its end"]
    for problem in filter(None, problems):
        say(problem)
    return not any(problems)
