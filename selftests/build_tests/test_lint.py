# SPDX-License-Identifier: GPL-2.0
"""Checks of style, types, layering and links. "make lint" runs this file.

The slow tools skip what they have passed before. W=1 and sparse are in test_builds.py.
"""

import ast
import re
from importlib import metadata

import pytest

from panel_tv.workstation import CACHE, TOP

from .cache import digest, remembered
from .commands import attempt, kernel_source, succeed
from .lint import files, functions, includes, links

PYTHON = "/usr/bin/python3"
KERNEL_CODE = files.named(r"^(drivers|kunit|scripts/virtual-board/module|selftests/socs)/.*\.[ch]$")
FIXTURES = "selftests/kselftest/lib/harness.h"
PROGRAMS = [path for path in files.named(r"\.[ch]$") if path not in (*KERNEL_CODE, FIXTURES)]

# These kernel headers belong to the subsystems that the sequencer reaches only through hw-ops.h.
SUBSYSTEM_HEADER = r"(^|[/_-])(drm|gpio|regulator|pwm|backlight|i2c)"
# The files of ours that each layer may include. config.h and trace.h are shared by the sequencer
# and the Linux side, and belong to neither.
MAY_INCLUDE = {
    "drivers/models/": ("drivers/models/",),
    "drivers/sequencer/": ("drivers/sequencer/", "drivers/models/", "drivers/config.h",
                           "drivers/trace.h"),
}


def expect_none(problems):
    """Fail with every problem in full, where an assert would cut the list short."""
    if problems:
        pytest.fail("\n".join(problems), pytrace=False)


def expect_silence(*command, allowed=()):
    """Run a tool at the top level. It must print nothing but lines with an allowed ending."""
    done = attempt(*command, cwd=TOP)
    lines = done.stdout.splitlines()
    expect_none([line for line in lines if not line.endswith(allowed)])
    # An allowed line also sets the exit status.
    assert lines or done.returncode == 0


def run_kernel_script(name, options, path, allowed=()):
    """Run one of the kernel's Perl scripts on a file, unless it has passed the same text before."""
    script = kernel_source("6.12") / "scripts" / name
    remembered(name, digest(script, options, allowed, path, files.read(path)),
               lambda: expect_silence("perl", script, *options, path, allowed=allowed))


def checkpatch(path, ignore=""):
    options = ["--strict", "--no-tree", "--quiet", "--terse", "--no-summary", "--show-types",
               "--file"]
    if ignore:
        options.append(f"--ignore={ignore}")
    # DRM has no other name for this subpixel order.
    run_kernel_script("checkpatch.pl", options, path, ("CamelCase: <SubPixelHorizontalRGB>",))


def check_together(name, version, command, paths):
    """Run a tool on all the files at once, unless it has passed the same set before."""
    assert paths
    remembered(name, digest(version, command, paths, *map(files.read, paths)),
               lambda: expect_silence(*command, *paths))


@pytest.mark.parametrize("path", KERNEL_CODE + files.named(r"^Kconfig$|^docs/ABI/"))
def test_checkpatch_on_kernel_code(path):
    checkpatch(path)


@pytest.mark.parametrize("path", PROGRAMS)
def test_checkpatch_on_programs(path):
    # libdrm's names are in camel case, and it uses the C library's types.
    checkpatch(path, ignore="CAMELCASE,PREFER_KERNEL_TYPES")


def test_checkpatch_on_the_fixture_macros():
    # These macros make declarations, which checkpatch mistakes for statements.
    checkpatch(FIXTURES, ignore="COMPLEX_MACRO,MULTISTATEMENT_MACRO_USE_DO_WHILE,MACRO_ARG_REUSE")


@pytest.mark.parametrize("path", files.named(r"^(drivers|kunit)/.*\.[ch]$"))
def test_kernel_doc(path):
    run_kernel_script("kernel-doc", ["-Werror", "-Wall", "-none"], path)


def test_shellcheck():
    paths = sorted({*files.scripts(r"[/ ](ba)?sh$"), *files.named(r"\.sh$")})
    check_together("shellcheck", succeed("shellcheck", "--version"),
                   ["shellcheck", "--external-sources", "--format=gcc"], paths)


def test_flake8():
    paths = sorted({*files.scripts("python"), *files.named(r"\.py$")})
    versions = [metadata.version(name) for name in ("flake8", "pycodestyle", "pyflakes")]
    check_together("flake8", versions, [PYTHON, "-m", "flake8", "--max-line-length=100"], paths)


def test_mypy():
    # pyproject.toml lists the files. mypy's cache goes by their contents, so clones can share it.
    expect_silence(PYTHON, "-m", "mypy", "--no-error-summary", "--cache-dir", CACHE / "mypy")


def test_yamllint():
    expect_silence(PYTHON, "-m", "yamllint", "--strict", *files.named(r"\.ya?ml$"))


def test_every_source_has_its_spdx_line():
    paths = files.named(r"\.([ch]|py|sh|yaml|dts[io]?|mk|config)$|(Kbuild|Kconfig|Makefile)$")
    expect_none([path for path in paths + files.scripts(".")
                 if not re.search("SPDX-License-Identifier: .*GPL-2.0", files.read(path))])


@pytest.mark.parametrize("layer", MAY_INCLUDE)
def test_layer_includes_only_what_it_may(layer):
    reached = [include for path in files.named(rf"^{layer}.*\.[ch]$")
               for include in includes.reached_from(path)]
    assert reached
    problems = []
    for header, is_ours, route in reached:
        if is_ours and not header.startswith(MAY_INCLUDE[layer]):
            problems.append(f"{route} includes {header}, which is in another layer")
        if not is_ours and re.search(SUBSYSTEM_HEADER, header):
            problems.append(f"{route} includes the kernel's {header}")
    expect_none(problems)


def test_non_static_functions_have_kernel_doc_with_a_context():
    paths = files.named(r"^drivers/.*\.[ch]$")
    defined = [(path, name) for path in paths for name in functions.non_static(files.read(path))]
    documented = {name for path in paths
                  for name in functions.documented_with_context(files.read(path))}
    assert defined
    expect_none([f'{path}: {name}() needs kernel-doc with a "Context:" line'
                 for path, name in defined if name not in documented])


def test_the_package_does_not_import_the_tests():
    problems = []
    for path in files.named(r"^scripts/panel_tv/.*\.py$"):
        for node in ast.walk(ast.parse(files.read(path))):
            modules = []
            if isinstance(node, ast.Import):
                modules = [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom):
                modules = [node.module or ""]
            problems += [f"{path}:{node.lineno} imports {module}" for module in modules
                         if module.partition(".")[0] == "selftests"]
    expect_none(problems)


def test_links_in_markdown_resolve():
    found = [(page, link) for page in files.named(r"\.md$") for link in links.relative_links(page)]
    assert found
    expect_none([f"{page}: {link} leads nowhere" for page, link in found
                 if not links.resolves(link, page)])


def test_pages_that_the_sources_mention_exist():
    found = [(path, link) for path in files.named(r"(?<!\.md)$")
             for link in re.findall(r"\bdocs/[\w-]+\.md(?:#[\w-]+)?", files.read(path))]
    assert found
    expect_none([f"{path}: {link} leads nowhere" for path, link in found
                 if not links.resolves(link)])
