"""Plans side by side, with each other, with simple rules, and with what was really driven."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from vshp.instance import Instance, periods_per_year
from vshp.plan import Plan
from vshp.pricing.choices import choices_for
from vshp.pricing.offers import Offers, price
from vshp.scenario import Scenario, all_modes
from vshp.solver.fleet import Fleet
from vshp.solver.planner import solve

_FIGURES = ("cost", "cash", "co2_kg", "minutes")


@dataclass(frozen=True)
class Option:
    """One way to make all trips. It needn't be a plan: a log can have clashing bookings."""

    trips: pd.DataFrame  # mode, pooled and _FIGURES
    fleet: Fleet
    fixed_cost_per_year: float
    periods_per_year: float
    scenario: Scenario
    gap: float | None = None  # None where nothing was optimised

    @property
    def vehicles(self) -> int:
        return sum(sum(counts.values()) for counts in self.fleet.values())

    @property
    def yearly_cost(self) -> float:
        return float(self.trips["cost"].sum()) * self.periods_per_year + self.fixed_cost_per_year


def option_of(plan: Plan) -> Option:
    trips = plan.trips[["mode", *_FIGURES]].assign(pooled=plan.trips["vehicle"] != "")
    fixed, periods = plan.fixed_cost_per_year, plan.periods_per_year
    return Option(trips, plan.fleet, fixed, periods, plan.scenario, plan.gap)


def solved_option(instance: Instance, scenario: Scenario) -> Option:
    return option_of(solve(instance, scenario))


def logged_vehicles(instance: Instance) -> list[str]:
    names = instance.trips["vehicle"].unique().tolist()
    return sorted((name for name in names if name), key=lambda name: (len(name), name))


def today(instance: Instance, scenario: Scenario, types: Mapping[str, str]) -> Option:
    """The log as it was driven. A trip that names no vehicle takes its alternative."""
    modes = all_modes(scenario)
    names = list(modes)
    mode = instance.trips["vehicle"].map({v: names.index(name) for v, name in types.items()})
    if mode.isna().any():
        choices = choices_for(instance, scenario, [name for name in names if modes[name].shared])
        in_catalogue = np.array([names.index(name) for name in choices.offers.names])
        mode = mode.fillna(pd.Series(in_catalogue[choices.alternative]))
    owned = Counter(name for name in types.values() if modes[name].shared)
    return Option(
        _trips_by(price(instance, scenario, names), mode.to_numpy(int)),
        {name: {"": count} for name, count in owned.items()},
        sum(modes[name].fixed_cost_per_year * count for name, count in owned.items()),
        scenario.periods_per_year or periods_per_year(instance),
        scenario,
    )


def all_by(instance: Instance, scenario: Scenario, mode: str) -> pd.DataFrame:
    """Every trip by one mode, as if a vehicle were always at hand."""
    return _trips_by(price(instance, scenario, [mode]), np.zeros(len(instance.trips), int))


def baselines(instance: Instance, scenario: Scenario) -> dict[str, pd.Series]:
    """The totals of `_FIGURES` with no fleet, all by car and all by e-car."""
    choices = choices_for(instance, scenario, scenario.fleet)
    tables = {"none": _trips_by(choices.offers, choices.alternative)}
    tables |= {mode: all_by(instance, scenario, mode) for mode in ("car", "ecar")}
    return {name: table[list(_FIGURES)].sum() for name, table in tables.items()}


def side_by_side(options: Mapping[str, Option]) -> pd.DataFrame:
    """A row for each option, in yearly figures."""
    rows = {}
    for name, option in options.items():
        yearly = option.trips[list(_FIGURES)].sum() * option.periods_per_year
        rows[name] = {
            "yearly_cost": option.yearly_cost,
            "fixed_cost": option.fixed_cost_per_year,
            "cash": yearly["cash"],
            "time_and_co2_cost": yearly["cost"] - yearly["cash"],
            "co2_tonnes": yearly["co2_kg"] / 1000,
            "hours": yearly["minutes"] / 60,
            "pool_trips": int(option.trips["pooled"].sum()),
            "gap": np.nan if option.gap is None else option.gap,
        }
    return pd.DataFrame.from_dict(rows, orient="index")


def changed_trips(instance: Instance, before: Option, after: Option) -> pd.DataFrame:
    table = instance.trips[["trip", "user", "depot", "start"]].assign(
        before=before.trips["mode"],
        after=after.trips["mode"],
        cost_change=after.trips["cost"] - before.trips["cost"],
    )
    return table[table["before"] != table["after"]]


def comparable(options: Mapping[str, Option]) -> list[str]:
    """The options that value time and CO2 like the first: only their costs can be ranked."""
    return _alike(options, lambda s: (s.hourly_rate, s.co2_price, s.currency, s.periods_per_year))


def priced_alike(options: Mapping[str, Option]) -> list[str]:
    """The options with the first one's modes and rules."""
    return _alike(
        options,
        lambda s: (
            all_modes(s),
            s.alternatives,
            s.fallback,
            s.turnaround_minutes,
            s.max_leg_minutes,
        ),
    )


def _alike(options: Mapping[str, Option], view: Callable[[Scenario], object]) -> list[str]:
    first = view(next(iter(options.values())).scenario)
    return [name for name, option in options.items() if view(option.scenario) == first]


def _trips_by(offers: Offers, mode: np.ndarray) -> pd.DataFrame:
    figures = {name: getattr(offers, name)[mode, np.arange(len(mode))] for name in _FIGURES}
    shared = np.array([settings.shared for settings in offers.modes])
    return pd.DataFrame({"mode": np.array(offers.names)[mode], **figures, "pooled": shared[mode]})
