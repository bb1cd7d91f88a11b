# SPDX-License-Identifier: GPL-2.0
"""Holding a node against our schemas, with no kernel source at hand."""

import re
from collections.abc import Iterator
from typing import Any

from panel_tv.workstation import need_modules

from . import TOP, Finding, references, wording
from .dtb import Node

Json = dict[str, Any]

BLANKING = [axis + name for axis in "hv" for name in ("front-porch", "sync-len", "back-porch")]
_TIMING = ["clock-frequency", "hactive", "vactive", *BLANKING]
_LEVELS = [f"{signal}-active" for signal in ("hsync", "vsync", "de", "pixelclk", "syncclk")]
_SCANS = ["interlaced", "doublescan", "doubleclk"]
_CELLS = dict.fromkeys(("reg", "#address-cells", "#size-cells"), True)
_PORT: Json = {"type": "object", "properties": _CELLS, "additionalProperties": False,
               "patternProperties": {"^endpoint(@[0-9a-f]+)?$": True}}

# What the kernel's schemas, to which ours refer, add to them.
_KERNEL: dict[str, Json] = {
    "panel-common.yaml#": {
        "properties": {"rotation": {"enum": [0, 90, 180, 270]}, "enable-gpios": {"maxItems": 1},
                       "port": _PORT},
        "dependencies": {"width-mm": ["height-mm"], "height-mm": ["width-mm"]}},
    "panel-timing.yaml#": {
        "type": "object", "required": _TIMING, "additionalProperties": False,
        "properties": {**dict.fromkeys(_TIMING + _SCANS, True),
                       **dict.fromkeys(_LEVELS, {"enum": [0, 1]})}},
    "/schemas/graph.yaml#/$defs/port-base": _PORT,
    "/schemas/graph.yaml#/properties/endpoint": {"type": "object"},
    "/schemas/graph.yaml#/properties/ports": {"type": "object"},
}

# Any node may have these.
_STANDARD = re.compile(r"name|(secure-)?status|(linux,)?phandle|pinctrl-.*|bootph-.*|u-boot,.*"
                       r"|assigned-clock.*|power-domain.*|post-init-providers")


def _expand(schema: Any, definitions: Json) -> Any:
    """Plain JSON Schema, with each reference filled in."""
    if isinstance(schema, list):
        return [_expand(item, definitions) for item in schema]
    if not isinstance(schema, dict):
        return schema

    ref = schema.get("$ref", "/schemas/types.yaml")
    plain: Json = {}
    if ref.startswith("#/$defs/"):
        plain.update(definitions[ref.removeprefix("#/$defs/")])
    elif not ref.startswith("/schemas/types.yaml"):
        plain.update(_KERNEL[ref])
    for key, value in schema.items():
        if key in ("properties", "patternProperties"):
            # jsonschema does not say which property a plain "false" refused.
            plain[key] = {**plain.get(key, {}),
                          **{name: {"not": {}} if rule is False else _expand(rule, definitions)
                             for name, rule in value.items()}}
        else:
            plain[key] = _expand(value, definitions)
    return {key: value for key, value in plain.items() if not key.startswith("$")}


def _specifiers(node: Node, name: str) -> list[list[int]]:
    """A list of GPIOs or PWMs, cut where each one's controller says that it ends."""
    kind = references.kind_of(name)
    entries = references.as_written(node, name, kind)
    if not entries or not node.number(name):
        raise ValueError(f"must point at a {kind.upper()} controller")
    return [[entry.provider.number("phandle"), *entry.cells] for entry in entries]


def _value(node: Node, name: str) -> Any:
    """A property in the shape that the schemas expect, or a ValueError that names that shape."""
    cells, strings = node.cells(name), node.strings(name)
    if name in _SCANS or name.startswith(("dual-lvds-", "innolux,keep-")):
        if node.properties[name]:
            raise ValueError(f'takes no value: write "{name};", or leave it out')
        return True
    if name == "compatible":
        return strings
    if name in ("data-mapping", "label"):
        if len(strings) != 1:
            raise ValueError("must be one string, in quotes")
        return strings[0]
    if references.kind_of(name) in ("gpio", "pwm"):
        return _specifiers(node, name)
    if name.endswith("-select"):
        return list(node.properties[name])
    if name in _TIMING:
        if len(cells) not in (1, 3):
            raise ValueError("must be one number, or a minimum, a typical value and a maximum")
        # The driver uses the typical value alone.
        return [node.typical(name)] if name in BLANKING else node.typical(name)
    if len(cells) != 1:
        raise ValueError("must be one cell, as in <10> or <&label>")
    return cells[0]


def _instance(node: Node, malformed: dict[str, str]) -> Json:
    instance: Json = {name: _instance(child, malformed) for name, child in node.children.items()}
    for name in node.properties:
        try:
            if not _STANDARD.fullmatch(name):
                instance[name] = _value(node, name)
        except ValueError as error:
            instance[name] = None
            malformed[node.below(name)] = str(error)
    return instance


class Schema:
    def __init__(self, file: str) -> None:
        need_modules(jsonschema="python3-jsonschema", yaml="python3-yaml")
        import jsonschema  # type: ignore
        import yaml  # type: ignore

        source = yaml.safe_load((TOP / "dt-bindings" / file).read_text())
        self.rules: Json = _expand(source, source.get("$defs", {}))
        # The caller has chosen the node by this, and judges it.
        self.compatibles: list[str] = self.rules["properties"]["compatible"].pop("enum")
        self.validator = jsonschema.Draft7Validator(self.rules)

    def _strangers(self, node: Node, model: str, instance: Json) -> Iterator[Finding]:
        """Name what does not belong in the node, and take it out: it would only cause more."""
        for error in list(self.validator.iter_errors(instance)):
            if error.validator == "not":
                *parents, name = error.absolute_path
                words = {name: wording.forbidden(name, model)}
            elif error.validator == "additionalProperties":
                parents = list(error.absolute_path)
                known, patterns = (error.schema.get(key, {})
                                   for key in ("properties", "patternProperties"))
                words = {name: wording.unknown(name, known) for name in error.instance
                         if name not in known and not any(re.search(p, name) for p in patterns)}
            else:
                continue
            holder = instance
            for parent in parents:
                holder = holder.get(parent, {})
            for name in filter(holder.__contains__, words):
                del holder[name]
                yield Finding(node.below("/".join([*parents, name])), words[name])

    def findings(self, node: Node, model: str) -> list[Finding]:
        """One at most for each property or child."""
        malformed: dict[str, str] = {}
        instance = _instance(node, malformed)
        strangers = list(self._strangers(node, model, instance))

        # A later rule is one for this model, and so is the better one to name.
        texts = {"/".join([node.path, *place]): text
                 for error in self.validator.iter_errors(instance)
                 for place, text in wording.broken(error, model)}
        # Inside a node that is unknown, or that the schema leaves open, any shape will do.
        texts.update({path: text for path, text in malformed.items()
                      if "/endpoint" not in path or path.endswith("/remote-endpoint")})
        return strangers + [
            Finding(path, text) for path, text in texts.items()
            if not any(f"{path}/".startswith(f"{stranger.path}/") for stranger in strangers)]
