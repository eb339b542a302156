"""Files appear whole, or not at all."""

import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from linkage.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A path to write to. It takes the place of `path` if the block ends without an error."""
    is_stream = path.exists() and not path.is_file()  # a pipe or a device is written to, never replaced
    try:
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        target = path if is_stream else path.resolve()
        with tempfile.TemporaryDirectory(
            prefix=".linkage-", dir=None if is_stream else target.parent
        ) as folder:
            draft = Path(folder, "draft" + path.suffix)
            yield draft
            if is_stream:
                with draft.open("rb") as source, path.open("wb") as stream:
                    shutil.copyfileobj(source, stream)
            else:
                os.replace(draft, target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None


def check_writable(path: Path) -> None:
    """Refuse before long work, not after it."""
    if path.is_dir():
        raise InputError(f"cannot write {path}: it is a folder")
    if not path.absolute().parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")
