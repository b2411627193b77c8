"""The functions that say when to order."""

import eoqcore
from eoqaddin.declaration.function import Example, Function

TIMING = (
    Function(
        eoqcore.reorder_point,
        "The stock level at which to order.",
        Example(
            "You use 1,000 a year, give or take 60, and delivery takes a quarter of a year.",
            {"demand": 1000, "lead_time": 0.25, "demand_sd": 60},
            "299.3",
        ),
        output_after="backorder",
        only_output="reorder_point",
    ),
    Function(
        eoqcore.safety_stock,
        "The stock to keep against high demand and late deliveries, and the level at which to order.",
        Example(
            "You use 50 a day, give or take 5, and delivery takes 6 days, give or take 2. You want"
            " to be covered 9 times in 10. Days serve as well as years, if all four are in days.",
            {"demand": 50, "lead_time": 6, "demand_sd": 5, "service_level": 0.9, "lead_time_sd": 2},
            "129.113",
        ),
    ),
)
