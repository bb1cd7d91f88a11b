# SPDX-License-Identifier: GPL-2.0
"""Runs the kunit.py commands of docs/kunit.md, exactly as written, on Linux 6.12.

The commands change a kernel tree and build User Mode Linux in it. The cached kernel source must
stay as it is, so they get a mirror of it that is made of symbolic links. The mirror is made again
for each run, because the commands expect a tree without the driver. The object files are kept.
"""

import fcntl
import os
import re
import subprocess
import time

import pytest

from panel_tv.workstation import CACHE, TOP, provide, run

pytestmark = [pytest.mark.deep, pytest.mark.xdist_group("kunit-tool")]

# These paths are copied into the mirror. The commands append to the first two, and kunit.py finds
# the top of the tree from its own real path.
COPIED_PATHS = ["drivers/gpu/drm/panel/Kconfig", "drivers/gpu/drm/panel/Makefile",
                "tools/testing/kunit"]

SLOW_SUITE = "innolux_tv_sequencer_search"


def documented_commands():
    """Return the three shell blocks of the manual's section: copy, run all, and run the quick."""
    page = (TOP / "docs/kunit.md").read_text()
    section = page.partition("### With kunit.py\n")[2].partition("\n## ")[0]
    copy, run_all, run_quick = re.findall(r"^```sh\n(.*?)^```$", section, re.M | re.S)
    return {"copy": copy, "run all": run_all, "run quick": run_quick}


def suites_in_sources():
    """Return the name of every suite that a file in kunit/ defines."""
    text = "".join(path.read_text() for path in (TOP / "kunit").rglob("*.c"))
    names = set(re.findall(r'struct kunit_suite \w+ = \{\s*\.name = "(\w+)"', text))
    assert len(names) == text.count("kunit_test_suite(")
    assert SLOW_SUITE in names
    return names


def shell(tree, script, *arguments):
    """Run a script in bash, with the functions of scripts/lib, and with ccache on the PATH.

    Each run copies the driver again, and without ccache make would compile all of it again.
    """
    prelude = '. "$src/scripts/lib/common.sh"; . "$src/scripts/lib/ktree.sh"; use_ccache\n'
    # Through the links, Python would leave its bytecode in the cached source.
    environment = os.environ | {"src": str(TOP), "PYTHONDONTWRITEBYTECODE": "1"}
    done = subprocess.run(["bash", "-c", prelude + script, "bash", *arguments], cwd=tree,
                          env=environment, text=True, stdin=subprocess.DEVNULL,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, done.stdout
    return done.stdout


@pytest.fixture(scope="module")
def tree():
    """A kernel tree into which the manual's commands have copied the driver."""
    source = provide("kernel", "source", "6.12")
    version = run("make", "-s", "-C", source, "kernelversion").strip()
    directory = CACHE / f"kunit-tool-{version}"
    mirror, objects = directory / "linux", directory / "objects"
    objects.mkdir(parents=True, exist_ok=True)

    with open(f"{directory}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        shell(directory, 'link_tree "$@"', source, mirror, *COPIED_PATHS)
        # This is kunit.py's default build directory.
        (mirror / ".kunit").symlink_to(objects)
        shell(mirror, documented_commands()["copy"])
        yield mirror


def run_kunit_tool(tree, command):
    """Run one of the commands, and return the kernel's log and the suites that passed in it."""
    log_file = tree / ".kunit/test.log"
    log_file.unlink(missing_ok=True)
    output = shell(tree, documented_commands()[command])
    log = log_file.read_text()

    assert re.search(r"Testing complete\. Ran (\d+) tests: passed: \1$", output, re.M), output
    assert "should be marked slow" not in log
    return log, set(re.findall(r"^ok \d+ (\w+)$", log, re.M))


def test_every_suite_runs_and_passes(tree, note):
    start = time.monotonic()
    log, passed = run_kunit_tool(tree, "run all")
    note(f"kunit.py took {time.monotonic() - start:.0f} s to build Linux and run the suites.")

    assert passed == suites_in_sources()
    assert re.search(r"\d+ sequences", log)


def test_the_filter_leaves_out_only_the_search(tree):
    log, passed = run_kunit_tool(tree, "run quick")

    assert passed == suites_in_sources() - {SLOW_SUITE}
    assert not re.search(r"\d+ sequences", log)
