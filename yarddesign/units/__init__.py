"""Lengths, angles, bearings and stations: read as engineers type them, and printed."""

from .messages import FitError, InputError, Phrase, nearest
from .parsing import (
    parse_angle,
    parse_bearing,
    parse_frog,
    parse_length,
    parse_lengths,
    parse_number,
    parse_point,
    split_list,
)
from .printing import (
    format_angle,
    format_bearing,
    format_entry,
    format_grade,
    format_length,
    format_station,
    trimmed,
)
from .system import (
    METERS,
    UNITS,
    degree_of_curve,
    from_meters,
    is_imperial,
    radius_of_degree,
    speed_unit,
    to_meters,
)

__all__ = [
    "METERS", "UNITS", "FitError", "InputError", "Phrase", "degree_of_curve", "format_angle",
    "format_bearing", "format_entry", "format_grade",
    "format_length", "format_station", "from_meters", "is_imperial", "nearest",
    "parse_angle", "parse_bearing", "parse_frog", "parse_length", "parse_lengths", "parse_number",
    "parse_point", "radius_of_degree", "speed_unit", "split_list", "to_meters", "trimmed",
]  # fmt: skip
