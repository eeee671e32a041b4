"""Where the xl-surcharge program starts."""

import gc
import os
import sys


def run() -> int:
    # Modules and workbooks are many small objects that stay in use, so collecting often only costs time.
    gc.set_threshold(500_000)
    # Our matrices are small, and numpy's threads would only wait on each other.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from ._cli import main

    status = main()
    gc.freeze()
    return status


if __name__ == "__main__":
    sys.exit(run())
