"""What happens to an account after its signup. Names are those of the scorer's HTTP API."""

import hmac
import json
import time
import uuid
from base64 import urlsafe_b64encode
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import UTC, datetime
from hashlib import sha256
from typing import Literal, NotRequired, TypedDict
from urllib.parse import quote

from ._address import parse_address
from ._errors import KinesicError, unexpected_reply
from ._submission import fit_id, text
from ._verdict import Json, Reason, read_reasons

MAX_ENDPOINT_BYTES = 2048

AccountState = Literal["trusted", "watch", "review", "suspended", "takeover"]


class Event(TypedDict):
    #: An event is stored once, however often its id is sent. Default: a random one.
    id: NotRequired[object]
    account: object
    #: ``signup``, ``login``, ``key_created``, ``page_view``, ``api_call``, or the site's own.
    type: str
    #: RFC 3339, or a datetime, which is local time if it has no zone. Default: now.
    time: NotRequired[datetime | str | None]
    endpoint: NotRequired[str | None]
    status: NotRequired[int | None]
    ip: NotRequired[str | None]


@dataclass(frozen=True)
class Account:
    state: AccountState
    #: From 0 to 1. It is 0.5 while nothing is known.
    humanness: float
    reasons: list[Reason]
    #: The whole reply, with the account's history.
    raw: Json = field(repr=False)


def encode_events(events: Iterable[Event]) -> list[Json]:
    return [_encode(event) for event in events]


def read_account(reply: Json) -> Account:
    if "state" not in reply:
        raise unexpected_reply(200)
    return Account(reply["state"], reply["humanness"], read_reasons(reply), reply)


def account_path(account: object) -> str:
    # Unescaped, an id of dots would be taken for a folder.
    return f"v1/accounts/{quote(_account_id(account), safe='').replace('.', '%2E')}"


def raise_unless_unknown(error: KinesicError) -> None:
    if error.code != "not_found":
        raise error


def sign_claim(secret: str, account: object, life_s: float) -> str:
    """A JWT, signed with what the scorer keeps of the secret, which is its hash."""
    payload = {"sub": _account_id(account), "exp": int(time.time() + life_s)}
    parts = ({"alg": "HS256", "typ": "JWT"}, payload)
    signed = ".".join(_base64(json.dumps(part).encode()) for part in parts)
    tag = hmac.digest(sha256(secret.encode()).digest(), signed.encode(), "sha256")
    return f"{signed}.{_base64(tag)}"


def _encode(event: Event) -> Json:
    when = event.get("time") or datetime.now(UTC)
    return {
        **event,
        "id": fit_id(event.get("id")) or str(uuid.uuid4()),
        "account": fit_id(event.get("account")),
        "time": when.astimezone(UTC).isoformat() if isinstance(when, datetime) else when,
        "endpoint": text(event.get("endpoint"), MAX_ENDPOINT_BYTES),
        "ip": text(parse_address(text(event.get("ip")) or "")),
    }


def _account_id(account: object) -> str:
    if spelled := fit_id(account):
        return spelled
    raise ValueError("An account's id is needed.")


def _base64(data: bytes) -> str:
    return urlsafe_b64encode(data).decode().rstrip("=")
