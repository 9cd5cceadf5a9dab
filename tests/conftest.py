"""What holds for every test."""

import pytest


@pytest.fixture(scope="session", autouse=True)
def shared_cache(tmp_path_factory):
    """One temporary cache of the ranking for all tests, so that none reads or writes the user's own."""
    folder = tmp_path_factory.mktemp("cache")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HIGHZ_CACHE", str(folder))
        yield folder
