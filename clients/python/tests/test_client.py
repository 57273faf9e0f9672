import asyncio
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from importlib.resources import files
from typing import Any
from uuid import uuid4

import pytest
from rig import BLOCKING_SECRET, RIG, SECRET, URL, report_claim, token

from kinesic import AsyncKinesic, Kinesic, KinesicError, TrustedProxies

Call = Callable[..., Any]


@pytest.fixture(params=["sync", "async"])
def call(request: pytest.FixtureRequest) -> Call:
    """Calls a method of each kind of client. ``using`` replaces its settings."""

    def run(method: str, *args: object, using: Any = None, **kwargs: object) -> Any:
        options: Any = {"url": URL, "secret": SECRET, "timeout": 60, **(using or {})}

        async def run_async() -> Any:
            async with AsyncKinesic(**options) as client:
                return await getattr(client, method)(*args, **kwargs)

        if request.param == "async":
            return asyncio.run(run_async())
        with Kinesic(**options) as client:
            return getattr(client, method)(*args, **kwargs)

    return run


def test_the_wheel_is_what_runs_and_it_is_typed() -> None:
    assert "site-packages" in str(files("kinesic"))
    assert (files("kinesic") / "py.typed").is_file()


def test_a_verdict_is_stored_with_its_fields_and_takes_an_outcome(call: Call) -> None:
    verdict = call("assess", token(), action="signup", account=7, links={"payment": "fp_1"})
    assert (verdict.stopped, verdict.degraded, verdict.test) == (False, False, True)
    assert verdict.facts["links"][0]["name"] == "payment"
    call("report", verdict.id, step_up="passed")
    stored = call("assessment", verdict.id)
    assert (stored["account"], stored["outcome"]["step_up"]) == ("7", "passed")
    assert call("lookup", email="nobody")["email"]["valid"] is False


def test_events_make_an_account_which_can_be_read_and_erased(call: Call) -> None:
    account = f"équipe/{uuid4()}@example.com?"
    assert call("account", account) is None
    used = {"id": uuid4(), "account": account, "type": "api_call", "status": 200, "ip": "none"}
    earlier = datetime.now(UTC) - timedelta(hours=1)
    call("events", [{"account": account, "type": "signup", "time": earlier}, used, used])
    found = call("account", account)
    assert (found.state, found.raw["events"]) == ("watch", 2)
    with pytest.raises(KinesicError, match="time"):
        call("events", [{"account": account, "type": "login", "time": "soon"}])
    assert [call("erase", account), call("erase", account)] == [True, False]


def test_a_transaction_may_have_a_decimal_value(call: Call) -> None:
    transaction = {"id": 7, "value": Decimal("60000.50"), "currency": "EUR"}
    assert call("assess", token(), transaction=transaction).token.valid


def test_the_scorer_takes_a_claim_only_under_the_sites_own_secret() -> None:
    assert report_claim(Kinesic(URL, SECRET).claim("équipe/7")) == 200
    assert report_claim(Kinesic(URL, BLOCKING_SECRET).claim("équipe/7")) == 403


def test_a_retry_after_a_lost_reply_is_not_a_replay(call: Call) -> None:
    assert call("assess", token(), using={"url": f"{RIG}/lose/0"}).token.valid


@pytest.mark.parametrize("fault", ["status/502", "drip/0"])
@pytest.mark.parametrize(("fail_open", "decision"), [(True, "allow"), (False, "challenge")])
def test_an_outage_degrades(call: Call, fault: str, fail_open: bool, decision: str) -> None:
    using = {"url": f"{RIG}/{fault}", "timeout": 0.3, "fail_open": fail_open}
    verdict = call("assess", "x", using=using)
    assert (verdict.decision, verdict.degraded, verdict.id) == (decision, True, None)


def test_a_refusal_or_a_bad_setting_raises(call: Call) -> None:
    with pytest.raises(KinesicError, match="No site has this secret"):
        call("assess", "x", using={"secret": "ksk_wrong"})
    for status in (200, 302, 403, 429):
        with pytest.raises(KinesicError, match=f"{status}.*not a Kinesic scorer"):
            call("assess", "x", using={"url": f"{RIG}/status/{status}"})
    for using in ({"secret": "a\nb"}, {"url": "localhost:8080"}):
        with pytest.raises(ValueError, match="KINESIC_"):
            call("assess", "x", using=using)


def test_nothing_that_a_visitor_sends_earns_an_error_or_a_degraded_verdict(call: Call) -> None:
    for bad in ("é" * 10**6, "a\0b", "\ud800", ["a", {"b": 1}]):
        fields = dict.fromkeys(["ip", "email", "account", "country"], bad)
        headers = {"User-Agent": bad, "Other": bad}
        verdict = call("assess", bad, links={"promo": bad}, headers=headers, **fields)
        assert (verdict.stopped, verdict.degraded) == (True, False)


@pytest.mark.parametrize(
    ("peer", "hops", "expected"),
    [
        ("192.0.2.1", "198.51.100.7", "192.0.2.1"),
        ("::ffff:10.0.0.1", "192.0.2.9, 198.51.100.7:4711, 10.0.0.2", "198.51.100.7"),
        ("10.0.0.1", "192.0.2.9, unknown", "10.0.0.1"),
        ("", "[2001:db8::1]:80", "2001:db8::1"),
    ],
)
def test_only_trusted_proxies_are_believed(peer: str, hops: str, expected: str) -> None:
    assert TrustedProxies(["10.0.0.0/8", "unix"]).client_address(peer, hops) == expected
