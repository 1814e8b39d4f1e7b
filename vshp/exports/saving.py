"""Write a plan to a file; the suffix picks the format."""

import os
from collections.abc import Callable
from pathlib import Path

from vshp.errors import InputError
from vshp.exports import data
from vshp.exports.report import plan_report
from vshp.exports.workbook import Chapters, plan_workbook
from vshp.files import write_whole
from vshp.plan import Plan

DOCUMENTS: dict[str, Callable[[Plan, Chapters], bytes]] = {
    ".xlsx": plan_workbook,
    ".html": plan_report,
}
_DATA: dict[str, Callable[[Plan], bytes]] = {
    ".csv": data.plan_csv,
    ".json": data.plan_json,
    ".geojson": data.plan_geojson,
    ".ics": data.plan_calendar,
    ".zip": data.vehicle_calendars,
}


def format_of(path: str | os.PathLike[str], german: bool = False) -> str:
    suffix = Path(path).suffix.lower()
    if suffix not in DOCUMENTS | _DATA:
        raise InputError(
            f"Can't tell what to write to {path}. End its name with one of: "
            f"{', '.join(_DATA | DOCUMENTS)}."
        )
    if german and suffix != ".csv":
        raise InputError(f"The German format is for CSV only. Leave it out for {path}.")
    return suffix


def write_plan(plan: Plan, path: str | os.PathLike[str], german: bool, chapters: Chapters) -> None:
    suffix = format_of(path, german)
    if suffix in DOCUMENTS:
        write_whole(path, DOCUMENTS[suffix](plan, chapters))
    else:
        write_whole(path, data.plan_csv(plan, german=True) if german else _DATA[suffix](plan))
