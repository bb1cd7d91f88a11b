# SPDX-License-Identifier: GPL-2.0
"""dtc and dt-schema, set up for one kernel tree."""

import contextlib
import functools
import hashlib
import io
import os
import re
import subprocess
from pathlib import Path

import dtschema
from dtschema import dtb_validate
from ruamel.yaml import YAML

from panel_tv.datasheets import DATASHEETS

TOP = Path(os.environ["TOP"])
CACHE = Path(os.environ["CACHE"])
SEPARATORS = str.maketrans("[]\"'", "    ")
BINDINGS = sorted((TOP / "dt-bindings").glob("*.yaml"))


class Failure(Exception):
    pass


def run(*command):
    """The command's output. These tools exit with 0 after a warning, so that fails too."""
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode or done.stderr:
        raise Failure(f"{command[0]} exited with {done.returncode}:\n{done.stderr}{done.stdout}")
    return done.stdout


def compile_dts(kernel, source, dtb, *flags):
    expanded = dtb.with_suffix(".i")
    run("cpp", "-nostdinc", "-undef", "-D__DTS__", "-x", "assembler-with-cpp",
        "-I", kernel / "scripts/dtc/include-prefixes", "-o", expanded, source)
    run("dtc", "-I", "dts", "-O", "dtb", *flags, "-o", dtb, expanded)
    return dtb


class Board:
    """A compiled tree that has symbols, read with fdtget."""

    def __init__(self, dtb):
        self.dtb = dtb

    def text(self, path, name, default=""):
        return run("fdtget", "-t", "s", "-d", default, self.dtb, path, name).strip()

    def number(self, path, name, default=0):
        return int(run("fdtget", "-t", "u", "-d", str(default), self.dtb, path, name))

    def has(self, path, name):
        return name in run("fdtget", "-p", self.dtb, path).split()

    def enabled(self, path):
        return self.text(path, "status", "okay") == "okay"

    def find(self, name):
        """The path of a label, or a path as it is."""
        path = name if name.startswith("/") else self.text("/__symbols__", name)
        if not path:
            raise Failure(f"there is no label {name}")
        return path

    @functools.cached_property
    def source(self):
        return run("dtc", "-q", "-I", "dtb", self.dtb)

    def target(self, path, name):
        """The path of the node that a phandle property points at."""
        wanted, parents = f"phandle = <{self.number(path, name):#04x}>;", []
        for line in map(str.strip, self.source.splitlines()):
            if line.endswith("{"):
                parents.append(line.split()[0])
            elif line == "};":
                parents.pop()
            elif line == wanted:
                return "/" + "/".join(parents[1:])
        raise Failure(f"{path}: {name} points at nothing")

    def sheet(self):
        compatible = self.text("/panel-tv", "compatible")
        return next(sheet for sheet in DATASHEETS if sheet.compatible == compatible)

    def consumers(self, regulator):
        return self.source.count(f"-supply = <{self.number(regulator, 'phandle'):#04x}>;")


def load_yaml(path):
    return YAML(typ="safe").load(path)


def relevant_schemas(root, dtbs):
    """The kernel's schemas that can apply to these trees, as {path: text}.

    That is about a seventh of them: those that name one of the trees' compatibles,
    those that no compatible selects, and all that these refer to.
    """
    compatibles = set()
    for dtb in dtbs:
        for values in re.findall(r"\bcompatible = (.*);", run("dtc", "-q", "-I", "dtb", dtb)):
            compatibles.update(re.findall(r'[^", ][^"]*', values.replace("\\0", '" "')))
    texts = {str(path.relative_to(root)): path.read_text() for path in root.rglob("*.yaml")}
    wanted = [name for name, text in texts.items()
              if "\nselect:" in text or "\n  compatible:" not in text
              or not compatibles.isdisjoint(text.translate(SEPARATORS).split())]
    found = {}
    while wanted:
        name = wanted.pop()
        if name in texts and name not in found:
            found[name] = texts[name]
            for ref in re.findall(r"\$ref: *['\"]?(\S+\.yaml)", texts[name]):
                path = os.path.join("/schemas", os.path.dirname(name), ref)
                wanted.append(os.path.relpath(path, "/schemas"))
    return found


def stage_schemas(kernel, dtbs, directory):
    """Lay out the kernel's schemas with ours in place. Returns their digest."""
    schemas = relevant_schemas(kernel / "Documentation/devicetree/bindings", dtbs)
    schemas.update({f"display/panel/{path.name}": path.read_text() for path in BINDINGS})
    for name, text in schemas.items():
        (directory / name).parent.mkdir(parents=True, exist_ok=True)
        (directory / name).write_text(text)
    return hashlib.sha256(repr((dtschema.__version__, sorted(schemas.items()))).encode())


def process_schemas(directory, digest):
    """The processed schemas' file, and what dt-mk-schema said as it wrote it."""
    processed = CACHE / "dt-processed" / f"{digest.hexdigest()[:12]}.json"
    log = processed.with_suffix(".log")
    if not processed.exists():
        processed.parent.mkdir(parents=True, exist_ok=True)
        partial = processed.with_suffix(f".{os.getpid()}")
        done = subprocess.run(["dt-mk-schema", "-j", "-o", partial, directory],
                              capture_output=True, text=True)
        if done.returncode:
            raise Failure(f"dt-mk-schema failed:\n{done.stderr}")
        log.write_text(done.stderr)
        partial.rename(processed)
    return processed, log.read_text()


def walk(node, path="/", disabled=False):
    """(path, node, disabled) for the node and all below it."""
    if "status" in node:
        disabled = "disabled" in node["status"]
    yield path, node, disabled
    for name, child in list(node.items()):
        if isinstance(child, dict) and not name.startswith("__"):
            yield from walk(child, f"{path.rstrip('/')}/{name}", disabled)


class Validator:
    """dt-validate -m, a node at a time: whole boards would take minutes."""

    def __init__(self, processed):
        self.group = dtb_validate.schema_group(str(processed))

    def decode(self, dtb):
        return self.group.validator.decode_dtb(dtb.read_bytes())[0]

    def findings(self, path, node, disabled=False, own_schema_only=False):
        dtb_validate.show_unmatched = True
        dtb_validate.compatible_match = own_schema_only
        with contextlib.redirect_stderr(io.StringIO()) as output:
            self.group.check_node(None, dict(node), disabled, os.path.basename(path) or "/",
                                  path, "/dtb")
        return [f"{path}: {text.strip()}" for text in output.getvalue().split("/dtb: ") if text]

    def all_findings(self, node, path="/"):
        return [text for entry in walk(node, path) for text in self.findings(*entry)]
