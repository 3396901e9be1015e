"""Reads an app's code for what would pass in silence: a dead hook, or a way round the radio."""

import ast
import inspect
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from types import CodeType

from bridge.api.app import App, Parameters
from bridge.api.fleet import FleetApp
from bridge.api.runner import hooks_of
from bridge.config.imports import with_imports
from bridge.config.plugins import app_file, load_app
from bridge.config.schema import Scenario
from bridge.errors import nearest, warn

_SUMO_MODULES = {"libsumo", "libtraci", "traci"}
_LIFE = ("start", "step", "stop", "step_fleet")


def review_apps(scenario: Scenario) -> None:
    for name, entry in scenario.apps.items():
        if not entry.enabled:
            continue
        app = load_app(entry.use)
        for finding in [*dead_members(app), *_sumo_imports(app, app_file(entry.use))]:
            warn(f"apps.{name}: {finding}")
        if app.runs_on == "nothing" and (hooks := sorted(hooks_of(app) - {"step"})):
            warn(f"apps.{name}: an Observer has no radio, so {hooks[0]} is never called.")
        elif "on_cam" in hooks_of(app) and not scenario.messages.cam:
            warn(f"apps.{name}: on_cam waits for CAMs, and messages.cam is false.")


def dead_members(app: type[App]) -> Iterator[str]:
    """What looks like a hook or a setting of the class, and is not used by it or by the bridge."""
    ours = [base for base in app.__mro__ if base.__module__.startswith("bridge.")]
    offered = {name for base in ours for name in vars(base)}
    hooks = {name for name in offered if name.startswith("on_") or name in _LIFE}
    members = {
        name: member
        for base in reversed(app.__mro__[:-1])
        if base not in ours
        for name, member in vars(base).items()
    }
    used = _names_used(app)
    for name, member in members.items():
        where = f"{app.__name__}.{name}"
        if name in hooks:
            if _is_deferred(member):
                yield (
                    f"{where} has `yield` or `async`, so its body never runs. Move it to another "
                    "method, and start that with self.env.process(…)."
                )
        elif name in offered or name in used or name.startswith("_"):
            continue
        elif isinstance(member, type):
            if issubclass(member, Parameters) and app.Params is Parameters:
                yield f"{where} is never read. Did you mean 'Params'?"
        elif remedy := _remedy(name, callable(getattr(app, name, None)), hooks, offered):
            yield f"{where} is never used. {remedy}"


def _remedy(name: str, is_method: bool, hooks: set[str], offered: set[str]) -> str | None:
    if name in dir(FleetApp):
        kind = "a vehicle's app" if name == "on_advice" else "a FleetApp"
        return f"Only {kind} has it." if name.startswith("on_") or "fleet" in name else None
    if not is_method:
        meant = nearest(name, offered & {"period", "fleet_period"}, likeness=0.8)
        return meant and f"Did you mean '{meant}'?"
    by_subject = {hook.removeprefix("on_"): hook for hook in hooks}
    if not name.startswith("on_"):
        meant = nearest(name, hooks, likeness=0.9)
        return meant and f"Did you mean '{meant}'?"
    if meant := nearest(name.removeprefix("on_"), by_subject, likeness=0.7):
        return f"Did you mean '{by_subject[meant]}'?"
    return f"The hooks are {', '.join(sorted(hooks))}."


def _is_deferred(member: object) -> bool:
    function = getattr(member, "__func__", member)
    tests = inspect.isgeneratorfunction, inspect.iscoroutinefunction, inspect.isasyncgenfunction
    return any(test(function) for test in tests)


def _names_used(app: type[App]) -> set[str]:
    """All that the methods of the class mention."""
    members = (member for base in app.__mro__ for member in vars(base).values())
    functions = (getattr(m, "__func__", getattr(m, "fget", m)) for m in members)
    waiting = [function.__code__ for function in functions if inspect.isfunction(function)]
    names: set[str] = set()
    while waiting:
        code = waiting.pop()
        names.update(code.co_names)
        waiting += [constant for constant in code.co_consts if isinstance(constant, CodeType)]
    return names


def _sumo_imports(app: type[App], file: Path | None) -> Iterator[str]:
    files = [file] if file else []
    if not (file or app.__module__.startswith(("apps.", "bridge."))):
        with suppress(TypeError, OSError):  # it has no source
            files.append(Path(inspect.getfile(app)))
    for source in with_imports(files):
        if found := _SUMO_MODULES.intersection(_imported_packages(source)):
            yield (
                f"{source.name} imports {min(found)}. What it reads or commands there goes round "
                "the radio, so the results may not show the effect of the network."
            )


def _imported_packages(source: Path) -> Iterator[str]:
    with suppress(OSError, SyntaxError, ValueError):
        for node in ast.walk(ast.parse(source.read_bytes())):
            match node:
                case ast.Import(names=aliases):
                    yield from (alias.name.partition(".")[0] for alias in aliases)
                case ast.ImportFrom(module=str(module), level=0):
                    yield module.partition(".")[0]
                case ast.Call(func=called, args=[ast.Constant(value=str(module)), *_]):
                    if ast.unparse(called).endswith(("import_module", "__import__")):
                        yield module.partition(".")[0]
