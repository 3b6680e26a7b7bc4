"""How long a unit of a map's coordinates is on the ground."""

import json
import math
import re
from collections.abc import Mapping
from typing import Any

import numpy as np

_RADIUS, _ECCENTRICITY_SQUARED = 6_378_137, 0.00669438
"""Of the Earth, in WGS 84."""
_MERCATOR = re.compile(
    r"(?<![\d.])(3857|3785|3395|900913|102100|102113|54004)(?![\d.])|(pseudo|web|popular.visuali[sz]ation).mercator"
    r"|mercator.(auxiliary|1sp)|proj=(web)?merc\b",
    re.IGNORECASE,
)
_IN_METRES = re.compile(
    r"(?<![\d.])(32[67][0-6]\d|258[23]\d|269[0-2]\d|27700|2154|2056|28992|3006|3067)(?![\d.])"
)
"""The zones of UTM, and some national grids."""


def metres_per_unit(document: Mapping[str, Any], centre: Any, across: float) -> Any:
    """East and north, or None for a grid whose unit is unknown. `across`: a usual room's width, in units."""
    if abs(centre[0]) <= 360 and abs(centre[1]) < 90 and across < 0.01:
        return math.radians(_RADIUS) * _stretch(math.radians(centre[1]))
    named = json.dumps([document.get(key) for key in ("crs", "coordRefSys", "spatialReference")])
    if _MERCATOR.search(named):
        latitude = math.atan(math.sinh(min(abs(centre[1]) / _RADIUS, 5)))
        return _stretch(latitude) * (1, math.cos(latitude))
    return np.ones(2) if _IN_METRES.search(named) else None


def _stretch(latitude: float) -> Any:
    """The length of a degree east and of one north, against that of a degree along the equator."""
    squashing = 1 - _ECCENTRICITY_SQUARED * math.sin(latitude) ** 2
    return np.array((math.cos(latitude) / math.sqrt(squashing), (1 - _ECCENTRICITY_SQUARED) / squashing**1.5))
