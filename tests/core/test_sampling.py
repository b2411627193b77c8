"""Sampling plans against worked figures, and against trying every plan with scipy.stats."""

from decimal import Decimal
from math import comb

import numpy as np
import pytest
from pytest import approx
from scipy.stats import betabinom, binom

from eoqcore import InputError, aql_plan, attempt, sampling_plan
from eoqcore.sampling import USUAL_SIZES, Inspection


def random_lot(rng, largest=160):
    mean = 10 ** rng.uniform(-2.3, -0.4)
    sd = (mean * (1 - mean) * 10 ** rng.uniform(-2.5, -0.05)) ** 0.5
    screen_cost = rng.uniform(0.1, 3)
    return (
        int(rng.integers(2, largest)),
        mean,
        sd,
        screen_cost,
        screen_cost / mean * rng.lognormal(),
    )


def every_cost(y, mean, sd, d, m, sizes):
    """A row for each size and a column for each accept number, summed over the sample's defects."""
    strength = mean * (1 - mean) / sd**2 - 1
    a, b = mean * strength, (1 - mean) * strength
    n, found = np.array(sizes)[:, None], np.arange(max(sizes) + 1)
    saved_by_passing = (y - n) * (d - m * (a + found) / (a + b + n))
    return d * y - (betabinom.pmf(found, n, a, b) * saved_by_passing).cumsum(axis=1)


@pytest.mark.parametrize(
    ("lot", "plan"),
    [
        ((1000, 0.02, 0.02745626, 1, 50), (81, 1, 612.907)),
        ((500, 0.02, 0.01960392, 0.5, 20), (53, 1, 171.747)),
        ((100, 0.1, 0.0904534, 1, 10), (15, 1, 76.717)),
        # Lots that are all alike are screened or not, whichever is cheaper.
        ((1000, 0.02, 0, 1, 51), (1000, 0, 1000)),
        ((1000, 0.02, 0, 1, 49), (0, 0, 980)),
        ((1000, 0.02, 1e-9, 1, 49), (0, 0, 980)),
        # Lots that are wholly good or wholly bad: one unit tells which.
        ((1000, 0.02, 0.14, 1, 50), (1, 0, 1 + 0.02 * 999)),
        ((1000, 0, 0, 1, 50), (0, 0, 0)),
        ((1000, 0.02, 0.02, 0, 50), (1000, 0, 0)),
        ((1000, 0.02, 0.02, 1, 0), (0, 0, 0)),
        ((1e9 + 0.5, 0.02, 0, 1, 99), (1e9 + 0.5, 0, 1e9 + 0.5)),
    ],
)
def test_worked_figures_and_edges(lot, plan):
    best = sampling_plan(*lot)
    assert (best.sample_size, best.accept_number, best.cost) == approx(plan, abs=5e-4)


def test_equals_the_search_over_every_plan():
    rng = np.random.default_rng(3)
    lots = [random_lot(rng) for _ in range(120)]
    best = sampling_plan(*np.transpose(lots))
    assert 30 < ((best.sample_size > 0) & (best.sample_size < np.transpose(lots)[0])).sum() < 110
    for lot, n, c, cost in zip(lots, best.sample_size, best.accept_number, best.cost, strict=True):
        costs = every_cost(*lot, range(lot[0] + 1))
        assert (cost, cost) == approx((costs.min(), costs[int(n), int(c)]), rel=1e-10)


def test_a_huge_lot_is_searched_up_to_2000():
    lot = (10**7, 0.3, 0.02, 1, 3.3)
    best = sampling_plan(*lot)
    assert best.sample_size > 1990
    assert best.cost == approx(every_cost(*lot, range(1950, 2001)).min(), rel=1e-10)


def test_keeping_to_the_usual_sizes():
    rng = np.random.default_rng(4)
    lots = [random_lot(rng, 20_000) for _ in range(60)]
    best = Inspection.of(*np.transpose(lots)).cheapest(USUAL_SIZES)
    for lot, n, cost in zip(lots, best.sample_size, best.cost, strict=True):
        costs = every_cost(*lot, [0, *(size for size in USUAL_SIZES if size < lot[0])])
        assert n in (0, *USUAL_SIZES, lot[0])
        assert cost == approx(min(costs.min(), lot[0] * lot[3]), rel=1e-10)


def test_a_given_plan_against_simulated_lots():
    rng = np.random.default_rng(5)
    rates = rng.beta(2, 38, 1_000_000)
    passes, in_the_rest = rng.binomial(50, rates) <= 2, rng.binomial(350, rates)
    plan = sampling_plan(400, 0.05, (0.05 * 0.95 / 41) ** 0.5, 1, 30, 50, 2)
    inspected, escaped = 400 - 350 * passes.mean(), (in_the_rest * passes).mean()
    expected = [50, 2, inspected + 30 * escaped, passes.mean(), inspected, escaped / 400]
    assert list(vars(plan).values()) == approx(expected, rel=3e-3)


@pytest.mark.parametrize("sd", [0, 1e-12, 1e-8])
@pytest.mark.parametrize(("rate", "n", "c"), [(0.02, 80, 0), (0.02, 80, 3), (0.5, 3000, 1490)])
def test_without_spread_the_chance_to_pass_is_binomial(rate, sd, n, c):
    plan = sampling_plan(5000, rate, sd, 1, 30, n, c)
    assert plan.pass_chance == approx(binom.cdf(c, n, rate), rel=1e-9)


def test_an_accept_number_of_zero_is_a_plan_and_a_blank_asks_for_the_best():
    lot = (1000, 0.02, 0.02745626, 1, 50)
    plans = sampling_plan(*lot, sample_size=[210, 210, None], accept_number=[0, None, None])
    assert plans.accept_number.tolist() == [0, every_cost(*lot, [210]).argmin(), 1]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"lot": 0}, "lot is 0, but it must be above 0"),
        ({"defect_sd": 0.2}, "defect_sd is 0.2, but a defect rate cannot vary"),
        ({"sample_size": 101}, "sample_size is 101, but it must not be above lot"),
        ({"sample_size": 2.5}, "sample_size is 2.5, but it must be a whole number"),
        ({"lot": 1e12, "sample_size": 1e11}, "at most 100,000"),
        ({"accept_number": 1}, "accept_number is 1, but it needs a sample_size"),
        ({"sample_size": 5, "accept_number": 6}, "must not be above sample_size"),
        ({"sample_size": 5, "accept_number": "one"}, "it must be a number"),
    ],
)
def test_bad_sampling_input(changes, message):
    good = {"lot": 100, "defect_rate": 0.02, "defect_sd": 0.02, "screen_cost": 1, "escape_cost": 50}
    with pytest.raises(InputError, match=message):
        sampling_plan(**good | changes)


@pytest.mark.parametrize(
    ("risks", "plan"),
    [
        ((0.05, 0.15, 0.05, 0.075), (80, 7)),  # R's AcceptanceSampling
        ((0.015, 0.10), (52, 2)),  # Minitab's help
        (
            (0, 0.5, 0.05, 0.25),
            (2, 0),
        ),  # Two units pass a half-bad lot exactly a quarter of the time
        ((0.01, 1), (1, 0)),
        ((0, 1e-6), (2_302_584, 0)),  # log(0.1)/log(1 − 0.000001), rounded up
    ],
)
def test_known_aql_plans(risks, plan):
    assert tuple(vars(aql_plan(*risks)).values()) == plan


def test_aql_plans_equal_the_search_over_every_plan():
    rng = np.random.default_rng(6)
    good = rng.uniform(0, 0.2, 40)
    cases = good, good * 2 + rng.uniform(0.05, 0.5, 40), *rng.uniform(0.01, 0.3, (2, 40))
    plans = aql_plan(*cases)
    n, c = np.arange(300)[:, None], np.arange(60)
    for low, high, alpha, beta, *plan in zip(*cases, *vars(plans).values(), strict=True):
        fits = (binom.cdf(c, n, low) >= 1 - alpha) & (binom.cdf(c, n, high) <= beta)
        assert np.argwhere(fits)[0].tolist() == plan


def test_aql_samples_for_rare_defects_are_exact_to_the_unit():
    def passes(n, c, rate):
        """To 28 digits: for samples of millions, floats cannot tell one size from the next."""
        n, p = int(n), Decimal(rate)
        return sum(comb(n, k) * p**k * (1 - p) ** (n - k) for k in range(int(c) + 1))

    rng = np.random.default_rng(7)
    good = 10 ** rng.uniform(-8, -3, 200)
    bad = good * rng.uniform(1.5, 4, 200)
    for low, high, n, c in zip(good, bad, *vars(aql_plan(good, bad)).values(), strict=True):
        assert passes(n, c, high) <= 0.1 < passes(n - 1, c, high)
        assert passes(n, c, low) >= 0.95
    assert aql_plan(0, 1e-17).sample_size == approx(np.log(10) * 1e17)


def test_a_bad_aql_row_fails_alone():
    plans, faults = attempt(aql_plan, good_rate=0.015, bad_rate=[0.01, 0.1, 0.01501, "x"])
    assert plans.sample_size.tolist() == approx([np.nan, 52, np.nan, np.nan], nan_ok=True)
    assert "above good_rate" in faults[0,].rule
    assert "so near good_rate" in faults[2,].rule
