"""The command line."""

import io
import os
import sys

from vshp.cli.commands import app
from vshp.errors import VshpError


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console that lacks € still gets its answer
    try:
        try:
            app(prog_name="vshp")
        finally:
            sys.stdout.flush()
    except VshpError as error:
        print(f"Error: {error}", file=sys.stderr)
        sys.exit(error.exit_code)
    except MemoryError:
        sys.exit("Error: there isn't enough memory. Plan fewer days or depots at a time.")
    except OSError as error:  # a full disk or a closed pipe
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # or Python fails again as it exits
        sys.exit(f"Error: {error}. Check the disk, and where the output goes.")
    except Exception as error:
        sys.exit(f"Error: a fault in vshp: {error!r}. Please report it with this command.")
