"""humantyping, which times presses only, with the holds and Shift that a script would add."""

import random
from itertools import pairwise

from delays import any_law
from loader import load
from page import Field, Page, code_of, needs_shift


class HumanTyping:
    def __init__(self, page: Page) -> None:
        self.page = page
        self.words_per_minute = random.choice([60, random.uniform(40, 90)])
        self.hold_ms, self.shift_lead_ms = any_law(55, 115), any_law(30, 120)
        self.shift_lag_ms = any_law(5, 50)
        # A script sleeps through each hold, cuts it short at the next press, or lets keys overlap.
        self.holding = random.choice(["added", "cut", "overlapping"])

    def write(self, field: Field) -> None:
        steps: list[tuple[float, bool, str]] = []
        presses = self._presses(field.text)
        at_ms = self.page.now_ms
        for index, (gap_ms, key) in enumerate(presses):
            at_ms += gap_ms
            hold_ms = self.hold_ms()
            next_gap_ms, next_key = (presses[index + 1 :] or [(1000.0, key)])[0]
            same_key = code_of(next_key) == code_of(key)
            if self.holding == "cut" or (self.holding == "overlapping" and same_key):
                hold_ms = min(hold_ms, 0.9 * next_gap_ms)
            steps += [(at_ms, True, key), (at_ms + hold_ms, False, key)]
            if needs_shift(key):
                steps.append((at_ms - min(self.shift_lead_ms(), 0.9 * gap_ms), True, "Shift"))
                steps.append((at_ms + hold_ms + self.shift_lag_ms(), False, "Shift"))
            if self.holding == "added":
                at_ms += hold_ms
        for t, is_down, key in sorted(steps):
            self.page.wait(t - self.page.now_ms)
            (self.page.key_down if is_down else self.page.key_up)(key)

    def _presses(self, text: str) -> list[tuple[float, str]]:
        """Each key, after its wait. The tool times a swapped pair as one, so they share a wait."""
        _, history = load("humantyping").MarkovTyper(text, self.words_per_minute).run()
        presses: list[tuple[float, str]] = []
        for (before_s, _, before), (after_s, _, after) in pairwise(history):
            keys = list(after[len(before) :]) or ["Backspace"]
            presses += [(1000 * (after_s - before_s) / len(keys), key) for key in keys]
        return presses
