"""`send`, `case` and `admin` speak of their own flags, and say what they did."""

import pytest

from tests.support.web import Site


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Site(tmp_path_factory.mktemp("hub")) as site:
        yield site


@pytest.mark.parametrize(
    ("size", "flags", "told"),
    [
        (10, "--type P", "a Principal Order needs --to "),
        (10, "--type S", "a Satisfaction Order needs --to and --case"),
        (10, "--type A --to PHLX --remaining 10", "a P/A Order needs --customer-order "),
        (10, "--type A --customer-order C1 --remaining 10", "give --to"),
        (10, "--type A --customer-order C1 --remaining 0", "--remaining"),
        (10, "--type limit", "--type is A (P/A), P (Principal) or S"),
        (0, "--type P --to PHLX", "'size'"),
    ],
)
def test_a_mistake_in_send_names_its_flag(site, size, flags, told):
    done = site.linkage("cboe.mm1", "send", "buy", size, site.new_market(), "4.20", *flags.split())
    assert (done.code, told in done.err) == (2, True), done.err


@pytest.mark.parametrize("flags", ["p/a --customer-order C1 --remaining 10", "Principal", "p"])
def test_an_order_type_is_its_letter_or_its_name(site, flags):
    order = ("send", "buy", 10, site.new_market(), "4.20", "--to", "PHLX", "--dry-run")
    assert site.linkage("cboe.mm1", *order, "--type", *flags.split()).out == "It would pass now.\n"


def test_an_operators_act_says_what_was_done(site):
    assert site.linkage(None, "admin", "reload").out == "The config is reloaded.\n"
    assert site.linkage(None, "admin", "disconnect", "ISE").out.startswith("ISE is logged off")
    assert "--in, --out" in site.linkage(None, "admin", "sequence", "ISE").err
    done = site.linkage(None, "admin", "sequence", "ISE", "--in", 5, "--out", 9)
    assert done.out == "ISE now has next_in 5 and next_out 9.\n"


def test_a_loss_is_confirmed_though_the_state_stays(site):
    case_id = site.new_case()
    site.act("phlx", case_id, "complain")
    done = site.linkage("phlx", "case", "loss", case_id, "$1,500", "--mitigation", "Sold")
    assert (done.code, done.err) == (0, "The loss of $1500.00 is on record.\n")
