"""The clients. One for each site is enough for a whole process, or for an event loop."""

import logging
from collections.abc import Iterable
from typing import Self, Unpack
from urllib.parse import quote

import httpx

from ._account import (
    Account,
    Event,
    account_path,
    encode_events,
    raise_unless_unknown,
    read_account,
    sign_claim,
)
from ._errors import KinesicError, ScorerUnavailableError
from ._submission import Submission, encode, text
from ._transport import build, call, call_async, client_options, read_secret
from ._verdict import Json, Label, StepUp, Token, Verdict, read_verdict

log = logging.getLogger("kinesic")


class _Client:
    def __init__(
        self,
        url: str | None = None,
        secret: str | None = None,
        *,
        timeout: float = 3.0,
        fail_open: bool = True,
    ) -> None:
        """``url`` and ``secret`` default to ``KINESIC_URL`` and ``KINESIC_SECRET``.

        ``timeout`` is in seconds, for a whole call with its retries. With no scorer, the decision
        is ``allow``, or ``challenge`` if ``fail_open`` is false.
        """
        self._timeout = timeout
        self._fail_open = fail_open
        self._secret = read_secret(secret)
        self._connect(client_options(url, self._secret, timeout))

    def claim(self, account: object, *, life: float = 300) -> str:
        """For a signed-in page's ``data-account``. It makes no call, and lives 3600 s at most."""
        return sign_claim(self._secret, account, life)

    def _connect(self, options: Json) -> None:
        raise NotImplementedError

    def _degraded(self, cause: ScorerUnavailableError) -> Verdict:
        log.warning("%s", cause)
        token = Token(valid=False, error="unchecked", message=str(cause))
        return Verdict("allow" if self._fail_open else "challenge", token, degraded=True)


class Kinesic(_Client):
    """Blocks while it waits. Threads can share it."""

    def _connect(self, options: Json) -> None:
        self._http = httpx.Client(**options)

    def assess(self, token: object, **submission: Unpack[Submission]) -> Verdict:
        """An outage gives a degraded verdict. A refusal, such as of a wrong secret, raises."""
        try:
            return read_verdict(self._call("v1/assess", encode(token, submission)))
        except ScorerUnavailableError as cause:
            return self._degraded(cause)

    def report(
        self, id: str | None, *, step_up: StepUp | None = None, label: Label | None = None
    ) -> None:
        """How the site's own step-up ended, or a label. A degraded verdict's None is skipped."""
        if id is not None:
            self._call(f"{_path(id)}/outcome", {"step_up": step_up, "label": label})

    def assessment(self, id: str) -> Json:
        """The stored assessment, with its records and outcome."""
        return self._call(_path(id))

    def lookup(self, *, ip: str | None = None, email: object = None) -> Json:
        return self._call("v1/lookup", {"ip": ip, "email": text(email)})

    def events(self, events: Iterable[Event]) -> None:
        """Up to 1,000 events, which are stored all or not at all."""
        if encoded := encode_events(events):
            self._call("v1/events", {"events": encoded})

    def account(self, account: object) -> Account | None:
        """None if the scorer knows no such account."""
        try:
            return read_account(self._call(account_path(account)))
        except KinesicError as error:
            raise_unless_unknown(error)
            return None

    def erase(self, account: object) -> bool:
        """Erases all that the scorer holds of an account. False if it found nothing."""
        try:
            self._call(account_path(account), method="DELETE")
        except KinesicError as error:
            raise_unless_unknown(error)
            return False
        return True

    def close(self) -> None:
        self._http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _call(self, path: str, body: Json | None = None, method: str = "GET") -> Json:
        return call(self._http, self._timeout, build(self._http, path, body, method))


class AsyncKinesic(_Client):
    """As :class:`Kinesic`, for one event loop."""

    def _connect(self, options: Json) -> None:
        self._http = httpx.AsyncClient(**options)

    async def assess(self, token: object, **submission: Unpack[Submission]) -> Verdict:
        try:
            return read_verdict(await self._call("v1/assess", encode(token, submission)))
        except ScorerUnavailableError as cause:
            return self._degraded(cause)

    async def report(
        self, id: str | None, *, step_up: StepUp | None = None, label: Label | None = None
    ) -> None:
        if id is not None:
            await self._call(f"{_path(id)}/outcome", {"step_up": step_up, "label": label})

    async def assessment(self, id: str) -> Json:
        return await self._call(_path(id))

    async def lookup(self, *, ip: str | None = None, email: object = None) -> Json:
        return await self._call("v1/lookup", {"ip": ip, "email": text(email)})

    async def events(self, events: Iterable[Event]) -> None:
        if encoded := encode_events(events):
            await self._call("v1/events", {"events": encoded})

    async def account(self, account: object) -> Account | None:
        try:
            return read_account(await self._call(account_path(account)))
        except KinesicError as error:
            raise_unless_unknown(error)
            return None

    async def erase(self, account: object) -> bool:
        try:
            await self._call(account_path(account), method="DELETE")
        except KinesicError as error:
            raise_unless_unknown(error)
            return False
        return True

    async def aclose(self) -> None:
        await self._http.aclose()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def _call(self, path: str, body: Json | None = None, method: str = "GET") -> Json:
        return await call_async(self._http, self._timeout, build(self._http, path, body, method))


def _path(id: str) -> str:
    return f"v1/assessments/{quote(id, safe='')}"
