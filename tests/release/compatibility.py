# SPDX-License-Identifier: GPL-3.0-or-later
"""Each function yields the ways in which a new description breaks the users of an old one."""

import re


def _pairs(compare, old, new):
    for name in old:
        if name not in new:
            yield f"{name} is gone"
        else:
            yield from (f"{name}: {problem}" for problem in compare(old[name], new[name]))


def _changed(old, new, *keys):
    for key in keys:
        if old.get(key) != new.get(key):
            yield f"{key} was {old.get(key)!r}, and is {new.get(key)!r}"


def _lost(what, old, new):
    if lost := [each for each in old if each not in new]:
        yield f"lost the {what} {lost}"


def _parsed(signature):
    """The positional arguments, the keyword-only ones, and the stars that gather any others."""
    positional, keywords, stars, starred = [], {}, set(), False
    for text in signature:
        name, equals, default = text.partition("=")
        default = default if equals else None
        if name == "/":
            positional = [(None, default) for _, default in positional]
        elif name.startswith("*"):
            starred = True
            if name != "*":
                stars.add(name.count("*"))
        elif starred:
            keywords[name] = default
        else:
            # This is how pybind11 shows an argument that has no name.
            positional.append((None if re.fullmatch(r"arg\d+", name) else name, default))
    return positional, keywords, stars


def accepts_the_calls_of(old, new):
    (was, were_named, had_stars), (now, named, stars) = _parsed(old), _parsed(new)
    if len(now) < len(was) or not had_stars <= stars or not were_named.keys() <= named.keys():
        return False
    added = [default for _, default in now[len(was):]]
    if added and 1 in had_stars:
        return False
    added += [default for name, default in named.items() if name not in were_named]
    return (
        None not in added
        and all(a in (None, b) for before, after in zip(was, now) for a, b in zip(before, after))
        and all(default in (None, named[name]) for name, default in were_named.items())
    )


def _python_name(old, new):
    yield from _changed(old, new, "kind", *(key for key in ("value", "writable") if key in old))
    yield from _lost("bases", old.get("bases", []), new.get("bases", []))
    now = new.get("signatures", [])
    for signature in old.get("signatures", []):
        if not any(accepts_the_calls_of(signature, each) for each in now):
            yield f"took {signature}, and takes {now}"


def python_names(old, new):
    return _pairs(_python_name, old, new)


def _command(old, new):
    def flag(was, now):
        yield from _changed(was, now, "default")
        wider = {None: ("?", "+", "*"), "+": ("*",), "?": ("*",)}
        if now["arity"] not in wider.get(was["arity"], ()):
            yield from _changed(was, now, "arity")
        if was["repeats"] and not now["repeats"]:
            yield "cannot be repeated"
        if now["required"] and not was["required"]:
            yield "has become required"
        if now["choices"]:
            yield from _lost("choices", was["choices"] or ["any value"], now["choices"])
        for rival in now["excludes"]:
            if rival in old and rival not in was["excludes"]:
                yield f"no longer goes with {rival}"

    yield from _pairs(flag, old, new)
    for name in new:
        if name not in old and new[name]["required"]:
            yield f"needs the new {name}"


def command_flags(old, new):
    return _pairs(_command, old, new)


def _covers(new, old):
    pattern = r"a (whole )?number from (\S+) to (\S+)"
    was, now = re.fullmatch(pattern, old), re.fullmatch(pattern, new)
    if not (was and now):
        return new == old
    within = float(now[2]) <= float(was[2]) and float(was[3]) <= float(now[3])
    return within and bool(was[1] or not now[1])


def _link_parameter(old, new):
    yield from _changed(old["defaults"], new["defaults"], *old["defaults"])
    for values in old["accepts"].split(" or "):
        if not any(_covers(each, values) for each in new["accepts"].split(" or ")):
            yield f"no longer accepts {values}"


def link_parameters(old, new):
    return _pairs(_link_parameter, old, new)


def _field(old, new):
    # A null says nothing of the type, and whether one comes may depend on the noise.
    if old and new and old != new:
        yield f"was a {old}, and is a {new}"


def fields(old, new):
    return _pairs(lambda was, now: _pairs(_field, was, now), old, new)


def _grc_parameter(old, new):
    yield from _changed(old, new, "default")
    if new["dtype"] == "enum":
        # With any other dtype the options are suggestions, and GRC takes other values too.
        yield from _lost("values", old["options"] or ["any value"], new["options"])
    elif (old["dtype"], new["dtype"]) not in (("enum", "string"), ("int", "real")):
        yield from _changed(old, new, "dtype")


def _by_connection(ports):
    """A flowgraph names a stream port by its number, and a message port by its id."""
    streams = [port for port in ports if port.get("domain") != "message"]
    messages = {port["id"]: port for port in ports if port.get("domain") == "message"}
    return dict(enumerate(streams)) | messages


def _grc_port(old, new):
    yield from _changed(old, new, "dtype", "vlen", "multiplicity", "hide")
    if old.get("optional"):
        yield from _changed(old, new, "optional")


def _grc_block(old, new):
    yield from _pairs(_grc_parameter, old["parameters"], new["parameters"])
    for side in ("inputs", "outputs"):
        was, now = _by_connection(old[side]), _by_connection(new[side])
        yield from (f"{side} {problem}" for problem in _pairs(_grc_port, was, now))
        for name, port in now.items():
            if name not in was and not (port.get("optional") or port.get("hide")):
                yield f"{side} {name} is new, and must be connected"


def grc_blocks(old, new):
    return _pairs(_grc_block, old, new)
