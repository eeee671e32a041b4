"""The speed targets, each measured side by side: python -m tests.benchmarks [MODULE ...]"""

import importlib
import sys

MODULES = ("functions", "processes", "recalculation", "largest", "ground", "submit", "bind")

if not set(sys.argv[1:]) <= set(MODULES):
    sys.exit(f"The modules are: {', '.join(MODULES)}")
missed = False
for module in sys.argv[1:] or MODULES:
    for what, ratio, target in importlib.import_module(f"tests.benchmarks.{module}").measure():
        missed |= not ratio <= target
        print(f"{ratio:8.2f} {'<=' if ratio <= target else 'MISSES'} {target:<5g} {what}", flush=True)
sys.exit(missed)
