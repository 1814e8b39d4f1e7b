"""Plan a pool of company vehicles. The names in `__all__` are public; all else is internal."""

from vshp.analysis.sizing import size
from vshp.api import save
from vshp.errors import InputError, NoPlanError, SolverError, VshpError
from vshp.instance import Instance
from vshp.io.load import load
from vshp.io.scenario_file import load_scenario
from vshp.plan import Plan
from vshp.scenario import Scenario
from vshp.solver.planner import solve
from vshp.vienna.generator import generate

__all__ = [
    "InputError",
    "Instance",
    "NoPlanError",
    "Plan",
    "Scenario",
    "SolverError",
    "VshpError",
    "generate",
    "load",
    "load_scenario",
    "save",
    "size",
    "solve",
]
