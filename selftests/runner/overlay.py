# SPDX-License-Identifier: GPL-2.0
"""Puts the panel node of an example overlay on the virtual board.

It reads the source of an overlay in dt-bindings/overlays/, and gives the panel the virtual board's
GPIOs and supplies in place of the real board's. The parsing relies on the overlays' indentation.
"""

import re
from collections.abc import Iterator
from typing import Any

from panel_tv import datasheets
from panel_tv.board.instance import Node, PanelInstance, hostless_instance
from panel_tv.workstation import TOP, Failure

# This matches a node. Its groups are the indentation, the name and the text between the braces.
_NODE = re.compile(r"^(\t*)(\S.*?) \{$((?s:.*?))^\1\};", re.MULTILINE)
_PROPERTY = re.compile(r"^\t\t([\w,#-]+)(?: = ([^;]*))?;", re.MULTILINE)
_WIRING = re.compile(r".*-gpios|.*-supply|backlight|pwms|pinctrl-.*")


def _nodes(text: str) -> Iterator[tuple[str, str]]:
    """Yield the name and the body of each outermost node in the text."""
    return ((name, body) for _, name, body in _NODE.findall(text))


class Overlay:
    """The source of one overlay, which is named without its .dtso."""

    def __init__(self, name: str) -> None:
        self._path = TOP / f"dt-bindings/overlays/{name}.dtso"
        self._text = re.sub(r" ?/\*.*?\*/", "", self._path.read_text(), flags=re.DOTALL)
        self._panel = self._added("panel-tv")

    def _added(self, word: str) -> str:
        """Return the body of the node with this name or label that the overlay adds to the root."""
        for name, body in _nodes(dict(_nodes(self._text)).get("&{/}", "")):
            if word in name.split(": "):
                return body
        raise Failure(f"{self._path.name} adds no {word} to the root")

    def timing(self) -> Node:
        """Return the properties of the panel's panel-timing node."""
        return dict(re.findall(r"([\w-]+) = ([^;]*);", dict(_nodes(self._panel))["panel-timing"]))

    def instance(self, label: str, compatible: str = "", **options: Any) -> PanelInstance:
        """Return an instance with the overlay's panel properties, pins and VCC delays.

        compatible puts another model in the place of the overlay's.
        """
        found = dict(_PROPERTY.findall(self._panel))
        if compatible:
            found["compatible"] = f'"{compatible}"'
        model = datasheets.find(found["compatible"].strip('"'))
        panel: Node = {name: value for name, value in found.items() if not _WIRING.fullmatch(name)}
        rail = _PROPERTY.findall(self._added(found["power-supply"].strip("<&>")))
        vcc: Node = {name: value for name, value in rail if name.endswith("-delay-us")}
        pins = [pin for pin in model.pins if pin.replace("_", "-") + "-gpios" in found]
        instance = hostless_instance(label, model, panel, [*pins, "i2c"], **options)
        instance.nodes["vcc"] = vcc
        return instance

    def added_node(self, label: str, name: str) -> str:
        """Return source that adds the overlay's node with this label to the root, by this name."""
        body = self._added(label).replace("GPIO_ACTIVE_HIGH", "0").replace("GPIO_ACTIVE_LOW", "1")
        return f"/ {{ {label}: {name} {{{body}}}; }};\n"

    def applied_to(self, base: str, instance: PanelInstance) -> str:
        """Return the source of base, followed by the overlay's changes to it.

        Those are the panel's child nodes, and the changes to each label that base defines.
        """
        children = "".join(f"{name} {{{body}}};\n" for name, body in _nodes(self._panel))
        labels = {f"&{label}" for label in re.findall(r"(\w+): ", base)}
        changes = [(name, body) for name, body in _nodes(self._text) if name in labels]
        return base + "".join(f"{name} {{{body}}};\n" for name, body in
                              [(f"tv_panel: &{instance.name}_panel_node", children), *changes])
