# SPDX-License-Identifier: GPL-2.0
"""The stress tests of selftests/kselftest/.

storm.c makes random operations on randomly wired panels, and trips.c makes their supplies fail.
"""

import math
import random
from typing import Any

from panel_tv.board.instance import Node, PanelInstance
from panel_tv.datasheets import DATASHEETS, Datasheet

from .recovery import VBL_FAULT_RULES, VCC_FAULT_RULES, fused
from .scenario import Scenario
from .trees import SELECT, delays

_MIN_INSTANCES = 8
# The instances are shared among this many boots, which can run side by side.
_BOOTS = 2


def _random_instance(model: Datasheet, index: int, draw: random.Random) -> PanelInstance:
    """Wire the model with any kind of VCC, backlight and delays that it may have."""
    panel: Node = draw.choice([{}, delays(0, 20, 0, 0), delays(10, 400, 100, 50)])
    if model.tcon and model.tcon.input_select and draw.randrange(2):
        panel = panel | SELECT
    gpio: Node = {"err-interrupt": ""} if draw.randrange(2) else {}
    nodes: dict[str, Node | None] = {"panel": panel, "gpio": gpio}

    if model.builtin_backlight:
        backlight = draw.choice(["builtin", "builtin", "builtin-no-pwm", "gpio"])
    else:
        backlight = draw.choice(["pwm", "gpio"])

    options: dict[str, Any] = {}
    vcc = draw.choice(["regulator", "enable-gpios", "always on"])
    if vcc == "enable-gpios":
        options = {"enable": True}
    elif vcc == "always on":
        options = {"high": ["vcc"], "ends_high": ["vcc"], "breaks": ["t3-max"]}
        nodes["vcc"] = {"regulator-always-on": ""}
    return PanelInstance(f"{model.identifier}_{index}", model, failing=True, backlight=backlight,
                         nodes=nodes, **options)


def scenarios(name: str, seed: int, operations: int) -> list[Scenario]:
    """Share the operations among at least eight random instances, and one of every model."""
    draw = random.Random(seed)
    models = [*DATASHEETS, *draw.choices(DATASHEETS, k=max(_MIN_INSTANCES - len(DATASHEETS), 0))]
    instances = [_random_instance(model, index, draw) for index, model in enumerate(models)]
    commands = [f"storm {instance.name} {seed + index} {operations // len(instances)}"
                for index, instance in enumerate(instances)]
    return [Scenario(f"{name}-{boot + 1}", instances[boot::_BOOTS],
                     "\n".join(commands[boot::_BOOTS]), ["storm"], timeout_s=900 + operations // 10)
            for boot in range(_BOOTS)]


def supply_faults(name: str, seed: int, faults: int) -> Scenario:
    """Share the faults among an instance of every model."""
    instances = [fused(model.identifier, model, may_break=VCC_FAULT_RULES + VBL_FAULT_RULES)
                 for model in DATASHEETS]
    commands = [f"trips {instance.name} {seed + index} {math.ceil(faults / len(instances))}"
                for index, instance in enumerate(instances)]
    return Scenario(name, instances, "\n".join(commands), ["trips"], timeout_s=900 + 2 * faults)
