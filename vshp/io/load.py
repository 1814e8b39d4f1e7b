"""Read an instance from a name, a file, a folder or a DataFrame."""

from pathlib import Path
from typing import Any

import pandas as pd

from vshp.instance import Instance, trips_of_tasks
from vshp.vienna.generator import generate, is_company_name

_HEADERS = {"start_time": "start", "end_time": "end", "distance": "km", "car_id": "vehicle"}


def load(source: Any, **options: Any) -> Instance:
    if isinstance(source, str) and is_company_name(source):
        return generate(source)
    path = Path(source)
    table = pd.read_csv(path / "tasks.csv" if path.is_dir() else path, dtype=str).fillna("")
    table = table.rename(columns={**_HEADERS, "start_location_id": "depot"})
    table = table.astype({"start": "datetime64[ms]", "end": "datetime64[ms]"})
    if path.is_dir():
        trips, tasks = trips_of_tasks(table)
        users = trips.drop_duplicates("user")[["user"]]
        return Instance(path.name, trips, pd.read_csv(path / "depots.csv"), users, tasks)
    table = table.astype({"km": float}).sort_values(["start", "end", "km", "depot"])
    table = table.assign(end_depot=table["depot"], trip=[str(n + 1) for n in range(len(table))])
    depots = pd.DataFrame({"depot": sorted(set(table["depot"]))})
    return Instance(path.stem, table, depots, pd.DataFrame({"user": []}))
