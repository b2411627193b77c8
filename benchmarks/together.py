"""What shared orders add to a large report's time, how near the plan is to the best, and LOT_SCHEDULE.

All the data is made up. The large catalogue has 20,000 items from 500 suppliers. Linux only.
"""

import os
import random
import subprocess
import sys
import tempfile
from dataclasses import replace
from functools import partial
from itertools import pairwise, product
from pathlib import Path
from statistics import mean

from measure import check, seconds

from eoqcore import lot_schedule
from eoqcore.sourcing.plan import decide
from report import catalogue, write

sys.path.append(str(Path(__file__).parents[1] / "tests"))
from shared_orders import each_alone, made_up_world, proved_best

ITEMS, SUPPLIERS, WORLDS = 20_000, 500, 20
ASSUMPTIONS = [*product(("holding_rate", "order_cost"), (0.5, 2)), *product(["demand"], (0.8, 1.2))]


def supplier_terms(*, thresholds):
    rng = random.Random(1)
    rows = [("supplier", "order_cost", "freight", "min_order_value", "free_freight_from")]
    for number in range(SUPPLIERS):
        costs = rng.choice([20, 60, 150]), rng.choice([0, 80, 250, 600])
        limits = rng.choice([None, 5000, 100_000]), rng.choice([None, 50_000, 1_000_000])
        rows.append((f"Supplier {number}", *costs, *(limits if thresholds else ())))
    return rows


def report_time(folder, **tables):
    """Processor seconds, which other programs disturb less than they do the clock."""
    source, output = Path(folder, "catalogue.xlsx"), Path(folder, "report.xlsx")
    write(source, catalogue(ITEMS, SUPPLIERS) | tables)
    command = [sys.executable, "-m", "eoqbooks", "report", source, "-o", output]
    clock = [os.times().children_user]
    for _ in range(2):
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        clock.append(os.times().children_user)
    return min(after - before for before, after in pairwise(clock))


def least_share_of_saving(*, thresholds):
    """Over small catalogues: the plan's saving on ordering alone, as a share of the proved one."""
    shares = []
    for seed in range(WORLDS):
        world = made_up_world(seed, 14, 5, thresholds=thresholds)
        alone, best = each_alone(world), proved_best(world)
        planned = decide(world.facts()).winners.total_cost.sum()
        shares.append((alone - planned) / (alone - best) if alone > best + 0.01 else 1.0)
    return min(shares)


def what_if_errors():
    """How far a large catalogue's change in cost is from that of deciding anew, in percent."""
    for seed, thresholds in product(range(6), (False, True)):
        plan = decide(
            made_up_world(seed, 450, (8, 30, 15)[seed // 2], thresholds=thresholds).facts()
        )
        given, items = plan.winners.total_cost.sum(), plan.facts.items
        for name, factor in ASSUMPTIONS:
            facts = replace(
                plan.facts, items=replace(items, **{name: getattr(items, name) * factor})
            )
            anew, adjusted = (decide(facts, like).winners.total_cost.sum() for like in (None, plan))
            yield 100 * abs((adjusted - anew) / (anew - given))


def slowest_schedule():
    rng, times = random.Random(2), []
    for multiple in (None, 1, 25) * 4:
        demands = [rng.randint(0, 400) for _ in range(52)]
        breaks = {"break_quantities": [0, 300, 700, 1500], "break_prices": [10, 9.7, 9.5, 9.2]}
        terms = {"defect_rate": 0.03, "min_order": 100, "multiple": multiple, **breaks}
        times.append(seconds(partial(lot_schedule, demands, 120, rng.uniform(0.02, 0.3), **terms)))
    return max(times)


if __name__ == "__main__":
    held = [check("LOT_SCHEDULE, 52 periods with 4 breaks", slowest_schedule(), "s", at_most=1)]
    errors = list(what_if_errors())
    held.append(check("What if against deciding anew, on average", mean(errors), "%", at_most=1))
    print(f"The worst of those {len(errors)} was {max(errors):.1f} %.")
    with tempfile.TemporaryDirectory() as folder:
        plain = report_time(folder)
        print(f"Without a Suppliers table the report took {plain:.1f} s.")
        for thresholds, kind in ((False, "shared costs"), (True, "thresholds too")):
            ratio = report_time(folder, Suppliers=supplier_terms(thresholds=thresholds)) / plain
            share = 100 * least_share_of_saving(thresholds=thresholds)
            held += [
                check(f"Report with {kind}, against none", ratio, "times", at_most=1.5),
                check(f"Least share of the proved saving, with {kind}", share, "%", at_least=98),
            ]
    sys.exit(not all(held))
