# SPDX-License-Identifier: GPL-2.0
"""A private Debian 12 system, and the cached layers that it is made of. See layers.sh."""

import functools
import os
import re
import shutil
from pathlib import Path

from ..commands import shell, succeed

_LIBRARIES = ["scripts/lib/debian.sh", "selftests/build_tests/install/layers.sh"]
_PROGRAMS = """base-files base-passwd bash coreutils dash debianutils diffutils dkms dpkg findutils
    gcc-aarch64-linux-gnu grep gzip libc-bin libelf1 mawk openssl pahole sed sysvinit-utils
    xz-utils""".split()

# Every Debian system has these, so no package has to depend on them.
_ESSENTIAL = "coreutils, dash, diffutils, dpkg, findutils, libc-bin, sed"

# These files may differ after a clean removal: dpkg's log and backup, the key with which DKMS signs
# all its modules, debconf's cache, and the initramfs, which has a check of its own.
_MAY_CHANGE = re.compile(r"/var/(log/dpkg\.log|lib/dpkg/status-old|lib/dkms/mok\.(key|pub)) "
                         r"|/var/cache/debconf/|/boot/initrd\.img-")


@functools.cache
def layer(function, *arguments):
    """Return the directory that a fetch_* function of layers.sh fills."""
    return Path(shell(_LIBRARIES, 'need_namespaces; layer "$@"', function, *arguments).strip())


def programs_layer():
    return layer("fetch_programs", *_PROGRAMS)


def dependencies_layer(package):
    """Return a layer with nothing but what a package file depends on, for its architecture."""
    architecture, depends = (succeed("dpkg-deb", "--field", package, name).strip()
                             for name in ("Architecture", "Depends"))
    return layer("fetch_dependencies", architecture, f"{_ESSENTIAL}, {depends}")


@functools.cache
def kernel_layer(flavour):
    """Return the layer with the kernel that Debian's metapackage linux-headers-FLAVOUR chooses."""
    script = 'programs=$1; layer fetch_kernel "$2"'
    return Path(shell(_LIBRARIES, script, programs_layer(), flavour).strip())


def releases(kernels):
    """Return the releases of the kernels in a layer."""
    return sorted(os.listdir(kernels / "lib/modules"))


class System:
    """A system that writes to a directory. Its list of layers, topmost first, may be changed."""

    def __init__(self, directory, layers):
        self.directory = directory
        self.layers = layers
        # The files that the system has written.
        self.upper = directory / "upper"
        # The whole system, but only for a command that run_outside() runs.
        self.root = directory / "root"

    def _call(self, function, command):
        script = f'machine=$1; IFS=: read -ra layers <<<"$2"; {function} "${{@:3}}"'
        return shell(_LIBRARIES, script, self.directory, ":".join(map(str, self.layers)), *command)

    def run(self, *command):
        """Run a program of the system, and return its output."""
        return self._call("inside", command)

    def run_as_user(self, *command):
        """Run a program of the system as a user who can write only to /tmp."""
        return self._call("inside_as_user", command)

    def run_outside(self, *command):
        """Run a program of the workstation while the system is mounted, and return its output."""
        return self._call("mounted", command)

    def put(self, path):
        """Copy a file or a directory into the system, and return its path there."""
        (self.upper / "srv").mkdir(parents=True, exist_ok=True)
        succeed("cp", "-r", path, self.upper / "srv")
        return f"/srv/{path.name}"

    def inventory(self):
        """Describe every path outside /srv, and the contents of what dpkg and depmod rewrite."""
        paths = self.run("find", "/", "-xdev", "-path", "/srv", "-prune",
                         "-o", "-type", "d", "-printf", r"%p %m\n",
                         "-o", "-printf", r"%p %m %s %l\n")
        sums = self.run("find", "/var/lib/dpkg/status", "/lib/modules", "-maxdepth", "2",
                        "-type", "f", "-exec", "md5sum", "{}", "+")
        return {line for line in (paths + sums).splitlines() if not _MAY_CHANGE.match(line)}

    def __enter__(self):
        self.directory.mkdir(parents=True)
        return self

    def __exit__(self, *_):
        # The overlay leaves directories of mode 0, which pytest could not remove.
        succeed("chmod", "-R", "u+rwX", self.directory)
        shutil.rmtree(self.directory)
