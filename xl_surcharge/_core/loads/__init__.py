"""Loads and their types. Other code asks a type what it is, and never goes by its word."""

from .model import LOAD_NUMBERS, METHODS, SAME_IF_BLANK, Footprint, Load, LoadType, Place, contribution
from .types import LOAD_TYPES, METHOD_WORDS, TYPE_WORDS, Strip

__all__ = [
    "LOAD_NUMBERS",
    "LOAD_TYPES",
    "METHODS",
    "METHOD_WORDS",
    "SAME_IF_BLANK",
    "TYPE_WORDS",
    "Footprint",
    "Load",
    "LoadType",
    "Place",
    "Strip",
    "contribution",
]
