"""CRMs and families from Python functions."""

import itertools
import math
import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special

import crm_graphex as gx

GGP = {"sigma": "below_one", "tau": gx.Parameter("positive", scale=True), "eta": "rate"}


class MineError(Exception):
    pass


def ln_gamma_process(ln_w, eta=1.0):
    return math.log(eta) - ln_w - np.exp(ln_w)


def test_a_function_gives_the_closed_forms():
    crm = pickle.loads(pickle.dumps(gx.from_ln_intensity(ln_gamma_process)))
    assert_allclose(crm.psi([1, 3]), np.log([2, 4]))
    assert crm.rate(2).tilt(1).mean() == pytest.approx(1)
    assert gx.from_ln_intensity(lambda _: 0, support=(1, 3)).mean() == pytest.approx(4)


def test_a_mixture_is_the_mgg():
    crm = gx.Mixture((0.2, 0.7), lambda s: 2 * s / special.gamma(1 - s), lambda x: -np.exp(x))
    assert crm.psi(2) == pytest.approx(gx.Mgg(0.7, 0.2, 1, 1, 1).psi(2))


@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda ln_w: -2 * ln_w, "diverges"),
        (lambda ln_w: np.log(-ln_w), "not a number"),
        (lambda ln_w: ln_w[:1], "one value for each point"),
        (lambda ln_w: None, "real"),
    ],
)
def test_a_bad_intensity_is_refused(function, message):
    with pytest.raises(ValueError, match=message):
        gx.from_ln_intensity(function)


def test_an_exception_comes_back_as_itself_and_leaves_no_mark():
    errors = []

    def ln_rho(ln_w):
        if errors:
            raise errors[0]
        return ln_gamma_process(ln_w)

    crm = gx.from_ln_intensity(ln_rho).rate(5) + gx.GeneralizedGamma.gamma(1, 1)
    errors.append(MineError())
    for call in (
        lambda: gx.from_ln_intensity(ln_rho),
        lambda: crm.rho([1, 2]),
        lambda: crm.ferguson_klass(5),
    ):
        with pytest.raises(MineError) as caught:
            call()
        assert caught.value is errors[0]
    errors.clear()
    assert crm.rho(1) == pytest.approx(6 / math.e)


def test_an_exception_at_any_stage_ends_the_fit(edges, short):
    def run(failing_call, error):
        calls = itertools.count()

        def ln_rho(ln_w, eta):
            if next(calls) == failing_call:
                raise error
            return ln_gamma_process(ln_w, eta)

        gx.fit(edges, gx.Family.from_ln_intensity(ln_rho, {"eta": "rate"}), **short)
        return next(calls)

    last = run(None, None) - 1
    for call, error in [(0, MineError()), (last // 2, ValueError("mine")), (last, MineError())]:
        with pytest.raises(type(error)) as caught:
            run(call, error)
        assert caught.value is error


def test_a_family_of_built_in_crms_gives_the_built_in_draws(edges, short, tmp_path):
    family = gx.Family(gx.GeneralizedGamma, GGP, name="mine")
    mine, built_in = gx.fit(edges, family, **short), gx.fit(edges, "ggp", **short)
    assert_array_equal(mine.draws()["sigma"], built_in.draws()["sigma"])
    mine.save(tmp_path)
    assert gx.load(tmp_path, models=[family]).summary() == mine.summary()
    assert pickle.loads(pickle.dumps(mine)).report() == mine.report()
    assert set(gx.compare(edges, [family, "mgg"], **short).summary()["models"]) == {"mine", "mgg"}


def test_a_refused_member_and_a_joint_prior_bound_the_draws(edges, short):
    def build(sigma, eta):
        return gx.GeneralizedGamma(sigma, 1, eta).rate(1 if sigma < 0.2 else -1)

    def ln_prior(sigma, eta):
        return 0 if sigma < 0.2 else -math.inf

    parameters = {"sigma": "unit", "eta": "rate"}
    free = gx.Family(lambda sigma, eta: gx.GeneralizedGamma(sigma, 1, eta), parameters)
    assert gx.fit(edges, free, **short).draws()["sigma"].max() > 0.2
    for family in (gx.Family(build, parameters), gx.Family(free, parameters, ln_prior=ln_prior)):
        assert gx.fit(edges, family, **short).draws()["sigma"].max() < 0.2


def gamma_family(*names):
    """The generalized gamma family, with other names for its three parameters."""

    def build(**values):
        return gx.GeneralizedGamma(*values.values())

    return gx.Family(build, dict(zip(names, ["unit", "positive", "rate"], strict=True)))


@pytest.mark.parametrize(
    ("names", "exported"),
    [
        (("chain", "draw", "node"), ("chain_", "draw_", "node_")),
        (("draw", "draw_", "lp"), ("draw__", "draw_", "lp")),
    ],
)
def test_a_parameter_with_a_dimensions_name_reaches_arviz(edges, short, names, exported):
    fit = gx.fit(edges, gamma_family(*names), **short)
    with pytest.warns(gx.GraphexWarning, match=r"`(\w+)` is given as `\1_+`"):
        posterior = fit.to_arviz().posterior
    for name, other in zip(names, exported, strict=True):
        assert_array_equal(posterior[other], fit.draws()[name])
    assert posterior["ln_w"].dims == ("chain", "draw", "node")


def test_a_stored_parameter_named_ln_w_is_kept_beside_the_weights(edges, short, tmp_path):
    """Only a family in Rust may have that name, so this one takes it after it was checked."""
    fit = gx.fit(edges, family := gamma_family("sigma", "tau", "eta"), **short)
    family.parameters = dict(zip(["sigma", "ln_w", "eta"], family.parameters.values(), strict=True))
    gx.fit(edges, family, **short).save(tmp_path)
    loaded = gx.load(tmp_path, predictive_graphs=0)
    with pytest.warns(gx.GraphexWarning, match="`ln_w` is given as `ln_w_`"):
        draws = loaded.draws()
    assert_array_equal(draws["ln_w_"], fit.draws()["tau"])
    assert draws["ln_w"].ndim == 3


def test_bad_families_are_refused(edges):
    with pytest.raises(ValueError, match="built-in"):
        gx.Family(gx.GeneralizedGamma, GGP, name="ggp")
    with pytest.raises(ValueError, match="`ln_w` cannot"):
        gx.Family(print, {"ln_w": "rate"})
    with pytest.raises(ValueError, match="domain"):
        gx.Family(gx.GeneralizedGamma, {"sigma": "small"})
    with pytest.raises(ValueError, match="must be a CRM"):
        gx.fit(edges, gx.Family(lambda eta: None, {"eta": "rate"}))
