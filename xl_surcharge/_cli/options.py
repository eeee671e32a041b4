"""Flags that several commands share, and flags' values as people type them."""

import argparse
from pathlib import Path
from typing import Any

from .._core.errors import InputError
from .._core.quantity import Quantity
from .._core.units import Units
from .._files.writing import require_writable
from .._tables.measures import read_number


def add_command(commands: Any, name: str, summary: str, **options: Any) -> argparse.ArgumentParser:
    """`summary` is a phrase for the list of commands. The command's own help has it as a sentence."""
    description = f"{summary[0].upper()}{summary[1:]}."
    parser: argparse.ArgumentParser = commands.add_parser(
        name, help=summary, description=description, **options
    )
    return parser


def add_output(parser: argparse.ArgumentParser, help: str, *, required: bool) -> None:
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", required=required, help=help)
    parser.add_argument("--force", action="store_true", help="replace FILE if it exists")


def add_since(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--since", type=Path, metavar="OLD", help="add the page Changes, which lists what differs from OLD"
    )


def require_output(options: argparse.Namespace, suffixes: tuple[str, ...]) -> None:
    # Excel refuses a file whose content does not match its name.
    if options.output.suffix.lower() not in suffixes:
        raise InputError(f"{options.output} must end in {' or '.join(suffixes)}.")
    require_writable(options.output, force=options.force)


def number(text: str | None, flag: str, quantity: Quantity, units: Units, default: Any = None) -> Any:
    """A flag's number, which may carry a unit, as in 12'-6" or "4.5 m"."""
    return default if text is None else read_number(text, quantity, units, subject=flag)
