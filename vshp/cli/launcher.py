"""Start the dashboard in this process, so that Ctrl-C ends all of it."""

import os

from vshp.files import APP_ROOT


def launch(port: int | None, browser: bool, basemap: bool) -> None:
    from streamlit.web import cli  # slow to import, and only this command needs it

    if not basemap:
        os.environ["VSHP_BASEMAP"] = "off"
    flags = [f"--server.port={port}"] if port else []
    flags += [] if browser else ["--server.headless=true"]
    cli.main(["run", str(APP_ROOT / "app.py"), *flags], prog_name="streamlit")
