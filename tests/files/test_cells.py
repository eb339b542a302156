from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from linkage.files.numbers import parse_decimal, parse_money
from linkage.files.times import parse_clock_ns, parse_day, parse_month, parse_time_ns
from linkage.market.calendar import SECOND_NS, iso


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,234,567.5", "1234567.5"),
        ("1.234.567,5", "1234567.5"),
        ("1\u202f234,5", "1234.5"),
        ("1'234.5", "1234.5"),
        ("12,34,567", "1234567"),
        ("0,125", "0.125"),
        ("($1,200.00)", "-1200"),
        ("-$4", "-4"),
        ("$-4", "-4"),
        ("4.20 USD", "4.2"),
        ("2.5E+04", "25000"),
    ],
)
def test_numbers(text, value):
    assert parse_decimal(text) == Decimal(value)


@pytest.mark.parametrize(
    "text", ["", ".", "-", "NaN", "inf", "1_0", "1,23,4", "1.2.3", "٤", "1e999", "0.1234567"]
)
def test_what_is_not_money(text):
    with pytest.raises(ValueError, match="is not"):
        parse_money(text)


def test_a_float_printed_in_full_is_the_price_it_stands_for():
    assert parse_money("4.2000000000000002") == parse_money("4.1999999999999993") == 4_200_000


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-19",
        "2026/3/19",
        "20260319",
        "3/19/26",
        "19.03.2026",
        "19-Mar-26",
        "19MAR2026",
        "March 19th, 2026",
        "Thu, 19 Mar 2026",
        "46100",
        "2026-03-19 00:00:00",
    ],
)
def test_dates(text):
    assert parse_day(text) == date(2026, 3, 19)


@pytest.mark.parametrize("text", ["2026-03", "202603", "3/2026", "Mar-26", "March 2026", "2026-03-19"])
def test_months(text):
    assert parse_month(text) == date(2026, 3, 1)


@pytest.mark.parametrize(
    "text",
    [
        "2026-03-19T13:30:03.25",
        "2026-03-19 17:30:03.250Z",
        "2026-03-19 23:00:03,25 +0530",
        "2026-03-19 13:30:03.25-04",
        "3/19/2026 1:30:03.25 PM",
        "19 Mar 2026 13:30:03.25 EDT",
        "20260319-13:30:03.250",
        "20260319T173003.25Z",
        "1773941403.25",
        "1773941403250",
        "1773941403250000000",
    ],
)
def test_times(text):
    assert iso(parse_time_ns(text)) == "2026-03-19T13:30:03.250000-04:00"


@pytest.mark.parametrize(
    "text", ["2026-03-19", "09:30:00", "2026-03-19 24:00", "1.77394E+18", "0001-01-01 09:30"]
)
def test_what_is_not_a_time(text):
    with pytest.raises(ValueError, match=r"is not|has no|has lost"):
        parse_time_ns(text)


def test_a_time_of_day_may_have_lost_its_leading_zero():
    assert parse_clock_ns("93003") == parse_clock_ns("09:30:03") == 34_203 * SECOND_NS
    assert parse_clock_ns("93003000000007") == 34_203 * SECOND_NS + 7


@settings(derandomize=True, deadline=None)
@given(st.integers(10**18, 4 * 10**18))
def test_every_time_that_is_written_reads_back(time_ns):
    assert parse_time_ns(iso(time_ns)) == parse_time_ns(str(time_ns)) == time_ns
