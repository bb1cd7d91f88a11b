# SPDX-License-Identifier: GPL-2.0
"""Builds a small stand-in for version 1.0.0 of the DKMS package, for the test of an upgrade.

An upgrade runs the old package's prerm, and must replace the module and the files that it has
installed. So the stand-in has the maintainer scripts and the paths of 1.0.0, and must not follow
later changes in packaging/. Like 1.0.0, it has no initramfs hook, and its module has no version.
Its module and its udev rule do nothing, so the later tests fail if either survives the upgrade.
"""

from ..commands import succeed

VERSION = "1.0.0"
_NAME = "panel-innolux-tv"
_SOURCE = f"usr/src/{_NAME}-{VERSION}"

_FILES = {
    "DEBIAN/control": f"""\
Package: {_NAME}-dkms
Version: {VERSION}
Architecture: all
Maintainer: panel-innolux-tv project <panel-innolux-tv@example.org>
Depends: dkms (>= 3.0.10)
Description: stand-in for an older version of the driver
""",
    "DEBIAN/postinst": f"""\
#!/bin/sh
set -e
if [ "$1" = configure ]; then
    /usr/lib/dkms/common.postinst {_NAME} {VERSION} /usr/share/{_NAME}-dkms "" "$2"
fi
""",
    "DEBIAN/prerm": f"""\
#!/bin/sh
set -e
case $1 in
remove | upgrade | deconfigure)
    if [ -n "$(dkms status -m {_NAME} -v {VERSION})" ]; then
        dkms remove -m {_NAME} -v {VERSION} --all
    fi
    ;;
esac
""",
    f"{_SOURCE}/dkms.conf": f"""\
PACKAGE_NAME="{_NAME}"
PACKAGE_VERSION="{VERSION}"
BUILT_MODULE_NAME[0]="{_NAME}"
DEST_MODULE_LOCATION[0]="/kernel/drivers/gpu/drm/panel"
AUTOINSTALL="yes"
""",
    f"{_SOURCE}/Kbuild": f"obj-m := {_NAME}.o\n{_NAME}-y := drivers/panel.o\n",
    f"{_SOURCE}/drivers/panel.c": '#include <linux/module.h>\nMODULE_LICENSE("GPL");\n',
    f"usr/lib/udev/rules.d/60-{_NAME}.rules": "# The upgrade must replace this file.\n",
    f"usr/share/doc/{_NAME}-dkms/copyright": "License: GPL-2\n",
}


def build(directory):
    """Build the package in a directory, and return its path."""
    root = directory / "old-package"
    for name, text in _FILES.items():
        path = root / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        path.chmod(0o755 if text.startswith("#!") else 0o644)
    # dpkg-deb rejects the directories that a strict umask gives.
    succeed("chmod", "-R", "go+rX,go-w", root)
    package = directory / f"{_NAME}-dkms_{VERSION}_all.deb"
    succeed("dpkg-deb", "--root-owner-group", "--build", root, package)
    return package
