"""A log of trips that were driven or booked, as an instance."""

import pandas as pd

from vshp.errors import listed
from vshp.instance import Instance
from vshp.io.amounts import read_km, read_points
from vshp.io.company import all_users, check_depot_count, read_labels, warn_of_clashes
from vshp.io.findings import shown
from vshp.io.names import made_unique, natural_order
from vshp.io.rows import Rows
from vshp.io.times import read_period

ONLY_DEPOT = "Office"
_ORDER = ["start", "end", "km", "depot", "end_depot", "user", "vehicle", "modes", "lat", "lon"]


def log_instance(name: str, rows: Rows, depots: pd.DataFrame, users: pd.DataFrame) -> Instance:
    period = read_period(rows)
    km = read_km(rows, (period["end"] - period["start"]).dt.total_seconds() / 3600)
    labels, users = read_labels(rows, depots, users)
    _fill_depots(rows, labels, depots)
    trips = pd.concat([labels, period, read_points(rows, needed=False)], axis=1).assign(km=km)
    trips = trips[rows.good]
    warn_of_clashes(rows, trips)
    trips = trips.sort_values(_ORDER, kind="stable")
    trips["trip"] = _trip_ids(rows, trips["trip"])
    depots = _all_depots(rows, trips, depots)
    return Instance(name, trips, depots, all_users(rows, users, trips["user"]))


def _fill_depots(rows: Rows, labels: pd.DataFrame, depots: pd.DataFrame) -> None:
    nameless = labels["depot"] == ""
    if nameless.all() and len(labels):
        only = depots["depot"].iloc[0] if len(depots) == 1 else ONLY_DEPOT
        rows.note(f"no office is named, so all trips start at one, '{shown(only)}'.")
        labels["depot"] = only
    elif labels["depot"][~nameless].nunique() == 1:
        rows.note("no office is named, so that of the other trips was taken.", nameless)
        labels["depot"] = labels["depot"][~nameless].iloc[0]
    else:
        rows.reject("depot", nameless, "is empty. Name the office that the trip starts at")
    labels["end_depot"] = labels["end_depot"].mask(labels["end_depot"] == "", labels["depot"])


def _trip_ids(rows: Rows, given: pd.Series) -> pd.Series:
    rows.note("the trip's number is used twice, and got a count.", given[given != ""].duplicated())
    numbered = "T" + pd.Series(range(1, len(given) + 1), given.index).astype("str")
    ids = given.mask(given == "", numbered)
    # The user's own ids go first, so that a generated one never takes theirs.
    return made_unique(pd.concat([ids[given != ""], ids[given == ""]])).reindex(given.index)


def _all_depots(rows: Rows, trips: pd.DataFrame, depots: pd.DataFrame) -> pd.DataFrame:
    others = {*trips["depot"].unique(), *trips["end_depot"].unique()} - set(depots["depot"])
    check_depot_count(rows, len(depots) + len(others))
    added = natural_order(others)
    if added and len(depots):
        rows.note(f"not in the table of offices, and added: {listed(map(shown, added))}.")
    places = depots.set_index("depot").reindex([*depots["depot"], *added])
    if "start_lat" in rows and "start_lon" in rows:
        starts = read_points(rows, needed=False, prefix="start_").loc[trips.index]
        places = places.fillna(starts.groupby(trips["depot"]).median())
    return places.rename_axis("depot").reset_index()
