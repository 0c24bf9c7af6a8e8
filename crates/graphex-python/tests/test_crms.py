"""CRMs against closed forms, and the shapes and errors of their functions."""

import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special, stats

import crm_graphex as gx

GAMMA = gx.GeneralizedGamma.gamma(2, 6)
MGG = gx.Mgg.rapid(1, 2, 130)
G = special.gamma


def stable_mixture(w, low, high):
    """The mean of s w^(−1−s)/Γ(1 − s) over an interval."""
    nodes, weights = np.polynomial.legendre.leggauss(40)
    s = low + (high - low) * (nodes + 1) / 2
    return weights @ (s * w ** (-1 - s) / G(1 - s)) / 2


# Each CRM with its intensity at w = 0.3.
INTENSITIES = [
    (gx.Mgg(0.8, 0.1, 1.5, 2, 3), 3 / 2 * stable_mixture(0.15, 0.1, 0.8) * math.exp(-0.225)),
    (gx.Mgg.rapid(1.5, 2, 3), 3 / 2 * stable_mixture(0.15, 0, 1) * math.exp(-0.225)),
    (gx.Mgg.mixed_stable(0.8, 0.1), stable_mixture(0.3, 0.1, 0.8)),
    (gx.GeneralizedGamma(0.4, 2, 3), 3 * 0.3**-1.4 * math.exp(-0.6) / G(0.6)),
    (GAMMA, 6 / 0.3 * math.exp(-0.6)),
    (gx.GeneralizedGamma.stable(0.4), 0.4 * 0.3**-1.4 / G(0.6)),
    (gx.GeneralizedGamma.from_tilted_stable(0.4, 2, 3), 1.2 * 0.3**-1.4 * math.exp(-0.6) / G(0.6)),
    (gx.StableBeta(0.4, 2, 3), 3 * G(3) * 0.3**-1.4 * 0.7**1.4 / G(0.6) / G(2.4)),
    (gx.StableBeta.beta(2, 3), 6 * 0.7 / 0.3),
    (gx.MixedStableBeta(0.8, 0.1, 2, 3), 3 * 0.7 * stable_mixture(0.3, 0.1, 0.8)),
    (gx.MixedStableBeta.rapid(2, 3), 3 * 0.7 * stable_mixture(0.3, 0, 1)),
    (gx.GeneralizedBfry(0.4, 2, 5, 3), 3 * 0.3**-3 * special.gammainc(1.6, 1.5) * G(1.6) / G(0.6)),
    (gx.BetaPrime(0.4, 2, 5, 3), 3 * G(1.6) * 0.3**-1.4 * 5.3**-1.6 / G(0.6)),
    (GAMMA.tilt(1), 6 / 0.3 * math.exp(-0.9)),
    (GAMMA.scale(4), 6 / 0.3 * math.exp(-0.15)),
    (GAMMA.rate(5), 30 / 0.3 * math.exp(-0.6)),
    (GAMMA + gx.StableBeta.beta(2, 3), 6 / 0.3 * math.exp(-0.6) + 14),
    (gx.Superposition([GAMMA] * 3), 18 / 0.3 * math.exp(-0.6)),
]


@pytest.mark.parametrize(("crm", "rho"), INTENSITIES, ids=repr)
def test_each_constructor_has_its_formula_and_pickles(crm, rho):
    assert crm.rho(0.3) == pytest.approx(rho, rel=1e-9)
    copy = pickle.loads(pickle.dumps(crm))
    assert (type(copy), repr(copy), copy.psi(2)) == (type(crm), repr(crm), crm.psi(2))


def test_the_flexible_crm_adds_its_parts():
    def psi(shift):
        return gx.Flexible(10, [1, 2, 4], 0.5, 1 + shift, np.array([0.3, 0, -1]) + shift).psi(2)

    assert psi(math.log(3)) == pytest.approx(3 * psi(0))


def test_functions_keep_their_shape():
    t = np.arange(12.0).reshape(3, 4).T
    assert_allclose(GAMMA.psi(t), 6 * np.log1p(t / 2))
    assert_allclose(GAMMA.psi_inv(GAMMA.psi(t[::2])), t[::2])
    assert_allclose(GAMMA.psi([1 + 2j]), 6 * np.log(1.5 + 1j))
    assert_allclose(MGG.psi([0.0, 1.0]), [0, 130 * (2 / math.log(3) - 1)])
    assert isinstance(GAMMA.psi(1), float)
    assert GAMMA.psi([]).shape == (0,)
    m = np.array([[1], [3]])
    assert_allclose(GAMMA.kappa(m, [0, 1]), 6 * G(m) / np.array([2, 3]) ** m)
    assert_allclose(GAMMA.tail([0.1, 1]), 6 * special.exp1([0.2, 2]))
    assert_allclose(GAMMA.tail_inv(6 * special.exp1([0.2, 2])), [0.1, 1])
    assert (GAMMA.mean(), GAMMA.variance()) == pytest.approx((3, 1.5))
    assert gx.GeneralizedGamma.stable(0.5).mean() == GAMMA.max_weight() == math.inf


def test_asymptotes_pass_through_combinators():
    crm = gx.GeneralizedGamma.stable(0.5).rate(3).scale(4).tilt(1) + GAMMA
    assert crm.asymptote("psi_at_infinity") == pytest.approx((6, 0.5, 0, 0))
    assert (MGG.index_of_variation(), GAMMA.index_of_variation()) == (1, 0)
    assert gx.StableBeta.beta(1, 1).asymptote("rho_at_infinity") is None


def test_the_total_mass_of_a_gamma_process_is_gamma():
    law = stats.gamma(6, scale=0.5)
    assert stats.kstest(GAMMA.total_mass(5000, seed=1), law.cdf).pvalue > 1e-4
    assert_allclose(GAMMA.total_mass_pdf([1, 3]), law.pdf([1, 3]), rtol=1e-6)
    assert_allclose(GAMMA.total_mass_cdf([1, 3]), law.cdf([1, 3]), rtol=1e-6)
    assert GAMMA.total_mass((2, 3), seed=1)[0, 0] == GAMMA.total_mass(seed=1)
    assert GAMMA.total_mass() != GAMMA.total_mass()


def test_series_are_ordered():
    assert np.all(np.diff(GAMMA.ferguson_klass(30, seed=1).weights) < 0)
    atoms = MGG.size_biased(30, seed=np.random.default_rng(1))
    assert len(atoms.times) == 30
    assert np.all(np.diff(atoms.times) > 0)
    # Stick breaking leaves the share η/(η + 1) of the mass at each step.
    assert GAMMA.remainder(4).mean == pytest.approx(3 * (6 / 7) ** 4)


def test_partitions_are_the_chinese_restaurants():
    chances = 6 / (6 + np.arange(200))
    clusters = [GAMMA.partition(200, seed=seed).max() + 1 for seed in range(100)]
    assert abs(np.mean(clusters) - chances.sum()) < 4 * math.sqrt(chances @ (1 - chances) / 100)
    assert GAMMA.mean_clusters(200) == pytest.approx(chances.sum(), rel=1e-6)
    assert GAMMA.ln_eppf([3, 1]) == pytest.approx(math.log(36 * 2 / (6 * 7 * 8 * 9)))
    assert (GAMMA.next_item([3, 1]), GAMMA.next_item([3, 1], 3)) == pytest.approx((0.6, 0.3))
    assert_array_equal(GAMMA.edge_exchangeable(9, seed=1).ravel(), GAMMA.partition(18, seed=1))
    objects, features = gx.StableBeta.beta(1, 40).features(5, seed=1, bernoulli=True).T
    assert set(objects) == set(range(5))
    assert abs(features.max() + 1 - 40 * 137 / 60) < 4 * math.sqrt(40 * 137 / 60)


def test_simulations_are_the_commands(command):
    def rows(*arguments, **flags):
        lines = command("simulate", *arguments, output="-", seed=3, **flags).splitlines()
        return sorted(np.loadtxt(lines, dtype=int, comments=("#", "%")).tolist())

    crm, flags = gx.Mgg.rapid(1, 2, 9), {"beta": 1, "c": 2, "eta": 9}
    assert sorted(crm.simulate(seed=3).edges.tolist()) == rows(**flags)
    cut = {"truncate": 50, "leftover": "singletons"}
    assert sorted(crm.simulate(seed=3, **cut).edges.tolist()) == rows(**flags, **cut)
    multigraph = crm.simulate(seed=3, multigraph=True)
    assert np.unique(np.sort(multigraph.edges), axis=0).tolist() == rows(**flags)
    two = crm.simulate_two_mode(crm, 0.5, seed=3)
    assert len(two.edges) == len(rows("--lambda=0.5", two_mode=True, **flags))
    assert np.all(two.sides[two.edges] == [1, 2])


def test_mean_sizes_agree():
    crm = gx.GeneralizedGamma(-1, 1, 3)
    assert crm.mean_nodes(np.arange(1, 30)).sum() == pytest.approx(crm.mean_nodes())
    assert crm.mean_nodes(np.arange(1, 30)) @ np.arange(1, 30) == pytest.approx(
        2 * crm.mean_edges()
    )
    assert crm.mean_loops() == pytest.approx(3 - 1.5 * math.sqrt(math.pi) * special.erfcx(0.5))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gx.Mgg.rapid(-1, 2, 3), "beta = -1.0 is not valid"),
        (lambda: gx.Mgg.rapid("1", 2, 3), "beta = '1'"),
        (lambda: MGG.psi([1, -1]), "-1.0 is not valid"),
        (lambda: MGG.psi(math.nan), "NaN"),
        (lambda: MGG.psi(None), "real"),
        (lambda: MGG.psi(-1 + 1j), "real part"),
        (lambda: MGG.ln_kappa(1.5, 1), "m = 1.5"),
        (lambda: MGG.rho(-1), "w = -1.0"),
        (lambda: MGG.size_biased(-1), "n = -1"),
        (lambda: MGG.total_mass(10**12), "size"),
        (lambda: MGG.partition(5, seed=-1), "seed = -1"),
        (lambda: MGG.simulate(max_edges=10), "the limit is 10"),
        (lambda: MGG.superpose(3), "a CRM"),
        (lambda: gx.Superposition([]), "not valid"),
    ],
)
def test_bad_arguments_are_value_errors(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_parameters_are_shown_and_cannot_change():
    assert repr(MGG) == "Mgg(alpha=1.0, tau=0.0, beta=1.0, c=2.0, eta=130.0)"
    assert MGG.parameters["c"] == MGG.c == 2
    with pytest.raises(AttributeError):
        MGG.c = 3
