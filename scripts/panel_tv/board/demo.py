# SPDX-License-Identifier: GPL-2.0
"""make demo: lights and blanks one panel, and prints its timeline and the verdict.

scripts/virtual-board/guest/demo holds the commands that the guest runs.
"""

from panel_tv.datasheets import Datasheet
from panel_tv.workstation import BUILD, say

from .boot import BootConfig
from .build import Build
from .instance import PanelInstance
from .judge import checker, kernel_log, read, waveform

# The time that the demo allows for modetest to start, beyond the model's delays.
_SPARE_MS = 490


def guest_command(instance: PanelInstance) -> str:
    delays = instance.model.delays
    lit_after_ms = delays.t4 + delays.t2 + delays.t5 + _SPARE_MS
    return f"demo {instance.name} {lit_after_ms / 1000}"


def boot_config(model: Datasheet) -> BootConfig:
    instance = PanelInstance(model.identifier, model)
    # The demo loads the modules itself, to show that step too.
    return BootConfig(f"demo-{model.name.lower()}", [instance], guest_command(instance),
                      ["modetest"], coldplug=False)


def run(build: Build, model: Datasheet) -> bool:
    """Boot the demo and print what happened. Returns whether all went well."""
    config = boot_config(model)
    instance, = config.instances
    directory = BUILD / "demo"
    build.mention_missing_transmitters(config)
    say(f"Booting the virtual board with a {model.name}\n")
    build.boot(config, directory)

    # The guest's script also prints TAP, which only the tests need.
    output = read(directory / "output.log")
    print("\n".join(line for line in output.splitlines() if not line.startswith(("ok ", "1.."))))
    print(checker(instance, directory, "--timeline", "--svg", str(directory / "timing.svg")).stdout)
    print(f"The device tree, kernel log, VCD and timing.svg are in {directory}.")

    results = (kernel_log(directory), waveform(instance, directory))
    problems = [result.problem for result in results if result.problem]
    if "\nok 1 " not in output:
        problems.append("the demo did not reach its end")
    for problem in problems:
        say(problem)
    return not problems
