"""The type that declares a field of the scene: its parser and its control. See `model` for each."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from graspa.dashboard.scene import readers
from graspa.methods import OPTIONS
from graspa.methods.styles import Track


@dataclass(frozen=True)
class Field:
    """`read` takes the field's text to its value, and `write` takes it back.

    Setting it returns the fields that it `clears` to their defaults. Its control is a slider if
    it has a `track`, a menu if it has `choices`, a switch if it is on or off, and otherwise a
    box, which shows its `hint` while empty. The control stands in the rail's `fold` of that
    name, `when` that condition holds. Off its default, the field shows as a `chip`, in which {}
    stands for its value. The `gloss` says in plain words what it does.
    """

    read: readers.Reader
    label: str = ""
    symbol: str = ""
    write: Callable[[Any], str] = readers.write
    clears: tuple[str, ...] = ()
    track: Track | None = None
    choices: Mapping[str, str] | None = None
    hint: str = ""
    fold: str = ""
    when: str | None = None
    chip: str = ""
    gloss: str = ""


def declared(default: Any, read: readers.Reader | Mapping[str, str], **more: Any) -> Any:
    """A field of `Scene`. In place of a reader, its choices will do."""
    if isinstance(read, Mapping):
        more["choices"], read = read, readers.one_of(read)
    return field(default=default, metadata={"field": Field(read, **more)})


def option_fields() -> dict[str, Field]:
    """A field for each of the methods' options."""
    result = {}
    for name, option in OPTIONS.items():
        low, high = option.limits
        chip = f"{option.label} {option.symbol}".strip()
        read: readers.Reader
        if option.kind is bool:
            read = readers.switch
        elif option.kind is int:
            read, chip = readers.optional(readers.whole(int(low), int(high))), chip + " {}"
        else:
            endless = option.track is not None and math.inf in option.track.stops
            read, chip = readers.between(low, high, endless), chip + " = {}"
        result[name] = Field(
            read,
            option.label,
            option.symbol,
            track=option.track,
            hint="off",
            fold="method",
            chip=chip,
        )
    return result
