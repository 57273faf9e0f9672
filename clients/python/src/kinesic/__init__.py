"""A site's backend calls its Kinesic scorer with this."""

from ._account import Account, AccountState, Event
from ._address import TrustedProxies
from ._client import AsyncKinesic, Kinesic
from ._errors import KinesicError, ScorerUnavailableError
from ._submission import Submission, Transaction
from ._verdict import Decision, Label, Reason, StepUp, Token, Verdict, Work

__all__ = [
    "Account",
    "AccountState",
    "AsyncKinesic",
    "Decision",
    "Event",
    "Kinesic",
    "KinesicError",
    "Label",
    "Reason",
    "ScorerUnavailableError",
    "StepUp",
    "Submission",
    "Token",
    "Transaction",
    "TrustedProxies",
    "Verdict",
    "Work",
]
