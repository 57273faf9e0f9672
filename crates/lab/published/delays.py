"""The delays that a tool leaves to the script that calls it."""

import math
import random
from collections.abc import Callable

Delay = Callable[[], float]


def any_law(least_ms: float, most_ms: float) -> Delay:
    """A uniform, normal or log-normal delay, whose middle lies between the two bounds."""
    middle, spread = random.uniform(least_ms, most_ms), random.uniform(0.12, 0.35)
    laws: list[Delay] = [
        lambda: middle * random.uniform(1 - 1.7 * spread, 1 + 1.7 * spread),
        lambda: middle * max(random.gauss(1, spread), 0.3),
        lambda: middle * math.exp(random.gauss(0, spread)),
    ]
    return random.choice(laws)
