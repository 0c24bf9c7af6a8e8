"""Writes double-power-laws.csv: ln ρ, ln ψ and ln κ of the generalized BFRY and beta prime processes.

Run `python double_power_laws.py > double-power-laws.csv`, with mpmath. The values come from
hypergeometric closed forms at 60 digits or more, and for degrees above 100 from Gauss-Legendre quadrature.
"""

import math
import random
from collections.abc import Iterator

import mpmath as mp

mp.mp.dps = 60

Parameters = tuple[float, float, float]


def ln_rho(family: str, parameters: Parameters, w: float) -> mp.mpf:
    sigma, tau, c = map(mp.mpf, parameters)
    if family == "bfry":
        shape = mp.gammainc(tau - sigma, 0, c * w) * mp.mpf(w) ** (-1 - tau)
    else:
        shape = (
            mp.gamma(tau - sigma) * mp.mpf(w) ** (-1 - sigma) * (c + w) ** (sigma - tau)
        )
    return mp.log(shape / mp.gamma(1 - sigma))


def mixed_power(
    family: str, delta: mp.mpf, c: mp.mpf, power: mp.mpf, z: mp.mpc
) -> mp.mpc:
    """The integral of (y + z)^-power against the mixing weight."""
    if family == "bfry":
        return c**delta / delta * z**-power * mp.hyp2f1(power, delta, delta + 1, -c / z)
    return (
        mp.gamma(delta)
        * z ** (delta - power)
        * mp.hyperu(delta, delta + 1 - power, c * z)
    )


def mixed_high_power(
    family: str, delta: mp.mpf, c: mp.mpf, power: mp.mpf, z: mp.mpc
) -> mp.mpc:
    """The same by quadrature over ln y, since the hypergeometric series take too long."""

    def ln_integrand(s: mp.mpf) -> mp.mpc:
        decay = 0 if family == "bfry" else c * mp.exp(s)
        return delta * s - decay - power * mp.log(1 + mp.exp(s) / z)

    end = mp.log(c if family == "bfry" else (3 * delta + 100) / c)
    start = (
        min(end, mp.log(abs(z) / power), mp.inf if family == "bfry" else -mp.log(c))
        - 45
    )
    step = min(1, 2 / mp.sqrt(delta), 20 / delta)
    edges = mp.linspace(start, end, int((end - start) / step) + 2)
    heights = [ln_integrand(s).real for s in edges]
    top = max(heights)
    total = mp.exp(delta * start - top) / delta
    for k in range(len(edges) - 1):
        if max(heights[k : k + 2]) > top - 50:
            with mp.workdps(20):
                total += mp.quad(
                    lambda s: mp.exp(ln_integrand(s) - top),
                    edges[k : k + 2],
                    method="gauss-legendre",
                )
    return total * mp.exp(top) * z**-power


def ln_kappa(family: str, parameters: Parameters, m: int, z: complex) -> mp.mpc:
    sigma, tau, c = map(mp.mpf, parameters)
    integral = mixed_power if m <= 100 else mixed_high_power
    mixed = integral(family, tau - sigma, c, m - sigma, mp.mpc(z))
    return mp.loggamma(m - sigma) - mp.loggamma(1 - sigma) + mp.log(mixed)


@mp.workdps(300)
def ln_psi(family: str, parameters: Parameters, t: complex) -> mp.mpc:
    sigma, tau, c = map(mp.mpf, parameters)
    at_zero = c**tau / tau if family == "bfry" else mp.gamma(tau) / c**tau
    return mp.log(
        (mixed_power(family, tau - sigma, c, -sigma, mp.mpc(t)) - at_zero) / sigma
    )


def cases() -> Iterator[tuple[Parameters, float]]:
    """Parameters with a tilt: typical ones, the edges of the range, and random ones."""
    yield (0.5, 2.5, 100.0), 2000.0
    yield (0.2, 0.7, 0.01), 90.0
    yield (0.9, 1.0, 1.0), 1.0
    yield (0.5, 3.0, 2.0), 1e-9
    yield (1 - 1e-12, 1.5, 3.0), 50.0
    yield (1 - 1e-5, 1.0, 0.1), 7.0
    yield (1e-12, 3e-12, 5.0), 300.0
    yield (1e-9, 2.0, 1e-13), 40.0
    yield (0.3, 0.3 + 1e-12, 1e13), 1000.0
    yield (0.01, 1.7, 1.0), 1e250
    yield (0.6, 0.8, 1.0), 1e-250
    yield (0.4, 300.5, 1.5), 20.0
    rng = random.Random(1)
    for _ in range(12):
        sigma = round(rng.uniform(0.01, 0.99), 3)
        delta, c, z = (float(f"{math.exp(rng.gauss(0, sd)):.3e}") for sd in (2, 10, 5))
        yield (sigma, sigma + delta, c), z


def main() -> None:
    print("family,sigma,tau,c,function,m,re,im,value_re,value_im")
    for family in ("bfry", "betaprime"):
        for parameters, z in cases():
            scale = 1 / parameters[2] if family == "bfry" else parameters[2]
            rows = [
                ("ln_rho", 0, complex(w), ln_rho(family, parameters, w))
                for w in (1 / z, 3 * scale, 9 * scale, 310 * scale)
            ]
            for t in (complex(z), complex(z, 0.1 * z), complex(z, -8 * z)):
                rows.append(("ln_psi", 0, t, ln_psi(family, parameters, t)))
            for m in (1, 2, 17, 400, 20_000, 5_000_000):
                # Far from the real line, κ is all cancellation unless τ is small.
                slope = 0.7 if m in (2, 20_000) and parameters[1] < 5 else 2 / m**0.5
                for t in (complex(z), complex(z, slope * z)):
                    rows.append(("ln_kappa", m, t, ln_kappa(family, parameters, m, t)))
            for function, m, t, value in rows:
                cells = [family, *parameters, function, m, t.real, t.imag]
                print(*cells, float(value.real), float(value.imag), sep=",", flush=True)


if __name__ == "__main__":
    main()
