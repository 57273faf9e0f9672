"""The clients. One for each site is enough for a whole process, or for an event loop."""

import logging
from typing import Self, Unpack
from urllib.parse import quote

import httpx

from ._errors import ScorerUnavailableError
from ._submission import Submission, encode, text
from ._transport import call, call_async, client_options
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
        self._connect(client_options(url, secret, timeout))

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

    def close(self) -> None:
        self._http.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def _call(self, path: str, body: Json | None = None) -> Json:
        return call(self._http, self._timeout, path, body)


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

    async def aclose(self) -> None:
        await self._http.aclose()

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def _call(self, path: str, body: Json | None = None) -> Json:
        return await call_async(self._http, self._timeout, path, body)


def _path(id: str) -> str:
    return f"v1/assessments/{quote(id, safe='')}"
