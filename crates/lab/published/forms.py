"""The forms that the tools fill, with made-up text."""

import random
from dataclasses import dataclass

from page import Box, Field

FIRST_NAMES = "Anna Ben Chloe Daniel Emma Felix Grace Henry Isla Jacob Laura Martin Nora Oliver"
LAST_NAMES = "Baker Carter Dawson Evans Fisher Graham Hunter Knight Lewis Norton Parker Stone"
WORDS = (
    "the and will to of meet is that we have a for you on with this be at please send report "
    "before next week office about number change thanks call when they are ready question "
    "project should there morning contract review would like know if can make it tomorrow"
)


@dataclass(frozen=True)
class Form:
    fields: list[Field]
    button: Box


def card() -> Form:
    """The task of `kmt`'s people, with its boxes about where they clicked."""
    name = f"{_pick('Mr Mrs Ms Miss')} {_pick(FIRST_NAMES)} {_pick(LAST_NAMES)}"
    fields = [
        Field("Name", "text", name, Box(60, 305, 380, 40)),
        Field("Card No", "text", f"4{_digits(15)}", Box(60, 390, 380, 40)),
        Field("CVC", "text", _digits(3), Box(60, 480, 300, 40)),
        Field("Exp m", "text", f"{random.randint(1, 12):02}", Box(60, 585, 70, 40)),
        Field("Exp y", "text", str(random.randint(23, 31)), Box(180, 585, 90, 40)),
    ]
    return Form(fields, Box(350, 585, 90, 40))


def signup() -> Form:
    """A column of three to five fields, anywhere in a window of 1,200 by 700 px."""
    first, last = _pick(FIRST_NAMES), _pick(LAST_NAMES)
    texts = [
        ("name", "text", f"{first} {last}"),
        ("email", "email", f"{first}.{last}{_digits(2)}@{_pick(WORDS)}.example".lower()),
        *random.sample([("about", "text", sentence(4)), ("phone", "tel", _digits(10))], _few()),
        ("password", "password", f"{sentence(1)}{_digits(3)}{_pick(LAST_NAMES).lower()}"),
    ]
    left, top = random.randint(40, 600), random.randint(40, 150)
    width, height = random.randint(220, 520), random.randint(30, 48)
    pitch = height + random.randint(16, 48)
    fields = [
        Field(name, kind, text, Box(left, top + row * pitch, width, height))
        for row, (name, kind, text) in enumerate(texts)
    ]
    return Form(fields, Box(left, top + len(texts) * pitch, random.randint(100, width), height))


def sentence(words: int) -> str:
    return " ".join(_pick(WORDS) for _ in range(words)).capitalize()


def _few() -> int:
    return random.randint(0, 2)


def _pick(words: str) -> str:
    return random.choice(words.split())


def _digits(count: int) -> str:
    return "".join(random.choices("0123456789", k=count))
