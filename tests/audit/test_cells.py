"""What the readers make of each cell, heading and folder, whoever's file it is."""

import datetime
import json
import struct
import zipfile

import attrs
import duckdb
import openpyxl
import pytest

from linkage.cli.market_files import selection
from linkage.errors import InputError
from linkage.market.calendar import iso
from linkage.surveillance.audit import steps
from linkage.surveillance.audit.inputs import MarketFiles
from linkage.surveillance.audit.market import no_progress, read_market
from tests.audit.test_vendors import (
    CALL,
    OFFER,
    QUOTES,
    TAQ_QUOTES,
    TEN_NS,
    TRADES,
    loaded,
    quotes_of,
    trades_of,
)
from tests.support import opra


def test_a_price_with_no_size_is_no_quote(audit):
    quotes = OFFER + "@10:00:01,PHLX,#,4.00,50,4.20,0"
    assert audit(quotes, TRADES + "@10:00:05,CBOE,#,4.30,1\n@10:00:05,CBOE,#,3.90,1").of("side") == ["bid"]


@pytest.mark.parametrize(
    ("heading", "cell", "clock", "expected"),
    [
        ("time", "34205250000000", None, "09:30:05.25"),
        ("time", "34265250", None, "09:31:05.25"),
        ("time", "34205250000", None, "09:30:05.25"),
        ("time", "34205.25", None, "09:30:05.25"),
        ("time", "93005250000000", None, "09:30:05.25"),
        ("time", "034205250000000", None, "03:42:05.25"),
        ("time (ms since midnight)", "43000250", None, "11:56:40.25"),
        ("time", "43000250", "since-midnight", "11:56:40.25"),
        ("time", "43000250", "hhmmss", "04:30:00.25"),
    ],
)
def test_digits_as_a_time_of_day(saved, heading, cell, clock, expected):
    path = saved("t.csv", f"{heading},exchange,series,price,size\n{cell},CBOE,#,4.3,1")
    [time_ns] = trades_of(path, "time_ns", day=datetime.date(2026, 3, 19), clock=clock)
    assert iso(time_ns).startswith(f"2026-03-19T{expected}")


def test_digits_with_two_readings_get_a_question(saved):
    with pytest.raises(
        InputError, match="04:30:00 with --clock hhmmss, and 11:56:40 with --clock since-midnight"
    ):
        trades_of(saved("day=2026-03-19/t.csv", TRADES + "43000250,CBOE,#,4.3,1"), "time_ns")


def int96_parquet(path, time_ns):
    """DuckDB writes no INT96, so a column of 16 bytes is relabelled, and its one value is read as 12."""
    days, clock_ns = divmod(time_ns, 86_400 * 10**9)
    value = struct.pack("<qi", clock_ns, days + 2_440_588) + bytes(4)
    duckdb.execute(f"""
        COPY (SELECT unhex('{value[4:].hex()}') AS time, 'CBOE' AS exchange, 'XYZ' AS series, 4.3 AS price, 1 AS size)
        TO '{path}' (COMPRESSION uncompressed, DICTIONARY_SIZE_LIMIT 0)
    """)
    content = path.read_bytes().replace(struct.pack("<i", 12) + value[4:], value)
    as_bytes, as_int96 = (b"\x15" + kind + b"\x25\x00\x18\x04time" for kind in (b"\x0c", b"\x06"))
    assert as_bytes in content
    path.write_bytes(content.replace(as_bytes, as_int96))


def test_sparks_times_are_utc(tmp_path):
    int96_parquet(tmp_path / "t.parquet", TEN_NS + 7)
    assert trades_of(tmp_path / "t.parquet", "time_ns") == [TEN_NS + 7]


@pytest.mark.parametrize("id", ["1.23457E+17", "123456789012345000"])
def test_ids_that_a_spreadsheet_has_rounded(saved, id):
    rows = TRADES.strip() + f",id,conditions\n@10:00:01,CBOE,#,4.3,1,{id},\n@10:00:02,CBOE,#,4.4,2,{id},\n"
    assert "a spreadsheet has rounded" in loaded(MarketFiles([], [saved("t.csv", rows)]), "id")[0].warnings[0]
    with pytest.raises(
        InputError, match="a spreadsheet has rounded, so a cancel could remove the wrong trade"
    ):
        trades_of(saved("t.csv", rows + f"@10:00:03,CBOE,#,4.3,1,{id},cancel"), "id")


def test_a_workbooks_microseconds_and_formulas(tmp_path):
    workbook, path = openpyxl.Workbook(), tmp_path / "t.xlsx"
    workbook.active.append([*TRADES.strip().split(","), "conditions", "notional"])
    fractions_us = [0, 250_000, 999_000, 200, 123_456, 999_900]
    for us in fractions_us:
        workbook.active.append(
            [datetime.datetime(2026, 3, 19, 10, 0, 0, us), "CBOE", CALL, 4.3, 1, None, "=D2*E2"]
        )
    workbook.save(path)
    read_us = [(time_ns - TEN_NS) // 1000 for time_ns in trades_of(path, "time_ns")]
    assert read_us[:3] == fractions_us[:3]
    assert read_us == pytest.approx(fractions_us, abs=1)

    workbook.active["F3"] = '=LOWER("ISO")'
    workbook.save(path)
    with pytest.raises(InputError, match="row 3: conditions is a formula with no stored value"):
        trades_of(path, "conditions")
    for text in "iso", "":
        with zipfile.ZipFile(path) as before, zipfile.ZipFile(tmp_path / "u.xlsx", "w") as after:
            for name in before.namelist():
                xml = before.read(name).decode().replace('<c r="F3">', '<c r="F3" t="str">')
                after.writestr(
                    name, xml.replace("<v />", "<v></v>").replace(")</f><v></v>", f")</f><v>{text}</v>")
                )
        assert trades_of(tmp_path / "u.xlsx", "conditions")[1] == text


def test_a_partitions_folder_gives_a_column(saved, tmp_path):
    rows = "time,bid,bid_size,ask,ask_size\n10:00:00,4,5,4.2,5"
    saved("q/date=2026-03-19/symbol=BRK%2FB/exchange=NYSE/condition=halted/0.csv", rows)
    saved("q/day=2026-03-19/symbol=XYZ/venue=IEX/condition=__HIVE_DEFAULT_PARTITION__/0.csv", rows)
    assert quotes_of(tmp_path / "q", "time_ns, series, exchange, state") == [
        (TEN_NS, "BRK/B", "NYSE", "halted"),
        (TEN_NS, "XYZ", "IEX", "open"),
    ]


def test_the_notes_and_checksums_in_a_downloads_folder_are_passed_over(saved, tmp_path):
    for name in "README.md", "manifest.json", "q.csv.md5", "SHA256SUMS", "~$q.xlsx":
        saved(f"q/{name}", "no table")
    saved("q/q.csv", f"{QUOTES.strip()}\n@10:00:00,PHLX,#,4,5,4.2,5")
    assert quotes_of(tmp_path / "q", "exchange") == ["PHLX"]
    saved("q/more.json", "no table")
    with pytest.raises(InputError, match=r"more\.json, line 1: the header lacks"):
        quotes_of(tmp_path / "q", "exchange")


@pytest.mark.parametrize("heading", ["bid_customers", "conditon", "cust_offer_qty", "offer_customers"])
def test_a_heading_that_nearly_matches_is_refused(saved, heading):
    with pytest.raises(InputError, match=f"line 1: no column is called '{heading}'"):
        quotes_of(saved("q.csv", f"{QUOTES.strip()},{heading}\n@10:00:00,PHLX,#,4,5,4.2,5,0"), "bid_size")


@pytest.mark.parametrize("title", ["", "A title\n\n"])
def test_a_trades_other_columns_are_carried_along(saved, title):
    text = (
        title + TRADES.strip() + ',Side,it\'s\n@10:00:01,CBOE,#,4.3,1,buy,"a ""b"""' + "\n\n," * bool(title)
    )
    market, [other] = loaded(MarketFiles([], [saved("t.csv", text)], other_columns=True), "other")
    assert (market.other_columns, json.loads(other)) == (["Side", "it's"], {"Side": "buy", "it's": 'a "b"'})


def test_classes_and_a_period_are_chosen_on_reading(saved):
    quotes = OFFER + "@10:00:00,PHLX,ABC,x,5,4.2,5\n@10:00:00,PHLX,XYZ,4,5,4.2,5\n@11:00:01,PHLX,#,4,5,4.3,5"
    trades = TRADES.strip() + ",conditions\n@10:10:00,CBOE,#,4.3,1,\n@10:40:00,CBOE,#,4.3,1,\n"
    trades += "@10:50:00,CBOE,#,4.3,2,\n@12:00:00,CBOE,#,4.3,2,cancel\n2026-03-20T10:40,CBOE,#,4.3,1,"
    period = {"from_time": "2026-03-19T10:30", "to_time": "2026-03-19T11:00"}
    files = MarketFiles(
        [saved("q.csv", quotes)], [saved("t.csv", trades)], selection=selection(["xyz,NONE"], **period)
    )
    market, kept = loaded(attrs.evolve(files, traded_only=True), "series, time_ns")
    assert kept == [(CALL, TEN_NS)]
    assert market.notes == ["Left out: 1 quotes of series that have no trade."]
    assert market.warnings == ["No series was read in these classes: NONE."]
    assert loaded(attrs.evolve(files, quotes=[]), "id, apart")[1] == [("2", None)]


def test_reading_on_a_cluster_gives_the_same_rows(saved, tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed", reason="the dask extra is not installed")
    quotes = [saved("1.csv", QUOTES + "@10:00:00,ISE,ABC,4,5,4.2,5\n@10:00:00,ISE,#,x,5,4.2,5\n" * 9)]
    quotes += [saved("2.csv", OFFER + "@10:00:00,ISE,UNTRADED,4,5,4.2,5"), tmp_path / "3.pcap"]
    quotes[2].write_bytes(opra.pcap([opra.frame(opra.block(1, TEN_NS, opra.short_quote("A", 400, 420)))]))
    trades = [saved("t.csv", TRADES + "@10:00:05,CBOE,#,4.30,1\n@10:00:05,CBOE,ABC,4.30,1")]
    files = MarketFiles(quotes, trades, on_bad_row=[].append, traded_only=True, part_rows=20)
    monkeypatch.setattr(steps, "_stamp", lambda path: object())  # No worker shares the disk.

    def outcome(files):
        market, rows = loaded(files, "position, series, exchange, bid_micros")
        return rows, market.bad_rows, market.notes, market.row_counts, len(market.parts)

    settings = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path}
    with distributed.LocalCluster(n_workers=1, processes=False, protocol="tcp", **settings) as cluster:
        files_there = attrs.evolve(files, scheduler=cluster.scheduler_address)
        here = outcome(files)
        assert outcome(files_there) == here
        assert cluster.workers[0].state.executed_count == 2 * 4
        (tmp_path / "kept").mkdir()

        def stop(label, fraction):
            if label == "Checking trades":
                raise KeyboardInterrupt

        with pytest.raises(KeyboardInterrupt):
            read_market(files_there, tmp_path / "kept", stop, is_kept=True)
        count = cluster.workers[0].state.executed_count
        resumed = read_market(files_there, tmp_path / "kept", no_progress, is_kept=True)
        assert (resumed.bad_rows, resumed.row_counts) == (here[1], here[3])
        assert cluster.workers[0].state.executed_count == count
        with pytest.raises(InputError, match=r"1\.csv, line 3: bid: 'x' is not a number"):
            outcome(attrs.evolve(files_there, on_bad_row=None))


def test_the_command_chooses_rows_and_names_the_layout(audit, saved):
    quotes = saved("BBO_20260319", TAQ_QUOTES + "100000000000000|P|XYZ|4|100|4.2|100|R|1")
    trades = "time,exchange,price,size\n" + "".join(f"@10:0{n}:00,XNYS,4.30,100\n" for n in (1, 2, 3))
    self_help = saved("help.csv", "exchange,from,to\nP,@10:00,@11:00")
    period = "--from", "2026-03-19T10:01:30", "--to", "2026-03-19T10:02"
    result = audit(
        quotes, trades, "--series", "XYZ", "--class", "XYZ", *period, "--self-help", self_help, rulebook=None
    )
    assert result.of("trade_id", "initiator", "aggrieved", "exception") == [
        ("2", "NYSE", "ARCA", "self_help")
    ]
    assert "is NYSE TAQ. Columns ignored: Sequence_Number." in result.summary
    assert "2 trades of the same days outside --from and --to" in result.summary
    with pytest.raises(InputError, match="--series is for files with no column of symbols"):
        audit(OFFER, TRADES, "--series", "XYZ")
