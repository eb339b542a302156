import pytest

HEADER = "customer,month,item,quantity"


@pytest.fixture
def invoice(linkage, sheet):
    def lines(columns, *rows, words=()):
        found = linkage.rows("accounts", "fees", sheet(HEADER + columns, *rows), *words)
        assert all(row["section"] for row in found)
        return [(row["item"], row["amount"]) for row in found]

    return lines


@pytest.mark.parametrize(
    ("item", "quantity", "today", "older"),
    [
        ("professional_device", 10, "240.00", "200.00"),
        ("non_professional_device", 10, "10.00", "10.00"),
        ("voice_port", 3, "63.75", "63.75"),
        ("query", 1001, "7.51", "5.01"),
        ("cable_household", 10_000_000, "20000.00", "20000.00"),
        ("cable_household", 25_000_500, "32500.25", "32500.25"),
        ("delayed_distributor", 1, "250.00", "250.00"),
        ("direct_access", 2, "2500.00", None),
        ("indirect_access", 1, "500.00", None),
        ("real_time_redistribution", 1, "1000.00", None),
        ("delayed_redistribution", 1, "250.00", None),
        ("trading_platform", 2, "7000.00", None),
        ("non_display_own", 5, "3500.00", None),
        ("non_display_customers", 0, "0.00", None),
        ("real_time_terminal", 999, None, "500.00"),
        ("real_time_terminal", 1000, None, "1250.00"),
        ("real_time_terminal", 9999, None, "2250.00"),
        ("real_time_terminal", 10_000, None, "3750.00"),
    ],
)
def test_each_fee_of_both_exhibits(invoice, item, quantity, today, older):
    for schedule, amount in (("utp", today), ("utp-older", older)):
        if amount:
            lines = invoice("", f"V,2026-01,{item},{quantity}", words=("--schedule", schedule))
            assert lines == [(item, amount), ("total", amount)]


@pytest.mark.parametrize(("reported", "amount"), [("2026-01-20", "96.00"), ("2026-01-21", "240.00")])
def test_devices_count_by_person_if_reported_by_the_twentieth(invoice, reported, amount):
    assert invoice(",people,reported", f"V,2026-01,Professional device,10,4,{reported}")[-1] == (
        "total",
        amount,
    )


CAPPED = [
    "V,2026-01,non_professional_device,600000,web,{}",
    "V,2026-01,non_professional_query,8000000,web,",
    "V,2026-01,non_professional_device,100000,app,",
    "V,2026-01,query,1000,web,",
]


def test_a_brokers_fees_are_capped_for_each_system(invoice):
    broker = invoice(",system,broker", *(row.format("yes") for row in CAPPED))
    assert broker[-2:] == [("enterprise_cap", "-12000.00"), ("total", "748007.50")]
    assert invoice(",system,broker", *(row.format("no") for row in CAPPED))[-1] == ("total", "760007.50")


def test_a_vote_raises_the_cap_by_up_to_four_percent(linkage, invoice, sheet):
    assert linkage.run("accounts", "schedule") == 0
    text = linkage.out
    ours = sheet(text.replace("= {}", '= { 2025 = "4", 2026 = 1, 2027 = "4" }'), name="ours.toml")
    lines = invoice(",broker", "V,2026-01,non_professional_device,900000,yes", words=("--schedule", ours))
    assert lines[-1] == ("total", "680659.20")
    greedy = sheet(text.replace("= {}", '= { 2025 = "4.1" }'), name="greedy.toml")
    assert "not by 4.1% in 2025" in linkage.refusal("accounts", "schedule", greedy)


def test_unreported_use_adds_a_tenth(invoice):
    assert invoice(
        ",unreported", "V,2026-01,professional_device,10,", "V,2026-01,professional_device,5,yes"
    ) == [
        ("professional_device", "360.00"),
        ("unreported_use", "12.00"),
        ("total", "372.00"),
    ]


@pytest.mark.parametrize(
    ("more", "words", "total"),
    [
        ("2026-03-03,", (), "2500.00"),
        ("2026-03-04,", (), "2501.25"),
        (",", ("--as-of", "2026-04-02"), "2537.50"),
        ("2026-04-02,", ("--interest", "1%"), "2525.00"),
        ("2026-03-03,yes", (), "2787.50"),
    ],
)
def test_arrears_bear_interest_from_the_thirty_first_day(invoice, more, words, total):
    lines = invoice(",due,paid,unreported", f"V,2026-01,direct_access,1,2026-02-01,{more}", words=words)
    assert lines[-1] == ("total", total)


def test_each_customer_and_month_has_an_invoice_and_names_stay_text(linkage, sheet):
    path = sheet(HEADER, "=1+1,2026-01,query,400", "V,2026-02,query,400", "V,2026-01,query,800")
    assert linkage.run("accounts", "fees", path, "--format", "csv") == 0
    totals = [line.split(",") for line in linkage.out.splitlines() if ",total," in line]
    assert [(cells[0], cells[1], cells[6]) for cells in totals] == [
        ("'=1+1", "2026-01", "3.00"),
        ("V", "2026-01", "6.00"),
        ("V", "2026-02", "3.00"),
    ]


def test_a_customer_is_one_however_its_name_is_spaced_or_cased(invoice):
    assert invoice("", "Acme Data,2026-01,query,400", "ACME\xa0 data,2026-01,voice_port,4")[2] == (
        "total",
        "88.00",
    )


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("V,2026-01,telegraph,1", "not one of"),
        ("V,2026-01,query,-1", "negative"),
        ("v,2026-07,delayed_distributor,1", "for 2026 is repeated"),
        ("V,2026-01,professional_device,3,4", "4 people"),
        ("V,2026-01,professional_device,3,2", "reported"),
        ("V,2026-01,query,1,,2026-02-02", "due date"),
    ],
)
def test_a_bad_row_of_usage_is_named(linkage, sheet, row, cause):
    path = sheet(f"{HEADER},people,due", "V,2026-01,delayed_distributor,1,,2026-02-01", row)
    message = linkage.refusal("accounts", "fees", path)
    assert "line 3" in message and cause in message


@pytest.mark.parametrize(
    ("fee", "cause"),
    [
        ('rate = "-1"', "negative"),
        ('rate = "NaN"', "not a decimal"),
        ('rat = "1"', "rat"),
        ('kind = "tiers"\nsteps = [{ from = 5, rate = "1" }]', "rise from 0"),
        ("rate = ", "line 4"),
    ],
)
def test_a_bad_schedule_is_refused(linkage, sheet, fee, cause):
    path = sheet('plan = "Ours"', "[fees.port]", 'section = "1"', fee, name="ours.toml")
    assert cause in linkage.refusal("accounts", "schedule", path)


def test_an_unpaid_invoice_without_a_day_to_reckon_to_draws_a_warning(linkage, sheet):
    path = sheet("customer,month,item,quantity,due", "Acme,2026-01,professional_device,1,2026-02-15")
    linkage.rows("accounts", "fees", path)
    assert "--as-of" in linkage.err
    linkage.rows("accounts", "fees", path, "--as-of", "2026-06-30")
    assert not linkage.err


@pytest.mark.parametrize("other", ["CAFÉ INC", "Cafe\u0301 Inc", "\uff23afé Inc", '"Café, Inc."'])
def test_a_name_typed_in_two_ways_is_one_customer_and_one_system(linkage, sheet, other):
    path = sheet(
        "customer,month,item,quantity,system,broker",
        "Café Inc,2026-01,non_professional_device,600000,Café Inc,yes",
        f"{other},2026-01,non_professional_query,10000000,{other},yes",
    )
    totals = [row for row in linkage.rows("accounts", "fees", path) if row["item"] == "total"]
    assert [(row["customer"], row["amount"]) for row in totals] == [("Café Inc", "648000.00")]
