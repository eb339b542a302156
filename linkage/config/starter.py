"""The config that `linkage init` writes."""

import json

_HEAD = """\
# A Linkage test bed. Check it with `linkage check`, and run it with `linkage serve`.
# `linkage check --reference` lists every setting.

[hub]
comp_id = "LINKAGE"  # each gateway's TargetCompID
fix_listen = {fix_listen}
http_listen = {http_listen}  # the console and the API
database = {database}  # beside this file; or "postgresql+psycopg://USER@HOST/NAME"
hours = "always"  # for test beds; "plan" keeps the Plan's hours and holidays

[rules]  # the Plan's times; seconds may be fractions, or 0
response_seconds = 15
timeout_seconds = 30
"""

_PARTICIPANT = """
[[participants]]
id = "{id}"  # also its gateway's SenderCompID
fix_version = "{version}"
password = "for-test-beds"  # in production, password_hash or certificate_name
omnibus_account = "{account}"
firm_customer_size = {customer_size}  # contracts guaranteed to a P/A Order; at least 10
firm_principal_size = 10  # and to a Principal Order
classes = ["XYZ", "ABC"]
members = [
  {{ id = "MM1", classes = ["XYZ", "ABC"], customer_agent = true, auto_execution = true }},
  {{ id = "MM2", classes = ["XYZ", "ABC"], customer_agent = true, auto_execution = true }},
]
"""

_EXCHANGES = (
    ("CBOE", "4.2", "0792", 25),
    ("PHLX", "4.4", "0417", 25),
    ("AMEX", "4.2", "0551", 20),
    ("ISE", "4.4", "0263", 50),
)


def starter_text(
    fix_listen: str = "127.0.0.1:9878",
    http_listen: str = "127.0.0.1:8080",
    database: str = "sqlite:///linkage.db",
) -> str:
    values = {"fix_listen": fix_listen, "http_listen": http_listen, "database": database}
    head = _HEAD.format(**{key: json.dumps(value, ensure_ascii=False) for key, value in values.items()})
    return head + "".join(
        _PARTICIPANT.format(id=id, version=version, account=account, customer_size=size)
        for id, version, account, size in _EXCHANGES
    )
