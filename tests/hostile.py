"""A log whose names would be formulas, markup or code anywhere that forgets to guard them."""

import pandas as pd

NAMES = [
    "=1+1",
    "<b>x</b>",
    "[a](b)",
    "</script><img src=x>",
    "@@=1",
    "<r>y</r>",
    "$a$ :smile: www.example.invalid",
    "Süd; {tip} $&",
]


def hostile_log():
    rows = range(len(NAMES))
    return pd.DataFrame(
        {
            **dict.fromkeys(("trip", "user", "depot", "vehicle"), NAMES),
            "start": "2026-04-13 08:00",
            "end": "2026-04-13 12:00",
            "km": [60 + row for row in rows],
            "start_lat": [48.14 + row / 50 for row in rows],
            "start_lon": 16.37,
        }
    )
