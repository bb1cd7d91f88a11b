# SPDX-License-Identifier: GPL-2.0
"""The files that "try" leaves on the workstation.

The virtual board boots in a temporary directory, and only the files that are named here are
copied out of it. So the guest never chooses a name in a directory of the user's.
"""

import errno
import os
import shutil
from collections.abc import Sequence
from pathlib import Path

from panel_tv.workstation import Failure

from . import user_program
from .try_guest import collected_name
from .try_options import Options


def _copies(options: Options) -> dict[str, Path]:
    """Return the destination of each file in the boot's directory that the user gets."""
    names = ["kernel.log", "output.log", user_program.OUTPUT]
    for panel in options.panels:
        names += [f"{panel.instance.name}.vcd", f"{panel.instance.name}.svg"]
    copies = {name: options.out / name for name in names}
    # The user's own tree may well be called board.dts.
    copies["board.dts"] = options.out / "virtual-board.dts"
    for number, path in enumerate(options.collect):
        copies[collected_name(number)] = options.out / path.name
    return copies


def _outputs(options: Options) -> list[Path]:
    reports = [path for path in (options.junit, options.screenshot) if path]
    return [*_copies(options).values(), *reports]


def _check_writable(path: Path) -> None:
    """Raise OSError if the file, and any directories that it lacks, could not be written."""
    existing = next(one for one in (path, *path.absolute().parents) if one.exists())
    problem = 0
    if existing == path and path.is_dir():
        problem = errno.EISDIR
    elif existing != path and not existing.is_dir():
        problem = errno.ENOTDIR
    elif not os.access(existing, os.W_OK):
        problem = errno.EACCES
    if problem:
        raise OSError(problem, os.strerror(problem), str(existing))


def remove(paths: Sequence[Path], inputs: Sequence[Path]) -> None:
    """Remove the results of an earlier run, but no file that this run reads, and no link."""
    for path in paths:
        if not path.is_file() or any(one.exists() and path.samefile(one) for one in inputs):
            continue
        if path.is_symlink():
            path.write_bytes(b"")
        else:
            path.unlink()


def prepare(options: Options, inputs: Sequence[Path]) -> None:
    """Check that every output can be written, and then remove those of an earlier run."""
    taken = {path.resolve(): f"your own {path}" for path in inputs}
    for path in _outputs(options):
        if path.resolve() in taken:
            raise Failure(f"writing {path} would overwrite {taken[path.resolve()]}")
        taken[path.resolve()] = "another result of this run"
        _check_writable(path)

    for path in _outputs(options):
        path.parent.mkdir(parents=True, exist_ok=True)
    remove(_outputs(options), inputs)


def keep(options: Options, directory: Path) -> None:
    """Copy the results from the boot's directory."""
    for name, destination in _copies(options).items():
        if (directory / name).exists():
            shutil.copyfile(directory / name, destination)
