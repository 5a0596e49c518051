"""The depths of a whole sample, by Standoff and by the package data-depth, on one thread.

Usage: python peers_depth.py FOLDER, where FOLDER holds data-depth without its dependencies.
Importing that package needs PyTorch, so this calls the compiled routine behind its
`halfspace(exact=True)` directly, which also spares it the conversion of the arrays.
"""

import ctypes
import sys
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import standoff

# The peer sorts the sample once for each point, so this many points give its time for all.
MOST_TIMED = 500
RECURSIVE_METHOD = 1


def their_depths(
    library: ctypes.CDLL, sample: NDArray[np.float64], count: int
) -> NDArray[np.float64]:
    shares = np.zeros(count)
    sizes = (ctypes.byref(ctypes.c_int(n)) for n in (len(sample), count, 2, RECURSIVE_METHOD))
    rows = ctypes.c_void_p(sample.ctypes.data)
    library.HDepthEx(rows, rows, *sizes, ctypes.c_void_p(shares.ctypes.data))
    return np.round(shares * len(sample))


def main() -> None:
    library = ctypes.CDLL(str(next(Path(sys.argv[1]).glob("ddalpha*.so"))))
    print("| Points | data-depth (s) | Standoff (s) | Ratio | Depths that agree |")
    print("|--:|--:|--:|--:|--:|")
    for size in (1_000, 10_000, 100_000):
        sample = np.random.default_rng(1).normal(size=(size, 2))
        start = time.process_time()
        ours = standoff.tukey_depth(sample, threads=1)
        middle = time.process_time()
        theirs = their_depths(library, sample, MOST_TIMED)
        our_time, their_time = middle - start, (time.process_time() - middle) * size / MOST_TIMED
        agree = np.count_nonzero(theirs == ours[:MOST_TIMED])
        print(
            f"| {size:,} | {their_time:,.2f} | {our_time:.3f} | {their_time / our_time:.0f} "
            f"| {agree} of {MOST_TIMED} |"
        )


if __name__ == "__main__":
    main()
