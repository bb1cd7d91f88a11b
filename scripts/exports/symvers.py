# SPDX-License-Identifier: GPL-2.0
"""symvers.py SOURCE ARCH: print the Module.symvers of the kernel configured here, unbuilt.

Without that file modpost lets any undefined symbol pass, and a real one takes a whole kernel
build. This one has the exports of the files that the configuration builds, after their #ifs.
It has no CRCs, and lacks the exports that a header's macro makes, such as tracepoints.
"""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

EXPORT = re.compile(r'\bEXPORT_(?:PER_CPU_)?SYMBOL(?:_NS)?(_GPL)?(?:_NOKASAN)?'
                    r'\s*\(\s*(\w+)\s*(?:,\s*"?(\w+)"?\s*)?\)')
FILE_END = re.compile(r'^@end "(\S+)" "?(\w+)"?$', re.M)
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include\b(?:[ \t]*"(\S+\.c)")?', re.M)
PRELUDE = """
#ifdef CONFIG_64BIT
#define BITS_PER_LONG 64
#else
#define BITS_PER_LONG 32
#endif
"""


def built(source: Path, arch: str, directory: str = ".") -> Iterator[tuple[Path, str]]:
    """Each source file that is built, with "vmlinux" or its module."""
    listing = subprocess.check_output(
        ["make", "-rRsf", str(Path(__file__).with_name("objects.mk")), f"srctree={source}",
         "objtree=.", f"dir={directory}", f"ARCH={arch}", f"SRCARCH={arch}",
         f"ARCH_LIB=lib/ arch/{arch}/lib/"], text=True)
    for kind, item, *parts in sorted({tuple(line.split()) for line in listing.splitlines()}):
        name = os.path.normpath(f"{directory}/{item}")
        if item.endswith("/"):
            yield from built(source, arch, name)
            continue
        for part in parts:
            for suffix in ".c", ".S":
                path = (source / directory / part).with_suffix(suffix)
                if path.exists():
                    yield path, "vmlinux" if kind == "y" else name.removesuffix(".o")


def without_headers(path: Path, outer: tuple[Path, ...] = ()) -> str:
    """The file's text, with the C files that it includes, but no header."""
    def replace(match: re.Match[str]) -> str:
        inner = path.parent / (match[1] or path.name)
        if inner.exists() and inner not in (*outer, path):
            return without_headers(inner, (*outer, path))
        return "#define SKIPPED_HEADER "

    return INCLUDE.sub(replace, path.read_text("latin-1"))


def main() -> None:
    source, arch = Path(sys.argv[1]), sys.argv[2]
    texts = [f'{text}\n@end "{module}" DEFAULT_SYMBOL_NAMESPACE\n#undef DEFAULT_SYMBOL_NAMESPACE\n'
             for path, module in built(source, arch)
             if "EXPORT_" in (text := without_headers(path))]
    # With no headers some #ifs are errors. cpp takes them as false, and goes on.
    done = subprocess.run(["cpp", "-P", "-w", "-undef", "-nostdinc", "-x", "assembler-with-cpp",
                           "-Iinclude", "-include", str(source / "include/linux/kconfig.h")],
                          input=PRELUDE + "".join(texts), capture_output=True, encoding="latin-1")
    pieces = FILE_END.split(done.stdout)
    if not texts or len(pieces) // 3 != len(texts):
        sys.exit(f"{done.stderr}cpp passed {len(pieces) // 3} of {len(texts)} files")

    lines = {}
    for text, module, default in zip(pieces[::3], pieces[1::3], pieces[2::3]):
        default = "" if default == "DEFAULT_SYMBOL_NAMESPACE" else default
        for gpl, symbol, namespace in EXPORT.findall(text):
            lines[symbol] = f"{symbol}\t{module}\tEXPORT_SYMBOL{gpl}\t{namespace or default}"
    for line in lines.values():
        print("0x00000000", line, sep="\t")


if __name__ == "__main__":
    main()
