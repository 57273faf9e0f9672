"""A page with a clock of its own, which writes down the events that a browser would fire."""

import random
from dataclasses import dataclass

Point = tuple[float, float]
Event = dict[str, object]

PLAIN_KEYS = "`1234567890-=[]\\;',./ "
SHIFTED_KEYS = '~!@#$%^&*()_+{}|:"<>?'
KEY_CODES = [
    "Backquote",
    *(f"Digit{digit}" for digit in "1234567890"),
    *["Minus", "Equal", "BracketLeft", "BracketRight", "Backslash", "Semicolon", "Quote"],
    *["Comma", "Period", "Slash", "Space"],
]


@dataclass(frozen=True)
class Box:
    x: int
    y: int
    width: int
    height: int

    def at(self, across: float, down: float) -> Point:
        return (round(self.x + across * self.width), round(self.y + down * self.height))


@dataclass(frozen=True)
class Field:
    name: str
    kind: str
    text: str
    box: Box


class Page:
    def __init__(self) -> None:
        self.now_ms = random.uniform(500, 2000)
        self.pointer: Point = (random.randrange(20, 900), random.randrange(20, 680))
        self.field: Field | None = None
        self._events: list[tuple[float, Event]] = []
        self._shift = False
        self._latency_ms = random.choice([0.0, 0.3, 1.0, 2.0])

    def wait(self, ms: float) -> None:
        self.now_ms += max(ms, 0.0)

    def move(self, x: float, y: float) -> None:
        if (round(x), round(y)) != self.pointer:
            self.pointer = (round(x), round(y))
            self._pointer_event("pointermove")

    def click(self, box: Box, field: Field | None, hold_ms: float) -> None:
        target = [box.x, box.y, box.width, box.height]
        self._pointer_event("pointerdown", button=0, box=target)
        self.focus(field)
        self.wait(hold_ms)
        self._pointer_event("pointerup", button=0, box=target)
        self._pointer_event("click", button=0, box=target)

    def focus(self, field: Field | None) -> None:
        self.field = field
        if field:
            self.field_event("focusin")

    def key_down(self, key: str) -> None:
        self._shift |= key == "Shift"
        self.field_event("keydown", key=key, code=code_of(key), shiftKey=self._shift)
        if key == "Backspace":
            self.field_event("input", inputType="deleteContentBackward")
        elif len(key) == 1:
            self.field_event("input", inputType="insertText", chars=1)

    def key_up(self, key: str) -> None:
        self._shift &= key != "Shift"
        self.field_event("keyup", key=key, code=code_of(key), shiftKey=self._shift)

    def field_event(self, kind: str, **properties: object) -> None:
        if self.field:
            properties |= {"field": self.field.name, "fieldType": self.field.kind}
        self.event(kind, **properties)

    def event(self, kind: str, **properties: object) -> None:
        self._events.append((self.now_ms, {"type": kind, **properties}))

    def events(self) -> list[Event]:
        """In order of time, each a little late, as a driver delivers them."""
        delivered: list[Event] = []
        t = 0.0
        for sent_ms, event in self._events:
            t = max(t, sent_ms + random.expovariate(1) * self._latency_ms)
            delivered.append({"t": round(t, 1), **event})
        return delivered

    def _pointer_event(self, kind: str, **properties: object) -> None:
        x, y = self.pointer
        self.event(kind, x=x, y=y, pointerType="mouse", **properties)


def needs_shift(key: str) -> bool:
    return len(key) == 1 and (key.isupper() or key in SHIFTED_KEYS)


def code_of(key: str) -> str:
    if len(key) > 1:
        return "ShiftLeft" if key == "Shift" else key
    if key.isalpha():
        return f"Key{key.upper()}"
    return KEY_CODES[max(PLAIN_KEYS.find(key), SHIFTED_KEYS.find(key))]
