"""Writes mgg-values.csv, the mGG's functions by 40-digit quadrature.

Run `python mgg_values.py > mgg-values.csv`, with mpmath.
"""

from collections.abc import Callable, Iterator

import mpmath as mp

mp.mp.dps = 40

# alpha, tau, beta, c and eta.
Parameters = tuple[float, float, float, float, float]

PARAMETERS: list[Parameters] = [
    (1, 0, 0, 1, 1),
    (1, 0, 1, 2, 130),
    (1, 0, 1 + 1e-9, 1, 1),
    (0.7, 0.2, 1.5, 5, 20),
    (0.5, 0.5 - 1e-9, 1, 1, 10),
    (1, 0.9, 0.01, 1, 1),
    (0.05, 0, 2, 1, 3),
    (1, 0, 4e-7, 1.7e-7, 1.7e5),
]


def mix(f: Callable[[mp.mpf], mp.mpf], alpha: mp.mpf, tau: mp.mpf) -> mp.mpf:
    """The mean of f between tau and alpha."""
    width = alpha - tau
    shares = (1 / 256, 1 / 32, 0.25, 0.5, 0.75, 31 / 32, 255 / 256)
    cuts = sorted({tau, alpha, *(tau + width * share for share in shares)})
    top = max(abs(f(s)) for s in cuts[1:-1])  # quad's tolerance is absolute
    return top * mp.quad(lambda s: f(s) / top, cuts) / width


def value(function: str, parameters: Parameters, m: int, point: float) -> mp.mpf:
    alpha, tau, beta, c, eta, x = map(mp.mpf, (*parameters, point))
    if function == "psi" and beta:
        return eta * mix(
            lambda s: beta**s * mp.expm1(s * mp.log1p(c * x / beta)), alpha, tau
        )
    if function == "psi":
        return eta * mix(lambda s: (c * x) ** s, alpha, tau)
    if function == "ln_rho":
        mean = mix(lambda s: s * mp.rgamma(1 - s) * (c / x) ** s, alpha, tau)
        return mp.log(eta / x * mean) - beta * x / c
    z = beta + c * x
    mean = mix(lambda s: s * z**s * mp.rf(1 - s, m - 1), alpha, tau)
    return mp.log(eta * mean) + m * mp.log(c / z)


def cases() -> Iterator[tuple[str, Parameters, int, float]]:
    for parameters in PARAMETERS:
        for x in (1e-200, 1e-12, 1e-3, 1 - 1e-7, 1, 3, 1e4, 1e15, 1e200):
            yield "psi", parameters, 0, x
            if x < 1e100:
                yield "ln_rho", parameters, 0, x
        for m in (1, 2, 3, 50, 100000):
            for x in (1e-9, 1, 260, 1e12):
                yield "ln_kappa", parameters, m, x


def main() -> None:
    print("function,alpha,tau,beta,c,eta,m,x,value")
    for function, parameters, m, x in cases():
        digits = mp.nstr(value(function, parameters, m, x), 20)
        print(function, *map(float, parameters), m, float(x), digits, sep=",")


if __name__ == "__main__":
    main()
