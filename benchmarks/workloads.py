"""The benchmark's inputs."""

from pathlib import Path

import numpy as np
import pandas as pd

import vshp
from vshp.files import ASSETS

REAL_LOG = Path(__file__).resolve().parents[2] / "shared" / "data" / "aarhus" / "trips.csv"
LOG = REAL_LOG if REAL_LOG.exists() else ASSETS / "samples" / "sample-log.csv"
BUSY_DAY_VEHICLES = 1_400  # as many per user as the paper's 40 for 300


def busy_day() -> vshp.Instance:
    """About 15,000 trips in a day, a tenth of them one-way."""
    return vshp.generate("E_10400_0", one_way=0.1)


def long_log(trips: int) -> pd.DataFrame:
    """A month's log over and over, each trip moved by up to half an hour and its km by 10 %."""
    month = vshp.load(LOG).trips
    days = (month["start"].max().normalize() - month["start"].min().normalize()).days + 1
    lap, row = np.divmod(np.arange(trips), len(month))
    random = np.random.default_rng(0)
    shift = pd.to_timedelta(lap * days * 1440 + random.integers(-30, 31, trips), unit="min")
    log = month.loc[row, ["start", "end", "km", "depot"]].reset_index(drop=True)
    km = (log["km"] * random.uniform(0.9, 1.1, trips)).round(3)
    return log.assign(start=log["start"] + shift, end=log["end"] + shift, km=km)


def even_fleet(vehicles: int, types: int) -> vshp.Scenario:
    return vshp.Scenario(fleet=dict.fromkeys(("car", "ecar")[:types], vehicles // types))
