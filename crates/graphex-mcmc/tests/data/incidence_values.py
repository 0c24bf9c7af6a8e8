"""Writes incidence-moments.csv: ln I(m, n) as an m-th difference of psi, in 700 digits."""

from mpmath import binomial, log, mp, mpf, nstr

mp.dps = 700


def ggp(sigma, tau, eta):
    return lambda t: eta * ((tau + t) ** sigma - tau**sigma) / sigma


def mgg(beta, c, eta):
    def mean_power(z):
        return (z - 1) / log(z) if z != 1 else 1

    return lambda t: eta * (mean_power(beta + c * t) - mean_power(beta))


print("model,parameters,units,frequency,ln_moment")
for family, values in [
    (ggp, "0.5 1 10"),
    (ggp, "-2 30 5000"),
    (ggp, "0.95 0.001 3"),
    (mgg, "1 2 130"),
    (mgg, "0.02 0.01 100000"),
]:
    psi = family(*map(mpf, values.split()))
    for n in (1, 5, 100, 1000):
        for m in sorted({1, 2, n // 2, n - 1, n} & set(range(1, n + 1))):
            moment = -sum(
                (-1) ** j * binomial(m, j) * psi(mpf(n - m + j)) for j in range(m + 1)
            )
            print(family.__name__, values, n, m, nstr(log(moment), 16), sep=",")
