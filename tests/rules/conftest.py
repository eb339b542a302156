import pytest

from tests.support.table import Table

MARKET = """
CBOE quotes 4.00 4.30
PHLX quotes 4.05 4.20 offer_customers=20
"""


@pytest.fixture
def hub():
    """Makes a market in which PHLX is best, and checks its journal when the test ends."""
    tables = []

    def make(setting="", market=MARKET):
        tables.append(Table(f"exchanges AMEX CBOE ISE PHLX firm_size=25\n{setting}\n{market}"))
        return tables[-1]

    yield make
    for table in tables:
        table.check_journal()
