"""Writes arviz-values.csv: python3 arviz_values.py > arviz-values.csv

Each row is chains, length, seven diagnostics as ArviZ computes them, then the draws."""

import arviz as az
import numpy as np

rng = np.random.default_rng(1)


def autoregression(chains: int, length: int, memory: float) -> np.ndarray:
    draws = rng.normal(size=(chains, length))
    for k in range(1, length):
        draws[:, k] += memory * draws[:, k - 1]
    return draws


print(
    "chains,length,rhat,gelman_rubin,ess_bulk,ess_tail,mcse_mean,mcse_median,mcse_q10,draws"
)
for draws in [
    autoregression(4, 100, 0.0),
    autoregression(3, 201, 0.9),
    autoregression(2, 150, -0.6),
    np.exp(3 * autoregression(4, 60, 0.5)),
    autoregression(4, 50, 0.3) + np.arange(4)[:, None],
    autoregression(2, 100, 0.2) * np.array([[1], [5]]),
    np.round(autoregression(2, 120, 0.7)),
    autoregression(2, 13, 0.99),
    autoregression(2, 101, 0.2) * np.array([[1], [5]]),
    autoregression(3, 75, 0.0) * np.array([[1], [1], [1.5]]),
]:
    draws = np.array([[float(f"{x:.5g}") for x in chain] for chain in draws])
    values = [
        az.rhat(draws, method="rank"),
        az.rhat(draws, method="identity"),
        az.ess(draws, method="bulk"),
        az.ess(draws, method="tail"),
        az.mcse(draws, method="mean"),
        az.mcse(draws, method="quantile", prob=0.5),
        az.mcse(draws, method="quantile", prob=0.1),
    ]
    print(
        *draws.shape,
        *(np.asarray(value).item() for value in values),
        *draws.ravel().tolist(),
        sep=",",
    )
