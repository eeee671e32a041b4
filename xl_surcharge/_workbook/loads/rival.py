"""The pressures at one more section. A lighter load close to the wall presses harder, and higher up."""

from ..._formulas.expression import Expr, call
from .. import names
from .equations import Placed
from .sections import SectionSearch
from .worked import Worked

AT_RIVAL = "at the rival section"


def add_rival(worked: Worked, search: SectionSearch) -> Expr:
    """Returns the section. Adds each scenario's design pressure there to the grid, labeled AT_RIVAL."""
    grid = worked.grid
    rows = worked.rows
    section = _rival_section(worked, search)
    placed = Placed(worked.loads, AT_RIVAL, section, only=lambda kind: kind.varies_along_wall)
    worked.loads.attribute("varies_along_wall")
    pressures = placed.add_to(
        grid,
        lambda load: (
            (1 - rows.at("varies_along_wall", load)) * grid.here(worked.on_grid.label_in_table(load))
        ),
    )
    cases = worked.by_scenario
    for case in range(cases.table.count):
        design = cases.design(case, pressures, cases.floor_in(case).at(grid.here("h")))
        grid.add(f"{AT_RIVAL} {case}", call("IF", cases.table.at("key", case) == "", 0, design))
    every = grid.across(f"{AT_RIVAL} 0", f"{AT_RIVAL} {cases.table.count - 1}")
    grid.add(AT_RIVAL, call("INDEX", every, 1, worked.scenario_row))
    return section


def _rival_section(worked: Worked, search: SectionSearch) -> Expr:
    """Of those tried, the one whose pressure in some band of depth most exceeds that at the section used."""
    side = worked.side
    tried = search.tried
    here = side.add(
        "Row of the section used, among those tried",
        call("IFERROR", call("MATCH", names.SECTION, tried.all("section"), 1), 1),
    )
    gains = (tried.here(band) - call("INDEX", tried.all(band), here) for band in search.bands)
    tried.add("gain", call("ROUND", call("MAX", *gains), 6))
    row = call("MATCH", call("MAX", tried.all("gain")), tried.all("gain"), 0)
    return side.add("The rival section", call("INDEX", tried.all("section"), row))
