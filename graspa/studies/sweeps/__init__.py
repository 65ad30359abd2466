"""Parameter sweeps: plots over many n, κ or jumps.

Each is a pure function of a setting and a level of `detail`.

Level 0 is a quick, coarse picture of the whole range, and level `DETAILS - 1` is complete.
Every value shown at any level is true.
"""

DETAILS = 2
