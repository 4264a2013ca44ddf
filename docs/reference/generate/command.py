"""The page of the `mincut` command."""

import dataclasses
import typing
from collections.abc import Iterator
from typing import Any, Literal

from typer.main import get_command

from docs.reference.generate.markdown import code, link, prose, summary, table
from mincut.cli import assembled
from mincut.cli.options import Connecting
from mincut.cli.output import Output

# Listed once, and not under every command that has them.
_SHARED = {"connection options": Connecting, "output options": Output}
_COLUMNS = ("argument", "default", "meaning")


def page() -> Iterator[str]:
    root = get_command(assembled())
    commands = dict(_leaves("mincut", root))
    yield "# Command"
    yield "The exit status is 0 when done, 1 on failure, 2 for wrong usage, and 130 after an interrupt."
    yield table(("command", "does"), [(link(name), summary(each.help)) for name, each in commands.items()])
    shared: dict[str, list[Any]] = {}
    for name, command in commands.items():
        own = {each.name: each for each in command.params if not getattr(each, "hidden", False)}
        groups = []
        for heading, options in _SHARED.items():
            names = [field.name for field in dataclasses.fields(options)]
            if own.keys() >= set(names):
                shared[heading] = [own.pop(name) for name in names]
                groups.append(f"the {link(heading).replace('`', '')}")
        arguments = [_spelled(each) for each in command.params if each.param_type_name == "argument"]
        yield f"## {name}"
        yield code(" ".join([name, *arguments, "[OPTIONS]"]))
        yield from prose(command.help)
        yield table(_COLUMNS, map(_row, own.values()))
        yield f"It takes {' and '.join(groups)}." if groups else ""
    for heading, parameters in sorted(shared.items()):
        yield f"## {heading.capitalize()}"
        yield table(_COLUMNS, map(_row, parameters))


def _leaves(name: str, command: Any) -> Iterator[tuple[str, Any]]:
    if not hasattr(command, "commands"):
        yield name, command
        return
    for word, child in sorted(command.commands.items()):
        yield from _leaves(f"{name} {word}", child)


def _row(parameter: Any) -> tuple[str, ...]:
    is_unset = parameter.default is None or parameter.default is False
    default = "required" if parameter.required else "" if is_unset else f"`{parameter.default}`"
    return f"`{_spelled(parameter)}`", default, parameter.help or ""


def _spelled(parameter: Any) -> str:
    value = (
        parameter.metavar or (parameter.name if parameter.param_type_name == "argument" else "value").upper()
    )
    annotation = parameter.type_descriptor.annotation
    if typing.get_origin(annotation) is Literal:
        value = "|".join(typing.get_args(annotation))
    if parameter.param_type_name == "argument":
        return value if parameter.required else f"[{value}]"
    flags = ", ".join([*parameter.opts, *parameter.secondary_opts])
    return flags if parameter.is_flag else f"{flags} {value}"
