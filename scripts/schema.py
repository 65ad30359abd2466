"""Prints the types of what the server sends the page, as TypeScript declarations."""

import types
import typing
from typing import Any

import numpy as np

from graspa.dashboard import schema
from graspa.plotting import schema as plot_schema

_SIMPLE = {
    str: "string",
    int: "number",
    float: "number",
    bool: "boolean",
    type(None): "null",
    Any: "any",
    np.int16: "Int16Array",
    np.uint8: "Uint8Array",
}


def typescript(kind: Any) -> str:
    origin, parts = typing.get_origin(kind), typing.get_args(kind)
    if typing.is_typeddict(kind):
        return str(kind.__name__)
    if origin is None:
        return _SIMPLE[kind]
    if origin is typing.Literal:
        return " | ".join(f'"{part}"' for part in parts)
    if origin in (types.UnionType, typing.Union):
        return " | ".join(map(typescript, parts))
    if origin is dict:
        return f"Record<string, {typescript(parts[1])}>"
    if origin is list or parts[-1] is Ellipsis:
        return f"Array<{typescript(parts[0])}>"
    if origin is tuple:
        return f"[{', '.join(map(typescript, parts))}]"
    # An NDArray, whose last argument holds the type of its entries.
    return _SIMPLE[(typing.get_args(parts[-1]) or parts[-1:])[0]]


def declarations() -> str:
    lines = ["// Made by `make schema` from the files schema.py, which explain them.", ""]
    lines += [
        f"type {name} = {typescript(getattr(schema, name))};" for name in ("Query", "Changes")
    ]
    for name, shape in (vars(plot_schema) | vars(schema)).items():
        if typing.is_typeddict(shape):
            lines += ["", f"interface {name} {{"]
            for key, kind in typing.get_type_hints(shape).items():
                mark = "?" if key in shape.__optional_keys__ else ""
                lines.append(f"  {key}{mark}: {typescript(kind)};")
            lines.append("}")
    return "\n".join(lines)


if __name__ == "__main__":
    print(declarations())
