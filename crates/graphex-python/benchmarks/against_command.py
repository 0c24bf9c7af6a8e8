"""Times a fit from a SciPy matrix against the command's fit of the same edge list.

    python against_command.py GRAPHEX EDGE_LIST [REPEATS]

Both must be optimised builds, and the nodes must be integers. Each side is a whole process that
writes the same folder with the default settings, so Python's time includes its start and its
imports, and loading the matrix. The two take turns, and the best of each is compared.
"""

import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import scipy.sparse

FIT = """
import sys, scipy.sparse, crm_graphex
crm_graphex.fit(scipy.sparse.load_npz(sys.argv[1]), seed=1, output=sys.argv[2], force=True)
"""


def seconds(command: list[str | Path]) -> tuple[float, float]:
    """The wall-clock and CPU time of a process."""

    def clocks() -> tuple[float, float]:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return time.perf_counter(), usage.ru_utime + usage.ru_stime

    before = clocks()
    subprocess.run(command, check=True, capture_output=True)
    after = clocks()
    return after[0] - before[0], after[1] - before[1]


def main(graphex: str, edge_list: str, repeats: str = "3") -> None:
    rows, columns = np.loadtxt(edge_list, dtype=np.int64, comments=("#", "%"), usecols=(0, 1)).T
    size = max(rows.max(), columns.max()) + 1
    matrix = scipy.sparse.csr_array((np.ones(len(rows)), (rows, columns)), shape=(size, size))
    with tempfile.TemporaryDirectory() as scratch:
        stored, theirs, ours = (Path(scratch, name) for name in ("graph.npz", "command", "python"))
        scipy.sparse.save_npz(stored, matrix + matrix.T, compressed=False)
        commands = [
            [graphex, "fit", edge_list, "--seed", "1", "-o", theirs, "--force"],
            [sys.executable, "-c", FIT, stored, ours],
        ]
        best = np.min([[seconds(c) for c in commands] for _ in range(int(repeats))], axis=0)
        are_same = (theirs / "draws.csv").read_bytes() == (ours / "draws.csv").read_bytes()
    for clock, (command, python) in zip(("wall clock", "CPU"), best.T, strict=True):
        print(
            f"{clock}: command {command:.2f} s, Python {python:.2f} s, ratio {python / command:.2f}"
        )
    print("the draws are the same" if are_same else "the draws differ")


if __name__ == "__main__":
    if len(sys.argv) not in (3, 4):
        sys.exit(__doc__)
    main(*sys.argv[1:])
