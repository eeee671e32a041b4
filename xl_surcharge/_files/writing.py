"""Writing an output file so that a failure or an interruption loses nothing."""

import contextlib
import itertools
import os
import shutil
from pathlib import Path

from .._core.errors import InputError

_WRITABLE = 0o222
_LOCKS = ("~${}", ".~lock.{}#")


def is_same_file(one: Path, other: Path) -> bool:
    """Whatever links and spellings lead to them."""
    return one.exists() and other.exists() and one.samefile(other)


def require_other_file(output: Path, source: Path) -> None:
    if is_same_file(output, source):
        raise InputError(f"{output} is the file to be read, and would be lost. Give the output another name.")


def require_writable(path: Path, *, force: bool) -> None:
    """Refuse early, before the work is done, an output that could not be written."""
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give a file name.")
    if not path.parent.is_dir():
        raise InputError(f"The folder {path.parent} does not exist.")
    # The system would let us replace it all the same, as a new file in its folder.
    if path.exists() and not (path.stat().st_mode & _WRITABLE and os.access(path, os.W_OK)):
        raise InputError(f"{path} is read-only, so it is not replaced. Give the output another name.")
    if path.exists() and not force:
        raise InputError(f"{path} already exists. Add --force to replace it.")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not an ordinary file, so it cannot be replaced.")
    # Only Windows stops us from replacing an open file. Elsewhere the owner's lock file tells.
    for file, pattern in itertools.product((path, path.resolve()) if path.exists() else (), _LOCKS):
        lock = pattern.format(file.name)
        if os.path.exists(file.with_name(lock)):
            raise InputError(
                f"{path} is open in Excel or another program. Close it and try again. "
                f"If it is not open, delete the leftover file {lock} beside it."
            )


def write_atomically(path: Path, content: bytes, *, force: bool) -> None:
    require_writable(path, force=force)
    target = path.resolve()
    draft = target.with_name(f".{os.urandom(6).hex()}.tmp")
    try:
        with draft.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    except PermissionError:
        raise InputError(
            f"{path} cannot be written: it is open in Excel, or it or its folder is read-only. "
            "Nothing was changed. Close it and try again."
        ) from None
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Nothing was changed.") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
