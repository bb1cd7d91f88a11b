# SPDX-License-Identifier: GPL-2.0
"""Installs the driver with the real dpkg and dkms in private systems, and boots the result.

Each class follows one system from installation to removal, so its tests must run together and in
order. Only pytest's option --all runs the classes marked full_install. Each boot's logs and
waveforms are kept in build/install. See docs/install.md#what-is-tested.
"""

import os
import re
import shutil
import tempfile
from pathlib import Path

import pytest

from panel_tv.datasheets import DATASHEETS
from panel_tv.workstation import BUILD, CROSS, JOBS, TOP, provide

from .cache import digest, remembered_file
from .commands import fail, succeed
from .install import old_package
from .install.system import System, kernel_layer, layer, programs_layer, releases

pytestmark = pytest.mark.deep

NAME = "panel-innolux-tv"
DKMS_CONF = (TOP / "dkms.conf").read_text()
VERSION = re.search(r'^PACKAGE_VERSION="(.*)"$', DKMS_CONF, re.M)[1]
PACKAGE = f"build/{NAME}-dkms_{VERSION}_all.deb"

# These complete the names of Debian 12's metapackages for Linux 6.12 and 6.1.
NEW_KERNEL, OLD_KERNEL = "6.12-arm64", "arm64"


def release_of(flavour):
    [release] = releases(kernel_layer(flavour))
    return release


def git(*arguments):
    """Run git without the user's settings, and outside any repository that the caller is in."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("GIT_")}
    environment |= {"GIT_CONFIG_GLOBAL": "/dev/null", "GIT_CONFIG_NOSYSTEM": "1"}
    return succeed("git", *arguments, env=environment)


@pytest.fixture(scope="module")
def origin(tmp_path_factory):
    """The URL of a repository whose one commit is the working tree, with its uncommitted work."""
    directory = tmp_path_factory.mktemp("origin")
    git("init", "-q", "--bare", "-b", "main", directory)
    options = ["-C", TOP, f"--git-dir={directory}", "--work-tree=.",
               "-c", "user.name=test", "-c", "user.email=test@example.org"]
    git(*options, "add", ".")
    git(*options, "commit", "-qm", "test")
    return directory.as_uri()


@pytest.fixture
def clone(origin, tmp_path):
    git("clone", "-q", origin, tmp_path / NAME)
    return tmp_path / NAME


@pytest.fixture(scope="module")
def package(origin, tmp_path_factory):
    """The package that "make deb" writes in a fresh clone."""
    directory = tmp_path_factory.mktemp("packager")
    git("clone", "-q", origin, directory)
    succeed("make", "-s", "-C", directory, "deb")
    return directory / PACKAGE


def test_the_package_has_the_version_and_all_the_sources(package, clone):
    assert succeed("dpkg-deb", "-f", package, "Version").strip() == VERSION
    packaged = re.findall(r"drivers/.*\.[ch]$", succeed("dpkg-deb", "-c", package), re.M)
    assert sorted(packaged) == sorted(git("-C", clone, "ls-files", "drivers/*.[ch]").split())


def test_a_used_checkout_and_another_umask_give_the_same_package(package, clone):
    succeed("make", "-s", "-C", clone, "deb")
    for name in "panel.c", "panel.o", ".panel.o.cmd":
        (clone / "drivers" / name).touch()
    succeed("make", "-s", "-C", clone, "deb", umask=0o077)
    assert digest(clone / PACKAGE) == digest(package)


def test_make_deb_refuses_a_bad_version(clone):
    (clone / "dkms.conf").write_text(DKMS_CONF.replace('PACKAGE_VERSION="', 'PACKAGE_VERSION="v'))
    assert f"PACKAGE_VERSION is 'v{VERSION}'" in fail("make", "-s", "-C", clone, "deb")
    assert not (clone / "build").exists()


def test_the_packages_makefile_offers_only_what_works_there(package, tmp_path):
    succeed("dpkg-deb", "-x", package, tmp_path)
    source = tmp_path / f"usr/src/{NAME}-{VERSION}"
    offered = re.findall(r"^make \[?([\w-]+)", succeed("make", "-s", "-C", source, "help"), re.M)
    assert offered == ["modules", "modules_install"]
    assert "No rule to make target" in fail("make", "-C", source, "demo",
                                            env={**os.environ, "LC_ALL": "C"})


def test_the_configuration_fragment_has_every_required_option():
    required = " ".join(re.findall(r'^BUILD_EXCLUSIVE_CONFIG\+?="(.*)"', DKMS_CONF, re.M)).split()
    assert required
    fragment = (TOP / f"packaging/{NAME}.cfg").read_text().splitlines()
    for option in required:
        # A fragment cannot set these two, which have no prompt. It sets an option that needs both.
        if option in ("CONFIG_DRM_PANEL", "CONFIG_VIDEOMODE_HELPERS"):
            option = "CONFIG_DRM_PANEL_LVDS"
        assert f"{option}=y" in fragment


def run_kernel_hooks(system, *kernels):
    """Do what the package of each kernel's headers does once it is unpacked."""
    for release in kernels:
        system.run("run-parts", "--exit-on-error", f"--arg={release}",
                   "/etc/kernel/header_postinst.d")


def check_installed_for(system, *kernels):
    """Check that DKMS has installed the module for just these kernels, and with no warning."""
    installed = re.findall(r"^[^,]*, ([^,]*),.*: installed$", system.run("dkms", "status"), re.M)
    assert sorted(installed) == sorted(kernels)
    for release in kernels:
        vermagic = system.run("modinfo", "-k", release, "-F", "vermagic", NAME).split()
        assert vermagic[0] == release
        assert "aarch64" in vermagic
        assert system.run("modinfo", "-k", release, "-F", "version", NAME).strip() == VERSION
        [log] = system.upper.glob(f"var/lib/dkms/{NAME}/{VERSION}/{release}/*/log/make.log")
        assert re.search(r"drivers/.*tcon\.o", log.read_text())
        assert re.findall(r"^.*\bwarning\b.*$", log.read_text(), re.M | re.I) == []


def unpack_initramfs(system, release, tool, parent):
    """Unpack a kernel's initramfs into a new directory, and check that this tool has built it."""
    image = Path(tempfile.mkdtemp(dir=parent))
    succeed("bash", "-o", "pipefail", "-c", 'gzip -dc "$0" | cpio --quiet -id',
            system.upper / f"boot/initrd.img-{release}", cwd=image)
    own_file = {"initramfs-tools": "conf/initramfs.conf", "dracut": "lib/dracut/modules.txt"}[tool]
    assert (image / own_file).exists()
    return image


def check_initramfs_has_the_driver(system, release, tool, tmp_path):
    """Check that udev could load the driver, and the drivers that its probe waits for."""
    image = unpack_initramfs(system, release, tool, tmp_path)

    def module_for(compatible):
        commands = succeed("modprobe", "-C", "/dev/null", "-d", image, "-S", release,
                           "--show-depends", f"of:NnodeT(null)C{compatible}")
        return Path(commands.splitlines()[-1].split()[1])

    for model in DATASHEETS:
        assert succeed("modinfo", "-F", "version", module_for(model.compatible)).strip() == VERSION
    for compatible in "regulator-fixed", "pwm-backlight", "fsl,imx27-pwm":
        assert module_for(compatible).is_file()


def check_initramfs_lacks_the_driver(system, release, tool, tmp_path):
    image = unpack_initramfs(system, release, tool, tmp_path)
    assert [*image.rglob("*innolux-tv*.ko*"), *image.rglob("pwm_bl.ko*")] == []


def virtual_board_modules(system, release, tmp_path):
    """Return the virtual board's modules, built against the headers of the system's kernel."""
    directories = ["scripts/virtual-board/module", "drivers/compat"]
    names = ["virtual-board.ko", "virtual-outbox.ko"]

    def build(output):
        with System(tmp_path / f"builder-{release}", system.layers) as builder:
            for name in directories:
                shutil.copytree(TOP / name, builder.upper / "srv" / name)
            module = f"srv/{directories[0]}"
            builder.run("make", f"-j{JOBS}", "-C", f"/lib/modules/{release}/build", f"M=/{module}",
                        "modules")
            output.mkdir()
            for name in names:
                succeed(CROSS + "strip", "-g", "-o", output / name, builder.upper / module / name)

    sources = [path for name in directories for path in sorted((TOP / name).rglob("*"))
               if path.suffix in (".c", ".h") or path.name in ("Kbuild", "Makefile")]
    built = remembered_file("virtual-board", digest(release, *sources), build)
    return [built / name for name in names]


def check_boot(system, release, tmp_path):
    """Boot the system's kernel, and check udev's work and the panel's signals. See with-udev."""
    # Fetch this now, because nothing can be installed from inside the system's namespace.
    provide("guest", "base")
    system.run_outside("env", f"PYTHONPATH={TOP}:{TOP}/scripts", "/usr/bin/python3", "-m",
                       "selftests.runner.stock", system.root, release,
                       *virtual_board_modules(system, release, tmp_path), layer("fetch_udev"),
                       BUILD / "install" / f"{system.directory.name}-{release}")


def check_as_new(system, tmp_path):
    with System(tmp_path / "new", system.layers) as new:
        before = new.inventory()
    after = system.inventory()
    assert sorted(after - before) == []
    assert sorted(before - after) == []


@pytest.mark.xdist_group("install-upgrade")
class TestUpgrade:
    """The package replaces an older one, on Debian's 6.12."""

    @pytest.fixture(scope="class")
    def system(self, tmp_path_factory):
        layers = [kernel_layer(NEW_KERNEL), programs_layer(), layer("fetch_dracut")]
        with System(tmp_path_factory.mktemp("install") / "upgrade", layers) as system:
            yield system

    @pytest.fixture
    def release(self):
        return release_of(NEW_KERNEL)

    def test_replaces_the_older_version(self, system, release, package, tmp_path):
        succeed("dpkg", "--compare-versions", old_package.VERSION, "lt", VERSION)
        system.run("dpkg", "-i", system.put(old_package.build(tmp_path)))
        assert system.run("dkms", "status").endswith(": installed\n")

        # The package uses initramfs-tools while that layer is there, and dracut otherwise.
        system.layers += [layer("fetch_unfit_kernels"), layer("fetch_initramfs_tools")]
        system.run("dpkg", "-i", system.put(package))
        check_installed_for(system, release)
        assert system.run("find", "/usr/src", "/var/lib/dkms",
                          "-path", f"*/{NAME}*{old_package.VERSION}") == ""

    def test_initramfs_tools_adds_the_module(self, system, release, tmp_path):
        check_initramfs_has_the_driver(system, release, "initramfs-tools", tmp_path)

    def test_tidss_loads_after_the_panels_drivers(self, system, release, tmp_path):
        commands = system.run("modprobe", "-S", release, "--show-depends", "tidss")
        order = re.findall(r"([\w-]+)\.ko", commands)
        assert order.index("pwm_bl") < order.index(NAME) < order.index("tidss")

        image = unpack_initramfs(system, release, "initramfs-tools", tmp_path)
        assert list(image.rglob(f"modprobe.d/zz-{NAME}.conf"))

    def test_an_unfit_kernel_can_still_be_upgraded(self, system, release):
        run_kernel_hooks(system, *releases(layer("fetch_unfit_kernels")))
        check_installed_for(system, release)

    def test_a_fit_kernels_upgrade_installs_the_module(self, system, release):
        system.layers.remove(layer("fetch_initramfs_tools"))
        # DKMS keeps the built module, so the hooks take their usual path without a second build.
        system.run("dkms", "uninstall", f"{NAME}/{VERSION}", "-k", release, "--no-depmod")
        check_installed_for(system)
        run_kernel_hooks(system, release)
        check_installed_for(system, release)

    def test_dracut_adds_the_module(self, system, release, tmp_path):
        check_initramfs_has_the_driver(system, release, "dracut", tmp_path)

    def test_boots_and_lights_the_panel(self, system, release, tmp_path):
        check_boot(system, release, tmp_path)

    def test_removal_leaves_nothing(self, system, tmp_path):
        system.layers.append(layer("fetch_initramfs_tools"))
        system.run("dpkg", "-r", f"{NAME}-dkms")
        check_as_new(system, tmp_path)

    def test_removal_leaves_nothing_in_the_initramfs(self, system, release, tmp_path):
        check_initramfs_lacks_the_driver(system, release, "initramfs-tools", tmp_path)


@pytest.mark.full_install
@pytest.mark.xdist_group("install-unfit")
class TestNoKernelFits:
    """The package is installed on a system where no kernel can use the driver."""

    @pytest.fixture(scope="class")
    def system(self, tmp_path_factory):
        layers = [layer("fetch_unfit_kernels"), programs_layer()]
        with System(tmp_path_factory.mktemp("install") / "unfit", layers) as system:
            yield system

    def test_installs_and_builds_nothing(self, system, package):
        system.run("dpkg", "-i", system.put(package))
        check_installed_for(system)

    def test_the_kernels_can_still_be_upgraded(self, system):
        run_kernel_hooks(system, *releases(layer("fetch_unfit_kernels")))
        check_installed_for(system)

    def test_a_reinstall_and_a_removal_leave_nothing(self, system, package, tmp_path):
        system.run("dpkg", "-i", system.put(package))
        system.run("dpkg", "-r", f"{NAME}-dkms")
        check_as_new(system, tmp_path)


@pytest.mark.full_install
@pytest.mark.xdist_group("install-package")
class TestFirstInstallation:
    """The package is installed on Debian's 6.1, and 6.12 is added later."""

    @pytest.fixture(scope="class")
    def system(self, tmp_path_factory):
        layers = [kernel_layer(OLD_KERNEL), layer("fetch_unfit_kernels"), programs_layer(),
                  layer("fetch_initramfs_tools")]
        with System(tmp_path_factory.mktemp("install") / "package", layers) as system:
            yield system

    def test_builds_for_the_fit_kernel_only(self, system, package):
        system.run("dpkg", "-i", system.put(package))
        check_installed_for(system, release_of(OLD_KERNEL))

    def test_builds_for_a_kernel_that_is_added(self, system):
        system.layers.insert(0, kernel_layer(NEW_KERNEL))
        run_kernel_hooks(system, release_of(NEW_KERNEL))
        check_installed_for(system, release_of(NEW_KERNEL), release_of(OLD_KERNEL))

    @pytest.mark.parametrize("flavour", [NEW_KERNEL, OLD_KERNEL])
    def test_the_initramfs_has_the_module(self, system, flavour, tmp_path):
        check_initramfs_has_the_driver(system, release_of(flavour), "initramfs-tools", tmp_path)

    def test_boots_and_lights_the_panel(self, system, tmp_path):
        check_boot(system, release_of(OLD_KERNEL), tmp_path)

    def test_removal_leaves_nothing(self, system, tmp_path):
        system.run("dpkg", "-r", f"{NAME}-dkms")
        check_as_new(system, tmp_path)


@pytest.mark.full_install
@pytest.mark.xdist_group("install-git")
class TestFromGit:
    """DKMS installs from a clone for both kernels, with the commands of docs/install.md."""

    RULES = f"60-{NAME}.rules"
    DRACUT_MODULE = f"/usr/lib/dracut/modules.d/50{NAME}"

    @pytest.fixture(scope="class")
    def system(self, tmp_path_factory):
        layers = [kernel_layer(NEW_KERNEL), kernel_layer(OLD_KERNEL), layer("fetch_unfit_kernels"),
                  programs_layer(), layer("fetch_dracut")]
        with System(tmp_path_factory.mktemp("install") / "git", layers) as system:
            yield system

    def test_builds_for_both_kernels(self, system, clone):
        kernels = release_of(NEW_KERNEL), release_of(OLD_KERNEL)
        source = system.put(clone)
        system.run("install", "-D", f"{source}/packaging/initramfs/module-setup.sh",
                   "-t", self.DRACUT_MODULE)
        system.run("dkms", "add", source)
        for release in kernels:
            system.run("dkms", "install", f"{NAME}/{VERSION}", "-k", release)
        system.run("install", "-D", "-m", "644", "-t", "/etc/udev/rules.d",
                   f"{source}/packaging/{self.RULES}")
        check_installed_for(system, *kernels)

    def test_dracut_adds_the_module(self, system, tmp_path):
        check_initramfs_has_the_driver(system, release_of(OLD_KERNEL), "dracut", tmp_path)

    @pytest.mark.parametrize("flavour", [NEW_KERNEL, OLD_KERNEL])
    def test_boots_and_lights_the_panel(self, system, flavour, tmp_path):
        check_boot(system, release_of(flavour), tmp_path)

    def test_removal_leaves_nothing(self, system, tmp_path):
        release = release_of(OLD_KERNEL)
        system.run("dkms", "remove", f"{NAME}/{VERSION}", "--all")
        system.run("rm", "-r", f"/usr/src/{NAME}-{VERSION}", f"/etc/udev/rules.d/{self.RULES}")
        system.run(f"/srv/{NAME}/packaging/initramfs/refresh", release)
        check_initramfs_lacks_the_driver(system, release, "dracut", tmp_path)
        system.run("rm", "-r", self.DRACUT_MODULE)
        check_as_new(system, tmp_path)
