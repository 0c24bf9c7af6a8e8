"""Writes hard-values.csv with mpmath: python3 hard_values.py [rows] [seed] > hard-values.csv"""
import random
import sys

from mpmath import exp, log, loggamma, mp, mpf, quad, rgamma, expm1, log1p

mp.dps = 40
rows, seed = (int(x) for x in (sys.argv[1:] or [600, 1]))
random.seed(seed)


def power(low, high):
    return 10 ** random.uniform(low, high)


def ln_mean(f, slope, tau, alpha):
    """ln of the mean of f(s) exp(slope s), on panels that shrink towards both ends."""
    anchor = alpha if slope > 0 else tau
    shares = [0, 0.002, 0.02, 0.15, 0.5, 0.85, 0.98, 0.998, 1]
    scaled = lambda x: tau + (alpha - tau) * x
    size = f(scaled(mpf(0.5)))
    total = quad(lambda x: f(scaled(x)) / size * exp(slope * (scaled(x) - anchor)), shares)
    return log(total * size) + slope * anchor


print("function,alpha,tau,beta,c,eta,m,x,value")
for row in range(rows):
    alpha = random.choice([1.0, 1.0, random.random(), power(-6, 0), 1 - power(-12, -1)])
    tau = alpha * random.choice([0.0, 0.0, random.random(), 1 - power(-12, -6)])
    reach = random.choice([1, 10, 45, 140])
    beta = random.choice([0.0, power(-reach, reach), power(-reach, 0), random.random()])
    c, eta, x = power(-reach, reach), power(-3, 9), power(-reach, reach)
    function = ["psi", "ln_rho", "ln_kappa"][row % 3]
    m = random.choice([1, 2, 3, 14, 15, 25, int(power(0, 5)), 100000]) if row % 3 == 2 else 0
    corner = random.randrange(5)
    if corner == 0 and beta < 0.99:  # beta + c x near 1
        x = (1 - beta + random.uniform(-1e-9, 1e-9)) / c
    elif corner == 1 and beta > 0:  # c x near or far below beta
        x = beta / c * power(-15, 2)
    elif corner == 2 and m > 2 * beta / c * 3:  # the large terms of ln kappa cancel
        x = m / 2.718281828459045 - beta / c
    a, t, b, k, e, w = map(mpf, (alpha, tau, beta, c, eta, x))
    z = b + k * w
    if function == "psi":
        f = (lambda s: -expm1(-s * log1p(k * w / b))) if beta else (lambda s: mpf(1))
        value = e * exp(ln_mean(f, log(z), t, a))
    elif function == "ln_rho":
        value = log(e / w) - b * w / k + ln_mean(lambda s: s * rgamma(1 - s), log(k / w), t, a)
    else:
        f = lambda s: s * (exp(loggamma(m - s) - loggamma(m)) * rgamma(1 - s) if m > 1 else 1)
        value = log(e) + loggamma(m) + m * log(k / z) + ln_mean(f, log(z), t, a)
    if abs(value) < 1e300 and (function != "psi" or value > 1e-300):
        print(function, alpha, tau, beta, c, eta, m, x, mp.nstr(value, 20), sep=",")
