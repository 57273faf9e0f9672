"""A site's backend calls its Kinesic scorer with this."""

from ._address import TrustedProxies
from ._client import AsyncKinesic, Kinesic
from ._errors import KinesicError, ScorerUnavailableError
from ._submission import Submission
from ._verdict import Decision, Label, Reason, StepUp, Token, Verdict, Work

__all__ = [
    "AsyncKinesic",
    "Decision",
    "Kinesic",
    "KinesicError",
    "Label",
    "Reason",
    "ScorerUnavailableError",
    "StepUp",
    "Submission",
    "Token",
    "TrustedProxies",
    "Verdict",
    "Work",
]
