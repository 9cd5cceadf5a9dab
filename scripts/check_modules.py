"""Checks that a module includes only those before it in CMakeLists.txt, and that each library stays in its module.

Installed headers do not include internal ones, and no module includes the forwarding headers in compat/.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A library's headers, and the one module that may include them.
OWNERS = {
    r"xc(_\w+)?\.h": "functionals",
    r"(mpfr|gmp|gmpxx)\.h|boost/multiprecision/(mpfr|gmp)\.hpp": "hydrogenic",
    r"toml\+\+/.*": "study",
    r"(hdf5(_hl)?|H5\w+)\.h": "store",
    r"mpi\.h|boost/(mpi|serialization|archive)\b.*": "parallel",
    r"(CLI|nlohmann)/.*": "cli",
}
INCLUDE = re.compile(r'\s*#\s*include\s*[<"]([^>"]+)[>"]')


def fault(header: str, path: Path, module: str, order: list[str], root: Path) -> str | None:
    """Why the file at `path`, of `module`, may not include `header`."""
    if ".." in header.split("/"):
        return "includes a file through '..'"
    if (root / "compat" / header).is_file():
        return f"includes {header}, which only forwards the names of an earlier version"
    internal = "/" in header and header.split("/")[0] in order
    if internal and path.is_relative_to(root / "include"):
        return f"includes {header}, which is not installed"
    if internal or header.startswith("highz/"):
        other = header.removeprefix("highz/").split("/")[0]
        if other not in order[: order.index(module) + 1]:
            return f"{module} includes {other}, which does not come before it"
    for pattern, owner in OWNERS.items():
        if re.fullmatch(pattern, header) and module != owner:
            return f"{module} includes {header}, which only {owner} may use"
    return None


def faults(root: Path) -> Iterator[str]:
    order = re.findall(r"^highz_module\((\w+)", (root / "CMakeLists.txt").read_text(encoding="utf-8"), re.MULTILINE)
    for folder in sorted([*root.glob("include/highz/*/"), *root.glob("src/*/")]):
        if not folder.is_dir():
            continue
        if folder.name not in order:
            yield f"{folder.relative_to(root)}: not a module of CMakeLists.txt"
            continue
        for path in sorted(folder.rglob("*.[ch]pp")):
            for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), start=1):
                if (match := INCLUDE.match(line)) and (reason := fault(match[1], path, folder.name, order, root)):
                    yield f"{path.relative_to(root)}:{number}: {reason}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1])) or None)
