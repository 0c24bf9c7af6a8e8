"""What a finished fit can still be asked."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import crm_graphex as gx

SPECTRUM = {1: 30, 2: 12, 3: 7, 5: 4, 9: 2, 40: 1}
COUNTS = np.repeat(list(SPECTRUM), list(SPECTRUM.values()))


def assert_mean(draws, expected):
    assert abs(draws.mean() - expected) < 4.5 * draws.std() / np.sqrt(len(draws))


def half_stable(tau, eta):
    return gx.GeneralizedGamma(0.5, tau, eta)


def test_a_loaded_dirichlet_process_gives_its_closed_forms(short, tmp_path):
    gx.species(COUNTS, "ggp", sigma=0, eta=30, **short).save(tmp_path)
    fit = gx.load(tmp_path)
    assert fit.crm(0).parameters == {"sigma": 0, "tau": 1, "eta": 30}
    futures = fit.new_species([20, 500], futures=4000, seed=1)
    assert_mean(futures[:, 1], np.sum(30 / (183 + np.arange(500))))
    assert (futures[:, 0] <= futures[:, 1]).all()
    assert fit.new_species(7, futures=3, seed=1).shape == (3,)
    posterior = fit.posterior_crm(-1)
    assert_allclose(posterior.unseen.mean(), 30 / (1 + posterior.tilt))
    weights = np.exp(posterior.ln_weights(np.tile([9, 1], (5000, 1)), seed=1))
    assert_mean(weights[:, 0], 9 / (1 + posterior.tilt))
    assert_mean(weights[:, 1], 1 / (1 + posterior.tilt))
    with pytest.raises(ValueError, match="draw"):
        fit.crm(16)


@pytest.mark.parametrize("model", ["mgg", "ggp", "bfry", "betaprime", "flexible"])
def test_the_crm_at_a_draw_is_the_one_that_was_fitted(model, short):
    fit = gx.species(SPECTRUM, model, spectrum=True, **short)
    draws, posterior = fit.draws(), fit.posterior_crm(9)
    if model != "flexible":
        assert fit.crm(9).eta == draws["eta"].ravel()[9]
    assert_allclose(
        posterior.unseen.rho(0.01), fit.crm(9).rho(0.01) / np.exp(0.01 * posterior.tilt)
    )
    assert_allclose(np.log(posterior.tilt), draws["ln_u"].ravel()[9], atol=1e-12)


def test_a_network_is_simulated_at_another_size(fitted):
    expected = np.mean([fitted.crm(draw).rate(2).mean_edges() for draw in range(16)])
    graphs = [fitted.simulate(2, seed=seed).edges for seed in range(200)]
    assert_mean(np.array([np.sum(edges[:, 0] != edges[:, 1]) for edges in graphs]), expected)
    with pytest.raises(ValueError, match="no posterior CRM"):
        fitted.posterior_crm(0)


def test_each_side_has_its_own_family(short):
    crm = gx.GeneralizedGamma(0.3, 1, 15)
    own = gx.Family(half_stable, {"tau": gx.Parameter("positive", scale=True), "eta": "rate"})
    fit = gx.fit(crm.simulate_two_mode(crm, seed=1), ("mgg", own), two_mode=True, **short)
    again = pickle.loads(pickle.dumps(fit))
    assert isinstance(again.crm(3, side=1), gx.Mgg)
    assert again.crm(3, side=2).parameters == fit.crm(3, side=2).parameters
    assert_array_equal(again.simulate(seed=1).edges, fit.simulate(seed=1).edges)
    with pytest.raises(ValueError, match="give side 1 or 2"):
        fit.crm(0)


def test_a_spectrum_stands_for_its_counts():
    crm = gx.Mgg.rapid(1, 1, 20)
    assert crm.ln_eppf(SPECTRUM, spectrum=True) == crm.ln_eppf(COUNTS)
    assert crm.next_item(SPECTRUM, 2, spectrum=True) == crm.next_item(COUNTS, 2)


def test_a_matrix_of_plots_is_its_counts_of_plots(short):
    plots = np.random.default_rng(1).poisson(2 / np.arange(1, 61), (20, 60))
    counts = (plots > 0).sum(axis=0)
    fit = gx.species(plots, "ggp", incidence=True, species_in="columns", **short)
    same = gx.species(counts[counts > 0], "ggp", units=20, **short)
    assert fit.summary()["new_species"] == same.summary()["new_species"]
    assert fit.posterior_crm(0).tilt == 20
