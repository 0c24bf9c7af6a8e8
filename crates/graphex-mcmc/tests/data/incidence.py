"""Presence and absence of features in n units, under a CRM: a unit has an atom's feature with chance 1 - exp(-w).

    python incidence.py SPECTRUM UNITS [ggp|mgg|flexible] [FURTHER]

SPECTRUM has rows of a frequency and the number of features that so many units have. It made incidence-sigma.csv.
"""

import sys

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit, gammaln, logsumexp

X = np.arange(-34, 9, 0.02)  # ln w
W = np.exp(X)
NODES, WEIGHTS = np.polynomial.legendre.leggauss(48)
S, A = (NODES + 1) / 2, WEIGHTS / 2


class Likelihood:
    def __init__(self, f):
        """f[m] features are in m of the len(f) - 1 units."""
        self.n, self.m = len(f) - 1, np.flatnonzero(f[1:]) + 1
        self.f, self.features = f[self.m], f[1:].sum()
        kernel = (
            self.m[:, None] * np.log(-np.expm1(-W))
            - (self.n - self.m[:, None]) * W
            + X
            + np.log(X[1] - X[0])
        )
        self.shift = kernel.max(1)
        self.kernel = np.exp(kernel - self.shift[:, None])

    def moments(self, ln_rho, psi):
        top = ln_rho[X > -np.log(self.n) - 8].max()
        ln = (
            np.log(self.kernel @ np.exp(np.minimum(ln_rho - top, 600)) + 1e-300)
            + top
            + self.shift
        )
        if self.m[0] == 1:  # the grid would miss the smallest weights
            ln[0] = np.log(psi(self.n) - psi(self.n - 1))
        return ln


def ggp(x):
    sigma, tau = 1 - np.exp(x[0]), np.exp(x[1])
    ln_rho = -(1 + sigma) * X - tau * W - gammaln(1 - sigma)
    return (
        ln_rho,
        lambda t: tau**sigma * np.expm1(sigma * np.log1p(t / tau)) / sigma,
        -(x[0] ** 2) / 8 - x[1] ** 2 / 200,
    )


def mgg(x):
    beta, c = np.exp(x)
    ln_rho = (
        logsumexp(np.log(A * S) - gammaln(1 - S) + S * x[1] - (1 + S) * X[:, None], 1)
        - beta * W / c
    )
    return (
        ln_rho,
        lambda t: A @ (beta**S * np.expm1(S * np.log1p(c * t / beta))),
        -(x @ x) / 200,
    )


def metropolis(density, start, rng, steps):
    mode = minimize(
        lambda x: -density(x),
        start,
        method="Nelder-Mead",
        options=dict(xatol=1e-7, fatol=1e-7),
    ).x
    x, here, root, chain = mode, density(mode), np.eye(len(mode)) * 0.01, []
    for t in range(steps):
        y = x + root @ rng.standard_normal(len(x))
        if np.log(rng.random()) < (there := density(y)) - here:
            x, here = y, there
        chain.append(x)
        if t < steps // 4 and t % 100 == 99:
            root = np.linalg.cholesky(
                np.cov(np.array(chain[t // 2 :]).T) * 2.8 + 1e-10 * np.eye(len(x))
            )
    return np.array(chain[steps // 4 :])


def parametric(f, family, further, rng, steps=4000):
    """Draws of the two shape parameters and of the new features. p(eta) is 1/eta, so eta integrates out."""
    data = Likelihood(f)

    def density(x):
        with np.errstate(all="ignore"):
            ln_rho, psi, prior = family(x)
            value = (
                prior
                + data.f @ data.moments(ln_rho, psi)
                - data.features * np.log(psi(data.n))
            )
        return value if np.isfinite(value) and abs(x).max() < 60 else -np.inf

    chain = metropolis(density, np.array([-0.5, 0.5]), rng, steps)
    growth = np.array(
        [
            (psi := family(x)[1])(data.n + further) / psi(data.n) - 1
            for x in chain[:: len(chain) // 300]
        ]
    )
    return chain, rng.poisson(growth * rng.gamma(data.features, size=len(growth)))


def flexible(f, further, rng, steps=1500, shape=6.0, step=0.55):
    """A generalized gamma part under a ladder of gamma bumps, by Hamiltonian Monte Carlo. Only the new features."""
    data = Likelihood(f)
    n, mean = (
        data.n,
        np.exp(np.arange(-np.log(data.n), np.log(2 * np.log(data.n) + 4), step)),
    )
    rate, second = shape / mean, np.diff(np.eye(len(mean)), 2, axis=0)

    def bump(t):
        return -np.expm1(-shape * np.log1p(t / rate))

    bumps = np.exp(
        [
            data.moments(
                shape * np.log(r) - gammaln(shape) + (shape - 1) * X - r * W,
                lambda t: 1e-300 * t + bump(t)[k],
            )
            - data.shift
            for k, r in enumerate(rate)
        ]
    ).T

    def small(z):
        s = expit(z)

        def psi(t):
            return np.expm1(s * np.log1p(t / n)) / s

        return np.exp(
            data.moments(-(1 + s) * X - n * W - gammaln(1 - s) - s * np.log(n), psi)
            - data.shift
        ), psi

    def density(x):
        (low, psi), (up, psi_up), size = (
            small(x[-1]),
            small(x[-1] + 1e-6),
            np.exp(x[:-1]),
        )
        parts = np.c_[bumps, low] * size
        share, bend, tie = parts / parts.sum(1)[:, None], second @ x[:-2], x[-2] - x[0]
        value = (
            data.f @ np.log(parts.sum(1))
            - size @ np.r_[bump(n), psi(n)]
            - 2 * np.logaddexp(bend, -bend).sum()
            - tie**2 / 2
            - np.logaddexp(0, x[-1])
            - np.logaddexp(0, -x[-1])
        )
        slope = (
            size[-1]
            * (data.f @ ((up - low) / parts.sum(1)) - psi_up(n) + psi(n))
            / 1e-6
        )
        gradient = np.r_[
            data.f @ share - size * np.r_[bump(n), psi(n)], slope + 1 - 2 * expit(x[-1])
        ]
        gradient[:-2] -= 2 * second.T @ np.tanh(bend)
        gradient[[0, -2]] += tie, -tie
        return value, gradient

    x = minimize(
        lambda x: tuple(-v for v in density(x)),
        np.r_[np.full(len(mean) + 1, np.log(data.features / len(mean))), 0],
        jac=True,
        method="L-BFGS-B",
        options=dict(maxiter=5000, ftol=1e-15),
    ).x
    hessian = (
        np.array([density(x - e)[1] - density(x + e)[1] for e in np.eye(len(x)) * 1e-3])
        / 2e-3
    )
    values, vectors = np.linalg.eigh((hessian + hessian.T) / 2)
    root, (here, gradient), size, new = (
        vectors / np.sqrt(np.maximum(values, 0.3)),
        density(x),
        0.1,
        [],
    )
    for t in range(steps):
        y, p0 = x, rng.standard_normal(len(x))
        p, g = p0, gradient
        with np.errstate(all="ignore"):
            for _ in range(20):
                p = p + size / 2 * root.T @ g
                y = y + size * root @ p
                there, g = density(y)
                p = p + size / 2 * root.T @ g
        accepted = np.log(rng.random()) < there - here - (p @ p - p0 @ p0) / 2
        if accepted:
            x, here, gradient = y, there, g
        if t < steps // 3:
            size *= 1.03 if accepted else 0.9
        else:
            psi = small(x[-1])[1]
            new.append(
                np.exp(x[:-1])
                @ np.r_[bump(n + further) - bump(n), psi(n + further) - psi(n)]
            )
    return rng.poisson(new)


def chao(f, further):
    """The extrapolation of Colwell et al. (2012) from the Chao2 estimate, as iNEXT makes it."""
    n = len(f) - 1
    unseen = (n - 1) / n * (f[1] ** 2 / (2 * f[2]) if f[2] else f[1] * (f[1] - 1) / 2)
    return unseen * (1 - (1 - f[1] / (f[1] + n * unseen)) ** further)


if __name__ == "__main__":
    rows, units, model = (
        np.loadtxt(sys.argv[1], dtype=int, ndmin=2),
        int(sys.argv[2]),
        (sys.argv[3:] or ["ggp"])[0],
    )
    counts, further, rng = (
        np.bincount(rows[:, 0], rows[:, 1], units + 1),
        int((sys.argv[4:] or [units])[0]),
        np.random.default_rng(1),
    )
    if model == "flexible":
        new = flexible(counts, further, rng)
    else:
        chain, new = parametric(counts, globals()[model], further, rng, 40000)
        if model == "ggp":
            print(
                "sigma",
                *np.quantile(1 - np.exp(chain[:, 0]), [0.025, 0.5, 0.975]).round(5),
            )
    print("new", *np.quantile(new, [0.025, 0.5, 0.975]).round())
