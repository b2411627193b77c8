"""A number's format may change what it means."""

import pytest

from eoqbooks.reading.files.grid import Dress, Dressed
from eoqbooks.reading.files.number_formats import as_shown, dress_of
from eoqbooks.reading.files.units import printed_unit

SPELLINGS = {
    "per 1000": (
        *("per 1,000", "/1000", "per 1.000", "/ 1 000 pcs", "per thousand", "/M", "per 1k"),
        *("€/1.000 Stk.", "je 1000 St", "le mille", "por mil", "per 1'000", "PER 1,000 UNITS"),
    ),
    "per 100": ("/100", "per hundred", "/C", "EUR pro 100 Stück", "per 100 pcs"),
    "per 12": ("per dozen", "/doz", "per 12"),
    "per 250": ("/250", "par 250 pièces"),
    "working days": (
        *("working days", "Business Days", "workdays", "work-days", "WD", "bus. days"),
        *("Arbeitstage", "jours ouvrés", "días hábiles", "dias úteis", "werkdagen"),
    ),
    "days": ("days", "day(s)", "d", "calendar days", "Tage", "jours", "gg"),
    "weeks": ("weeks", "wk", "wks.", "week(s)", "Wochen", "semaines"),
    "months": ("months", "mo", "mths", "Monate", "meses"),
    "per day": ("/day", "daily", "pcs/d"),
    "per week": ("per week", "/wk", "units a week"),
    "per month": ("/month", "pcs / mo", "monthly", "St./Monat", "par mois"),
    "per quarter": ("/qtr",),
    "per year": ("p.a.", "/yr", "per annum", "Stk/Jahr"),
    "thousands": ("k", "K", "thousand", "Tsd.", "T€", "k€", ",000", "('000)"),
    "%": ("%", "pct", "percent", "% p.a."),
    "‰": ("‰",),
    "ppm": ("ppm", "PPM", "parts per million"),
    "": ("", "pcs", "/ea", "per piece", "€", "EUR/St", "kg", "m²", "+", "approx.", "per 1", "-"),
}


@pytest.mark.parametrize("unit", SPELLINGS)
def test_every_spelling_of_a_unit(unit):
    assert {text: printed_unit(text) for text in SPELLINGS[unit]} == dict.fromkeys(
        SPELLINGS[unit], unit
    )


@pytest.mark.parametrize(
    "text", ["per box", "dozen", "M", "Mio", "hours", "/t", "per 100 kg", "tygodnie"]
)
def test_words_that_could_change_the_size_are_passed_on(text):
    assert printed_unit(f" {text}") == text


@pytest.mark.parametrize(
    ("number_format", "dress"),
    [
        ("General", None),
        ("@", None),
        ("#,##0.00;[Red]-#,##0.00", None),
        ("0.00E+00", None),
        ("# ?/?", None),
        ("# ??/100", None),
        ("000-000", None),
        ('_-* #,##0_-;\\-* #,##0_-;_-* "-"_-;_-@_-', None),
        ('#,##0,"k"', None),
        ('0.0,," M"', None),
        ('0"k"', Dress(unit="thousands")),
        ('0 "days"', Dress(unit="days")),
        ('General" weeks"', Dress(unit="weeks")),
        ("0\\ \\w\\k\\s", Dress(unit="weeks")),
        ('[=0]"none; ask";0" weeks"', Dress(unit="weeks")),
        ('"per 100: "0.00', Dress(unit="per 100")),
        ('0.00\\ [$€-407]"/"\\1\\0\\0', Dress(unit="per 100", currency="€")),
        ("0.0%", Dress(percent=True)),
        ('0.0%" p.a."', Dress(percent=True)),
        ('0.0%" per month"', Dress(percent=True, unit="per month")),
        ('0.0"%"', Dress(unit="%")),
        ("0.0 ‰", Dress(unit="‰")),
        ("00000", Dress(digits=5)),
        ("#,##0.00 [$€-407]", Dress(currency="€")),
        ("0.00 USD", Dress(currency="USD")),
        ('_("$"* #,##0.00_)', Dress(currency="$")),
        ("[$-409]d-mmm-yy", Dress(date=True)),
        ('yyyy"年"m"月"d"日"', Dress(date=True)),
        ("mm:ss.0", Dress(date=True)),
        ("[h]", Dress(date=True)),
    ],
)
def test_number_formats(number_format, dress):
    assert dress_of(number_format) == dress


@pytest.mark.parametrize(
    ("number", "shown", "dress"),
    [
        (1234.5, "1 234,50", None),
        (12000, "12k", None),
        (1.5, "1 1/2", None),
        (1200, "1.20E+03", None),
        (5, "###", None),
        (12, "12k", Dress(unit="thousands")),
        (2.404, "2.40/100", Dress(unit="per 100")),
        (2400, "2.400,00 € per 1.000", Dress(unit="per 1000", currency="€")),
        (0.025, "3%", Dress(percent=True)),
        (0.004, "0%", Dress(percent=True)),
        (0.02, "2.0% a month", Dress(percent=True, unit="per month")),
        (2.5, "2.5%", Dress(unit="%")),
        (7, "007", Dress(digits=3)),
    ],
)
def test_a_number_beside_the_text_that_it_is_shown_as(number, shown, dress):
    assert as_shown(number, shown) == (Dressed(number, dress) if dress else number)
