"""Where the shipped files are, and how a file is written whole or not at all."""

import os
import uuid
from pathlib import Path

from vshp.errors import InputError

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the dashboard inside the package; a checkout has it one level up.
APP_ROOT = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parent
ASSETS = APP_ROOT / "assets"


def write_whole(path: str | os.PathLike[str], content: bytes) -> None:
    """Write beside the target and rename, so that no reader ever sees half a file."""
    target = Path(path)
    draft = target.parent / f".{uuid.uuid4().hex}.part"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            f"Can't write {target}: {error.strerror}. Close it if it is open in another program, "
            "or choose another place."
        ) from error
