"""Writes hard-values.csv, the mGG's functions at random points near the corners.

Run `python hard_values.py [rows seed] > hard-values.csv`, with mpmath.
"""

import random
import sys
from collections.abc import Callable

from mpmath import exp, expm1, log, log1p, loggamma, mp, mpf, quad, rgamma

mp.dps = 40


def power(low: float, high: float) -> float:
    return 10 ** random.uniform(low, high)


def ln_mean(f: Callable[[mpf], mpf], slope: mpf, tau: mpf, alpha: mpf) -> mpf:
    """ln of the mean of f(s) exp(slope s), on panels that shrink towards both ends."""
    anchor = alpha if slope > 0 else tau
    shares = [0, 0.002, 0.02, 0.15, 0.5, 0.85, 0.98, 0.998, 1]

    def scaled(x: mpf) -> mpf:
        return tau + (alpha - tau) * x

    size = f(scaled(mpf(0.5)))
    total = quad(
        lambda x: f(scaled(x)) / size * exp(slope * (scaled(x) - anchor)), shares
    )
    return log(total * size) + slope * anchor


def evaluate(function: str, m: int, numbers: tuple[float, ...]) -> mpf:
    alpha, tau, beta, c, eta, x = map(mpf, numbers)
    z = beta + c * x

    def psi_factor(s: mpf) -> mpf:
        return -expm1(-s * log1p(c * x / beta)) if beta else mpf(1)

    def kappa_factor(s: mpf) -> mpf:
        return s * (exp(loggamma(m - s) - loggamma(m)) * rgamma(1 - s) if m > 1 else 1)

    if function == "psi":
        return eta * exp(ln_mean(psi_factor, log(z), tau, alpha))
    if function == "ln_rho":
        mean = ln_mean(lambda s: s * rgamma(1 - s), log(c / x), tau, alpha)
        return log(eta / x) - beta * x / c + mean
    return (
        log(eta)
        + loggamma(m)
        + m * log(c / z)
        + ln_mean(kappa_factor, log(z), tau, alpha)
    )


def main(rows: int = 600, seed: int = 1) -> None:
    random.seed(seed)
    print("function,alpha,tau,beta,c,eta,m,x,value")
    for row in range(rows):
        alpha = random.choice(
            [1.0, 1.0, random.random(), power(-6, 0), 1 - power(-12, -1)]
        )
        tau = alpha * random.choice([0.0, 0.0, random.random(), 1 - power(-12, -6)])
        reach = random.choice([1, 10, 45, 140])
        beta = random.choice(
            [0.0, power(-reach, reach), power(-reach, 0), random.random()]
        )
        c, eta, x = power(-reach, reach), power(-3, 9), power(-reach, reach)
        function = ["psi", "ln_rho", "ln_kappa"][row % 3]
        m = (
            random.choice([1, 2, 3, 14, 15, 25, int(power(0, 5)), 100000])
            if row % 3 == 2
            else 0
        )
        corner = random.randrange(5)
        if corner == 0 and beta < 0.99:  # beta + c x near 1
            x = (1 - beta + random.uniform(-1e-9, 1e-9)) / c
        elif corner == 1 and beta > 0:  # c x near or far below beta
            x = beta / c * power(-15, 2)
        elif corner == 2 and m > 2 * beta / c * 3:  # the large terms of ln kappa cancel
            x = m / 2.718281828459045 - beta / c
        value = evaluate(function, m, (alpha, tau, beta, c, eta, x))
        if abs(value) < 1e300 and (function != "psi" or value > 1e-300):
            print(function, alpha, tau, beta, c, eta, m, x, mp.nstr(value, 20), sep=",")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
