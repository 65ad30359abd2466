"""The values at which each slider stops, and the other limits that the scripts get as JSON."""

import math
from functools import lru_cache

from graspa.core.arrays import Domain
from graspa.dashboard.scene import limits, readers
from graspa.dashboard.scene.dataset import TABLE_METHOD
from graspa.dashboard.scene.model import FIELDS
from graspa.dashboard.schema import Rules, Stops
from graspa.methods.styles import Track
from graspa.plotting.schema import SKETCH_GAP, SKETCH_UNIT
from graspa.plotting.theme import STROKES

# The jumps' slider has at least this many steps, and at most five times as many.
_JUMP_STEPS = 300
# A slider rounds to the decimals of its step, which it cannot count in a step such as 1e-7.
_FINEST_STEP = 1e-6
_DAY, _CLOCK_STEPS = 86400, (1, 5, 15, 60, 300, 900, 3600, 10800, 21600)


def stops_of(track: Track) -> Stops:
    texts = [*map(readers.write, track.stops)]
    return {
        "min": track.first,
        "max": track.last,
        "step": track.step,
        "texts": texts,
        "log": track.log,
    }


@lru_cache(maxsize=32)
def stops_over(domain: Domain, log: bool, dates: bool = False) -> Stops:
    """Round places for a jump, evenly spaced in x or in its logarithm.

    >>> stops_over((-1, 1), False)["texts"][199:202]
    ['-0.005', '0', '0.005']
    """
    a, b = domain
    low, high = (math.log10(a), math.log10(b)) if log else domain
    power = math.floor(math.log10(max(high - low, 1e-15 * abs(high)) / _JUMP_STEPS))
    multiple = 5 if (high - low) / 10.0**power > 5 * _JUMP_STEPS else 1
    if dates and not log and power >= 0:
        multiple, power = _clock_step((high - low) / _JUMP_STEPS), 0
    step = float(f"{multiple}e{power}")
    first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    places = [float(f"{k * multiple}e{power}") for k in range(first, last + 1)]
    digits = min(17, max(4, 1 - power))
    values = [float(f"{10**place:.{digits}g}") for place in places] if log else places
    texts = [readers.write(float(min(max(value, a), b))) for value in values]
    if step < _FINEST_STEP:
        return {"min": 0, "max": last - first, "step": 1, "texts": texts, "log": log}
    return {"min": places[0], "max": places[-1], "step": step, "texts": texts, "log": log}


def _clock_step(most: float) -> int:
    """The longest round time within that many seconds.

    >>> _clock_step(100), _clock_step(1e6)
    (60, 950400)
    """
    return int(most // _DAY) * _DAY or max(step for step in _CLOCK_STEPS if step <= max(most, 1))


def rules() -> Rules:
    return {
        "fields": {
            name: {
                "label": field.label,
                "clears": list(field.clears),
                "stops": stops_of(field.track) if field.track else None,
            }
            for name, field in FIELDS.items()
        },
        "colours": {
            "light": {key: stroke.light for key, stroke in STROKES.items()},
            "dark": {key: stroke.dark for key, stroke in STROKES.items()},
        },
        "table_method": TABLE_METHOD,
        "most_jumps": limits.MOST_JUMPS,
        "most_moved": limits.MOST_MOVED,
        "largest_upload": limits.LARGEST_UPLOAD,
        "largest_request": limits.LARGEST_REQUEST,
        "sketch_unit": SKETCH_UNIT,
        "sketch_gap": SKETCH_GAP,
    }
