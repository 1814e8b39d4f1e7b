"""Each export holds the plan, and users' text stays text in it."""

import io
import json
import os
import re
import zipfile
from html.parser import HTMLParser

import geopandas as gpd
import openpyxl
import pandas as pd
import pytest
from icalendar import Calendar

import vshp
from tests.brute_force import log_of
from tests.hostile import NAMES, hostile_log

SUFFIXES = ("csv", "xlsx", "html", "geojson", "json", "ics", "zip")


@pytest.fixture(scope="module")
def plan(two_offices):
    return vshp.solve(two_offices, vshp.Scenario(fleet={"car": 2, "small_ecar": 2}))


@pytest.fixture(scope="module")
def hostile():
    return vshp.solve(vshp.load(hostile_log()), vshp.Scenario(fleet={"car": 8}, currency="<b>=1"))


@pytest.fixture
def saved(tmp_path):
    def save(plan, suffix, **options):
        vshp.save(plan, path := tmp_path / f"plan.{suffix}", **options)
        return path

    return save


@pytest.mark.parametrize("german", [False, True])
def test_csv(plan, saved, german):
    path = saved(plan, "csv", german=german)
    table = pd.read_csv(path, **({"sep": ";", "decimal": ","} if german else {}))
    assert path.read_bytes().startswith(b"\xef\xbb\xbftrip")
    assert table["cost"].sum() == pytest.approx(plan.total_cost)
    assert table["vehicle"].fillna("").tolist() == plan.trips["vehicle"].tolist()
    assert table["start"].str.fullmatch(r"2026-03-0\dT\d\d:\d\d:\d\d").all()


def test_workbook(plan, saved):
    sheets = pd.read_excel(saved(plan, "xlsx"), sheet_name=None, engine="openpyxl")
    assert list(sheets)[:4] == ["Summary", "Trips", "Vehicles", "Assumptions"]
    assert sheets["Trips"]["Cost (€)"].sum() == pytest.approx(plan.total_cost)
    assert sheets["Vehicles"]["Trips"].sum() == plan.pool_trips


def test_geojson(plan, saved):
    features = gpd.read_file(saved(plan, "geojson"))
    assert features.geom_type.value_counts().to_dict() == {"LineString": 23, "Point": 2}
    route = features.set_index("trip").geometry["u0-0"]
    assert list(route.coords) == [(16.35198, 48.21306), (16.48351, 48.25859), (16.3691, 48.18947)]


def test_a_log_gets_no_invented_routes(hostile, saved):
    features = json.loads(saved(hostile, "geojson").read_bytes())["features"]
    trips = [feature for feature in features if feature["properties"]["kind"] == "trip"]
    assert [(trip["properties"]["user"], trip["geometry"]) for trip in trips] == [
        (n, None) for n in NAMES
    ]


def test_calendars_follow_the_clock_change(saved):
    march_28 = -16 * 1440
    rows = [(march_28 + 600, march_28 + 2040, 50, "A", "A"), (0, 60, 50, "B", "B")]
    archive = zipfile.ZipFile(
        saved(vshp.solve(log_of(rows), vshp.Scenario(fleet={"car": 2})), "zip")
    )
    assert archive.namelist() == ["car-1.ics", "car-2.ics"]
    (event,) = Calendar.from_ical(archive.read("car-1.ics")).events
    assert (f"{event.start:%d %H %Z}", f"{event.end:%d %H %Z}") == ("28 09 UTC", "29 08 UTC")


def test_text_stays_text_in_tables_and_calendars(hostile, saved):
    users = pd.read_csv(saved(hostile, "csv"))["user"].tolist()
    assert users == [f"'{name}" if name[0] in "=@" else name for name in NAMES]
    book = openpyxl.load_workbook(io.BytesIO(saved(hostile, "xlsx").read_bytes()))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert [cell.value for cell in book["Trips"]["B"][1:]] == NAMES
    events = Calendar.from_ical(saved(hostile, "ics").read_bytes()).events
    assert [event["location"] for event in events] == NAMES


def test_text_stays_text_in_the_report(hostile, saved):
    tags, texts = [], []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.append((tag, dict(attributes)))
    parser.handle_data = texts.append
    parser.feed(saved(hostile, "html").read_text("utf-8"))
    assert set(NAMES) <= set(texts)
    assert not [tag for tag, attributes in tags if tag in ("img", "a", "r") or "src" in attributes]


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("rows", [[], [(0, 60, 5, "A", "A")]])
def test_a_plan_with_no_trips_or_no_fleet(saved, suffix, rows):
    assert saved(vshp.solve(log_of(rows)), suffix).stat().st_size


def test_a_failed_write_leaves_the_old_file(plan, saved, monkeypatch):
    path = saved(plan, "csv")
    before = path.read_bytes()

    def full(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(vshp.InputError, match=re.escape(f"{path}: No space left")):
        saved(plan, "csv", german=True)
    assert list(path.parent.iterdir()) == [path] and path.read_bytes() == before
