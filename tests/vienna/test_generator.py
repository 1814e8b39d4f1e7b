"""Generated companies follow the recipe."""

import pandas as pd
import pytest
import shapely

import vshp
from vshp.instance import horizon_days, periods_per_year
from vshp.vienna import places


def test_zones_lie_in_the_city():
    city = shapely.geometry.shape(places.outline()["features"][0]["geometry"]).buffer(2e-4)
    zones = places.zones()
    assert len(zones) == 250 and shapely.contains_xy(city, zones["lon"], zones["lat"]).all()


def test_a_large_company_has_the_papers_trips_per_user():
    company = vshp.generate("E_20000_0")
    assert len(company.trips) / 20_000 == pytest.approx(1544 / 1070, rel=0.03)
    assert (horizon_days(company), periods_per_year(company)) == (1, 265)


def test_a_users_trips_follow_each_other_in_time_and_place():
    company = vshp.generate("E_300_1", offices=4, days=7, one_way=0.2)
    trips = company.trips
    before = trips.groupby("user")[["end", "end_depot"]].shift().dropna()
    after = trips.loc[before.index]
    assert (after["depot"] == before["end_depot"]).all()
    assert (after["start"] - before["end"] >= pd.Timedelta(minutes=120)).all()
    assert (trips["depot"] != trips["end_depot"]).mean() == pytest.approx(0.2, abs=0.02)
    assert periods_per_year(company) == 265 / 7


def test_without_commutes_only_the_meetings_remain():
    whole, meetings = (vshp.generate("E_200_0", commutes=flag).tasks for flag in (True, False))
    short = whole[whole["end"] - whole["start"] <= pd.Timedelta(hours=3)]
    assert len(meetings) == len(whole) - 200
    assert (
        meetings[["start", "lat"]].to_numpy().tolist()
        == short[["start", "lat"]].to_numpy().tolist()
    )


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("E_0_0", {}, "users is 0"),
        ("E_100001_0", {}, "100,000"),
        ("Vienna", {}, "E_<users>_<number>"),
        ("E_100000_0", {"days": 30}, "1,000,000 rows"),
        ("E_9_0", {"one_way": float("nan")}, "one_way is nan"),
        ("E_9_0", {"one_way": 0.5, "offices": 1}, "second office"),
    ],
)
def test_refusals(name, options, message):
    with pytest.raises(vshp.InputError, match=message):
        vshp.generate(name, **options)
