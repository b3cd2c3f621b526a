"""Print, for each n, the share of all functions that is canalizing."""

import sys

import canalpipe

folder, places = sys.argv[1:]
for n, count in canalpipe.load("counts", folder).set_index("n")["count"].items():
    print(f"{n},{count / 2**2**n:.{places}f}")
