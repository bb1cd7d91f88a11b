# SPDX-License-Identifier: GPL-2.0
"""Decides what the guest does under "try". scripts/virtual-board/guest/try holds the steps."""

import shlex
from collections.abc import Sequence

from . import faults, screenshot, user_program
from .boot import BootConfig
from .mapping import MappedPanel
from .try_options import Options

# The guest's commands for --shell. setsid gives the shell a terminal on which Ctrl-C works.
_SHELL = """
    dmesg -n 7
    setsid sh -c 'exec </dev/ttyAMA0 >/dev/ttyAMA0 2>&1
        dmesg | grep "panel-innolux-tv .*: "
        echo "This is the virtual board. Try modetest -M virtual-board. exit powers it off."
        PS1="board# " exec sh'"""


def steps(panels: Sequence[MappedPanel], *names: str) -> list[str]:
    """Return the commands that take each panel in turn through these steps."""
    return [shlex.join(["try", panel.instance.name, panel.device, *names]) for panel in panels]


def collected_name(number: int) -> str:
    """Return the name under which the guest sends the file of the --collect with this index."""
    return f"collected-{number}"


def _program_commands(options: Options) -> list[str]:
    """Run the user's program, and beside it inject the faults that are due before it ends."""
    assert options.program
    program = user_program.command(options.program, options.program_arguments)
    if not options.schedule:
        return [program]
    # In a session of their own, these commands are killed when the program ends.
    return [f"setsid sh -c {shlex.quote(faults.schedule_command(options.schedule))} &", program]


def _pattern_commands(options: Options) -> list[str]:
    """With no program, a test pattern gives the faults and the screenshot a lit panel."""
    commands = steps(options.panels, "pattern")
    if options.schedule:
        commands += [faults.schedule_command(options.schedule),
                     *steps(options.panels, "after-faults")]
    return commands + steps(options.panels, "blank")


def _commands(options: Options) -> list[str]:
    instances = [panel.instance for panel in options.panels]
    # Through this link, the scripts that a user's program starts can add to our own output.
    commands = ["ln -s /proc/$$/fd/1 /run/output.log", f"export HOME=/{user_program.HOME}",
                "mkdir -p ~", "cd", *steps(options.panels)]
    if not options.shell:
        commands += steps(options.panels, "cycles")
    if options.all_modes:
        commands += steps(options.panels, "all-modes")

    if options.screenshot:
        commands += screenshot.start_commands(instances)
    if options.shell:
        commands += [_SHELL, *steps(options.panels, "after-user")]
    elif options.program:
        commands += _program_commands(options) + steps(options.panels, "after-user")
    elif options.schedule or options.screenshot:
        commands += _pattern_commands(options)
    if options.screenshot:
        commands += screenshot.save_commands(instances)

    for number, path in enumerate(options.collect):
        word, name = shlex.quote(str(path)), collected_name(number)
        commands.append(f"[ -f {word} ] && save {name} <{word} && echo sent {name}")
    return commands


def boot_config(options: Options) -> BootConfig:
    """Return the boot that does all that the user has asked for."""
    has_user = options.shell or options.program
    return BootConfig("try", [panel.instance for panel in options.panels],
                      "\n".join(_commands(options)),
                      programs=["modetest", "drm_info"] if has_user else ["modetest"],
                      more_files=lambda: options.files | faults.guest_files(options.panels),
                      timeout_s=options.timeout_s, interactive=options.shell,
                      # Keep the boot's messages off the terminal. _SHELL turns the later ones on.
                      kernel_arguments="loglevel=1" if options.shell else "")
