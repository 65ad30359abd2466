"""The visitor's own data: uploaded tables, their jumps, and values at chosen points."""
