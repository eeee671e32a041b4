"""The calc package in its three forms, for `doctor --excel` to recalculate and compare with Python."""

import math
from pathlib import Path
from typing import Any

from .._core.diagram import resultant
from .._core.job import Job
from .._core.site import Site
from .._core.units import US
from .._examples import EXAMPLES
from .._tables.loads import read_loads
from .._workbook import names
from .._workbook.package import FORCE_TOLERANCE, build_package

PLAIN = "the plain calc package"
LAMBDA = "the --lambda calc package"
ADDIN = "the --udf calc package"

# The height is changed in Excel, so that the values stored in the file cannot pass for calculated ones.
_WRITTEN_HEIGHT = 16.0
_TYPED_HEIGHT = 13.0
_PRESSURE_TOLERANCE = 1e-9


def write_packages(folder: Path) -> dict[str, Path]:
    plain = _job(_WRITTEN_HEIGHT)
    calling = plain._replace(uses_addin=True)
    files = {PLAIN: folder / "plain.xlsx", LAMBDA: folder / "lambda.xlsx", ADDIN: folder / "udf.xlsx"}
    files[PLAIN].write_bytes(build_package(plain))
    files[LAMBDA].write_bytes(build_package(calling, defines_functions=True))
    files[ADDIN].write_bytes(build_package(calling))
    return files


def difference(book: Any) -> str:
    """The first result of an open package that is not Python's, in words. Empty if there is none."""
    book.names[names.WALL_HEIGHT.text].refers_to_range.value = _TYPED_HEIGHT
    book.app.api.CalculateFull()

    def shown(name: str) -> list[Any]:
        return list(book.names[name].refers_to_range.options(ndim=1, err_to_str=True).value)

    job = _job(_TYPED_HEIGHT)
    results = [
        (f"the pressure at {depth:g} ft", found, expected, _PRESSURE_TOLERANCE)
        for depth, found, expected in zip(
            job.depths, shown(names.DESIGN_PRESSURE.text), job.site.design(job.depths), strict=False
        )
    ]
    force = resultant(job.site, job.last_depth).force
    results.append(("the force", shown(names.RESULTANT.text)[0], force, FORCE_TOLERANCE))
    for subject, found, expected, tolerance in results:
        if not (isinstance(found, float) and math.isclose(found, expected, rel_tol=tolerance)):
            return f"{subject} is {found}, not {expected:.10g}."
    return ""


def _job(height: float) -> Job:
    return Job(Site(read_loads(EXAMPLES / "table_5_3_loads.csv", US), height, US))
