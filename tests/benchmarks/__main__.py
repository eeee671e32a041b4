"""Every speed target, measured side by side in one run: python -m tests.benchmarks"""

import sys

from tests.benchmarks import check, functions, ground, package, processes, submit

missed = False
for module in (functions, processes, package, ground, submit, check):
    for what, ratio, target in module.measure():
        missed |= not ratio <= target
        print(f"{ratio:8.2f} {'<=' if ratio <= target else 'MISSES'} {target:<5g} {what}", flush=True)
sys.exit(missed)
