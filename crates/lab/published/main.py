"""Drives the generators of published evasion tools, and writes their visits as traces."""

import argparse
import json
import random
import sys
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import forms
from borrowed import without_held_out_people
from cloak import Cloak
from delays import any_law
from loader import isolate, load
from page import Box, Field, Page
from pointers import Cursory, HumanCursor, PathTool
from typists import HumanTyping

Pointer = Callable[[Page], PathTool | Cloak]
Typist = Callable[[Page], HumanTyping | Cloak]
Task = Callable[[Page], None]

POINTERS: dict[str, Pointer] = {
    "cursory": Cursory,
    "cloakbrowser": Cloak,
    "humancursor": HumanCursor,
}
TYPISTS: dict[str, Typist] = {"humantyping": HumanTyping, "cloakbrowser": Cloak}
FORMS = {"card": forms.card, "signup": forms.signup}


def main() -> None:
    parser = argparse.ArgumentParser(prog="cargo xtask corpus", description=__doc__)
    parser.add_argument("corpora", type=Path, help="the folder of corpora; `tools` is made in it")
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    if not arguments.corpora.is_dir():
        sys.exit(f"error: {arguments.corpora} is not a folder")
    isolate()
    write(arguments.corpora / "tools", "test", 500, arguments.seed)
    with without_held_out_people(arguments.corpora / "sapimouse"):
        write(arguments.corpora / "tools", "fit", 150, arguments.seed)


def write(folder: Path, side: str, count: int, seed: int) -> None:
    (folder / side).mkdir(parents=True, exist_ok=True)
    for tools, task_name, task in tasks():
        path = folder / side / f"{tools}.{task_name}.jsonl"
        with path.open("w") as file:
            for index in range(count):
                name = f"tools/{side}/{tools}/{task_name}/{index}"
                random.seed(f"{seed}/{name}")
                load("numpy").random.seed(random.getrandbits(32))
                page = Page()
                task(page)
                person = f"tools/{tools}/{task_name}"
                trace = {"id": name, "label": "bot", "person": person, "events": page.events()}
                print(json.dumps(trace, separators=(",", ":")), file=file)
        print(f"Wrote {path}", file=sys.stderr)


def tasks() -> Iterator[tuple[str, str, Task]]:
    """The tools, as `POINTER+TYPIST`, and what they do."""
    for form_name, form in FORMS.items():
        for pointer_name, pointer in POINTERS.items():
            for typist_name, typist in TYPISTS.items():
                task = partial(type_form, form, pointer, typist)
                yield f"{pointer_name}+{typist_name}", form_name, task
            yield f"{pointer_name}+manager", form_name, partial(autofill_form, form, pointer)
    for name, pointer in POINTERS.items():
        yield f"{name}+none", "moves", partial(wander, pointer)
    for name, typist in TYPISTS.items():
        yield f"none+{name}", "prose", partial(type_prose, typist)


def type_form(make: Callable[[], forms.Form], pointer: Pointer, typist: Typist, page: Page) -> None:
    form, hand, keyboard = make(), pointer(page), typist(page)
    before_ms, after_ms = any_law(120, 700), any_law(200, 1200)
    for field in form.fields:
        hand.click(field.box, field)
        page.wait(before_ms())
        keyboard.write(field)
        page.wait(after_ms())
    hand.click(form.button, None)
    page.event("submit", filled=len(form.fields))


def autofill_form(make: Callable[[], forms.Form], pointer: Pointer, page: Page) -> None:
    """One stroke to the first field and one to the button, with every value set in between."""
    form, hand = make(), pointer(page)
    hand.click(form.fields[0].box, form.fields[0])
    page.wait(random.uniform(600, 2000))
    for field in form.fields:
        page.focus(field)
        page.field_event("input", isTrusted=False)
        page.wait(random.uniform(2, 25))
    page.wait(random.uniform(500, 1800))
    hand.click(form.button, None)
    page.event("submit", filled=len(form.fields))


def wander(pointer: Pointer, page: Page) -> None:
    """Ten reaches between random points, with no press."""
    hand, rest_ms = pointer(page), any_law(100, 1200)
    for _ in range(10):
        hand.travel((random.randint(20, 1200), random.randint(20, 700)))
        page.wait(rest_ms())


def type_prose(typist: Typist, page: Page) -> None:
    field = Field("message", "text", forms.sentence(9), Box(0, 0, 400, 40))
    page.focus(field)
    typist(page).write(field)


if __name__ == "__main__":
    main()
