"""Running a study."""

from __future__ import annotations

import json
import os
import sys
import threading
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from highz.api.compiled import core
from highz.api.errors import ConvergenceError, InputError, warn
from highz.reader import Results

_MAX_SHARDS = 10000
# HDF5 is seldom built for threads.
_ONE_STUDY_AT_A_TIME = threading.RLock()


def _plain(value: object) -> object:
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, range):
        return list(value)
    raise InputError(f"a study holds only numbers, strings and lists, not {type(value).__name__}; write a formula")


def _as_toml(study: Mapping[str, Any]) -> str:
    def written(value: object) -> str:
        # TOML writes strings, numbers and lists as JSON does.
        return json.dumps(value, ensure_ascii=False, default=_plain)

    lines = []
    for name, content in study.items():
        repeated = isinstance(content, Sequence)
        for table in content if repeated else [content]:
            if not isinstance(table, Mapping):
                raise InputError(f"{name} must be a dict of options or a list of such, as a table of a study file is")
            lines.append(f"[[{written(name)}]]" if repeated else f"[{written(name)}]")
            lines += [f"{written(key)} = {written(value)}" for key, value in table.items() if value is not None]
    return "\n".join(lines) + "\n"


def run(
    study: str | os.PathLike[str] | Mapping[str, Any],
    output: str | os.PathLike[str] | None = None,
    *,
    overwrite: bool = False,
    shard: tuple[int, int] = (0, 1),
    progress: bool = False,
) -> Results | None:
    """Runs or resumes a study in this process, as `highz run` does, and opens its result file.

        with highz.run({"atoms": {"species": ["He", "Ne"], "method": "hf"}}, "hf.h5") as results:
            print(results.find("atoms/Ne_hf").number("energy/total"))

    Finished tasks are kept, so after Ctrl-C the same call goes on from them.

    Args:
        study: A study file, or its tables as a dict.
        output: The result file; by default results/<study>.h5 for a study file.
        overwrite: Replace the output whatever it holds, and take nothing from it.
        shard: (i, n) does share i, from 0, of n. The last to end writes the file, and the others return None.
        progress: Print a line to standard error for each task that ends.

    Raises:
        InputError: For a mistake in the study, or an output that belongs to another one.
        ConvergenceError: If a task has failed. The others are stored all the same.
        OSError: If the output cannot be written.
    """
    if isinstance(study, Mapping):
        if output is None:
            raise InputError("a study that is a dict needs an output")
        text, file = _as_toml(study), ""
    elif isinstance(study, str | os.PathLike) and os.fspath(study):
        text, file = "", os.fspath(study)
        output = Path("results", Path(file).stem + ".h5") if output is None else output
    else:
        raise InputError(f"the study must be a path or a dict, not {study!r}")
    if not isinstance(output, str | os.PathLike) or not os.fspath(output):
        raise InputError(f"the output must be a path, not {output!r}")
    whole = isinstance(shard, Sequence) and len(shard) == 2 and all(isinstance(i, int | np.integer) for i in shard)
    if not (whole and 0 <= shard[0] < shard[1] <= _MAX_SHARDS):
        raise InputError(f"shard must be (i, n) with 0 <= i < n <= {_MAX_SHARDS}, not {shard!r}")

    def tell(line: str) -> None:
        if progress:
            print(f"highz: {line}", file=sys.stderr)

    paths = os.fsencode(file), os.fsencode(output)
    with _ONE_STUDY_AT_A_TIME:
        written, warnings, failures = core.run_study(
            os.fsencode(text), *paths, bool(overwrite), int(shard[0]), int(shard[1]), tell
        )
    for message in warnings:
        warn(message)
    if failures:
        raise ConvergenceError("\n".join([*failures, f"The other results are stored for {os.fspath(output)}"]))
    return Results(output) if written else None
