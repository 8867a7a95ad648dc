# SPDX-License-Identifier: GPL-3.0-or-later
"""One kind of link in place of another, wherever the meaning is clear."""

from typing import Any

from .. import iterlink_python as kit
from .pickling import Recipe, recipe_of

USES = {
    kit.link: "a sweep",
    kit.transfer_link: "a file through a simulated channel",
    kit.air_link: "bursts",
    kit.two_way_link: "a two-way relay",
    kit.vlc_link: "a source's own symbols",
}
# These kinds exist for one link each, and take no name.
UNNAMED = (kit.two_way_link, kit.vlc_link)
# How a file is cut into packets. Each kind has its own defaults for that, which suit its use.
TRANSPORT = {
    "packets", "packet_bits", "redundancy", "erasure", "selector", "drop", "min_llr", "lt_decoder"
}


def _declared(kind: Any, name: str) -> list[kit.parameter]:
    (link_type,) = (each for each in kit.link_types() if each.name == name)
    if kind is kit.air_link:
        declared = kit.air_link._declared(name)
    elif kind is kit.two_way_link:
        declared = kit.two_way_link._declared()
    else:
        is_transfer = kind is kit.transfer_link
        declared = link_type.transfer_parameters if is_transfer else link_type.parameters
    return list(declared)


def _check_name(kind: Any, name: str) -> None:
    if kind in UNNAMED and name != kind.name:
        raise ValueError(f"{USES[kind]} needs the link {kind.name}, and not {name}")


def _named(kind: Any, name: str, parameters: dict[str, Any]) -> Any:
    return kind(**parameters) if kind in UNNAMED else kind(name, **parameters)


def _from_composed(kind: Any, link: Any, recipe: Recipe) -> Any:
    if kind is kit.air_link and recipe.path == "link.composed":
        names = ("name", "code", "signal", "channel", "passes", "stop_early")
        parts = dict(zip(names, recipe.given)) | recipe.named
        del parts["channel"]
        return kit.air_link.composed(**parts)
    if kind in (kit.link, kit.air_link):
        advice = f"give its parts to iterlink.{kind.__name__}.composed"
    else:
        advice = f"only a link with a name can be an iterlink.{kind.__name__}"
    raise TypeError(f"the composed link {link.name!r} cannot serve for {USES[kind]}; {advice}")


def as_kind(kind: Any, link: Any, *also: type) -> Any:
    """The same code, modulation and receiver as a link of that kind. A name will do too.

    A link of that kind, or of one of `also`, is returned as it is.
    """
    if isinstance(link, (kind, *also)):
        return link
    if isinstance(link, str):
        _check_name(kind, link)
        return _named(kind, link, {})
    recipe = recipe_of(link) if isinstance(link, tuple(USES)) else None
    if recipe is None:
        raise TypeError(f"link must be a name or an iterlink.{kind.__name__}, not {link!r:.80}")
    if "." in recipe.path and recipe.path != "link._varied":
        return _from_composed(kind, link, recipe)
    _check_name(kind, link.name)
    declared = _declared(kind, link.name)
    known = {each.name for each in declared}
    for name in recipe.named.keys() - known:
        raise ValueError(
            f"{USES[kind]} needs an iterlink.{kind.__name__}, which has no parameter {name}; "
            f"this {type(link).__name__} sets it"
        )
    shared = known - (TRANSPORT - recipe.named.keys())
    wanted = {name: value for name, value in link.parameters.items() if name in shared}
    # What applies to neither kind is left out, and what the user set must apply to the new one.
    idle = kit._unused(declared, wanted).keys()
    unset = kit._unused(_declared(type(link), link.name), link.parameters).keys()
    wanted = {
        name: value for name, value in wanted.items()
        if name not in idle or (name in recipe.named and name not in unset)
    }
    given = {name: wanted[name] for name in recipe.named if name in wanted}
    made = _named(kind, link.name, given)
    # The kinds' defaults differ for some links.
    if any(made.parameters[name] != value for name, value in wanted.items()):
        made = _named(kind, link.name, wanted)
    return made


def _describe(link: Any) -> str:
    """The call that makes it."""
    recipe = recipe_of(link)
    if recipe is None or "." in recipe.path:
        return f"<composed {type(link).__name__} {link.name!r}>"
    values = link.parameters
    words = [f"{name}={values[name]!r:.60}" for name in recipe.named]
    name = [] if isinstance(link, UNNAMED) else [repr(link.name)]
    return f"{type(link).__name__}({', '.join(name + words)})"


def install() -> None:
    for kind in USES:
        setattr(kind, "__repr__", _describe)
