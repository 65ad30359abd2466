"""How frames travel. `assets/js/wire.js` is the other end.

A frame is the length of a JSON header (4 bytes, little-endian), the header, and then the raw
bytes of its arrays, each aligned to 8. In the header an array is {"$": [offset, size, *shape]}.
"""

import base64
import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from graspa.core.arrays import Floats
from graspa.studies.sweep import WIDTH, Results


def encode(value: Any) -> bytes:
    body = bytearray()

    def stow(array: Any) -> Any:
        if not isinstance(array, np.ndarray):
            return array.item()
        size = 4 if array.dtype == np.float32 else 8
        offset = len(body)
        body.extend(array.astype(f"<f{size}", copy=False).tobytes())
        body.extend(bytes(-len(body) % 8))
        return {"$": [offset, size, *array.shape]}

    header = json.dumps(value, default=stow, separators=(",", ":"), allow_nan=False).encode()
    header += b" " * (-(len(header) + 4) % 8)
    return len(header).to_bytes(4, "little") + header + body


def pack_results(results: list[Results]) -> dict[str, str]:
    """The rows of sweeps so far, for the browser to hold and send back."""
    return {
        result.sweep.key: base64.b64encode(result.done.astype("<f8").tobytes()).decode()
        for result in results
    }


def unpack_results(carried: Mapping[str, Any]) -> dict[str, Floats]:
    """Rows sent back shape only the sender's own picture, but must still be sane numbers."""
    try:
        rows = {
            key: np.frombuffer(base64.b64decode(text, validate=True), "<f8").reshape(-1, WIDTH)
            for key, text in carried.items()
        }
    except (TypeError, ValueError):
        raise ValueError("carry does not hold the rows of a sweep; leave it out.") from None
    with np.errstate(invalid="ignore"):
        return {
            key: np.where(np.isinf(done), done, (done + 0.0).clip(-1e6, 1e6))
            for key, done in rows.items()
        }
