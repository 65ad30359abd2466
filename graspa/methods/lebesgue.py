"""The Lebesgue constant of one fit."""

from graspa.core.measures import log_lebesgue_constant

__all__ = ["log_lebesgue_constant"]
