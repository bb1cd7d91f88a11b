# SPDX-License-Identifier: GPL-2.0
"""The suite behind test-bindings. Each argument is SERIES=KERNEL_TREE."""

import contextlib
import io
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import cases
import overlays
import power
import tools
from panel_tv.datasheets import DATASHEETS
from tools import BINDINGS, Failure, compile_dts, run


class Results(list):
    def check(self, name, function, *arguments):
        """Record one test, and return the function's value if it passed."""
        try:
            value = function(*arguments)
        except Failure as failure:
            self.append((name, str(failure)))
            return None
        self.append((name, None))
        return value


def expect_none(findings):
    if findings:
        raise Failure("\n".join(findings))


def expect(findings, wanted):
    """One finding holds the wanted text, or every part of it."""
    parts = [wanted] if isinstance(wanted, str) else wanted
    if not any(all(part in text for part in parts) for text in findings):
        raise Failure("\n".join([f"wanted {wanted!r}, got:"] + (findings or ["no finding"])))


def compile_examples(kernel, binding, work):
    source = work / f"{binding.stem}.dts"
    source.write_text(run("dt-extract-example", binding))
    # As in the kernel's Makefile: dt-extract-example's own wrapper sets this one off.
    return compile_dts(kernel, source, source.with_suffix(".dtb"),
                       "-Wno-avoid_unnecessary_addr_size")


def check_examples(validator, dtb):
    tree = validator.decode(dtb)
    if not any("innolux," in node.get("compatible", [""])[0] for _, node, _ in tools.walk(tree)):
        raise Failure("there is no example")
    expect_none(validator.all_findings(tree))


def decode_nodes(validator, kernel, nodes, work):
    """The nodes as dt-schema sees them, after one run of dtc."""
    source = work / "cases.dts"
    body = cases.source({"#address-cells": "<1>", "#size-cells": "<0>",
                         **{f"case-{i}": node for i, node in enumerate(nodes)}})
    source.write_text(f"/dts-v1/;\n/ {{\n{body}\n{cases.PROVIDERS}}};\n")
    # It remarks on the values that are of the wrong size on purpose.
    with contextlib.redirect_stderr(io.StringIO()):
        tree = validator.decode(compile_dts(kernel, source, source.with_suffix(".dtb"), "-q"))
    return [tree[f"case-{i}"] for i in range(len(nodes))]


def check_case(validator, node, wanted):
    if node["compatible"][0] not in validator.group.validator.compat_map:
        raise Failure(f"no schema has {node['compatible']}")
    findings = validator.findings("/node", node, own_schema_only=True)
    if wanted:
        expect(findings, wanted)
    else:
        expect_none(findings)


def check_cases(results, validator, kernel, work):
    nodes = decode_nodes(validator, kernel, [cases.complete(model) for model in DATASHEETS], work)
    for model, node in zip(DATASHEETS, nodes):
        results.check(f"accepts {model.name}: all its properties", expect_none,
                      validator.all_findings(node, "/panel"))
        if not model.tcon:
            tcon = {"compatible": [f"{model.compatible}-tcon"]}
            results.check(f"refuses a T-con for {model.name}", expect,
                          validator.findings("/tcon", tcon), "failed to match any schema")

    table = list(cases.all_cases())
    nodes = decode_nodes(validator, kernel, [case.node for case in table], work)
    for case, node in zip(table, nodes):
        results.check(f"{'refuses' if case.finding else 'accepts'} {case.name}",
                      check_case, validator, node, case.finding)


def check_tree(results, series, kernel, work):
    examples = {binding: results.check(f"{binding.name}: examples compile with no warning",
                                       compile_examples, kernel, binding, work)
                for binding in BINDINGS}
    boards = {(overlay, base): results.check(f"{overlay.name} on {base}: compiles and applies",
                                             overlays.apply, kernel, overlay, base, work)
              for overlay, base in overlays.boards(series)}
    examples = {binding: dtb for binding, dtb in examples.items() if dtb}
    boards = {board: dtbs for board, dtbs in boards.items() if dtbs}

    staged = work / "bindings"
    digest = tools.stage_schemas(kernel, [merged for _, merged in boards.values()], staged)
    for binding in BINDINGS:
        results.check(f"{binding.name}: dt-doc-validate", run,
                      "dt-doc-validate", staged / "display/panel" / binding.name)
    results.check("the kernel's yamllint rules", run, "yamllint", "--strict", "-c",
                  kernel / "Documentation/devicetree/bindings/.yamllint", *BINDINGS)
    if series == "newest":
        results.check("the kernel's style for examples", run, "dt-python",
                      kernel / "scripts/dtc/dt-check-style", "--mode=strict", *BINDINGS)

    processed, log = tools.process_schemas(staged, digest)
    results.check("dt-mk-schema has no complaint of ours", expect_none,
                  [line for line in log.splitlines() if "innolux,tv-" in line])
    validator = tools.Validator(processed)
    for binding, dtb in examples.items():
        results.check(f"{binding.name}: examples validate", check_examples, validator, dtb)
    check_cases(results, validator, kernel, work)
    for (overlay, name), (base, merged) in boards.items():
        title = f"{overlay.name} on {name}"
        results.check(f"{title}: adds no finding",
                      overlays.check_findings, validator, overlay, base, merged)
        results.check(f"{title}: links are where the host looks",
                      overlays.check_wiring, overlay, merged)
        results.check(f"{title}: the host can make its mode",
                      overlays.check_timing, overlay, merged)
        if overlays.HOSTS[overlay.stem].divisors:
            results.check(f"{title}: its line fits on every kernel",
                          overlays.check_line, overlay, merged)
        results.check(f"{title}: keeps the power sequence", power.check, overlay, merged)
        results.check(f"{title}: check-tree has nothing to change", overlays.check_advice, merged)
        if series == "newest":
            results.check(f"{title}: check-tree fails it without enable-active-high",
                          overlays.check_inverted_switch, merged)


def check_kernel(argument):
    series, kernel = argument.split("=", 1)
    results = Results()
    with tempfile.TemporaryDirectory() as work:
        try:
            check_tree(results, series, Path(kernel), Path(work))
        except Failure as failure:
            results.append(("the remaining tests ran", str(failure)))
    return [(f"{series}: {name}", failure) for name, failure in results]


def main():
    results = Results()
    results.check("the overlays are those that HOSTS describes", expect_none,
                  sorted(overlays.HOSTS.keys() ^ {path.stem for path in overlays.OVERLAYS}))
    for overlay in overlays.OVERLAYS:
        results.check(f"{overlay.name}: pins are marked as placeholders",
                      overlays.check_placeholders, overlay)
        if "panel-timing {" in overlay.read_text():
            results.check(f"{overlay.name}: its timing is the tool's",
                          overlays.check_command, overlay)
    with ProcessPoolExecutor() as pool:
        for part in pool.map(check_kernel, sys.argv[1:]):
            results += part

    print(f"1..{len(results)}")
    for number, (name, failure) in enumerate(results, 1):
        print("ok" if failure is None else "not ok", number, name)
        for line in (failure or "").splitlines():
            print("#", line)
    return any(failure is not None for _, failure in results)
