"""The scorer, tokens and faults that `cargo xtask test e2e python` provides."""

import os

import httpx

RIG = os.environ["KINESIC_RIG"]
_http = httpx.Client(base_url=RIG, trust_env=False, timeout=60)
_sites = _http.get("sites").json()
URL: str = _sites["url"]
SECRET: str = _sites["allow"]["secret"]
BLOCKING_SECRET: str = _sites["block"]["secret"]


def token(always: str = "allow") -> str:
    return _http.get(f"token/{always}").text


def report_claim(claim: str) -> int:
    """The status of a page's report that holds the claim and no views."""
    sitekey, tab, size = _sites["allow"]["sitekey"].encode(), os.urandom(16), len(claim)
    claimed = bytes([2, size % 128 + 128, size // 128] if size >= 128 else [2, size])
    body = bytes([1, len(sitekey)]) + sitekey + tab + claimed + claim.encode() + bytes([0])
    return _http.post(f"{URL}/v1/pages", content=body, headers={"origin": RIG}).status_code
