"""A progress line on the terminal for work that takes more than a moment."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

QUIET_SECONDS = 1.5
_REFRESH_SECONDS = 0.25
_stage = "Working"


def report(stage: str) -> None:
    """Say what is being done now. It shows only inside `shown_on_terminal`."""
    global _stage
    _stage = stage


@contextmanager
def shown_on_terminal() -> Iterator[None]:
    """Show the stage and the time taken on standard error, and erase them at the end."""
    stream = sys.stderr
    done = threading.Event()
    started = time.monotonic()

    def refresh() -> None:
        width = 0
        pause = QUIET_SECONDS
        while not done.wait(pause):
            line = f"{_stage}... {time.monotonic() - started:.0f} s"
            width = max(width, len(line))
            pause = _REFRESH_SECONDS
            print(f"\r{line:<{width}}", end="", file=stream, flush=True)
        if width:
            print(f"\r{'':<{width}}\r", end="", file=stream, flush=True)

    if stream is None or not stream.isatty():
        yield
        return
    thread = threading.Thread(target=refresh, daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()
