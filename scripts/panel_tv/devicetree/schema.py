# SPDX-License-Identifier: GPL-2.0
"""Checks a node against one of the bindings in dt-bindings/, without dt-schema or kernel source.

The binding is turned into plain JSON Schema and the node into JSON, for the jsonschema library.
"""

import functools
import re
from collections.abc import Iterator
from typing import Any

from panel_tv.workstation import TOP, need_modules

from . import references, wording
from .dtb import Node
from .finding import Code, Finding

Json = dict[str, Any]

# The properties of a panel-timing node.
_BLANKING = ["hfront-porch", "hsync-len", "hback-porch", "vfront-porch", "vsync-len", "vback-porch"]
_TIMING = ["clock-frequency", "hactive", "vactive", *_BLANKING]
_POLARITIES = ["hsync-active", "vsync-active", "de-active", "pixelclk-active", "syncclk-active"]
_SCAN_FLAGS = ["interlaced", "doublescan", "doubleclk"]

_PORT: Json = {
    "type": "object",
    "properties": {"reg": True, "#address-cells": True, "#size-cells": True},
    "patternProperties": {"^endpoint(@[0-9a-f]+)?$": True},
    "additionalProperties": False,
}

# Our bindings refer to these schemas of the kernel. Each entry has the rules that one adds.
_KERNEL_SCHEMAS: dict[str, Json] = {
    "panel-common.yaml#": {
        "properties": {"rotation": {"enum": [0, 90, 180, 270]}, "enable-gpios": {"maxItems": 1},
                       "port": _PORT},
        "dependencies": {"width-mm": ["height-mm"], "height-mm": ["width-mm"]},
    },
    "panel-timing.yaml#": {
        "type": "object",
        "required": _TIMING,
        "additionalProperties": False,
        "properties": {**dict.fromkeys(_TIMING + _SCAN_FLAGS, True),
                       **dict.fromkeys(_POLARITIES, {"enum": [0, 1]})},
    },
    "/schemas/graph.yaml#/$defs/port-base": _PORT,
    "/schemas/graph.yaml#/properties/endpoint": {"type": "object"},
    "/schemas/graph.yaml#/properties/ports": {"type": "object"},
}

# Any node may have these properties.
_STANDARD = re.compile(r"name|(secure-)?status|(linux,)?phandle|pinctrl-.*|bootph-.*|u-boot,.*"
                       r"|assigned-clock.*|power-domain.*|post-init-providers")


def _referenced_rules(reference: str | None, definitions: Json) -> Json:
    # The references to types.yaml give a property's type, which _property_to_json() checks.
    if reference is None or reference.startswith("/schemas/types.yaml"):
        return {}
    if reference.startswith("#/$defs/"):
        return dict(definitions[reference.removeprefix("#/$defs/")])
    return dict(_KERNEL_SCHEMAS[reference])


def _to_json_schema(schema: Any, definitions: Json) -> Any:
    """Turn a binding, or a part of one, into plain JSON Schema with each $ref filled in."""
    if isinstance(schema, list):
        return [_to_json_schema(item, definitions) for item in schema]
    if not isinstance(schema, dict):
        return schema

    plain = _referenced_rules(schema.get("$ref"), definitions)
    for key, value in schema.items():
        if key in ("properties", "patternProperties"):
            # {"not": {}} forbids a property as False does, but its error names the property.
            rules = {name: {"not": {}} if rule is False else _to_json_schema(rule, definitions)
                     for name, rule in value.items()}
            plain[key] = plain.get(key, {}) | rules
        else:
            plain[key] = _to_json_schema(value, definitions)
    return {key: value for key, value in plain.items() if not key.startswith("$")}


def _specifiers(node: Node, name: str) -> list[list[int]]:
    """Split a list of GPIOs or PWMs into its entries, each with its phandle first."""
    kind = references.kind_of(name)
    entries, unread = references.split(node, name)
    if not entries or not node.number(name):
        raise ValueError(f"must point at a {kind.upper()} controller")
    if any(unread):
        raise ValueError(f"has too many cells: give the {len(entries[-1].cells)} that "
                         f"{entries[-1].provider.path} takes after its label")
    return [[entry.provider.number("phandle"), *entry.cells] for entry in entries]


def _property_to_json(node: Node, name: str) -> Any:
    """Return a property in the type that the bindings expect. A ValueError names that type."""
    cells, strings = node.cells(name), node.strings(name)
    if name in _SCAN_FLAGS or name.startswith(("dual-lvds-", "innolux,keep-")):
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
        # The driver uses only the typical value. The binding has the blanking as arrays.
        return [node.typical(name)] if name in _BLANKING else node.typical(name)
    if len(cells) != 1:
        raise ValueError("must be one cell, as in <10> or <&label>")
    return cells[0]


def _node_to_json(node: Node, wrong_types: dict[str, str]) -> Json:
    """A property of the wrong type becomes None, and its path and error go into wrong_types."""
    instance: Json = {name: _node_to_json(child, wrong_types)
                      for name, child in node.children.items()}
    for name in node.properties:
        if _STANDARD.fullmatch(name):
            continue
        try:
            instance[name] = _property_to_json(node, name)
        except ValueError as error:
            instance[name] = None
            wrong_types[node.below(name)] = str(error)
    return instance


def _unwanted(error: Any, model_name: str) -> Iterator[tuple[list[str], str, str]]:
    """Yield each property or child that a jsonschema error calls unknown or forbidden.

    Each comes as the names of the nodes that lead to it, its own name, and the advice.
    """
    if error.validator == "not":
        *parents, name = error.absolute_path
        yield parents, name, wording.forbidden(name, model_name)
    elif error.validator == "additionalProperties":
        known = error.schema.get("properties", {})
        patterns = error.schema.get("patternProperties", {})
        for name in list(error.instance):
            if name not in known and not any(re.search(pattern, name) for pattern in patterns):
                yield list(error.absolute_path), name, wording.unknown(name, known)


class Schema:
    """One binding, ready to check nodes."""

    def __init__(self, file_name: str) -> None:
        # The libraries are imported only here, so that they can be installed first.
        need_modules(jsonschema="python3-jsonschema", yaml="python3-yaml")
        import jsonschema  # type: ignore
        import yaml  # type: ignore

        binding = yaml.safe_load((TOP / "dt-bindings" / file_name).read_text())
        rules = _to_json_schema(binding, binding.get("$defs", {}))
        # check.py has chosen the node by its compatible, and gives better advice about it.
        del rules["properties"]["compatible"]["enum"]
        self._validator = jsonschema.Draft7Validator(rules)

    def _remove_unwanted(self, node: Node, instance: Json, model_name: str) -> list[Finding]:
        """Report what does not belong in the node. Remove it, or it would cause more errors."""
        found = []
        for error in list(self._validator.iter_errors(instance)):
            for parents, name, advice in _unwanted(error, model_name):
                container = instance
                for parent in parents:
                    container = container.get(parent, {})
                # An earlier error may have removed it already.
                if name in container:
                    del container[name]
                    path = node.below("/".join([*parents, name]))
                    found.append(Finding(Code.BINDING, path, advice))
        return found

    def findings(self, node: Node, compatible: str, model_name: str) -> list[Finding]:
        """Check a node as if it had only this compatible, which is the one that Linux matches.

        Each property or child gets one finding at most.
        """
        wrong_types: dict[str, str] = {}
        instance = _node_to_json(node, wrong_types) | {"compatible": [compatible]}
        unwanted = self._remove_unwanted(node, instance, model_name)

        # The last error for a path is kept, because the rules for one model come last in a binding.
        advice_by_path = {}
        for error in self._validator.iter_errors(instance):
            for names, advice in wording.broken_rule(error, model_name):
                advice_by_path["/".join([node.path, *names])] = advice
        for path, advice in wrong_types.items():
            # The binding lets an endpoint have other properties, of any type.
            if "/endpoint" not in path or path.endswith("/remote-endpoint"):
                advice_by_path[path] = advice

        others = [Finding(Code.BINDING, path, advice) for path, advice in advice_by_path.items()]
        return unwanted + [finding for finding in others
                           if not any(finding.is_within(removed.path) for removed in unwanted)]


@functools.cache
def load(file_name: str) -> Schema:
    """Return the binding that has this name in dt-bindings/."""
    return Schema(file_name)
