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
