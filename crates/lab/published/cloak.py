"""cloakbrowser's own engine, on our page and our clock."""

import random
from collections.abc import Coroutine
from types import SimpleNamespace
from typing import Any

from loader import load
from page import Box, Field, Page, Point


class Cloak:
    """Both a pointer and a typist."""

    def __init__(self, page: Page) -> None:
        self.page = page
        engine = load("cloakbrowser.human.engine")
        engine.time = SimpleNamespace(monotonic=lambda: page.now_ms / 1000)
        engine.sleep_ms = self._sleep
        preset = random.choice(["default", "default", "careful"])
        self.config = load("cloakbrowser.human.config").resolve_config(preset)
        driver = _Driver(page)
        self.human = engine.Human(
            SimpleNamespace(mouse=driver, keyboard=driver), self.config, engine.CursorState()
        )
        self.human.worlds = driver

    def travel(self, to: Point) -> None:
        cursor = self.human.cursor
        (cursor.x, cursor.y), cursor.initialized = self.page.pointer, True
        _finish(self.human.idle(self.config))
        _finish(self.human.move_to(*to, self.config))

    def click(self, box: Box, field: Field | None) -> None:
        config = self.config
        aim = load("cloakbrowser.human.mouse").click_target(vars(box), bool(field), config)
        self.travel((aim.x, aim.y))
        aim_ms = config.click_aim_delay_input if field else config.click_aim_delay_button
        hold_ms = config.click_hold_input if field else config.click_hold_button
        self.page.wait(random.uniform(*aim_ms))
        self.page.click(box, field, random.uniform(*hold_ms))

    def write(self, field: Field) -> None:
        element = {"tag": "input", "type": field.kind}
        _finish(self.human.type_text(field.text, self.config, None, element, None))

    async def _sleep(self, ms: float) -> None:
        self.page.wait(ms)


class _Driver:
    """What the engine asks of Playwright's mouse, keyboard and DevTools session."""

    def __init__(self, page: Page) -> None:
        self.page = page

    async def move(self, x: float, y: float) -> None:
        self.page.move(x, y)

    async def down(self, key: str) -> None:
        self.page.key_down(key)

    async def up(self, key: str) -> None:
        self.page.key_up(key)

    async def session(self) -> "_Driver":
        return self

    async def send(self, _method: str, event: dict[str, str]) -> None:
        await (self.down if event["type"] == "keyDown" else self.up)(event["key"])

    async def call(self, _frame: None, _query: str) -> dict[str, str]:
        return {}


def _finish(action: Coroutine[Any, Any, None]) -> None:
    """Nothing here really waits, so no event loop is needed."""
    try:
        action.send(None)
    except StopIteration:
        return
    raise RuntimeError("cloakbrowser waited on something other than the page's clock")
