# SPDX-License-Identifier: GPL-2.0
"""Installs the Debian packages of the tools and of the board's programs, and runs each command.

Each private system has only what the package depends on, and so has no checkout and no compiler.
test_install.py covers the DKMS package. See docs/install.md#what-is-tested.
"""

import re
from pathlib import Path

import pytest

from panel_tv.workstation import TOP
from selftests.script_tests.check_sequence import waves

from .commands import fail, succeed
from .install.programs import check_programs_start
from .install.system import System, dependencies_layer

pytestmark = pytest.mark.deep

TOOLS = "panel-innolux-tv-tools"
MANUAL = f"/usr/share/doc/{TOOLS}"


def build(*arguments):
    return Path(succeed("make", "-s", "-C", TOP, *arguments).strip())


def run_as_user(system, command):
    """Run a line of shell, and return its exit status and all that it printed."""
    output = system.run_as_user("sh", "-c", f"exec 2>&1; {command}; echo $?")
    *lines, status = output.splitlines()
    return int(status), "\n".join(lines)


def put_text(system, path, text):
    path.write_text(text)
    path.chmod(0o644)
    return system.put(path)


@pytest.mark.xdist_group("package-tools")
class TestTools:
    """These tests follow one system from installation to removal, so they must run in order."""

    @pytest.fixture(scope="class")
    def package(self):
        return build("deb-tools")

    @pytest.fixture(scope="class")
    def system(self, package, tmp_path_factory):
        directory = tmp_path_factory.mktemp("packages") / "tools"
        with System(directory, [dependencies_layer(package)]) as system:
            system.run("dpkg", "-i", system.put(package))
            yield system

    def test_the_user_has_no_privilege_and_no_compiler(self, system):
        assert run_as_user(system, "id -u") == (0, "65534")
        assert run_as_user(system, "command -v cc || command -v gcc")[0] != 0
        assert run_as_user(system, "mkdir /.cache")[0] != 0

    def test_everyone_can_read_every_file(self, system):
        assert system.run("find", "/usr/lib/panel-innolux-tv", MANUAL, "!", "-perm", "-o=r") == ""

    def test_panel_timing(self, system):
        assert run_as_user(system, "panel-timing v546hk3 --rate 60 --clock 148500 | "
                                   "panel-timing v546hk3 --check -") == (
            0, "V546HK3-PS5: legal at 60.000 Hz; 2D and 3D")

    @pytest.mark.parametrize("wave, status", [(waves.GOOD, 0), (waves.EARLY, 1)],
                             ids=["good", "early"])
    def test_check_sequence(self, system, tmp_path, wave, status):
        capture = put_text(system, tmp_path / "capture.vcd", waves.vcd(wave))
        found, output = run_as_user(system, f"check-sequence v546hk3 {capture}")
        assert (found, "t5" in output) == (status, True), output

    def test_check_tree_takes_an_installed_overlay_as_source(self, system):
        base = system.put(TOP / "selftests/build_tests/bindings/bcm2712-stand-in.dts")
        overlay = f"{MANUAL}/dt-bindings/overlays/bcm2712-rpi-5-b-v546hk3-ps5.dtso"
        status, output = run_as_user(system, f"check-tree {base} {overlay}")
        assert (status, "no errors, no warnings" in output) == (0, True), output

        # Only the driver's compiled validator can find this mistake.
        status, output = run_as_user(
            system, f"sed 's/<150000000>/<140000000>/' {overlay} >/tmp/x.dtso; "
                    f"check-tree {base} /tmp/x.dtso")
        assert (status, "frame rate" in output) == (1, True), output

    @pytest.mark.parametrize("command", ["check-sequence", "check-tree", "panel-timing"])
    def test_the_help_names_an_installed_page(self, system, command):
        status, output = run_as_user(system, f"COLUMNS=500 {command} --help")
        [page] = re.findall(r"\S+\.md", output)
        assert status == 0
        assert command in system.run_as_user("cat", page)

    def test_removal_leaves_nothing(self, system):
        # Root could leave Python's compiled files in the package's directories.
        system.run("check-sequence", "--help")
        system.run("dpkg", "-r", TOOLS)
        assert system.run("find", "/usr", "-name", "panel*", "!", "-path", "*/python3*",
                          "-o", "-xtype", "l", "-name", "check-*") == ""


def test_the_boards_package_installs_on_this_architecture(tmp_path):
    package = build("deb-board")
    with System(tmp_path / "board", [dependencies_layer(package)]) as system:
        system.run("dpkg", "-i", system.put(package))
        assert "LAYOUT WxH RATE" in system.run_as_user("stereo-play", "--help")
        status, output = run_as_user(system, "panel-selftest")
        assert (status, "root" in output) == (4, True), output


@pytest.mark.parametrize("architecture", ["arm64", "armhf"])
def test_the_cross_built_programs_run_with_the_declared_libraries(tmp_path, architecture):
    package = build("deb-board", f"DEB_ARCH={architecture}")
    assert succeed("dpkg-deb", "--field", package, "Architecture").strip() == architecture
    succeed("dpkg-deb", "-x", package, tmp_path)
    check_programs_start(tmp_path / "usr/bin", architecture, dependencies_layer(package))


@pytest.mark.parametrize("setting, cause", [
    ("DEB_ARCH=aarch64", "cannot cross-build for 'aarch64'"),
    ("KERNEL_SOURCE=/usr", "not a kernel's source tree"),
])
def test_a_wrong_setting_is_named(setting, cause):
    assert cause in fail("make", "-s", "-C", TOP, "deb-board", setting)
