# SPDX-License-Identifier: GPL-2.0
"""Runs dt-schema on our bindings, together with the schemas of one kernel.

dt-schema has a Python of its own (see scripts/lib/dtschema.sh), so it always runs as a subprocess.
It is slow to start, so requests are sent in batches, and its answers are cached.
"""

import functools
import json
import os
import re
import subprocess
from pathlib import Path
from typing import NamedTuple, Optional

from panel_tv.workstation import CACHE, TOP, Failure, run

from ..cache import digest, remembered
from ..commands import shell

BINDINGS = sorted((TOP / "dt-bindings").glob("*.yaml"))
_VALIDATE = Path(__file__).with_name("validate.py")
_PUNCTUATION_TO_SPACES = str.maketrans("[]\"'", "    ")


@functools.cache
def _directory():
    shell(["scripts/lib/debian.sh", "scripts/lib/dtschema.sh"], "use_dtschema")
    return CACHE / "dt-schema"


def tool(name):
    """Return the path of dt-python or of one of dt-schema's programs."""
    return _directory() / "bin" / name


def version():
    """Return a text that changes with the version of dt-schema, without starting it."""
    [metadata] = _directory().glob("usr/lib/python3/dist-packages/dtschema-*-info")
    return metadata.name


class Request(NamedTuple):
    """What to validate. By default, that is every node of the tree against every schema."""

    dtb: Path
    # Validate only this child of the root, and its descendants.
    child: str = ""
    # Use only the schema that has the child's compatible, which is far faster.
    own_schema_only: bool = False
    # Report only the findings that this other tree lacks.
    base: Optional[Path] = None


def _can_apply(text, compatibles):
    """Tell whether a schema can apply to a tree that has these compatible strings."""
    is_chosen_by_compatible = "\n  compatible:" in text and "\nselect:" not in text
    if not is_chosen_by_compatible:
        return True
    return not compatibles.isdisjoint(text.translate(_PUNCTUATION_TO_SPACES).split())


def _relevant_schemas(root, compatibles):
    """Return {path: text} for the schemas that can apply, and for all that those refer to.

    That is about a seventh of the kernel's schemas, so it saves most of dt-mk-schema's time.
    """
    texts = {str(path.relative_to(root)): path.read_text() for path in root.rglob("*.yaml")}
    wanted = [name for name, text in texts.items() if _can_apply(text, compatibles)]
    found = {}
    while wanted:
        name = wanted.pop()
        if name in texts and name not in found:
            found[name] = texts[name]
            for reference in re.findall(r"\$ref: *['\"]?(\S+\.yaml)", texts[name]):
                path = os.path.join("/schemas", os.path.dirname(name), reference)
                wanted.append(os.path.relpath(path, "/schemas"))
    return found


class Schemas:
    """Our bindings, and those of a kernel's schemas that can apply to some compatible strings."""

    def __init__(self, source, compatibles, work):
        self._source = source
        self._compatibles = compatibles
        self._work = work
        self._key = digest(version(), Path(__file__), source / "Makefile", sorted(compatibles),
                           *BINDINGS)
        self._processed = CACHE / "dt-processed" / f"{self._key}.json"

    @functools.cached_property
    def _staged(self):
        """A directory with the schemas laid out as in a kernel that has our patches."""
        directory = self._work / "bindings"
        texts = _relevant_schemas(self._source / "Documentation/devicetree/bindings",
                                  self._compatibles)
        texts |= {f"display/panel/{path.name}": path.read_text() for path in BINDINGS}
        for name, text in texts.items():
            (directory / name).parent.mkdir(parents=True, exist_ok=True)
            (directory / name).write_text(text)
        return directory

    def check_document(self, binding):
        """Run dt-doc-validate on one of our bindings. A complaint raises Failure."""
        remembered("dt-doc-validate", digest(self._key, binding.name), lambda: run(
            tool("dt-doc-validate"), self._staged / "display/panel" / binding.name))

    def process(self):
        """Run dt-mk-schema unless the cache has its output, and return its warnings."""
        log = self._processed.with_suffix(".log")
        if not self._processed.exists():
            self._processed.parent.mkdir(parents=True, exist_ok=True)
            partial = self._processed.with_suffix(f".{os.getpid()}")
            done = subprocess.run([tool("dt-mk-schema"), "-j", "-o", partial, self._staged],
                                  capture_output=True, text=True)
            if done.returncode:
                raise Failure(f"dt-mk-schema failed:\n{done.stderr}")
            log.write_text(done.stderr)
            partial.rename(self._processed)
        return log.read_text()

    def validate(self, requests):
        """Turn {name: Request} into {name: findings}, in one run of dt-schema."""
        def ask():
            self.process()
            return run(tool("dt-python"), _VALIDATE, self._processed,
                       stdin=json.dumps(list(requests.values()), default=str))

        fields = [field for request in requests.values() for field in request]
        answers = remembered("dt-validate", digest(self._key, _VALIDATE, *fields), ask)
        return dict(zip(requests, json.loads(answers), strict=True))
