"""Result files as NumPy arrays, numbers and text.

with Results("results/noble.h5") as results:
    for atom in results.groups("atoms"):
        print(atom.name, atom.number("Z"), atom["near_nucleus/F_s"][0])
"""

from __future__ import annotations

import os
from collections import Counter
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import numpy.typing as npt

from highz.heaps import guarded

Array = npt.NDArray[np.float64]

FORMAT_MAJOR = 1
"""The newest major format version that this reader knows. Minor versions only add, so any of them is accepted."""


class ResultError(Exception):
    """A file is not a readable highz result, or lacks what was asked for. The message names the cause."""


@dataclass(frozen=True)
class Build:
    """The program that made a result. What a file does not state is "unknown"."""

    version: str
    commit: str
    libxc: str

    def __str__(self) -> str:
        return f"highz {self.version} (commit {self.commit}, libxc {self.libxc})"


def _decoded(value: Any) -> str:
    return value.decode("utf-8", errors="replace") if isinstance(value, bytes) else str(value)


class Group:
    """A group of a result file. A path such as "cusp/F_s" names a dataset or an attribute below it."""

    def __init__(self, group: h5py.Group, filename: str | None = None) -> None:
        self._group = group
        self._filename = filename or group.file.filename

    @property
    def name(self) -> str:
        """The last part of the group's path."""
        return str(self._group.name).rpartition("/")[2]

    def __contains__(self, path: str) -> bool:
        parent, _, name = path.rpartition("/")
        owner = self._member(parent or ".")
        return self._member(path) is not None or (owner is not None and name in owner.attrs)

    def __getitem__(self, path: str) -> Array:
        return self._numbers(path)

    def number(self, path: str) -> float:
        return float(self._single(path, self._numbers(path)))

    def text(self, path: str) -> str:
        return _decoded(self._single(path, self._value(path)))

    def texts(self, path: str) -> list[str]:
        return [_decoded(value) for value in np.ravel(self._value(path))]

    def group(self, path: str) -> Group:
        child = self._member(path)
        if not isinstance(child, h5py.Group):
            raise self._error(path, "is missing")
        return Group(child, self._filename)

    def groups(self) -> list[Group]:
        return [Group(child, self._filename) for child in self._members().values() if isinstance(child, h5py.Group)]

    def names(self) -> list[str]:
        """The datasets and attributes of this group."""
        datasets = [name for name, child in self._members().items() if isinstance(child, h5py.Dataset)]
        return [*datasets, *self._group.attrs]

    def _member(self, path: str) -> Any:
        """The group or dataset, or None. On its own, h5py takes one that fails its checksum for a missing one."""
        try:
            return self._group[path]
        except (KeyError, ValueError, OSError, RuntimeError) as error:
            parent, _, name = path.rpartition("/")
            owner = self._member(parent) if parent else self._group
            try:
                link = owner.get(name, getlink=True) if name and isinstance(owner, h5py.Group) else None
            except (KeyError, OSError, RuntimeError):
                link = h5py.HardLink()
            if isinstance(link, h5py.HardLink):
                raise self._error(path, f"is damaged ({error})") from error
            return None

    def _members(self) -> dict[str, Any]:
        try:
            return {name: self._member(name) for name in self._group}
        except (OSError, RuntimeError) as error:
            raise self._error("", f"is damaged ({error})") from error

    def _error(self, path: str, problem: str) -> ResultError:
        return ResultError(f"{self._filename}: {self._group.name.rstrip('/')}/{path} {problem}")

    def _single(self, path: str, values: Any) -> Any:
        if np.size(values) != 1:
            raise self._error(path, "is not a single value")
        return np.ravel(values)[0]

    def _numbers(self, path: str) -> Array:
        try:
            return np.asarray(self._value(path), dtype=np.float64)
        except (TypeError, ValueError) as error:
            raise self._error(path, "does not hold numbers") from error

    def _value(self, path: str) -> Any:
        parent, _, name = path.rpartition("/")
        try:
            child = self._member(path)
            return child[()] if isinstance(child, h5py.Dataset) else self._group[parent or "."].attrs[name]
        except KeyError as error:
            raise self._error(path, "is missing") from error
        except (OSError, RuntimeError) as error:
            raise self._error(path, f"is damaged ({error})") from error


def _open(path: Path, files: ExitStack) -> Group:
    if path.is_dir():
        raise ResultError(f"{path} is a folder, not a result file")
    try:
        stream = files.enter_context(path.open("rb"))
    except OSError as error:
        raise ResultError(f"cannot read {path}: {error.strerror}") from error
    if not h5py.is_hdf5(path):
        raise ResultError(f"{path} is {'not an HDF5 file' if path.stat().st_size else 'empty'}")
    try:
        # Through a stream, HDF5 takes no lock, which many cluster file systems lack. Nor does it compare its settings
        # with those of a handle that the caller has on the same file.
        return Group(files.enter_context(h5py.File(guarded(stream), "r")), str(path))
    except (OSError, ValueError, OverflowError) as error:
        raise ResultError(f"{path} is truncated or damaged ({error})") from error


def _builds(root: Group) -> Counter[Build]:
    fields = ("version", "commit", "libxc")
    writer = Build(*(root.text(field) if field in root else "unknown" for field in fields))
    statuses = root.texts("tasks/status") if "tasks/status" in root else []
    makers = [writer] * len(statuses)  # format 1.0 names only the writer
    if "tasks/commit" in root:
        makers = list(map(Build, *(root.texts(f"tasks/{field}") for field in fields)))
    counts = Counter({writer: 0})
    counts.update(maker for maker, status in zip(makers, statuses, strict=True) if status == "done")
    return counts


def _own_groups(root: Group, path: str) -> list[Group]:
    """Where the groups below `path` are tasks, any other group there is a user's addition."""
    listed = root.texts("tasks/path") if "tasks/path" in root else []
    tasks = {name for parent, _, name in (task.rpartition("/") for task in listed) if parent == path.strip("/")}
    return [child for child in root.group(path).groups() if not tasks or child.name in tasks]


def _check_format(path: Path, root: Group) -> None:
    if "format_major" not in root:
        raise ResultError(f"{path} is an HDF5 file, but not a highz result: it has no format_major")
    major = root.number("format_major")
    if major > FORMAT_MAJOR:
        raise ResultError(
            f"{path} has format version {major:g}, newer than version {FORMAT_MAJOR} that this package reads; "
            "update the highz Python package"
        )


class Results:
    """One or more result files, seen as one. Where several hold the same group, the first file's is used."""

    def __init__(self, *paths: str | os.PathLike[str]) -> None:
        self.paths = [Path(path) for path in paths]
        self.roots: list[Group] = []
        with ExitStack() as files:
            for path in self.paths:
                self.roots.append(_open(path, files))
                _check_format(path, self.roots[-1])
            self._files = files.pop_all()

    def __repr__(self) -> str:
        return f"Results({', '.join(repr(str(path)) for path in self.paths)})"

    def __enter__(self) -> Results:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._files.close()

    def builds(self) -> dict[Build, int]:
        """How many finished tasks each build computed. The build that wrote a file, and so made its fits, is listed
        even if it computed none. With more than one entry, the results mix builds."""
        counts: Counter[Build] = Counter()
        for root in self.roots:
            counts.update(_builds(root))
        return dict(counts)

    def find_all(self, path: str) -> list[Group]:
        """The group at `path` in every file that has it."""
        return [root.group(path) for root in self.roots if path in root]

    def find(self, path: str) -> Group | None:
        """The group at `path`, such as "hydrogenic", if a file has it."""
        return next(iter(self.find_all(path)), None)

    def groups(self, path: str) -> list[Group]:
        """The groups below `path`, such as "atoms", of all files. A system that did not converge is left out."""
        children = [child for root in self.roots if path in root for child in _own_groups(root, path)]
        return [child for child in children if "converged" not in child or child.number("converged")]
