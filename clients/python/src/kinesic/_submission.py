"""Fits what a visitor sent to the scorer's limits, so that no input of theirs earns an error."""

from collections.abc import Mapping
from decimal import Decimal
from hashlib import sha256
from typing import TypedDict

from ._address import parse_address

#: Above any real token, so that a cut one is still refused as too large.
MAX_TOKEN_BYTES = 4096
MAX_ACTION_BYTES = 64
MAX_ID_BYTES = 256
MAX_TEXT_BYTES = 1024

BROWSER_HEADERS = {"accept", "accept-language", "content-type", "host", "user-agent"}


class Transaction(TypedDict, total=False):
    id: object
    value: float | Decimal | None
    #: As three letters, such as ``"EUR"``.
    currency: str | None
    document_type: str | None
    approver: str | None


class Submission(TypedDict, total=False):
    """What comes with a token. A visitor's fields may be anything that a body parser makes."""

    #: Without it, a token made for any action is accepted.
    action: str | None
    ip: str | None
    email: object
    account: object
    #: The country that the visitor claims, as two letters.
    country: object
    #: The request's headers. Only those that describe the browser are sent on.
    headers: Mapping[str, str] | None
    #: Keys that accounts may share, such as ``{"payment": fingerprint}``.
    links: Mapping[str, object] | None
    #: What is being signed or paid, for the site's rules and the account's habits.
    transaction: Transaction | None
    #: Where the device says that it is: ``latitude``, ``longitude``, and ``accuracy`` in metres.
    location: Mapping[str, float] | None


def encode(token: object, submission: Submission) -> dict[str, object]:
    if unknown := submission.keys() - Submission.__optional_keys__:
        raise TypeError(f"assess() got unexpected keyword arguments: {sorted(unknown)}")
    headers = (submission.get("headers") or {}).items()
    links = (submission.get("links") or {}).items()
    return {
        "token": text(token, MAX_TOKEN_BYTES),
        "action": text(submission.get("action"), MAX_ACTION_BYTES),
        "ip": text(parse_address(text(submission.get("ip")) or "")),
        "email": text(submission.get("email")),
        "account": fit_id(submission.get("account")),
        "country": text(submission.get("country")),
        "headers": {name: text(it) for name, it in headers if name.lower() in BROWSER_HEADERS},
        "links": {name: fit_id(value) for name, value in links},
        "transaction": _transaction(submission.get("transaction")),
        "location": dict(submission.get("location") or {}) or None,
    }


def _transaction(given: Transaction | None) -> dict[str, object] | None:
    if given is None:
        return None
    value = given.get("value")
    return {
        **given,
        "id": fit_id(given.get("id")),
        "value": float(value) if isinstance(value, Decimal) else value,
        "document_type": fit_id(given.get("document_type")),
        "approver": fit_id(given.get("approver")),
    }


def text(value: object, max_bytes: int = MAX_TEXT_BYTES) -> str | None:
    return None if value is None else _spell(value)[:max_bytes].decode(errors="ignore")


def fit_id(value: object) -> str | None:
    """A long id is hashed, as cutting would make two of them one."""
    if len(spelled := _spell(value)) <= MAX_ID_BYTES:
        return text(value)
    return f"sha256:{sha256(spelled).hexdigest()}"


def _spell(value: object) -> bytes:
    """Without NULs and lone surrogates, which the scorer refuses."""
    return str(value).strip().replace("\0", "\ufffd").encode(errors="replace")
