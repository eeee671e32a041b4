"""Settings that keep the tests quick, made before numpy and openpyxl are imported, and LibreOffice."""

import gc
import os

import pytest

# Workers and the programs that they start inherit these.
_ENVIRONMENT = {
    # The workers take every core already.
    "OPENBLAS_NUM_THREADS": "1",
    # Handing memory back to the system after each large array is slow.
    "MALLOC_MMAP_THRESHOLD_": "30000000",
    "MALLOC_TRIM_THRESHOLD_": "500000000",
    # oletools brings defusedxml, which users lack. With it openpyxl takes another parser, and a slower one.
    "OPENPYXL_DEFUSEDXML": "False",
}
for name, value in _ENVIRONMENT.items():
    os.environ.setdefault(name, value)
# As the command sets it.
gc.set_threshold(500_000)


@pytest.fixture(scope="session")
def office(tmp_path_factory):
    from tests.support.office import Office

    with Office(tmp_path_factory.mktemp("office")) as running:
        yield running


@pytest.fixture(scope="session")
def in_germany(tmp_path_factory):
    """A LibreOffice whose decimal mark is a comma."""
    from tests.support.office import Office

    with Office(tmp_path_factory.mktemp("germany"), "de-DE") as running:
        yield running
