"""Today's vendors' files."""

import csv

import pytest

from linkage.errors import InputError
from linkage.market.calendar import iso
from linkage.surveillance.audit.codes import HALTED, MANUAL, NON_FIRM, ROTATION
from linkage.surveillance.audit.inputs import MarketFiles
from linkage.surveillance.audit.market import load_market

CALL = "XYZ270319C00050000"
QUOTES = "time,exchange,series,bid,bid_size,ask,ask_size\n"
TRADES = "time,exchange,series,price,size\n"
OFFER = QUOTES + "@10:00:00,PHLX,#,4.00,50,4.20,50\n"
TEN_NS = 1_773_928_800 * 10**9  # 10:00 in New York, on 2026-03-19
TAQ_QUOTES = (
    "Time|Exchange|Symbol|Bid_Price|Bid_Size|Offer_Price|Offer_Size|Quote_Condition|Sequence_Number\n"
)
TAQ_TRADES = (
    "Time|Exchange|Symbol|Sale Condition|Trade Volume|Trade Price|Trade Correction Indicator|Trade Id|"
    "Trade Through Exempt Indicator\n"
)


def loaded(files, columns):
    """The market, and these columns of the quotes, or else of the trades that stand."""
    table, rows = "quotes" if files.quotes else "trades", []
    with load_market(files) as market:
        for part in market.parts:
            with part.open() as database:
                rows += database.sql(f"SELECT position, {columns} FROM {table}").fetchall()
    return market, [row[1:] if len(row) > 2 else row[1] for row in sorted(rows)]


def quotes_of(path, columns, **settings):
    return loaded(MarketFiles([path], [], **settings), columns)[1]


def trades_of(path, columns, **settings):
    return loaded(MarketFiles([], [path], **settings), columns)[1]


@pytest.mark.parametrize(
    ("header", "sizes", "flags"),
    [
        ("time,exchange,series,price,size,bid,ask,bid_size,ask_size", ",5,5", []),
        ("Timestamp,Venue,Symbol,Price,Qty,Bid Price,Offer", "", []),
        ("time,exchange,series,px,n,b,a", "", ["--columns", "price=px,size=n,bid=b,ask=a"]),
    ],
)
def test_a_trade_that_carries_its_own_bid_and_ask(audit, header, sizes, flags):
    rows = f"{header}\n@10:00:01,CBOE,#,4.30,1,4.00,4.20{sizes}\n@10:00:09,ISE,#,5.10,1,5.00,5.20{sizes}"
    assert audit(None, rows, *flags).of("trade_id", "aggrieved", "quote_price") == [("1", "NBBO", "4.20")]


def test_daily_taq_trades(saved):
    rows = [
        "100001000000001|N|XYZ|    |100|4.3|08|7|0",
        "100002000000000|N|XYZ|    |100|4.3|10|7|0",
        "100003000000000|T|XYZ|@F I|7|4.3|00|8|1",
        "100004000000000|Q|XYZ|@   |.1|4.3|00|9|0",
        "END|20260401|5||||||",
    ]
    files = MarketFiles([], [saved("trades.psv", TAQ_TRADES + "\n".join(rows))])
    market, trades = loaded(files, "id, exchange, size, exact_size::DOUBLE, conditions, time_ns")
    assert [trade[:5] for trade in trades] == [
        ("8", "NASDAQ", 7, None, "iso odd_lot exempt"),
        ("9", "NASDAQ", 1, 0.1, "odd_lot"),
    ]
    assert iso(trades[0][5]) == "2026-04-01T10:00:03.000000-04:00"
    assert market.warnings[0].endswith("has 4 records, but its trailer counts 5.")


@pytest.mark.parametrize(("day", "shares"), [("20251031", 10_000), ("20251103", 100)])
def test_daily_taq_quotes(saved, day, shares):
    flags = {"R": (0, 0), "A": (0, MANUAL), "H": (MANUAL, MANUAL), "N": (NON_FIRM,) * 2, "Z": (HALTED,) * 2}
    rows = "".join(f"040000000000000|P|XYZ|4|100|4.2|100|{code}|1\n" for code in flags)
    files = MarketFiles([saved(f"SPLITS_US_ALL_BBO_X_{day}", TAQ_QUOTES + rows)], [])
    market, quotes = loaded(files, "exchange, ask_size, bid_flags, ask_flags")
    assert quotes == [("ARCA", shares, *each) for each in flags.values()]
    assert market.layouts[0].endswith("is NYSE TAQ. Columns ignored: Sequence_Number.")


def test_taqs_files_of_the_nbbo(saved):
    best = "|Best_Bid_Exchange|Best_Bid_Price|Best_Bid_Size|Best_Offer_Exchange|Best_Offer_Price|Best_Offer_Size\n"
    daily = TAQ_QUOTES.strip() + best + "100000000000000|P|XYZ|3|100|5|100|R|1|N|4|200|Z|4.2|300"
    columns = "bid_exchange, bid_micros, ask_exchange, ask_size"
    assert quotes_of(saved("NBBO_20260319", daily), columns) == [("NYSE", 4_000_000, "BZX", 300)]
    wrds = "DATE,TIME_M,SYM_ROOT,SYM_SUFFIX,BEST_BID,BEST_BIDSIZESHARES,BEST_ASK,BEST_ASKSIZESHARES\n"
    wrds += "20240319,10:00:00.5,XYZ,,4,200,4.2,300"
    assert quotes_of(saved("wrds.csv", wrds), columns) == [("NBBO", 4_000_000, "NBBO", 300)]


def test_a_stocks_letter_in_our_own_layout_needs_its_vendor(saved):
    path = saved("q.csv", QUOTES.strip() + ",condition\n@10:00:00,N,XYZ,4,100,4.2,100,R")
    with pytest.raises(InputError, match="line 2: condition: 'R' is a vendor's code: say whose"):
        quotes_of(path, "bid_flags")
    assert quotes_of(path, "bid_flags", vendor="taq") == [0]
    assert quotes_of(path, "bid_flags", vendor="opra") == [ROTATION]


def test_polygons_options(audit):
    quotes = "ticker,ask_exchange,ask_price,ask_size,bid_exchange,bid_price,bid_size,sequence_number,sip_timestamp\n"
    quotes += f"O:#,323,4.2,5,300,4.0,5,1,{TEN_NS}"
    expected = {209: None, 219: "iso", 227: "stopped", 232: "complex", 246: "complex"}
    trades = "ticker,conditions,correction,exchange,price,sip_timestamp,size\n"
    for n, code in enumerate([*expected, 204, 248, 209, 203], 1):
        trades += f"O:#,{code},,302,4.3,{TEN_NS + n * 10**9},1\n"
    result = audit(quotes, trades, "--rulebook", "plan-2009")
    assert result.of("initiator", "aggrieved", "exception") == [
        ("CBOE", "PHLX", e) for e in expected.values()
    ]


def test_polygons_stocks(saved):
    trades = "ticker,conditions,correction,exchange,id,participant_timestamp,price,sip_timestamp,size,tape\n"
    trades += f'BCpC,"14,37,41",0,12,a,1,4.3,{TEN_NS},0.5,1\nBCPC,,0,4,b,1,4.3,{TEN_NS},10.000000,1\n'
    trades += f"BCPC,,8,4,c,1,4.3,{TEN_NS},10,1"
    assert trades_of(saved("t.csv", trades), "series, exchange, size, conditions") == [
        ("BC.PRC", "NASDAQ", 1, "iso odd_lot exempt"),
        ("BCPC", "FINRA", 10, ""),
    ]
    header = (
        "ticker,ask_exchange,ask_price,ask_size,bid_exchange,bid_price,bid_size,conditions,sip_timestamp\n"
    )
    for size in 3, 300:
        path = saved("q.csv", header + f'A,8,4.2,{size},11,4,{size},"3,81",1629716400044243200')
        assert quotes_of(path, "ask_exchange, ask_size, ask_flags") == [("EDGX", 300, MANUAL)]


def test_cboe_datashops_trades_with_each_exchanges_quote_after_them(audit):
    header = (
        "underlying_symbol,quote_datetime,sequence_number,root,expiration,strike,option_type,exchange_id,"
        "trade_size,trade_price,trade_condition_id,canceled_trade_condition_id,best_bid,best_ask,"
        "number_of_exchanges,{exchange,bid_size,bid,ask_size,ask}[number_of_exchanges]\n"
    )
    rows = "".join(
        f"^SPX,2026-03-19 10:00:0{n}.5,{n},SPXW,2027-03-19,5000.000,c,71,1,4.3,{codes},4,4.2,2,5,1,3,1,9,6,1,3,1,9\n"
        for n, codes in enumerate(["18,0", "115,0", "114,0", "125,0", "18,40", "137,0"])
    )
    assert audit(None, header + rows, "--rulebook", "plan-2009").of("series", "initiator", "exception") == [
        ("SPXW270319C05000000", "EMERALD", exception) for exception in (None, "iso", "stopped", "complex")
    ]


@pytest.mark.parametrize("time", ["2026.03.19,0D10:00:00.000000007", ",2026.03.19D10:00:00.000000007"])
def test_kdb(saved, time):
    path = saved("q.csv", f"date,time,sym,ex,bid,bsize,ask,asize,cond\n{time},XYZ,N,4,3,0n,0N,R")
    assert quotes_of(path, "time_ns, exchange, bid_size, ask_micros, bid_flags") == [
        (TEN_NS + 7, "NYSE", 3, 0, 0)
    ]


def test_stocks_and_options_in_one_file_keep_their_own_codes(saved):
    day = "2024.03.19"
    rows = f"{day}D10:00:00,IBM,N,4,3,5,3,R\n{day}D10:00:00,#,N,4,3,5,3,R"
    path = saved("q.csv", f"time,sym,ex,bid,bsize,ask,asize,cond\n{rows}")
    assert quotes_of(path, "exchange, bid_size, bid_flags") == [("NYSE", 3, 0), ("ARCA", 3, ROTATION)]
    path = saved("lots.csv", f"{QUOTES}2024-03-19 10:00:00,N,IBM,4,3,5,3\n2024-03-19 10:00:00,N,#,4,3,5,3")
    assert quotes_of(path, "bid_size", vendor="taq") == [300, 3]
    rows = f"{day}D10:00:00,IBM,P,4,0.25,F\n{day}D10:00:00,IBM,P,4,7,I\n{day}D10:00:00,#,P,4,7,I"
    path = saved("t.csv", f"time,sym,ex,price,size,cond\n{rows}")
    assert trades_of(path, "exchange, size, conditions") == [
        ("ARCA", 1, "iso odd_lot"),
        ("ARCA", 7, "odd_lot"),
        ("PEARL", 7, ""),
    ]


def test_an_option_in_the_file_does_not_settle_how_a_stock_is_read(saved):
    rows = "@10:00:00,A,#,4,1,S\n@10:00:00,A,IBM,4,1,F"
    with pytest.raises(InputError, match="line 3: conditions: 'F' is a vendor's code"):
        trades_of(saved("t.csv", f"{TRADES.strip()},conditions\n{rows}"), "size")
    with pytest.raises(InputError, match=r"line 3: size: 0\.5 is not a whole number"):
        trades_of(saved("t.csv", f"{TRADES}@10:00:00,A,IBM,4,0.5\n@10:00:00,A,#,4,0.5"), "size")


@pytest.mark.parametrize("line_break", ["\n", "\r\n", "\r"])
def test_a_line_break_in_a_cell_of_the_first_row(saved, line_break):
    rows = f'@10:00:00,A,#,4,1,"iso{line_break}complex"\n@10:00:01,A,#,4,1,cross'
    path = saved("t.csv", f"{TRADES.strip()},conditions\n{rows}")
    assert trades_of(path, "conditions") == ["complex iso", "cross"]


def test_a_users_own_names_for_exchanges_meet_a_vendors(audit):
    quotes = "ticker,ask_exchange,ask_price,ask_size,bid_exchange,bid_price,bid_size,sip_timestamp"
    quotes += f"\nO:#,302,4.2,5,302,4,5,{TEN_NS}"
    trades = TRADES + "@10:00:05,XCBO,#,4.30,1\n@10:00:05,XPHO,#,4.30,1"
    assert audit(quotes, trades).of("initiator", "aggrieved") == [("PHLX", "CBOE")]
    assert audit(OFFER, trades).of("initiator") == ["XCBO", "XPHO"]


def test_the_public_samples_of_stocks(samples):
    bbo, trade = (samples / f"EQY_US_ALL_{name}_20260401.psv" for name in ("BBO", "TRADE"))
    assert quotes_of(bbo, "exchange, series, bid_size, state")[1] == ("ARCA", "YCY", 100, "open")
    assert trades_of(trade, "size") == [2000, 211, 107, 6, 1, 3, 5]
    aapl = samples / "thetadata-aapl-stock.csv.gz"
    with pytest.raises(InputError, match=r"the header lacks series; .* --series"):
        trades_of(aapl, "size")
    market, quotes = loaded(MarketFiles([aapl], [aapl], series="aapl"), "series, bid_exchange, bid_size")
    assert (len(quotes), quotes[0], market.is_paired) == (8192, ("AAPL", "ARCA", 3100), True)


def test_thetadatas_codes_agree_with_its_own_table(samples):
    from linkage.surveillance.audit import codes
    from linkage.surveillance.audit.vendors.thetadata import THETADATA

    for row in csv.DictReader((samples / "thetadata-trade-conditions.csv").read_text().splitlines()):
        if not row["Code"].isdecimal():  # One description runs over its line.
            continue
        words, _, removed = codes.trade_conditions(row["Code"], THETADATA.stocks)
        assert (removed or "").startswith("cancel") == (row["Cancel"] == "true"), row
        assert "late" in words.split() or row["LateReport"] == "false", row
    for row in csv.DictReader((samples / "thetadata-quote-conditions.csv").read_text().splitlines()):
        bid, ask = codes.quote_flags(row["Code"], THETADATA.stocks)
        assert ((bid | ask) & ~MANUAL == 0) == (row["Firm"] == "true"), row
