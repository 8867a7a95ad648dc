# SPDX-License-Identifier: GPL-3.0-or-later
"""The kinds of link, which are uses of one description."""

from typing import Any

from .. import iterlink_python as kit

KINDS = (kit.link, kit.transfer_link, kit.air_link, kit.two_way_link, kit.vlc_link)
# These kinds exist for one link each, and take no name.
UNNAMED = (kit.two_way_link, kit.vlc_link)


def as_kind(kind: Any, link: Any, *also: type) -> Any:
    """The same code, modulation and receiver as a link of that kind. A name will do too.

    A link of that kind, or of one of `also`, is returned as it is.
    """
    return link if isinstance(link, (kind, *also)) else kind._of(link)


def _describe(link: Any) -> str:
    """The call that makes it."""
    if link._choice.is_composed:
        return f"<composed {type(link).__name__} {link.name!r}>"
    values = link.parameters
    words = [f"{name}={values[name]!r:.60}" for name in link._choice.given]
    name = [] if isinstance(link, UNNAMED) else [repr(link.name)]
    return f"{type(link).__name__}({', '.join(name + words)})"


def install() -> None:
    for kind in KINDS:
        setattr(kind, "__repr__", _describe)
