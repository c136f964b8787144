"""The options that settle what a file leaves open, and how messages name them."""

import re
import shlex
from collections.abc import Iterable
from dataclasses import dataclass

SOURCE_NAMES = ("source", "from", "src", "sourceid", "sourcenode", "fromnode", "fromnodeid")
TARGET_NAMES = ("target", "to", "dst", "targetid", "targetnode", "tonode", "tonodeid", "dest")
WEIGHT_NAMES = ("weight", "weights", "edgeweight", "value", "w")


@dataclass(frozen=True)
class Columns:
    """The user's choice of columns, each a name or a position counted from 1."""

    source: str | None = None
    target: str | None = None
    weight: str | None = None

    @property
    def unweighted(self) -> bool:
        return self.weight is not None and self.weight.lower() == "none"


def option(name: str, value: object) -> str:
    """An option as Python and the command line spell it."""
    return f"{name}={value!r} (--{name} {shlex.quote(str(value))})"


def plain(name: str) -> str:
    """A column's name without case, punctuation or a unit in brackets."""
    return re.sub(r"[(\[][^(\[]*[)\]]|[\W_]", "", name.casefold())


def listing(names: Iterable[str]) -> str:
    """The first few names, for a message."""
    shown = [f"{name!r:.40}" for name in names]
    return (", ".join(shown[:12]) or "none") + (", ..." if len(shown) > 12 else "")
