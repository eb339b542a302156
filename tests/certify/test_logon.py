import signal
import socket

import pytest
from argon2 import PasswordHasher

from linkage.certify.scorecard import CHECKS
from tests.support.certify import BareGateway, Certify
from tests.support.hub import config_text


def test_each_wrong_part_of_a_logon_is_named_to_both_ends(tmp_path):
    with Certify(tmp_path, "--as", "PHLX") as run:
        for who, password, told in [
            ({"version": "4.2"}, "for-test-beds", "the version, BeginString(8), is FIX.4.2, not FIX.4.4"),
            ({"sender": "CBOE"}, "for-test-beds", "the SenderCompID(49) is CBOE, not PHLX"),
            ({"target": "HUB"}, "for-test-beds", "the TargetCompID(56) is HUB, not LINKAGE"),
            ({}, None, "the password is missing: the Logon needs Password(554), in FIX 4.2 too"),
            ({}, "hunter2", "the password, Password(554), is wrong"),
        ]:
            with BareGateway(run.address, **who) as gateway:
                assert gateway.log_on(password)[58] == f"Logon refused: {told}"
            assert f"The Logon was refused: {told}\n" in run.said
        for data, told in [
            (b"\x16\x03\x01\x02\x00", "it speaks TLS"),
            (b"GET / HTTP/1.1\r\n\r\n", "garbled"),
        ]:
            with BareGateway(run.address) as gateway:
                gateway.write(data)
                assert list(gateway) == []
            assert told in run.said
        run.process.send_signal(signal.SIGINT)
    assert (run.status, run.failed) == (1, set(CHECKS))
    assert "hunter2" not in run.said


def test_a_gateway_with_a_hashed_password_and_yesterdays_numbers_gets_on(tmp_path):
    hashed = PasswordHasher(time_cost=1, memory_cost=64).hash("secret")
    config = config_text().replace('password = "for-test-beds"', f'password_hash = "{hashed}"')
    with Certify(tmp_path, "--config", "linkage.toml", "--as", "PHLX", config=config) as run:
        with BareGateway(run.address) as gateway:
            assert gateway.log_on("for-test-beds")[35] == "5"
        with BareGateway(run.address, number=70) as gateway:
            assert gateway.log_on("secret")[34] == "1"
            gateway.send("5", {58: "MsgSeqNum too low, expecting 90 but received 1"})
            assert "2" not in [message[35] for message in gateway]
        with BareGateway(run.address, number=75) as gateway:
            assert gateway.log_on("secret")[34] == "90"
            gateway.send("0", {112: next(message for message in gateway if message[35] == "1")[112]})
            run.says("passed test_request")
            run.process.send_signal(signal.SIGTERM)
            run.finish()
    assert set(CHECKS) - run.failed == {"logon", "test_request"}
    assert hashed not in run.said


def test_with_no_gateway_it_says_what_it_waited_for(linkage):
    done = linkage("certify", "--port", 0, "--wait", 0.1)
    assert done.returncode == 1
    for line in ("SenderCompID CBOE", "Password     for-test-beds", "Waiting up to 0.1 s for a Logon"):
        assert line in done.stderr
    assert "Came:     No Logon within 0.1 s" in done.stdout
    assert f"Not certified: {len(CHECKS)} of {len(CHECKS)}" in done.stdout


def test_it_says_that_the_config_in_this_folder_is_not_in_use(linkage, tmp_path):
    (tmp_path / "linkage.toml").write_text(config_text())
    quick = ("certify", "--port", 0, "--wait", 0.1, "--as", "phlx")
    assert "give --config linkage.toml" in linkage(*quick).stderr
    assert "give --config" not in linkage(*quick, "--config", "linkage.toml").stderr


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ("--fault slow", "add --simulator"),
        ("--simulator --fault lazy", "'lazy' is not one of slow"),
        ("--simulator --fault claims", "no check looks for --fault claims"),
        ("--as NYSE", "it has CBOE, PHLX"),
        ("--wait nan", "--wait must be above 0"),
        ("--html nowhere/r.html", "there is no folder nowhere"),
        ("--config absent.toml", "absent.toml"),
    ],
)
def test_bad_input_is_refused_before_it_listens(linkage, arguments, told):
    done = linkage("certify", "--port", 0, *arguments.split())
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert told in done.stderr


def test_a_port_in_use_is_named(linkage):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = linkage("certify", "--port", taken.getsockname()[1])
    assert done.returncode == 2 and "give another --port" in done.stderr
