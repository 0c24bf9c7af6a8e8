"""Writes expected-sizes.csv: the mean nodes, edges and loops of rapidly varying mGG graphs.

Run `python expected_sizes.py > expected-sizes.csv`, with mpmath. An atom of weight w has
Poisson(psi(2w)) neighbours, and a loop with probability 1 - exp(-w^2).
"""

import functools
from collections.abc import Callable

import mpmath as mp

mp.mp.dps = 25

CASES = [
    (1, 1, 5),
    (1, 1, 100),
    (1.5, 5, 20),
    (1, 2, 130),
    (1, 8, 800),
    (0.03, 0.002, 20000),
]


def sizes(beta: mp.mpf, c: mp.mpf, eta: mp.mpf) -> list[mp.mpf]:
    def mix(f: Callable[[mp.mpf], mp.mpf]) -> mp.mpf:
        """eta times the mean over the index s."""
        return eta * mp.quad(f, [0, 0.5, 0.9, 1], method="gauss-legendre", maxdegree=3)

    @functools.cache
    def rho(w: mp.mpf) -> mp.mpf:
        return (
            mix(lambda s: s * mp.rgamma(1 - s) * (c / w) ** s)
            * mp.exp(-beta * w / c)
            / w
        )

    @functools.cache
    def neighbours(w: mp.mpf) -> mp.mpf:
        return mix(lambda s: beta**s * mp.expm1(s * mp.log1p(2 * c * w / beta)))

    mass = c * mix(lambda s: s * beta ** (s - 1))

    def integral(f: Callable[[mp.mpf], mp.mpf], slope: mp.mpf) -> mp.mpf:
        """The integral of f against rho, by the trapezoid rule in ln w.

        The mass below w falls only as 1/ln(1/w), so slope * w is taken out and integrated exactly.
        """
        step = mp.mpf(1) / 4
        weights = [c / beta * mp.exp(step * k) for k in range(-160, 20)]
        return slope * mass + step * mp.fsum(
            (f(w) - slope * w) * w * rho(w) for w in weights
        )

    return [
        integral(lambda w: -mp.expm1(-neighbours(w)), 2 * mass),
        integral(neighbours, 2 * mass) / 2,
        integral(lambda w: -mp.expm1(-w * w), mp.mpf(0)),
    ]


def main() -> None:
    print("beta,c,eta,nodes,edges,self_loops")
    for case in CASES:
        print(
            *(f"{float(x):.6g}" for x in (*case, *sizes(*map(mp.mpf, case)))), sep=","
        )


if __name__ == "__main__":
    main()
