"""How frames travel. `assets/js/http/wire.js` is the other end.

A frame is the length of a JSON header (4 bytes, little-endian), the header, and then the raw
bytes of its arrays, each aligned to 8. In the header an array is {"$": [offset, type, *shape]},
the type being one of `_TYPES`.
"""

import json
from typing import Any

import numpy as np

_TYPES = {np.uint8: "u1", np.int16: "i2", np.float32: "f4", np.float64: "f8"}


def encode(value: Any) -> bytes:
    body = bytearray()

    def stow(array: Any) -> Any:
        if not isinstance(array, np.ndarray):
            return array.item()
        kind, offset = _TYPES.get(array.dtype.type, "f8"), len(body)
        body.extend(array.astype(f"<{kind}", copy=False).tobytes())
        body.extend(bytes(-len(body) % 8))
        return {"$": [offset, kind, *array.shape]}

    text = json.dumps(
        value,
        default=stow,
        separators=(",", ":"),
        allow_nan=False,
        ensure_ascii=False,
        check_circular=False,
    )
    header = text.encode(errors="replace")
    header += b" " * (-(len(header) + 4) % 8)
    return len(header).to_bytes(4, "little") + header + body
