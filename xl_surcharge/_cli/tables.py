"""xl-surcharge tables: Appendix C's lookup sheets."""

import argparse
from typing import Any

from .._core.quantity import Quantity
from .._core.units import UNIT_WORDS, Dimension, Units
from .._files import progress
from .._files.writing import write_atomically
from .._tables import cells
from .options import add_command, add_output, number, require_output

_FLAGS = {
    "Q": ("--q", Dimension.PRESSURE, "the strip's pressure (default 300 psf or 15 kPa)"),
    "depth": ("--max-depth", Dimension.LENGTH, "last h (default 20 ft or 6 m)"),
    "depth_step": ("--depth-step", Dimension.LENGTH, "step of h (default 1 ft or 0.25 m)"),
    "distance": ("--max-distance", Dimension.LENGTH, "last L (default 80 ft or 24 m)"),
    "distance_step": ("--distance-step", Dimension.LENGTH, "step of L (default 1 ft or 0.25 m)"),
}


def add_commands(commands: Any) -> None:
    summary = "write the strip load tables of the Caltrans manual's Appendix C"
    parser = add_command(commands, "tables", summary, allow_abbrev=False)
    parser.set_defaults(run=run)
    add_output(parser, "the .xlsx file to write", required=True)
    parser.add_argument("--units", default="us", metavar="U", help="us (ft, psf; the default) or si (m, kPa)")
    for field, (flag, dimension, help) in _FLAGS.items():
        parser.add_argument(flag, dest=field, metavar=dimension.noun.upper(), help=help)


def run(options: argparse.Namespace) -> int:
    from .._workbook.appendix import USUAL_EXTENT, Extent, build_appendix

    require_output(options, (".xlsx",))
    units = Units(cells.word(options.units, UNIT_WORDS, "--units"))
    usual = USUAL_EXTENT[units.word]._asdict()
    given = {}
    for field, (flag, dimension, help) in _FLAGS.items():
        quantity = Quantity(field, help, dimension, low=1e-6)
        given[field] = number(getattr(options, field), flag, quantity, units, usual[field])
    extent = Extent(**given)
    with progress.shown_on_terminal():
        write_atomically(options.output, build_appendix(extent, units), force=options.force)
    print(f"Wrote {options.output}")
    return 0
