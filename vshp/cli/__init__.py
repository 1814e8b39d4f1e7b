"""The command line."""

import io
import sys

from vshp.cli.commands import app
from vshp.errors import VshpError


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console that lacks € still gets its answer
    try:
        app(prog_name="vshp")
    except VshpError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(error.exit_code)
    except MemoryError:
        sys.exit("Error: there isn't enough memory. Plan fewer days or depots at a time.")
    except Exception as error:
        sys.exit(f"Error: a fault in vshp: {error!r}. Please report it with this command.")
