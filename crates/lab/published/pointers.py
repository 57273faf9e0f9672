"""The tools that give a path, with the clicks that a script would add to it."""

import random
from abc import ABC, abstractmethod
from types import SimpleNamespace

from delays import any_law
from loader import load
from page import Box, Field, Page, Point

FRAME_MS = 1000 / 60
SCREEN = (1366, 768)


class PathTool(ABC):
    def __init__(self, page: Page) -> None:
        self.page = page
        self.aim_ms, self.hold_ms = any_law(20, 250), any_law(60, 130)

    @abstractmethod
    def travel(self, to: Point) -> None: ...

    def click(self, box: Box, field: Field | None) -> None:
        self.travel(box.at(random.uniform(0.2, 0.8), random.uniform(0.2, 0.8)))
        self.page.wait(self.aim_ms())
        self.page.click(box, field, self.hold_ms())


class Cursory(PathTool):
    def __init__(self, page: Page) -> None:
        super().__init__(page)
        self.frequency = random.choice([60, 60, 60, 60, 100, 125])

    def travel(self, to: Point) -> None:
        points, times_ms = load("cursory").generate_trajectory(
            self.page.pointer, to, frequency=self.frequency, seed=random.getrandbits(32)
        )
        start_ms = self.page.now_ms
        for point, at_ms in zip(points, times_ms, strict=True):
            self.page.wait(start_ms + at_ms - self.page.now_ms)
            self.page.move(*point)


class HumanCursor(PathTool):
    """Its `SystemCursor`, which moves a pixel at a time, or its `WebCursor`, a step a frame."""

    def __init__(self, page: Page) -> None:
        super().__init__(page)
        self.through_webdriver = random.random() < 0.5
        self.frame_ms = random.choice([FRAME_MS, FRAME_MS, FRAME_MS / 2])

    def travel(self, to: Point) -> None:
        if to == self.page.pointer:
            return
        if self.through_webdriver:
            self._web(to)
        else:
            self._system(to)

    def _web(self, to: Point) -> None:
        def move_by_offset(dx: int, dy: int) -> None:
            self.page.wait(self.frame_ms)
            self.page.move(self.page.pointer[0] + dx, self.page.pointer[1] + dy)

        module = load("humancursor.utilities.web_adjuster")
        actions = SimpleNamespace(move_by_offset=move_by_offset, perform=lambda: None)
        module.ActionChains = lambda _driver, duration: actions
        driver = load("selenium.webdriver").Chrome()
        driver.get_window_size = lambda: dict(enumerate(SCREEN))
        module.WebAdjuster(driver).move_to(list(to), list(self.page.pointer))

    def _system(self, to: Point) -> None:
        page, gui = self.page, load("pyautogui")
        next_frame_ms = page.now_ms

        def move_to(point: Point) -> None:
            nonlocal next_frame_ms
            if page.now_ms >= next_frame_ms:
                page.move(*point)
                next_frame_ms += self.frame_ms
            page.wait(1000 * gui.PAUSE)

        gui.size, gui.position, gui.moveTo = lambda: SCREEN, lambda: page.pointer, move_to
        load("humancursor.system_cursor").SystemCursor().move_to(to)
        page.move(*to)
