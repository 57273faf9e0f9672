"""Imports the tools' generators, and nothing of theirs that reaches a browser or the network."""

import importlib
import importlib.util
import sys
from types import ModuleType
from typing import Any

# Their `__init__` files import launchers, downloaders and drivers.
BARE_PACKAGES = ["cloakbrowser", "cloakbrowser.human", "humancursor"]
FORBIDDEN_EVENTS = ("socket.", "subprocess.", "os.system", "os.exec", "os.spawn", "os.posix_spawn")


class Absent(Exception):
    """Stands for a driver's class that a tool names but the generators never use."""


def isolate() -> None:
    """Call before `load`. From then on this process can open no socket and start no program."""
    sys.addaudithook(_refuse)
    for name in BARE_PACKAGES:
        spec = importlib.util.find_spec(name)
        if spec is None:
            sys.exit(f"error: {name} is not installed; run this through `cargo xtask corpus`")
        sys.modules[name] = importlib.util.module_from_spec(spec)
    _stub("pyautogui")
    _stub("playwright._impl._errors", "Error", "TimeoutError")
    _stub("playwright._impl._js_handle", "JSHandle")
    _stub("selenium.common.exceptions", "MoveTargetOutOfBoundsException")
    _stub("selenium.webdriver", "Chrome", "Edge", "Firefox", "Safari")
    _stub("selenium.webdriver.common.action_chains", "ActionChains")


def load(name: str) -> Any:
    """The module is untyped, and its clock and driver are there to be replaced."""
    return importlib.import_module(name)


def _refuse(event: str, _arguments: tuple[Any, ...]) -> None:
    if event.startswith(FORBIDDEN_EVENTS):
        raise PermissionError(f"a generator tried {event}")


def _stub(name: str, *classes: str) -> None:
    module = sys.modules[name] = ModuleType(name)
    vars(module).update({each: type(each, (Absent,), {}) for each in classes})
