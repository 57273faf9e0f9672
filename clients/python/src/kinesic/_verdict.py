"""What the scorer answers. Names are those of its HTTP API."""

from dataclasses import dataclass, field, fields
from typing import Any, Literal, get_args

from ._errors import unexpected_reply

Decision = Literal["allow", "monitor", "challenge", "block"]
StepUp = Literal["passed", "failed", "abandoned"]
Label = Literal["fraud", "false_positive", "legitimate"]

Json = dict[str, Any]


@dataclass(frozen=True)
class Reason:
    code: str
    family: str
    message: str


@dataclass(frozen=True)
class Token:
    valid: bool
    error: str | None = None
    message: str | None = None
    action: str | None = None
    origin: str | None = None
    time: str | None = None


@dataclass(frozen=True)
class Work:
    """The built-in step-up. Hand ``puzzle`` to the page for the visitor's next try."""

    accepted: bool
    error: str | None
    puzzle: str | None
    cost: int


@dataclass(frozen=True)
class Verdict:
    decision: Decision
    token: Token
    #: None if the scorer did not answer, as is ``risk``.
    id: str | None = None
    risk: int | None = None
    #: The scorer did not answer, so nothing was checked; or it answered without its Redis.
    degraded: bool = False
    #: The site was added with ``--always``.
    test: bool = False
    reasons: list[Reason] = field(default_factory=list)
    families: Json = field(default_factory=dict)
    #: The routes that the site's policy chose.
    tags: list[str] = field(default_factory=list)
    work: Work | None = None
    #: What would have been answered, were the policy not in shadow mode.
    shadow: Json | None = None
    policy: Json | None = None
    model: str | None = None
    facts: Json | None = None
    #: The whole reply, with any fields that are newer than this client.
    raw: Json = field(default_factory=dict, repr=False)
    #: How unlike the account's baseline the visit is. None with no ``account``, or no baselines.
    takeover: Json | None = None
    #: The path of a transaction's signed evidence on the scorer.
    evidence: str | None = None
    #: The campaign that the visit belongs to, if one had been recognised.
    campaign: Json | None = None

    @property
    def stopped(self) -> bool:
        return self.decision in ("challenge", "block")


def read_verdict(reply: Json) -> Verdict:
    if reply.get("decision") not in get_args(Decision):
        raise unexpected_reply(200)
    nested = {
        "token": Token(**_known(Token, reply["token"])),
        "reasons": read_reasons(reply),
        "work": reply.get("work") and Work(**_known(Work, reply["work"])),
        "raw": reply,
    }
    return Verdict(**_known(Verdict, reply | nested))


def read_reasons(reply: Json) -> list[Reason]:
    return [Reason(**_known(Reason, reason)) for reason in reply["reasons"]]


def _known(kind: type[Reason | Token | Work | Verdict], given: Json) -> Json:
    return {it.name: given[it.name] for it in fields(kind) if it.name in given}
