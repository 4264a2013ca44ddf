"""Turns the keys of a config into flags, and the flags that were given back into keys."""

import csv
from collections.abc import Iterator
from dataclasses import dataclass
from inspect import Parameter
from pkgutil import resolve_name
from types import NoneType, UnionType
from typing import TYPE_CHECKING, Annotated, Any, Union, get_args, get_origin

from typer import BadParameter, Option

from mincut.cli.options import command_keys, json_map, name_or_map, number
from mincut.options.spelling import flag

if TYPE_CHECKING:
    from mincut.options.model import Config

# What was given, by key.
Given = dict[str, Any]


@dataclass(frozen=True)
class Flags:
    """In `Annotated[Given, Flags(...)]`, stands for a flag for each key of a config.

    The config goes by its "module:name", since importing it would slow every other command.
    """

    config_name: str
    only: tuple[str, ...] = ()
    without: tuple[str, ...] = ()

    @property
    def config(self) -> "type[Config]":
        config: type[Config] = resolve_name(self.config_name)
        return config

    @property
    def keys(self) -> list[str]:
        left_out = {*self.without, *self.config.keys_without_flags}
        return list(self.only) or [key for key in self.config.model_fields if key not in left_out]

    def parameters(self) -> Iterator[Parameter]:
        for key in self.keys:
            declared = self.config.flag_of(key)
            if declared.off:
                switch = Annotated[bool, Option(declared.off[0], help=declared.off[1])]
                yield Parameter(f"{key}_off", Parameter.KEYWORD_ONLY, default=False, annotation=switch)
            if not declared.off or self.config.model_fields[key].annotation is not bool:
                yield Parameter(key, Parameter.KEYWORD_ONLY, default=None, annotation=self._annotation(key))

    def take(self, values: dict[str, Any]) -> Given:
        """Remove these flags' values from all that the command got."""
        given = {}
        for key in self.keys:
            declared = self.config.flag_of(key)
            if (value := values.pop(key, None)) not in (None, []):
                given[key] = self._parsed(key, value)
            if declared.off and values.pop(f"{key}_off"):
                if key in given:
                    raise BadParameter(f"Give {flag(key)} or {declared.off[0]}, not both.")
                given[key] = declared.off_value
        return given

    def _annotation(self, key: str) -> Any:
        field, declared = self.config.model_fields[key], self.config.flag_of(key)
        help, kinds = field.description or "", list(_alternatives(field.annotation))
        kind, settings = kinds[0], dict[str, Any]()
        if declared.off:
            # That switch, with its own help, stands for null here.
            help = help.partition(" Null: ")[0]
        if get_origin(kind) is list:
            kind, help = list[str], f"{help} Repeatable."
            if self.config.holds_nodes(key):
                settings["metavar"] = "KEY"
            elif self.config.holds_relationships(key):
                settings["metavar"], help = "KEY,KEY", f"{help} Each by its two ends, as a row of CSV."
        elif _is_map(kind):
            kind, settings = str, {"metavar": "JSON"}
        elif any(map(_is_map, kinds)):
            help = f"{help} A map is written A=NAME,B=NAME."
        elif float in kinds:
            kind, settings = float, {"parser": number, "metavar": "NUMBER"}
        elif kind is int and field.default != 0:
            # Only a seed may be less.
            settings["min"] = 1
        if key in self.config.refused_keys:
            settings["hidden"] = True
        if declared.metavar:
            settings["metavar"] = declared.metavar
        is_plain_switch = field.default is False and "/" not in flag(key)
        if field.default not in (None, []) and not declared.off and not is_plain_switch:
            help += f" Unset: {_shown(key, field.default)}."
        return Annotated[kind | None, Option(*(declared.names or flag(key)).split(), help=help, **settings)]

    def _parsed(self, key: str, value: Any) -> Any:
        if self.config.holds_nodes(key):
            return command_keys(value)
        if self.config.holds_relationships(key):
            return [_ends(key, text) for text in value]
        kinds = list(_alternatives(self.config.model_fields[key].annotation))
        if any(map(_is_map, kinds)):
            return (json_map if len(kinds) == 1 else name_or_map)(flag(key), value)
        return value


def _alternatives(annotation: Any) -> Iterator[Any]:
    """The plain types, or choices, that an annotation allows beside None."""
    if get_origin(annotation) is Annotated:
        yield from _alternatives(get_args(annotation)[0])
    elif get_origin(annotation) in (Union, UnionType):
        for each in get_args(annotation):
            yield from _alternatives(each)
    elif annotation is not NoneType:
        yield annotation


def _is_map(annotation: Any) -> bool:
    return get_origin(annotation) is dict


def _shown(key: str, default: Any) -> str:
    return flag(key).split("/")[0 if default else -1] if isinstance(default, bool) else str(default)


def _ends(key: str, text: str) -> tuple[Any, ...]:
    if len(ends := next(csv.reader([text]))) != 2:
        raise BadParameter(f"{flag(key)} takes two keys separated by a comma, not {text!r}.")
    return tuple(command_keys(ends))
