"""Wave functions from other programs."""

from __future__ import annotations

import codecs
import os
import re
import tempfile
import warnings
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from highz.api.compiled import core
from highz.api.errors import InputError, warn
from highz.api.system import Functionals, Request, System

# The compiled reader tells these formats by their content, and names them as IOData does.
_RECOGNISED = re.compile(r"the file is ([^\n]*?)\. Convert it .*? --infmt (\w+)", re.DOTALL)
_NOT_RECOGNISED = "neither a Molden file nor"


def _plain_text(path: Path) -> str:
    """However the file was saved."""
    content = path.read_bytes()
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode("utf-16" if wide else "utf-8-sig", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _convert(path: Path, file_format: str | None, folder: Path) -> Path:
    """Writes the orbitals as a Molden file. Without a format, IOData goes by the file's name."""
    import iodata

    source, molden = folder / path.name, folder / "converted" / "orbitals.molden"
    source.write_text(_plain_text(path), encoding="ascii", errors="replace")
    molden.parent.mkdir()
    try:
        data = iodata.load_one(str(source), fmt=file_format)
        if data.mo is None or data.obasis is None:
            raise ValueError("it holds no orbitals in Gaussian functions")
        with warnings.catch_warnings():
            # That it splits shells for the sake of the Molden format changes no orbital.
            warnings.simplefilter("ignore", iodata.utils.PrepareDumpWarning)
            iodata.dump_one(data, str(molden), allow_changes=True)
    except Exception as error:
        cause = f"{error}: {error.__cause__}" if error.__cause__ else str(error)
        cause = cause.replace(str(source), str(path)).replace(str(molden), str(path))
        raise InputError(f"{path}: IOData cannot take a wave function from the file: {cause}") from error
    if "post_scf_ao" in data.one_rdms:
        warn(f"{path} also holds a correlated density, but the one of its SCF orbitals is used")
    return molden


def load(
    file: str | os.PathLike[str], *, charge: float | None = None, functionals: Functionals = None, **options: Any
) -> System:
    """Reads a wave function from another program, as `highz evaluate` does.

    highz itself reads Molden files and tables of Slater-type orbitals. With IOData, the extra `highz[iodata]`, it also
    reads fchk, wfn, wfx, mkl, mwfn and whatever else holds orbitals in Gaussian functions.

    Args:
        file: The format is told from its content, or else from its name.
        charge: The charge that the system must have. It also settles what a file leaves open.
        functionals: To evaluate on the density, into `functionals`.
        **options: Any other option of the command, such as `refinement` or `min_density`.

    Raises:
        InputError: If the file is missing, malformed or not a whole wave function.
        ImportError: If its format needs IOData, and that is not installed.
    """
    if not isinstance(file, str | os.PathLike):
        raise InputError(f"the file must be a path, not {type(file).__name__}")
    path = Path(file)

    def read(source: Path, **entries: str) -> System:
        request = Request({"file": source, "charge": charge, "functionals": functionals, **options})
        found, density = core.load_file(request.keywords)
        return request.system((found | {"file": path.name} | entries, density), "{file}")

    try:
        return read(path)
    except InputError as error:
        recognised = _RECOGNISED.search(str(error))
        installed = find_spec("iodata") is not None
        if not recognised and not (installed and _NOT_RECOGNISED in str(error)):
            raise
    if recognised and not installed:
        raise ImportError(f"{path} is {recognised[1]}, which needs IOData: pip install qc-iodata", name="iodata")
    file_format = recognised[2] if recognised else None
    with tempfile.TemporaryDirectory() as folder:
        molden = _convert(path, file_format, Path(folder))
        try:
            return read(molden, format=file_format or path.suffix.removeprefix("."))
        except InputError as error:
            raise InputError(str(error).replace(str(molden), f"{path}, as IOData converts it")) from None
