"""One call to the scorer, with its retries, inside one deadline."""

import json
import os
import re
import threading
import time
import uuid
from concurrent.futures import Future
from typing import Any

import anyio
import httpx

from ._errors import KinesicError, unavailable, unexpected_reply
from ._verdict import Json

#: The wait before each try.
PAUSES_S = (0, 0.1, 0.4)


def read_secret(secret: str | None) -> str:
    secret = (secret or os.environ.get("KINESIC_SECRET", "")).strip()
    if not re.fullmatch("[!-~]+", secret):
        raise ValueError("Set `secret` or KINESIC_SECRET to the site's secret.")
    return secret


def client_options(url: str | None, secret: str, timeout: float) -> dict[str, Any]:
    """A bad setting raises here: inside a call it would look like an outage, and fail open."""
    url = (url or os.environ.get("KINESIC_URL", "")).strip()
    if not re.match(r"https?://[^/@]+(/|$)", url, re.IGNORECASE):
        raise ValueError("Set `url` or KINESIC_URL to the scorer's http or https address.")
    if not 0 < timeout < threading.TIMEOUT_MAX:
        raise ValueError("`timeout` must be a positive number of seconds.")
    return {
        "base_url": url,
        "headers": {"authorization": f"Bearer {secret}", "content-type": "application/json"},
        "timeout": timeout,
        # With a limit, a flood of visitors could time each other out, and so fail open.
        "limits": httpx.Limits(max_connections=None, max_keepalive_connections=20),
        # The scorer is the site's own, so the environment's proxy for the internet is not used.
        "trust_env": False,
        "verify": httpx.create_ssl_context(),
    }


def call(http: httpx.Client, limit_s: float, request: httpx.Request) -> Json:
    """Waits for a thread, because httpx times each read, and neither DNS nor a whole call."""
    answer: Future[Json] = Future()
    deadline = time.monotonic() + limit_s

    def run() -> None:
        try:
            answer.set_result(_try_until(deadline, http, request))
        except Exception as error:
            answer.set_exception(error)

    threading.Thread(target=run, name="kinesic", daemon=True).start()
    try:
        return answer.result(limit_s)
    except TimeoutError:
        raise unavailable(f"no answer within {limit_s} s") from None


async def call_async(http: httpx.AsyncClient, limit_s: float, request: httpx.Request) -> Json:
    with anyio.move_on_after(limit_s):
        for pause in PAUSES_S:
            await anyio.sleep(pause)
            try:
                return _read((await http.send(request)).raise_for_status())
            except httpx.HTTPError as error:
                cause = _outage(error)
        raise unavailable(cause)
    raise unavailable(f"no answer within {limit_s} s")


def _try_until(deadline: float, http: httpx.Client, request: httpx.Request) -> Json:
    cause = "no answer in time"
    for pause in PAUSES_S:
        if time.monotonic() + pause > deadline:
            break
        time.sleep(pause)
        try:
            return _read(http.send(request).raise_for_status())
        except httpx.HTTPError as error:
            cause = _outage(error)
    raise unavailable(cause)


def build(
    http: httpx.Client | httpx.AsyncClient, path: str, body: Json | None, method: str
) -> httpx.Request:
    """A POST if there is a body."""
    if body is None:
        return http.build_request(method, path)
    headers = {"idempotency-key": str(uuid.uuid4())}
    return http.build_request("POST", path, content=json.dumps(body), headers=headers)


def _outage(error: httpx.HTTPError) -> str:
    """Raises unless the error is an outage: a visitor can cause a 4xx, at a firewall for one."""
    if not isinstance(error, httpx.HTTPStatusError):
        return str(error) or type(error).__name__
    status = error.response.status_code
    if status >= 500:
        return f"it answered {status}"
    problem = _read(error.response)
    if not isinstance(code := problem.get("code"), str):
        raise unexpected_reply(status) from None
    raise KinesicError(f"Kinesic refused the call: {problem.get('detail')}", code, status) from None


def _read(response: httpx.Response) -> Json:
    if response.status_code == httpx.codes.NO_CONTENT:
        return {}
    try:
        reply = response.json()
    except ValueError:
        reply = None
    if not isinstance(reply, dict):
        raise unexpected_reply(response.status_code)
    return reply
