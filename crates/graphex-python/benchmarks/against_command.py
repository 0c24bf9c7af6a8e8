"""Times a fit from a SciPy matrix against the command's fit of the same edge list.

    python against_command.py GRAPHEX EDGE_LIST [REPEATS]

Both must be optimised builds, and the nodes must be integers. The command's whole process is set
against the call of `fit` on a matrix in memory, and both write the whole folder with the default
settings. The two take turns, and the best of each is compared.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import scipy.sparse

import crm_graphex as gx


def seconds(work: Callable[[], object]) -> tuple[float, float]:
    """Its wall-clock time, and its CPU time with that of any process that it runs."""
    wall, cpu = time.perf_counter(), sum(os.times()[:4])
    work()
    return time.perf_counter() - wall, sum(os.times()[:4]) - cpu


def main(graphex: str, edge_list: str, repeats: str = "3") -> None:
    rows, columns = np.loadtxt(edge_list, dtype=np.int64, comments=("#", "%"), usecols=(0, 1)).T
    size = max(rows.max(), columns.max()) + 1
    matrix = scipy.sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=(size, size))
    with tempfile.TemporaryDirectory() as scratch:
        theirs, ours = Path(scratch, "command"), Path(scratch, "python")
        words = [graphex, "fit", edge_list, "--seed", "1", "-o", theirs, "--force"]
        rivals = [
            partial(subprocess.run, words, check=True, capture_output=True),
            partial(gx.fit, matrix + matrix.T, seed=1, output=ours, force=True, progress=False),
        ]
        best = np.min([[seconds(work) for work in rivals] for _ in range(int(repeats))], axis=0)
        are_same = (theirs / "draws.csv").read_bytes() == (ours / "draws.csv").read_bytes()
    for clock, (command, call) in zip(("wall clock", "CPU"), best.T, strict=True):
        print(f"{clock}: command {command:.2f} s, Python {call:.2f} s, ratio {call / command:.2f}")
    print("the draws are the same" if are_same else "the draws differ")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
