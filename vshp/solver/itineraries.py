"""From the type that serves each trip to the vehicle that does."""

from dataclasses import dataclass

import numpy as np

from vshp.pricing.choices import Choices
from vshp.solver.fleet import vehicles_of


@dataclass(frozen=True)
class Schedule:
    """Per trip, its mode (an index into the offers) and its vehicle (-1 outside the pool)."""

    fleet: np.ndarray
    mode: np.ndarray
    vehicle: np.ndarray

    def gain(self, choices: Choices) -> float:
        return float(choices.at(choices.gain, self.mode).sum())


def read_off(
    choices: Choices, fleet: np.ndarray, mode: np.ndarray, hold: np.ndarray | None = None
) -> Schedule:
    """The vehicle that came back last leaves first, so an unused one leaves only if it must."""
    offers = choices.offers
    trips = np.flatnonzero(mode < len(choices.types))
    kind = mode[trips]
    times = np.append(choices.free_again(kind, trips, hold), offers.start[kind, trips])
    places = np.tile(kind, 2) * choices.depots + np.append(
        offers.destination[trips], offers.origin[trips]
    )
    ends = np.cumsum(fleet.ravel()).tolist()
    parked = [
        list(range(end - 1, end - 1 - count, -1))
        for end, count in zip(ends, fleet.ravel().tolist(), strict=True)
    ]
    count = len(trips)
    taken = [0] * count
    order = np.argsort(times, kind="stable")  # arrivals first on a tie
    for event, place in zip(order.tolist(), places[order].tolist(), strict=True):
        if event < count:
            parked[place].append(taken[event])
        else:
            taken[event - count] = parked[place].pop()
    vehicle = np.full(choices.trips, -1)
    vehicle[trips] = taken
    return Schedule(fleet, mode, vehicle)


def final_counts(choices: Choices, schedule: Schedule) -> np.ndarray:
    """Types × depots: where the vehicles stand at the end of the horizon."""
    counts = schedule.fleet.copy()
    pool = schedule.vehicle >= 0
    kind = vehicles_of(schedule.fleet)[0][schedule.vehicle[pool]]
    np.add.at(counts, (kind, choices.offers.origin[pool]), -1)
    np.add.at(counts, (kind, choices.offers.destination[pool]), 1)
    return counts


def is_complete(choices: Choices, schedule: Schedule, evening: np.ndarray) -> bool:
    """Whether it serves every trip that must be served, and meets the evening counts."""
    return bool(
        (schedule.vehicle[choices.required] >= 0).all()
        and (final_counts(choices, schedule) == evening).all()
    )
