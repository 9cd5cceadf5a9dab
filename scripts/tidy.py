"""Runs clang-tidy from the checkout's root, on the sources of each folder joined into one file.

Most of a run goes into the libraries' headers, which are then read once for a folder. The text is joined, not
included, because some checks look at the main file only. Findings are shown with their own file and line.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

COMMAND = ["clang-tidy-22", "--quiet", "--config-file=.clang-tidy", "--extra-arg=-Wno-unknown-warning-option"]
Flags = tuple[str, ...]


def read_flags(build: Path) -> dict[Path, Flags]:
    """The compiler's options for each source. A source that a test compiles again keeps those of its module."""
    flags: dict[Path, Flags] = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(entry["command"])
        flags.setdefault(Path(entry["file"]).resolve(), tuple(words[1 : words.index("-o")]))
    return flags


def units(files: list[Path], flags: dict[Path, Flags]) -> list[list[Path]]:
    """Those of HIGHZ_UNITY in cmake/Modules.cmake, by folder. The longest come first, so that no core waits."""
    groups: dict[object, list[Path]] = {}
    for file in sorted(files):
        is_section = file.match("sections/*") or file.match("*section.cpp")
        joined = file in flags and not is_section and not file.is_relative_to(Path("tests").resolve())
        groups.setdefault((file.parent, flags[file]) if joined else file, []).append(file)
    return sorted(groups.values(), key=lambda unit: -sum(file.stat().st_size for file in unit))


def check(unit: list[Path], flags: dict[Path, Flags], build: Path) -> bool:
    source = unit[0]
    lines = [(file, *line) for file in unit for line in enumerate(file.read_bytes().splitlines(), start=1)]
    if len(unit) > 1:
        source = build / f"{source.parent.name}_{source.name}"
        source.write_bytes(b"".join(text + b"\n" for _, _, text in lines))
    # For a header, clang-tidy borrows the options of a source near it.
    options = ["--", f"-iquote{unit[0].parent}", *flags[unit[0]]] if unit[0] in flags else ["-p", str(build)]
    done = subprocess.run([*COMMAND, str(source), *options], stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def origin(match: re.Match[str]) -> str:
        file, number, _ = lines[min(int(match[1]), len(lines)) - 1]
        return f"{file}:{number}:"

    output = re.sub(rf"{re.escape(str(source))}:(\d+):", origin, done.stdout.decode(errors="replace"))
    print(
        re.sub(r"(?m)^(\d+ (warning|error).* generated\.|Error while processing .*)\n", "", output), end="", flush=True
    )
    return done.returncode == 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a folder configured with HIGHZ_UNITY=OFF")
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--jobs", type=int, default=1)
    arguments = parser.parse_args()
    build = arguments.build.resolve()
    flags = read_flags(build)
    with ThreadPoolExecutor(arguments.jobs) as pool:
        work = units([file.resolve() for file in arguments.files], flags)
        passed = list(pool.map(lambda unit: check(unit, flags, build), work))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
