"""`eoqbooks.decide` gives what the JSON report holds."""

import io
import subprocess
import sys

import pandas as pd
import pytest

import eoqbooks
from reading.desk import COSTS, run, write_files

ORDERS = """\
Order date,Item,Supplier,Quantity,Unit price,Rejected
2026-01-10,007,Keld,400,3.8,20
2026-05-10,007,Morva,300,4.1,3
2026-12-01,007,Keld,600,,0
"""


def test_a_path_gives_the_json_report(tmp_path):
    write_files(tmp_path, {"orders": ORDERS})
    assert eoqbooks.decide(tmp_path, **COSTS) == run({"orders": ORDERS}).content


@pytest.mark.parametrize(
    "table",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.set_index("Item"),
        lambda frame: frame.to_dict("records"),
    ],
    ids=["DataFrame", "nullable types", "an index", "dicts"],
)
def test_a_table_decides_as_its_file_does(table):
    frame = pd.read_csv(io.StringIO(ORDERS), dtype={"Item": str}, parse_dates=["Order date"])
    content = eoqbooks.decide({"Orders": table(frame)}, **COSTS)
    assert content["decisions"] == run({"orders": ORDERS}).content["decisions"]


def test_a_bad_cell_is_named_by_table_and_cell():
    items = [{"item": "A", "demand": 100}, {"item": "B", "demand": "many"}]
    quotes = [{"item": item, "supplier": "Keld", "unit_price": 9} for item in "AB"]
    [problem] = eoqbooks.decide({"Items": items, "Quotes": quotes}, **COSTS)["problems"]
    assert (problem["severity"], problem["file"], problem["cell"]) == ("error", "Items", "B3")


@pytest.mark.parametrize(
    ("given", "said"),
    [([1, 2], "must be a path"), ({"Items": 5}, "DataFrame"), ({"Items": [{"a": 1}]}, "demand")],
)
def test_what_cannot_be_used_is_refused(given, said):
    with pytest.raises(eoqbooks.Refusal, match=said):
        eoqbooks.decide(given, **COSTS)


def test_pandas_is_not_loaded():
    stock = [{"item": "A", "demand": 100, "supplier": "Keld", "price": 9}]
    code = f"import sys, eoqbooks; eoqbooks.decide({{'Stock': {stock}}}, **{COSTS})"
    assert (
        subprocess.call([sys.executable, "-c", f"{code}; sys.exit('pandas' in sys.modules)"]) == 0
    )


STOCK = {"item": "A", "demand": 365, "supplier": "Keld", "price": 9}


@pytest.mark.parametrize("span", [pd.Timedelta(weeks=2), pd.Timedelta(weeks=2).to_timedelta64()])
@pytest.mark.parametrize("header", ["lead_time", "Lead time (weeks)"])
def test_a_span_of_time_is_its_days(span, header):
    [row] = eoqbooks.decide({"Stock": [STOCK | {header: span}]}, **COSTS)["decisions"]
    assert row["reorder_point"] == pytest.approx(14)


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        ({"holding_rate": "dear"}, "^Keywords: holding_rate"),
        ({"order_cost": None}, "keyword order_cost="),
    ],
)
def test_a_refusal_speaks_of_keywords_and_not_of_columns(settings, said):
    with pytest.raises(eoqbooks.Refusal, match=said) as refusal:
        eoqbooks.decide({"Stock": [STOCK]}, **COSTS | settings)
    assert not any(words in str(refusal.value) for words in ("--set", "Name the columns"))
