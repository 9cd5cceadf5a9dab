"""The result file, read without this project's help."""

import re
import subprocess
import sys

import h5py
import numpy as np
import pytest

STUDY = '[[atoms]]\nspecies = ["H", "He", "Ne"]\nfunctionals = ["tf"]\n[hydrogenic]\nn_max = 1\ndigits = 20\n'


@pytest.fixture(scope="module")
def output(shared_highz):
    shared_highz("run", shared_highz.write(STUDY, "noble.toml"))
    return shared_highz.folder / "results" / "noble.h5"


def items(file, kind):
    found = []
    file.visititems(lambda _, item: found.append(item) if isinstance(item, kind) else None)
    return found


def test_every_dataset_describes_itself(output):
    with h5py.File(output) as file:
        assert (file.attrs["format_major"], file.attrs["study"]) == (1, STUDY)
        assert file["atoms/He_oep/orbitals/n"].shape == (1,)
        for dataset in items(file, h5py.Dataset):
            assert dataset.attrs["units"] and dataset.attrs["long_name"], dataset.name
            if not h5py.h5ds.is_scale(dataset.id):
                assert tuple(len(axis[0]) for axis in dataset.dims) == dataset.shape, dataset.name
            if dataset.dtype.kind in "OS":
                assert h5py.check_string_dtype(dataset.dtype) == ("utf-8", None), dataset.name
            elif dataset.name.startswith("/atoms"):
                assert np.isfinite(dataset[()]).all(), dataset.name


@pytest.mark.parametrize("engine", ["h5netcdf", "netcdf4"])
def test_xarray_finds_the_axes(output, engine):
    xarray = pytest.importorskip("xarray")
    pytest.importorskip("netCDF4" if engine == "netcdf4" else engine)
    for group in ("summary", "tasks", "atoms/He_oep", "atoms/He_oep/orbitals", "hydrogenic"):
        with xarray.open_dataset(output, group=group, engine=engine) as data:
            assert not any("phony" in axis for axis in data.load().dims), group


def test_json_csv_and_summary_agree_with_the_command(shared_highz, output):
    neon = shared_highz.json("atom", "Ne", "--functional", "tf")
    assert shared_highz.json("show", output)["atoms"][2] == {"label": "Ne_oep"} | neon
    header, *rows = (line.split(",") for line in shared_highz("show", output, "--csv").stdout.splitlines())
    assert float(rows[2][header.index("cusp_F_x")]) == neon["cusp"]["F_x"]
    with h5py.File(output) as file:
        assert list(file["summary/Z"]) == [1, 2, 10]
        assert file["summary/energy_total"][2] == neon["energy"]["total"]


@pytest.mark.parametrize("section", ["h5py", "xarray", "h5dump"])
def test_the_examples_of_the_manual(root, shared_highz, output, section):
    """Each prints the exchange-only energy of neon, −128.545415 hartree (Engel's OEP code)."""
    page = (root / "docs/reference/file-format.md").read_text()
    language, code = re.search(rf"### {section}\n.*?```(\w+)\n(.*?)```", page, re.DOTALL).groups()
    command = [sys.executable, "-c", code] if language == "python" else ["sh", "-ec", code]
    result = subprocess.run(command, cwd=shared_highz.folder, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr
    assert "-128.54541" in result.stdout


def test_the_manual_reads_an_unfinished_study(root, highz):
    highz("run", highz.write('[[atoms]]\nspecies = ["He", "Ne"]', "noble.toml"), "--shard", "0/2")
    code = re.search(r"```python\n(.*?)```", (root / "docs/guide/resuming.md").read_text(), re.DOTALL).group(1)
    printed = subprocess.check_output([sys.executable, "-c", code], cwd=highz.folder, text=True)
    assert printed.startswith("Ne_oep -128.54541")
