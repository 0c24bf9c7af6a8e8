"""Times a fit of species counts by a family written in Python, against the same family built in.

    python own_family.py [REPEATS]

The package must be an optimised build. Both are default fits of the generalized gamma process to
one simulated sample, on one thread. The two take turns, and the best of each is compared.
"""

import math
import sys
import time

import numpy as np
from numpy.typing import NDArray

import crm_graphex as gx


def ln_rho(ln_w: NDArray[np.float64], sigma: float, eta: float) -> NDArray[np.float64]:
    return math.log(eta) - math.lgamma(1 - sigma) - (1 + sigma) * ln_w - np.exp(ln_w)


def main(repeats: str = "3") -> None:
    counts = np.bincount(gx.GeneralizedGamma(0.5, 1, 30).partition(20_000, seed=1))
    family = gx.Family.from_ln_intensity(ln_rho, {"sigma": "below_one", "eta": "rate"})

    def seconds(model: str | gx.Family) -> float:
        start = time.perf_counter()
        gx.species(counts, model=model, seed=1, threads=1, progress=False)
        return time.perf_counter() - start

    rounds = [[seconds("ggp"), seconds(family)] for _ in range(int(repeats))]
    built_in, own = np.min(rounds, axis=0)
    print(f"built in {built_in:.2f} s, in Python {own:.2f} s, ratio {own / built_in:.1f}")


if __name__ == "__main__":
    if len(sys.argv) > 2:
        sys.exit(__doc__)
    main(*sys.argv[1:])
