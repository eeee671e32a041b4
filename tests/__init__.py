"""A regular package, so that no installed package named tests takes its place.

It is imported first, so it makes the settings that must come before numpy and openpyxl.
"""

import gc
import os

# As the command sets them. Workbooks are many small objects, and our matrices are small.
gc.set_threshold(200_000)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# oletools brings defusedxml, which users lack. With it openpyxl takes another parser, and a slower one.
os.environ.setdefault("OPENPYXL_DEFUSEDXML", "False")
