from datetime import date, time
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from linkage.market.calendar import add_quarters, at_ns, day_of, iso, quarter_of
from linkage.market.prices import apportion, dollars, parse_micros
from linkage.market.series import make_series, parse_series

seeded = settings(derandomize=True, deadline=None, database=None)


@pytest.mark.parametrize(
    ("text", "micros"), [("4.", 4_000_000), (".5", 500_000), ("0023.2000000", 23_200_000)]
)
def test_prices_are_read_exactly(text, micros):
    assert parse_micros(text) == micros


@pytest.mark.parametrize("text", ["1e3", "NaN", "1_0", "+4", "", ".", "-", "4.0000001", "٤", "4\n", "1" * 13])
def test_what_is_no_price(text):
    with pytest.raises(ValueError, match="is not a decimal"):
        parse_micros(text)


@seeded
@given(st.integers(-(10**17), 10**17))
def test_dollars_round_trip(micros):
    assert parse_micros(dollars(micros)) == micros == Decimal(dollars(micros)).scaleb(6)


@seeded
@given(st.integers(-(10**9), 10**9), st.lists(st.integers(1, 10**6), min_size=1, max_size=16))
def test_a_split_sums_to_its_total_and_is_within_one_of_exact(total, weights):
    parts = apportion(total, weights)
    assert sum(parts) == total
    assert all(abs(p * sum(weights) - total * w) < sum(weights) for p, w in zip(parts, weights, strict=True))


def test_a_series_has_one_name():
    made = make_series("XYZ", date(2027, 3, 19), True, 50_000_000)
    assert made == parse_series("XYZ   270319C00050000") == parse_series("XYZ270319C00050000")
    assert parse_series("XYZ1270319C00050000").root == "XYZ1"


@pytest.mark.parametrize("text", ["XYZ", "XYZ270230C00050000", "XYZ270319X00050000", "XYZ270319C00000000"])
def test_what_is_no_series(text):
    with pytest.raises(ValueError, match="XYZ"):
        parse_series(text)


def test_days_and_quarters_are_new_yorks():
    last_ns = at_ns(date(2027, 1, 1)) - 1
    assert (day_of(last_ns), quarter_of(last_ns), quarter_of(last_ns + 1)) == (
        date(2026, 12, 31),
        "2026Q4",
        "2027Q1",
    )
    assert iso(last_ns) == "2026-12-31T23:59:59.999999999-05:00"
    assert iso(at_ns(date(2026, 7, 1), time(9, 30))) == "2026-07-01T09:30:00.000000-04:00"
    assert add_quarters("2027Q1", -1) == "2026Q4"
