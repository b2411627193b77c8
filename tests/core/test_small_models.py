import statistics

import numpy as np
import pytest
from pytest import approx

import eoqcore
from printed import REZAEI


def test_a_finite_production_rate_against_a_search():
    lots = np.arange(1, 3000, 0.01)
    costs = 8 * 1300 / lots + 0.225 * lots * (1 - 1300 / 1700) / 2
    result = eoqcore.eoq_classic(1300, 8, 0.225, production_rate=1700)
    assert (result.lot, result.total_cost) == approx((lots[costs.argmin()], costs.min()), abs=0.01)


def test_without_defects_max_price_is_price_plus_screening():
    assert eoqcore.max_price(50_000, defect_rate=0, **REZAEI).max_price == approx(25.5)


@pytest.mark.parametrize("improved", [0.01, 0.04])
def test_paying_the_quality_premium_breaks_even(improved):
    premium = eoqcore.quality_premium(50_000, defect_rate=0.05, improved_rate=improved, **REZAEI)
    dearer = REZAEI | {"unit_price": 25 + premium.premium}
    before = eoqcore.eoq_smj(50_000, defect_rate=0.05, **REZAEI).total_cost
    assert eoqcore.eoq_smj(50_000, defect_rate=improved, **dearer).total_cost == approx(before)


def test_an_improved_rate_of_zero_ends_screening():
    inputs = {"demand": 50_000, "defect_rate": 0.05, **REZAEI}
    premium = eoqcore.quality_premium(**inputs, improved_rate=0).premium
    assert premium == approx(eoqcore.max_price(**inputs).premium)


@pytest.mark.parametrize(
    ("inspected", "rival", "choice"),
    [
        (None, None, "buyer inspects"),
        (0, 0, "buyer inspects"),
        (10, 10, "buyer inspects"),
        (9, None, "supplier inspects"),
        (9, 9, "supplier inspects"),
        (9, 8, "rival"),
        (11, 9, "rival"),
        (12, 11, "buyer inspects"),
    ],
)
def test_source_choice(inspected, rival, choice):
    assert eoqcore.source_choice(10, inspected, rival) == choice


def test_defect_stats_weights_lots_by_their_units():
    rate_of_each_unit = [0.05] * 100 + [0.01] * 300 + [1.0] * 4
    result = eoqcore.defect_stats([100, 0, 300, 4], [5, 0, 3, 4])
    assert result.rate == approx(statistics.fmean(rate_of_each_unit))
    assert result.sd == approx(statistics.pstdev(rate_of_each_unit))
    assert (result.worst, result.lots) == (1, 3)


@pytest.mark.parametrize(("level", "z"), [(None, 1.644854), (0.99, 2.326348), (0.5, 0)])
def test_reorder_point_with_normal_table_values(level, z):
    assert eoqcore.reorder_point(1000, 0.25, 60, level, 7) == approx(250 + z * 30 - 7)


def test_safety_stock_covers_unsteady_demand_and_lead_time():
    result = eoqcore.safety_stock(50, 6, 5, service_level=0.9, lead_time_sd=2)
    assert (result.safety_stock, result.reorder_point) == approx((129.113, 429.113), abs=5e-4)
    assert eoqcore.safety_stock(1000, 0.25, 60).safety_stock == approx(1.644854 * 30)
