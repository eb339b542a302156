import pytest

from tests.support.history import SERIES


@pytest.fixture
def breaks(linkage, tmp_path):
    def compare(text, *options):
        (tmp_path / "own.csv").write_text(text.replace("@", SERIES))
        arguments = "compare", tmp_path / "own.csv", "--participant", "phlx", "--day", "2026-09-30", *options
        return [(row["break"], row["trade_id"], row["line"]) for row in linkage.json(*arguments, status=1)]

    return compare


def test_the_clearing_file_itself_agrees(linkage, tmp_path):
    linkage("query", "clearing", "--participant", "PHLX", "--output", tmp_path / "own.csv")
    assert (
        "2026-09-30 to 2026-10-01: trades that agree 5, breaks 0"
        in linkage("compare", tmp_path / "own.csv").err
    )


def test_each_break_is_named(breaks):
    assert breaks(
        "trade_id,series,side,size,price,contra_account\n"
        "E1,@,sell,10,4.20,792\n"
        "X-L2,@,buy,11,4.25,0551\n"
        "E1,@,sell,10,4.20,\n"
        "E6,@,sell,10,4.20,\n"
        "E10,@,sell,10,4.20,\n"
        "E77,@,sell,3,4.20,\n"
        "E8,@,sell,15,4.2,\n"
    ) == [
        ("side", "E2", 3),
        ("size", "E2", 3),
        ("price", "E2", 3),
        ("contra_account", "E2", 3),
        ("duplicate", "E1", 4),
        ("cancelled", "E6", 5),
        ("other_day", "E10", 6),
        ("missing_from_hub", "E77", 7),
        ("missing_from_file", "E4", None),
    ]


def test_a_file_without_ids_is_matched_by_its_terms(breaks):
    text = "Our trades\n\nSymbol;Buy/Sell;Qty;Price\n@;S;15;4,20\n@;S;3;4,25\n@;S;10;4,20\n"
    assert breaks(text) == [("price", "E4", 5), ("missing_from_file", "E2", None)]


def test_a_bad_row_is_named_and_nothing_is_compared(linkage, tmp_path):
    (tmp_path / "own.csv").write_text(
        f"series,side,size,price\n{SERIES},sell,3,4.20\n{SERIES},short,3,4.20\n"
    )
    assert "line 3: side" in linkage.refused("compare", tmp_path / "own.csv", "--participant", "PHLX")


def test_a_wrong_date_is_a_break(breaks):
    text = "trade_id,date,series,side,size,price\nE1,2026-10-01,@,sell,10,4.20\n"
    assert [each for each in breaks(text) if each[2]] == [("date", "E1", 2)]


def test_trades_without_ids_are_matched_within_their_own_day(linkage, tmp_path):
    cleared = linkage.json("query", "clearing", "--participant", "PHLX")
    names = "date", "series", "side", "size", "price"
    lines = [names, *([str(leg[name]) for name in names] for leg in reversed(cleared))]
    (tmp_path / "own.csv").write_text("\n".join(map(",".join, lines)))
    assert "agree 5, breaks 0" in linkage("compare", tmp_path / "own.csv", "--participant", "PHLX").err
