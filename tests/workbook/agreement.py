"""How far what a package shows is from what `calc` gives for the same job."""

import re

import numpy as np

from xl_surcharge._core import diagram
from xl_surcharge._core.cautions import cautions
from xl_surcharge._core.result import table_of
from xl_surcharge._core.searches import choosing, force_at, settled

# Each is a share of the core's value.
TOLERANCES = {
    "pressures": 1e-9,
    "force": 0.002,
    "its depth": 0.002,
    "base moment": 0.002,
    "peak": 0.005,
    "peak's depth": 0.005,
    "worst": 0.005,
    "simplified below": 1e-9,
}
# Four corners of an area, or two edges of a ramp, nearly cancel far from it. This share of Q is what is left.
_ROUNDING = 1e-12


def as_shown(book, asked):
    """The job at the section, in the scenario and with the step that the package settled on."""
    job = choosing(asked, book["ScenarioUsed"] or "")
    site = job.site._replace(section=book["SectionUsed"])
    return job._replace(site=site, step=book["Step"], asks_worst_section=False)


def _off(shown, exact, least=1e-300):
    return float(np.max(np.abs(np.subtract(shown, exact)) / np.maximum(np.abs(exact), least), initial=0))


def errors(book, asked):
    job = as_shown(book, asked)
    site, bottom = job.acting.site, job.last_depth
    table = table_of(site, job.depths)
    force, peak = diagram.resultant(site, bottom), diagram.peak(site, bottom)
    worst = settled(asked)
    noise = _ROUNDING * max((load.Factor * max(load.Q, load.Q2) for load in site.loads), default=0) + 1e-300
    by_load = np.array(book.rows("LoadPressures")[: len(job.depths)], float).T
    by_load = by_load[~np.isnan(by_load[:, 0])]
    shown = [book.column(name) for name in ("Depths", "SumOfLoads", "DesignPressure")]
    depths = np.linspace(0, bottom, 1001)[1:-1] * (1 - 1e-7)
    corners = book.column("SimplifiedDepths")
    assert len(corners) <= 9
    assert np.allclose((corners[0], corners[-1]), (0, bottom), rtol=1e-12)
    line = np.interp(depths, corners, book.column("SimplifiedPressure"))
    return {
        "pressures": _off(
            [*shown, *by_load], [job.depths, table.sum, table.design, *table.by_load], noise * 1e9
        ),
        "force": _off(book["Resultant"], force.force),
        "its depth": _off(book["ResultantDepth"], force.depth),
        "base moment": _off(book["BaseMoment"], job.base_moment),
        "peak": _off(book["PeakPressure"], peak.pressure),
        # The depth is rounded, and the peak may stand at a step.
        "peak's depth": min(
            _off(site.design(np.clip(book["PeakDepth"] + shift, 0, bottom)), peak.pressure)
            for shift in (-1e-8, 0, 1e-8)
        ),
        "worst": 1 - (force.force + noise) / (force_at(worst, worst.site.section) + noise),
        "simplified below": float(np.max(site.design(depths) - line)) / (peak.pressure + noise),
    }


def subjects(warnings):
    """The sheet names one load for each caution, where `calc` names up to three."""
    return {re.sub(r"[\d,.]+ (psf|kPa)", "", warning)[-70:] for warning in warnings}


def caution_differences(book, asked):
    """The warnings of other sections and scenarios have tests of their own."""
    own = (each for each in book.warnings if not re.match("The section|Another s|The load table names", each))
    return subjects(own) ^ subjects(cautions(as_shown(book, asked).acting))


def assert_agrees(book, asked):
    assert book["InputProblem"] is None, book["InputProblem"]
    assert {what: error for what, error in errors(book, asked).items() if not error <= TOLERANCES[what]} == {}
