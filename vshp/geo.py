"""Distances on the earth."""

import numpy as np
from numpy.typing import ArrayLike
from pyproj import Geod

_WGS84 = Geod(ellps="WGS84")


def geodesic_km(lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike) -> np.ndarray:
    """Pairwise distances; the arguments broadcast against each other."""
    columns = np.broadcast_arrays(*(np.asarray(a, dtype=float) for a in (lon1, lat1, lon2, lat2)))
    metres = _WGS84.inv(*(column.ravel().tolist() for column in columns))[2]
    return np.reshape(metres, columns[0].shape) / 1000
