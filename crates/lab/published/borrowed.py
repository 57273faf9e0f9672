"""cursory's library holds strokes by `sapimouse`'s people, some of whom are held out of fitting."""

import csv
import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from loader import load

# So many equal points in a row are the same recording.
RUN = 3


@contextmanager
def without_held_out_people(sapimouse: Path) -> Iterator[None]:
    """Meanwhile cursory picks no stroke that a held-out person made."""
    runs = {run for file in sapimouse.glob("*/*.csv") if _is_held_out(file) for run in _runs(file)}
    selection = load("cursory.trajectory_selection")
    displacements = selection.TRAJECTORIES_DISPLACEMENTS
    # It picks strokes of about the length wanted, so never one of infinite length.
    selection.TRAJECTORIES_DISPLACEMENTS = displacements.copy()
    for index, stroke in enumerate(selection.LOADED_TRAJECTORIES):
        if _middle(stroke) in runs:
            selection.TRAJECTORIES_DISPLACEMENTS[index] = float("inf")
    try:
        yield
    finally:
        selection.TRAJECTORIES_DISPLACEMENTS = displacements


def _is_held_out(file: Path) -> bool:
    """The split of `Recording::new`, in ../src/recordings.rs."""
    person = f"sapimouse/{file.parent.name.split('.')[0]}"
    return hashlib.sha256(person.encode()).digest()[0] % 4 == 0


def _runs(file: Path) -> Iterator[tuple[tuple[float, ...], ...]]:
    with file.open(newline="") as text:
        points = [(float(row["x"]), float(row["y"])) for row in csv.DictReader(text)]
    return (tuple(points[start : start + RUN]) for start in range(len(points)))


def _middle(stroke: dict[str, Any]) -> tuple[tuple[float, ...], ...]:
    start = len(stroke["points"]) // 2
    return tuple(tuple(point) for point in stroke["points"][start : start + RUN])
