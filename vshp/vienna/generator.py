"""Companies of the kind that the paper studies. docs/model.md has the recipe."""

import re

import numpy as np
import pandas as pd

from vshp.bounds import MAX_GENERATED_USERS, MAX_ROWS
from vshp.errors import InputError
from vshp.instance import Instance, trips_of_tasks
from vshp.vienna.places import zones

FIRST_DAY = "2026-03-02"  # a Monday
MAX_OFFICES, MAX_DAYS = 250, 366
_NAME = re.compile(r"E_([0-9]{1,12})_([0-9]{1,9})")

# Minutes, with their probabilities.
_START = {300: 0.03, 360: 0.13, 420: 0.34, 480: 0.32, 510: 0.1, 540: 0.01, 600: 0.01, 630: 0.02,
          660: 0.04}  # fmt: skip
_WORK = {120: 0.04, 240: 0.04, 360: 0.05, 480: 0.54, 600: 0.26, 720: 0.07}
_MEETING = {30: 0.1, 60: 0.15, 90: 0.25, 120: 0.25, 150: 0.15, 180: 0.1}
_OFFICE_STAY = dict.fromkeys((30, 60, 90), 1 / 3)
_MEETINGS_TRIED = {0: 0.56, 1: 0.35, 2: 0.07, 3: 0.02}
_TRAVEL, _LAST_MEETING, _LAST_MEETING_CHANCE = 60, 120, 0.3
_LAST_TRIP = max(_MEETINGS_TRIED)
_TASKS_PER_DAY = 1.75  # a user's mean, with room to spare

Random = np.random.RandomState  # NumPy keeps this stream the same in every version


def is_company_name(text: str) -> bool:
    return _NAME.fullmatch(text) is not None


def generate(
    name: str, *, offices: int = 2, days: int = 1, one_way: float = 0.0, commutes: bool = True
) -> Instance:
    """The company `E_<users>_<number>`, the same on every machine.

    `days` are working days, and `one_way` is the share of trips that end at another office.
    """
    users, number = checked_name(name, offices, days, one_way)
    random = Random([users, number])
    sites = random.choice(len(zones()), offices, replace=False, p=zones()["jobs"])
    office = np.arange(users) % offices
    home = random.choice(len(zones()), users, p=zones()["homes"])
    starts = [_draw(Random([users, number, day, 0]), _START, users) for day in range(days)]
    midnights = [(day // 5 * 7 + day % 5) * 24 * 60 for day in range(days + 1)]
    begins = [starts[day % days] + midnights[day] for day in range(days + 1)]
    tasks = pd.concat(
        _working_day(Random([users, number, day, 1]), begins[day], begins[day + 1], home).assign(
            day=day
        )
        for day in range(days)
    )
    if not commutes:
        tasks = tasks[~tasks["commute"]]
    tasks = tasks.sort_values(["user", "start"], ignore_index=True)
    names = np.array(office_names(offices))
    table = _as_table(tasks, office, names, one_way, random)
    trips, table = trips_of_tasks(table)
    depots = zones().iloc[sites].assign(depot=names)
    people = pd.DataFrame({"user": [f"u{user}" for user in range(users)], "depot": names[office]})
    return Instance(name, trips, depots, people, table)


def office_names(offices: int) -> list[str]:
    return [f"Office {index + 1}" for index in range(offices)]


def checked_name(name: str, offices: int, days: int, one_way: float) -> tuple[int, int]:
    match = _NAME.fullmatch(name)
    if match is None:
        raise InputError(f"'{name}' is no company's name. Write E_<users>_<number>, as in E_150_3.")
    users, number = map(int, match.groups())
    for what, value, least, most in (
        ("users", users, 1, MAX_GENERATED_USERS),
        ("offices", offices, 1, MAX_OFFICES),
        ("days", days, 1, MAX_DAYS),
        ("one_way", one_way, 0, 1),
    ):
        if not least <= value <= most:
            raise InputError(f"{name}: {what} is {value}. Choose from {least} to {most:,}.")
    if one_way and offices == 1:
        raise InputError(f"{name}: one-way trips need a second office. Add one, or set one_way 0.")
    if users * days * _TASKS_PER_DAY > MAX_ROWS:
        raise InputError(
            f"{name}: {users:,} users on {days} days are over the limit of {MAX_ROWS:,} rows. "
            "Choose fewer users or days."
        )
    return users, number


def _draw(random: Random, chances: dict[int, float], count: int) -> np.ndarray:
    return random.choice(list(chances), count, p=list(chances.values()))


def _working_day(
    random: Random, begin: np.ndarray, next_begin: np.ndarray, home: np.ndarray
) -> pd.DataFrame:
    """Everybody's tasks on one day. `slot` tells a user's trips apart."""
    count = len(begin)
    finish = begin + _draw(random, _WORK, count)
    tried = _draw(random, _MEETINGS_TRIED, count)
    parts = []

    def add(kept: np.ndarray, slot: int, start: np.ndarray, end: np.ndarray, commute: bool) -> None:
        zone = home if commute else random.choice(len(zones()), count, p=zones()["jobs"])
        columns = {"user": np.arange(count), "start": start, "end": end, "zone": zone}
        parts.append(pd.DataFrame({**columns, "slot": slot, "commute": commute})[kept])

    back = begin
    for slot in range(_LAST_TRIP):
        start = back + _draw(random, _OFFICE_STAY, count) + _TRAVEL
        end = start + _draw(random, _MEETING, count)
        kept = (slot < tried) & (end + _TRAVEL <= finish)
        add(kept, slot, start, end, commute=False)
        back = np.where(kept, end + _TRAVEL, back)
    start = np.maximum(finish - _LAST_MEETING, back + min(_OFFICE_STAY) + _TRAVEL)
    kept = (random.random_sample(count) < _LAST_MEETING_CHANCE) & (start < finish)
    add(kept, _LAST_TRIP, start, finish, commute=False)
    add(np.ones(count, bool), _LAST_TRIP, finish + _TRAVEL, next_begin - _TRAVEL, commute=True)
    return pd.concat(parts)


def _as_table(
    tasks: pd.DataFrame, office: np.ndarray, names: np.ndarray, one_way: float, random: Random
) -> pd.DataFrame:
    """Name the trips, and let each leave from where its user's last one ended."""
    first = ~tasks.duplicated(["user", "day", "slot"])
    moves = (random.random_sample(len(tasks)) < one_way) & first
    step = moves * random.randint(1, max(len(names), 2), len(tasks))
    end_depot = office[tasks["user"]] + step.groupby(tasks["user"]).cumsum()
    depot = (end_depot - step).where(first).ffill().astype(int)
    user = "u" + tasks["user"].astype(str)
    place = zones().iloc[tasks["zone"]]
    midnight = pd.Timestamp(FIRST_DAY)
    return pd.DataFrame(
        {
            "trip": user + "-" + (first.groupby(tasks["user"]).cumsum() - 1).astype(str),
            "user": user,
            "depot": names[depot % len(names)],
            "end_depot": names[end_depot % len(names)],
            "start": midnight + pd.to_timedelta(tasks["start"], unit="min"),
            "end": midnight + pd.to_timedelta(tasks["end"], unit="min"),
            "lat": place["lat"].to_numpy(),
            "lon": place["lon"].to_numpy(),
        }
    )
