"""The xl-surcharge command. Each module here adds its commands, and imports workbook code only when run."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from .._core.errors import InputError
from .._version import __version__
from . import addin, bind, calc, review, tables

BAD_INPUT = 2
INTERRUPTED = 130


class _CommandParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(BAD_INPUT, f"{self.prog}: {message}. See {self.prog} --help.\n")


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        # A Windows pipe cannot take every letter that a name may hold.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    parser = _CommandParser(
        prog="xl-surcharge", description="Lateral pressure from surcharge loads on shoring and walls."
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for module in (calc, bind, tables, addin, review):
        module.add_commands(commands)
    options = parser.parse_args(arguments)
    try:
        status: int = options.run(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"xl-surcharge: {error}", file=sys.stderr)
        return BAD_INPUT
    except MemoryError:
        print(
            "xl-surcharge: there is not enough memory. Close other programs and try again.", file=sys.stderr
        )
        return BAD_INPUT
    except KeyboardInterrupt:
        print("xl-surcharge: interrupted. No file was left half written.", file=sys.stderr)
        return INTERRUPTED
    except BrokenPipeError:
        # The reader, such as `head`, has gone. This keeps Python from complaining as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return INTERRUPTED
    except OSError as error:
        # Even asking whether a file exists fails if its name is too long or its folder may not be read.
        print(
            f"xl-surcharge: {error.filename or 'A file'} cannot be used: {error.strerror}.", file=sys.stderr
        )
        return BAD_INPUT
    return status
