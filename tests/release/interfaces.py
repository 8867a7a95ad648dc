# SPDX-License-Identifier: GPL-3.0-or-later
"""Describes a build's public interfaces as plain data, through public names only."""

import argparse
import dataclasses
import inspect
import json
import re
from unittest import mock

import yaml
from gnuradio import iterlink

SPECIAL_METHODS = {"__init__", "__call__", "__len__", "__iter__", "__getitem__", "__int__"}
PORT_KEYS = ("domain", "id", "dtype", "vlen", "multiplicity", "optional", "hide")


def _split(text):
    """Splits at the commas that are outside brackets and quotes."""
    parts, depth = [""], 0
    for token in re.findall(r"'[^']*'|\"[^\"]*\"|->|.", text):
        depth += (token in "([{<") - (token in ")]}>")
        if token == "," and not depth:
            parts.append("")
        else:
            parts[-1] += token
    return [part.strip() for part in parts if part.strip()]


def _arguments(text):
    """Gives `name` or `name=default` for each, and the markers `*` and `/`."""
    arguments = []
    for part in _split(text):
        head, equals, default = part.partition("=")
        # Neither an object's module nor its address is part of the interface.
        default = re.sub(r"<(?:\w+\.)*(\w+) object at \w+>", r"<\1>", default.strip())
        arguments.append(head.partition(":")[0].strip() + equals + default)
    return arguments[1:] if arguments[:1] == ["self"] else arguments


def documented_signatures(docstring):
    """pybind11 gives a signature only in the docstring, and numbers any overloads."""
    name = re.match(r"\w*", docstring)[0]
    found = re.findall(rf"^(?:\d+\. )?{name}\((.*)\) -> ", docstring, re.MULTILINE)
    return [_arguments(text) for text in found]


def _signatures(function):
    if not (inspect.isfunction(function) or inspect.ismethod(function)):
        return documented_signatures(function.__doc__ or "")
    signature = inspect.signature(function).replace(return_annotation=inspect.Signature.empty)
    return [_arguments(str(signature)[1:-1])]


def _value(value):
    if isinstance(value, (int, float, str)):
        return {"kind": "attribute", "value": value}
    if hasattr(type(value), "__members__"):
        return {"kind": "attribute", "value": int(value)}
    return {"kind": "attribute"}


def _is_ours(owner):
    return owner.__module__.startswith("gnuradio.iterlink")


def _members(cls):
    """Inherited members count, so that one may move to a base class."""
    raw = {}
    for owner in filter(_is_ours, reversed(cls.__mro__)):
        raw |= vars(owner)
    for name, member in raw.items():
        if name.startswith("_") and name not in SPECIAL_METHODS:
            continue
        if isinstance(member, property):
            yield name, {"kind": "attribute"} | ({"writable": True} if member.fset else {})
        elif not inspect.isroutine(function := getattr(cls, name)):
            yield name, _value(function)
        elif signatures := _signatures(function):
            static = isinstance(member, (staticmethod, classmethod))
            yield name, {"kind": "static" if static else "method", "signatures": signatures}
    if dataclasses.is_dataclass(cls):
        for field in dataclasses.fields(cls):
            yield field.name, {"kind": "attribute"}


def python_names():
    from gnuradio.iterlink.qt import StatisticsPanel

    public = {name: getattr(iterlink, name) for name in iterlink.__all__}
    public["qt.StatisticsPanel"] = StatisticsPanel
    # Programs get objects of these two classes, although neither is exported.
    link_type = iterlink.link_types()[0]
    public["link_types()[]"] = type(link_type)
    public["link_types()[].parameters[]"] = type(link_type.parameters[0])

    names = {}
    for name, value in public.items():
        if isinstance(value, type):
            bases = [
                base.__name__
                for base in value.__mro__[1:]
                if base in public.values() or base.__name__ in ("basic_block", "hier_block2")
            ]
            names[name] = {"kind": "class", "bases": bases}
            names |= {f"{name}.{member}": entry for member, entry in _members(value)}
        elif callable(value):
            names[name] = {"kind": "function", "signatures": _signatures(value)}
        else:
            names[name] = _value(value)
    return dict(sorted(names.items()))


class _Parsing(BaseException):
    """Carries the parser out of main(), past its handlers."""


def _subcommands(*words):
    from gnuradio.iterlink.cli import main

    def stop(parser, *_, **__):
        raise _Parsing(parser)

    with mock.patch.object(argparse.ArgumentParser, "parse_known_args", stop):
        with mock.patch("signal.signal"):
            try:
                main(list(words))
            except _Parsing as parsing:
                (parser,) = parsing.args
    (choice,) = (each for each in parser._actions if each.nargs == argparse.PARSER)
    return parser, choice.choices


def flags_of(parser):
    """A positional argument goes by its number, since nobody types its name."""
    actions = [each for each in parser._actions if each.nargs != argparse.PARSER]
    positionals = [each for each in actions if not each.option_strings]
    flags = {}
    for action in actions:
        rivals = [
            name
            for group in parser._mutually_exclusive_groups
            if action in group._group_actions
            for other in group._group_actions
            if other is not action
            for name in other.option_strings
        ]
        for name in action.option_strings or [f"argument {positionals.index(action) + 1}"]:
            flags[name] = {
                "arity": action.nargs,
                "repeats": isinstance(action, argparse._AppendAction),
                "required": action.required,
                "default": repr(action.default),
                "choices": action.choices and list(action.choices),
                "excludes": rivals,
            }
    return flags


def command_flags():
    top, commands = _subcommands()
    return {"iterlink": flags_of(top)} | {
        f"iterlink {name}": flags_of(_subcommands(name)[1][name]) for name in commands
    }


def link_parameters(command):
    return {
        f"{link} {name}": {"accepts": each["accepts"], "defaults": each["defaults"]}
        for link, facts in command.json("info")["links"].items()
        for name, each in facts["parameters"].items()
    }


def fields_of(value, path=""):
    """The JSON type at each path. All the items of a list share one path."""
    if isinstance(value, dict):
        kind, parts = "object", [(f"{path}.{name}", each) for name, each in value.items()]
    elif isinstance(value, list):
        kind, parts = "list", [(f"{path}[]", each) for each in value]
    else:
        kinds = {bool: "boolean", int: "number", float: "number", str: "text"}
        kind, parts = kinds.get(type(value)), []
    fields = {path or ".": kind}
    for inner, each in parts:
        fields |= {name: kind or fields.get(name) for name, kind in fields_of(each, inner).items()}
    return fields


def json_fields(command, lines, folder):
    """Runs the command lines in turn, in a folder that has the file `sent`."""
    (folder / "sent").write_bytes(bytes(range(256)))
    fields = {}
    for line in lines:
        done = command.run(*line.split(), "--json", cwd=folder)
        assert done.returncode == 0, f"{line}: {done.stderr.decode()}"
        # rx prints a line as bursts arrive, and its last has every field.
        result = json.loads(done.stdout.splitlines()[-1] if line[:3] == "rx " else done.stdout)
        if line == "info":
            # link_parameters() reads the rest of this field.
            for link in result["links"].values():
                link["parameters"] = {"passes": link["parameters"]["passes"]}
        fields[line] = fields_of(result)
    return fields


def _grc_values(parameter, accepts):
    """The values that a closed drop-down would have to offer, or None if any value goes."""
    values = [str(each) for each in parameter.get("options", [])]
    if parameter.get("dtype") == "bool":
        return ["True", "False"]
    if parameter.get("dtype") == "string" and accepts:
        values += [each for each in accepts.split(" or ") if each not in values]
    return values or None


def grc_blocks(prefix, parameters):
    """`parameters` are those of link_parameters(), which say what a link's text fields take."""
    blocks = {}
    for path in (prefix / "share/gnuradio/grc/blocks").rglob("*.block.yml"):
        block = yaml.safe_load(path.read_text())
        value = block.get("value", "")
        named = re.search(r"transfer_link\('([\w-]+)'|(vlc|two_way)_link\(", value)
        link = named and (named[1] or {"vlc": "vlc-cm", "two_way": "pnc"}[named[2]])
        entry = blocks[block["id"]] = {"parameters": {}}
        for each in block.get("parameters", []):
            accepts = parameters.get(f"{link} {each['id']}", {}).get("accepts")
            entry["parameters"][each["id"]] = {
                "dtype": each.get("dtype", "raw"),
                "default": str(each.get("default", each.get("options", [""])[0])),
                "options": _grc_values(each, accepts),
            }
        for side in ("inputs", "outputs"):
            ports = block.get(side, [])
            entry[side] = [{key: port[key] for key in PORT_KEYS if key in port} for port in ports]
    return dict(sorted(blocks.items()))
