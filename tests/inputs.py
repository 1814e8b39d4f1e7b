"""Where the tests find their inputs."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"
# Other people's files may not enter the project, so they are read in place.
REAL_DATA = ROOT.parent / "shared" / "data"
REAL_LOG = REAL_DATA / "aarhus" / "trips.csv"

needs_real_data = pytest.mark.skipif(not REAL_DATA.is_dir(), reason="../shared/data is absent")


def known(answer):
    """A reference answer, which holds to 0.02 or 0.001 %, whichever is more."""
    return pytest.approx(answer, abs=0.02, rel=1e-5)
