"""Prices, availability and preferences, against figures worked out apart from the code."""

import numpy as np
import pandas as pd
import pytest

import vshp
from tests.brute_force import log_of
from vshp.pricing.offers import price

PAPER_MODES = ["walk", "bike", "pt", "taxi", "car", "ecar"]


def test_a_trip_of_tasks_by_every_mode(two_offices):
    row = two_offices.trips["trip"].tolist().index("u4-0")
    costs = price(two_offices, vshp.Scenario(), PAPER_MODES).cost[:, row]
    assert costs == pytest.approx([15.6794, 7.0853, 8.5819, 12.0549, 10.4634, 10.0112], abs=1e-4)


def test_a_logged_trip():
    scenario = vshp.Scenario(modes={"pt": {"cost_per_leg": 2.4}, "taxi": {"max_km": 12}})
    log = log_of([(0, 60, 13, "A", "A"), (0, 30, 13, "A", "B")])
    offers = price(log, scenario, ["pt", "car", "taxi"])
    assert offers.km[0] == pytest.approx([15, 15])
    assert offers.minutes[:2] == pytest.approx(np.array([[55, 50], [46, 30]]))
    assert offers.cash[0] == pytest.approx([4.8, 2.4])
    assert offers.available.tolist() == [[True, False], [True, True], [False, False]]


@pytest.mark.parametrize(
    ("gap", "mode", "late"), [(60, "bike", 0), (45, "taxi", 0), (20, "taxi", 1)]
)
def test_the_gap_between_tasks(gap, mode, late):
    """The second task is 11.1 km on: 56 minutes by bike and 34 by taxi."""
    starts = pd.Timestamp("2026-04-13 09:00") + pd.to_timedelta([0, gap], unit="min")
    tasks = pd.DataFrame(
        {
            "user": "a",
            "trip": "t",
            "start": starts,
            "end": starts,
            "lat": [48.15, 48.25],
            "lon": 16.4,
        }
    )
    depots = pd.DataFrame({"depot": ["A"], "lat": [48.2], "lon": [16.4]})
    trip = vshp.solve(vshp.load(tasks, depots=depots)).trips.iloc[0]
    assert (trip["mode"], "Late" in trip["note"]) == (mode, bool(late))


@pytest.mark.parametrize(
    ("variant", "shares"),
    [
        (1, (8, 8, 4)),
        (2, (2, 2, 16)),
        (3, (5, 5, 10)),
        (4, (0, 16, 4)),
        (5, (0, 4, 16)),
        (6, (0, 10, 10)),
    ],
)
def test_variants_go_by_the_users_order(variant, shares):
    log, scenario = (
        log_of([(0, 60, 5, "A", "A")] * 20),
        vshp.Scenario(preferences=f"prefVar{variant}"),
    )
    accepted = price(log, scenario, ["van", "own_car", "taxi", "pool_bike"]).accepted
    groups = [[1, 1, 1, 1], [1, 1, 0, 0], [0, 0, 1, 1]]
    assert accepted.T.tolist() == np.repeat(groups, shares, axis=0).tolist()


def test_the_survey_variant_has_the_surveys_shares():
    log = log_of([(0, 60, 5, "A", "A")] * 20_000)
    car, bike = price(log, vshp.Scenario(preferences="prefVar0"), ["car", "bike"]).accepted
    assert car.mean() == pytest.approx(0.87 * (0.53 * 0.49 + 0.47 * 0.41), abs=0.01)
    assert bike.mean() == pytest.approx(0.87 * (0.53 * 0.36 + 0.47 * 0.37) + 0.13 * 2 / 3, abs=0.01)
    other = price(log, vshp.Scenario(preferences="prefVar0", seed=1), ["car"]).accepted[0]
    assert (other != car).any()


def test_a_users_own_list_is_a_preference():
    trips = pd.DataFrame(
        {"start": "2026-04-13 08:00", "end": "2026-04-13 12:00", "km": [9, 8], "user": ["a", "b"]}
    )
    users = pd.DataFrame({"user": ["a", "b"], "modes": ["taxi", "walk"]})
    plan = vshp.solve(vshp.load(trips, users=users), vshp.Scenario(fleet={"car": 2}))
    by_user = plan.trips.set_index("user")
    assert by_user["mode"].to_dict() == {"a": "taxi", "b": "pt"}
    assert "Against the user's preference" in by_user["note"]["b"]
