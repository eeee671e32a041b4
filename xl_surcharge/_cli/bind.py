"""xl-surcharge bind: several calc packages as one workbook."""

import argparse
from pathlib import Path
from typing import Any

from .._core.result import warnings_of
from .._files import progress
from .._files.package import read_parts, unpack
from .._files.writing import require_other_file, write_atomically
from .options import add_command, add_output, add_since, require_output


def add_commands(commands: Any) -> None:
    parser = add_command(commands, "bind", "write one workbook, with a schedule, from several calc packages")
    parser.set_defaults(run=run)
    parser.add_argument(
        "packages",
        nargs="+",
        type=Path,
        metavar="PACKAGE",
        help="a calc package or a bound workbook; a later wall replaces an earlier one of the same name",
    )
    add_output(parser, "the .xlsx file to write", required=True)
    parser.add_argument("--final", action="store_true", help="leave out every wall's spare rows and depths")
    add_since(parser)


def run(options: argparse.Namespace) -> int:
    from .._workbook.binding import Wall, bind
    from .._workbook.contents import read_walls
    from .._workbook.facts import name_of
    from .._workbook.revision import since
    from .additions import not_carried_over

    for path in filter(None, (*options.packages, options.since)):
        require_other_file(options.output, path)
    require_output(options, (".xlsx",))
    walls = []
    left_out = []
    with progress.shown_on_terminal():
        for path in options.packages:
            progress.report(f"Reading {path}")
            parts = read_parts(path)
            jobs = read_walls(path, parts)
            walls += [Wall(path, job) for job in jobs]
            left_out += [f"{path}: {line}" for line in not_carried_over(path, parts, jobs[0], options.since)]
        contents, notices = bind(walls, is_final=options.final)
        if options.since:
            contents = contents._replace(was=since(options.since, contents, options.packages[0]))
        content = contents.build()
        # What could not be checked or taken apart again is not written.
        unpack(content, "The bound workbook" + " without --final" * (not options.final))
        write_atomically(options.output, content, force=options.force)
    for number, job in enumerate(contents.jobs, 1):
        print(f"Wall {number}: {name_of(job)}")
        for warning in (*warnings_of(job), *(job.acting.soil_diagram.warnings if job.soil else ())):
            print(f"  Warning: {warning}")
    print(*notices, *left_out, f"Wrote {options.output}", sep="\n")
    return 0
