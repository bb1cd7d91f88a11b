# SPDX-License-Identifier: GPL-2.0
"""Correct and wrong device tree nodes, for each model in scripts/panel_tv/datasheets.py.

A node is a dict: see source(). Most of the generators here yield (name, changes, finding), where
the changes are applied to the smallest correct node of a model, which panel() makes.
"""

import math
from collections import namedtuple

from panel_tv.datasheets import DATASHEETS, PWM_HZ, find

# "finding" is None if the schema must accept the node. Otherwise it is a text, or a tuple of texts,
# that one of dt-schema's findings must contain.
Case = namedtuple("Case", "name node finding")


def gpios(pins):
    return [f"{pin.replace('_', '-')}-gpios" for pin in pins]


def default_delays(model):
    """Return the model's delays in ms, by the names of the properties that override them."""
    return {"innolux,power-to-video-ms": model.delays.t2,
            "innolux,video-off-to-power-off-ms": model.delays.t3,
            "innolux,power-off-ms": model.delays.t4,
            "innolux,video-to-light-ms": model.delays.t5,
            "innolux,dark-to-video-off-ms": model.delays.t6}


# The rules that are the same for all models are tested on this one.
ANY = find("V546HK3-PS5")
PINS = sorted({name for model in DATASHEETS for name in gpios(model.pins)})
# The optional pins of the built-in backlights.
BUILTIN_PINS = sorted({name for model in DATASHEETS if model.builtin_backlight
                       for name in gpios(model.builtin_backlight.pins)} - {"blon-gpios"})
# The periods at E_PWM's greatest and least frequency, in ns, rounded outwards.
PERIOD_MIN, PERIOD_MAX = math.floor(1e9 / PWM_HZ.max), math.ceil(1e9 / PWM_HZ.min)
ODD, EVEN = "dual-lvds-odd-pixels", "dual-lvds-even-pixels"
GPIOS = [*PINS, "blon-gpios", *BUILTIN_PINS]
BLANKING = [axis + name for axis in "hv" for name in ("front-porch", "sync-len", "back-porch")]
SELECTS = ("innolux,fhd-select", "innolux,qfhd-select")

# The nodes that the cases' phandles point at.
PROVIDERS = """
    gpio: gpio { phandle = <1>; gpio-controller; #gpio-cells = <2>; };
    pwm: pwm { phandle = <2>; #pwm-cells = <3>; };
    supply: supply { phandle = <3>; };
    other: other { phandle = <4>; };
    pwm2: pwm-2 { #pwm-cells = <2>; };
"""

# dt-schema reports a forbidden property by its value alone, so each property gets a value of its
# own. Each entry is (the value as written, the value as reported).
VALUES = {
    **{name: (f"<&gpio {i} 0>", f"[[1, {i}, 0]]") for i, name in enumerate(GPIOS)},
    "pwms": ("<&pwm 0 6250000 0>", "[[2, 0, 6250000, 0]]"),
    "vbl-supply": ("<&supply>", "[[3]]"),
    "backlight": ("<&other>", "[[4]]"),
    SELECTS[0]: ("[01 00]", "[1, 0]"),
    SELECTS[1]: ("[02 00 00]", "[2, 0, 0]"),
}
FORBIDDEN = "False schema does not allow"


def given(*names):
    return {name: VALUES[name][0] for name in names}


def forbidden(name):
    return f"{FORBIDDEN} {VALUES[name][1]}"


# The properties that a built-in backlight cannot do without.
BUILTIN = given("vbl-supply", "blon-gpios")


def source(node):
    """Return the source of a node's body.

    A string is a property's value, True is a property with no value, a dict is a child node, and
    None leaves the name out.
    """
    properties = [f"{name};" if value is True else f"{name} = {value};"
                  for name, value in node.items() if isinstance(value, (str, bool))]
    children = [f"{name} {{ {source(value)} }};"
                for name, value in node.items() if isinstance(value, dict)]
    return "\n".join(properties + children)


def port(*markers):
    return {**dict.fromkeys(markers, True), "endpoint": {"remote-endpoint": "<&other>"}}


def ports(*links):
    """Return a "ports" node with a port for each link that is not None."""
    return {"#address-cells": "<1>", "#size-cells": "<0>",
            **{f"port@{i}": {"reg": f"<{i}>", **link} for i, link in enumerate(links) if link}}


def links(model):
    return [port(ODD), port(EVEN)] if model.links == 2 else [port()] * model.links


def panel(model, changes):
    """Return the smallest correct node for the model, with the changes applied."""
    return {"compatible": f'"{model.compatible}"', "power-supply": "<&supply>",
            "data-mapping": '"jeida-24"', "ports": ports(*links(model)), **changes}


def timing(model, changes, qfhd=False):
    width, height = (3840, 2160) if qfhd else (1920, 1080)
    fields = {"clock-frequency": round(model.timings[0].mhz.typ * 10**6) * model.links,
              "hactive": width, "hfront-porch": 88, "hsync-len": 44, "hback-porch": 148,
              "vactive": height, "vfront-porch": 20, "vsync-len": 10, "vback-porch": 20}
    return {"panel-timing": {name: value if value is True else f"<{value}>"
                             for name, value in {**fields, **changes}.items()}}


def has_selects(model):
    return bool(model.tcon and model.tcon.input_select)


def pwms(period):
    return {"pwms": f"<&pwm 0 {period} 0>"}


def writes(size):
    """Return an I2C write of this size, with its length byte. It is no real panel's command."""
    return f"/bits/ 8 <{size - 1}{' 0' * (size - 1)}>"


def complete(model):
    """Return a node with every property that the model allows."""
    node = given(*gpios(model.pins))
    node.update(dict.fromkeys(default_delays(model), "<10000>"))
    width, height = (f"<{round(mm)}>" for mm in model.size_mm)
    node.update({"label": '"TV"', "rotation": "<90>", "width-mm": width, "height-mm": height,
                 "enable-gpios": "<&gpio 0 0>", "innolux,keep-boot-picture": True,
                 **timing(model, {})})
    if model.builtin_backlight:
        node.update({**BUILTIN, **given("pwms", *gpios(model.builtin_backlight.pins))})
    else:
        node["backlight"] = "<&other>"
    if has_selects(model):
        node.update(dict.fromkeys(SELECTS, writes(3)))
    return panel(model, node)


def basics(model):
    yield "only what is required", {}, None
    for name in "power-supply", "data-mapping":
        yield f"no {name}", {name: None}, f"'{name}' is a required property"
    yield "enable-gpios and a supply", {"enable-gpios": "<&gpio 0 0>"}, None
    yield "enable-gpios for a supply", {"enable-gpios": "<&gpio 0 0>", "power-supply": None}, None
    yield ("a panel-lvds fallback", {"compatible": f'"{model.compatible}", "panel-lvds"'},
           ("compatible", "'panel-lvds'] is too long"))
    taken = ("jeida-24", "vesa-24") if model.bits == 8 else ("jeida-24", "jeida-30", "vesa-30")
    for mapping in "jeida-18", "jeida-24", "jeida-30", "vesa-24", "vesa-30":
        yield (mapping, {"data-mapping": f'"{mapping}"'},
               None if mapping in taken else f"data-mapping:0: '{mapping}' is not one of")
    yield "its own delays", {name: f"<{ms}>" for name, ms in default_delays(model).items()}, None
    for name in PINS:
        yield f"{name} alone", given(name), None if name in gpios(model.pins) else forbidden(name)


def graph(model):
    right = links(model)
    yield "a single port", {"ports": None, "port": port()}, None
    yield "neither port nor ports", {"ports": None}, "'ports' is a required property"
    yield "a port left beside ports", {"port": port()}, None
    yield "an unconnected port left beside ports", {"port": {"endpoint": {}}}, None
    yield ("a port beside ports that lack a link", {"port": port(), "ports": ports(right[0])},
           "'port@1' is a required")
    for marker in ODD, EVEN:
        yield (f"{marker} on a single port", {"ports": None, "port": port(marker)},
               f"('{marker}' was unexpected)")
    yield ("a link too many", {"ports": ports(*right, port())},
           f"ports: {FORBIDDEN} {{'reg': [[2]]" if model.links == 2
           else "'port@4' does not match")
    for i, link in enumerate(right):
        for name, wrong, finding in (
                ("missing", None, f"'port@{i}' is a required"),
                ("with no endpoint", {**link, "reg": f"<{i}>", "endpoint": None},
                 f"port@{i}: 'endpoint' is a required"),
                ("unconnected", {**link, "endpoint": {}},
                 f"port@{i}:endpoint: 'remote-endpoint' is a required")):
            yield f"port@{i} {name}", {"ports": ports(*right[:i], wrong, *right[i + 1:])}, finding
    if model.links != 2:
        for marker in ODD, EVEN:
            yield (f"{marker} on four links", {"ports": ports(*right[:3], port(marker))},
                   f"ports:port@3: {FORBIDDEN} True")
        return
    for name, first, second, finding in (
            ("even then odd", [EVEN], [ODD], None),
            ("both odd", [ODD], [ODD], "is valid under each of {'properties': {'port@"),
            ("both even", [EVEN], [EVEN], f"'{ODD}' is a required property"),
            ("no markers", [], [], f"'{ODD}' is a required property"),
            ("odd then unmarked", [ODD], [], f"'{EVEN}' is a required property"),
            ("both markers on a link", [ODD, EVEN], [EVEN], "is valid under each of {'required'")):
        yield name, {"ports": ports(port(*first), port(*second))}, finding


def backlight(model):
    yield "an external backlight", {"backlight": "<&other>"}, None
    if not model.builtin_backlight:
        for name in *BUILTIN, "pwms", *BUILTIN_PINS:
            yield f"{name} on an open cell", {**BUILTIN, **given(name)}, forbidden(name)
        return
    yield "an on/off backlight", BUILTIN, None
    yield "two backlights", {**BUILTIN, "backlight": "<&other>"}, forbidden("backlight")
    own = [name for name in BUILTIN_PINS if name in gpios(model.builtin_backlight.pins)]
    for name in BUILTIN_PINS:
        yield name, {**BUILTIN, **given(name)}, None if name in own else forbidden(name)
    for missing, present in ("vbl-supply", "blon-gpios"), ("blon-gpios", "vbl-supply"):
        yield (f"{present} without {missing}", {**BUILTIN, missing: None},
               f"'{missing}' is a dependency of '{present}'")
    for name in "pwms", *own:
        yield (f"{name} with an external backlight", given(name, "backlight"),
               f"'vbl-supply' is a dependency of '{name}'")
    for period, finding in ((PERIOD_MIN - 1, "is less than the minimum"), (PERIOD_MIN, None),
                            (PERIOD_MAX, None), (PERIOD_MAX + 1, "is greater than the maximum")):
        if finding:
            finding = f"pwms:0:2: {period} {finding}"
        yield f"a period of {period} ns", {**BUILTIN, **pwms(period)}, finding
        yield (f"a period of {period} ns in two cells",
               {**BUILTIN, "pwms": f"<&pwm2 0 {period}>"}, finding)


def timings(model):
    def case(name, value, finding, qfhd=False):
        title = f"{name} {value} at 2160p" if qfhd else f"{name} {value}"
        if finding:
            finding = (f"panel-timing:{name}", finding)
        return title, timing(model, {name: value}, qfhd), finding

    count, vback_max = model.links, model.timings[0].vback_max
    has_qfhd = any(table.size[1] == 2160 for table in model.timings)
    low = round(min(table.mhz.min for table in model.timings) * 10**6) * count
    high = round(max(table.mhz.max for table in model.timings) * 10**6) * count
    yield case("clock-frequency", low - 1, "less than the minimum")
    yield case("clock-frequency", low, None)
    yield case("clock-frequency", high, None)
    yield case("clock-frequency", high + 1, "greater than the maximum")
    yield case("hactive", 960, "is not one of" if has_qfhd else "1920 was expected")
    yield case("vactive", 2160, "1080 was expected")
    yield case("hfront-porch", "80 88 96", None)
    for name in "hfront-porch", "hsync-len", "hback-porch":
        yield case(name, 88 + count // 2, f"is not a multiple of {count}")
    for name in "hsync-active", "vsync-active":
        yield case(name, 1, None)
        yield case(name, 0, "1 was expected" if model.positive_syncs else None)
    if vback_max:
        yield case("vback-porch", vback_max, None)
        yield case("vback-porch", vback_max + 1, f"greater than the maximum of {vback_max}")
    if has_qfhd:
        yield case("vactive", 1080, "2160 was expected", qfhd=True)
    else:
        yield case("hactive", 3840, "1920 was expected", qfhd=True)
    for qfhd in False, True:
        # The schema cannot tell the rates apart, so it has the lowest of their minimums.
        rows = [table.hmin + table.vmin for table in model.timings
                if (table.size[1] == 2160) == qfhd]
        for column, name in enumerate(BLANKING):
            least = min((row[column] for row in rows), default=0)
            step = count if name.startswith("h") else 1
            if least:
                yield case(name, least * step, None, qfhd)
                yield case(name, (least - 1) * step, f"minimum of {least * step}", qfhd)


def selects(model):
    both = given(*SELECTS)
    for name, other in SELECTS, SELECTS[::-1]:
        if not has_selects(model):
            yield name, both, forbidden(name)
            continue
        yield f"{name} alone", {name: writes(2)}, f"'{other}' is a dependency of '{name}'"
        for what, value, finding in (
                ("2 bytes", writes(2), None),
                ("256 bytes", writes(256), None),
                ("257 bytes", writes(256) + ", [00]", "is too long"),
                ("a length and no more", "[01]", "is too short"),
                ("a length of 0", "[00 00]", "0 is less than the minimum of 1")):
            if finding:
                finding = (name, finding)
            yield f"{name} with {what}", {**both, name: value}, finding


def common():
    """Yield the cases for the rules that are the same for all models."""
    for degrees in 0, 90, 180, 270:
        yield f"rotation {degrees}", {"rotation": f"<{degrees}>"}, None
    yield "rotation 45", {"rotation": "<45>"}, "rotation: 45 is not one of"
    for name in default_delays(ANY):
        yield f"{name} 0", {name: "<0>"}, None
        yield f"{name} 10001", {name: "<10001>"}, (name, "greater than the maximum of 10000")
    for name, value in ("data-mirror", True), ("enable-delay-ms", "<1>"):
        yield name, {name: value}, f"'{name}' does not match any of the regexes"
    yield "a size", {"width-mm": "<1210>", "height-mm": "<680>"}, None
    yield "half a size", {"width-mm": "<1210>"}, "'height-mm' is a dependency of 'width-mm'"
    name = "innolux,keep-boot-picture"
    yield name, {name: True}, None
    yield f"{name} with a value", {name: "<1>"}, (name, "is not of type 'boolean'")
    for name in "pixelclk-active", "syncclk-active":
        for level in 0, 1, 2:
            yield (f"{name} {level}", timing(ANY, {name: level}),
                   (name, "2 is not one of") if level == 2 else None)
    for name in "interlaced", "doublescan", "doubleclk":
        yield name, timing(ANY, {name: True}), f"panel-timing: {FORBIDDEN} True"
    for level, finding in (1, None), (0, "panel-timing:de-active: 1 was expected"):
        yield f"de-active {level}", timing(ANY, {"de-active": level}), finding
    for name in "enable-gpios", "lr-gpios", "mode-3d-gpios":
        yield f"two {name}", {name: "<&gpio 0 0>, <&gpio 1 0>"}, (name, "is too long")


def tcons():
    """Yield the cases for the timing controller's own node."""
    models = [model for model in DATASHEETS if model.tcon]
    # 0x10 stands for any address, where a datasheet gives none.
    addresses = {0x10, *(model.tcon.address for model in models),
                 *(model.tcon.printed_address for model in models)} - {None}
    for model in models:
        right = model.tcon.address
        for address in sorted(addresses):
            node = {"compatible": f'"{model.compatible}-tcon"', "reg": f"<{address}>",
                    "panel": "<&other>"}
            yield Case(f"{model.name}'s T-con at {address:#x}", node,
                       ("reg:0", f"{right} was expected") if right not in (None, address) else None)
    node = {**node, "reg": f"<{right or address}>"}
    for name in "reg", "panel":
        yield Case(f"a T-con with no {name}", {**node, name: None}, f"'{name}' is a required")
    yield Case("a T-con with the panel's selects", {**node, SELECTS[0]: writes(2)},
               f"'{SELECTS[0]}' does not match")


def all_cases():
    """Yield the cases that our own two schemas decide."""
    for model in DATASHEETS:
        for group in basics, graph, backlight, timings, selects:
            for name, changes, finding in group(model):
                yield Case(f"{model.name}: {name}", panel(model, changes), finding)
    for name, changes, finding in common():
        yield Case(name, panel(ANY, changes), finding)
    yield from tcons()


def cases_for_all_schemas():
    """Yield the cases that are validated against the kernel's other schemas too."""
    for model in DATASHEETS:
        yield Case(f"{model.name}: all its properties", complete(model), None)
        if not model.tcon:
            yield Case(f"a T-con for {model.name}", {"compatible": f'"{model.compatible}-tcon"'},
                       "failed to match any schema")
