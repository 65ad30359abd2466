"""Writing to a file without risking it, and to any console."""

import os
import shutil
import sys
import uuid
from contextlib import suppress
from pathlib import Path
from typing import TextIO


def checked_target(output: str | None, source: str) -> Path | None:
    """The file to write, checked before the work starts. None is standard output."""
    if output is None or output == "-":
        return None
    target = Path(output)
    if target.is_dir() or output.endswith(("/", os.sep)):
        raise ValueError(f"--output {output!r} is a folder; name a file.")
    if not target.parent.is_dir():
        raise ValueError(f"The folder of --output {output!r} does not exist; create it first.")
    with suppress(OSError, AttributeError):  # no such file yet, or no real standard input
        given = os.fstat(sys.stdin.fileno()) if source == "-" else Path(source).stat()
        if target.is_file() and os.path.samestat(given, target.stat()):
            raise ValueError(f"--output {output!r} is the input file; name another.")
    if target.suffix.lower() in (".xlsx", ".xls"):
        raise ValueError(f"--output {output!r} would hold CSV, not a workbook; name it .csv.")
    if target.exists() and not os.access(target, os.W_OK):
        raise ValueError(f"--output {output!r} is read-only; name another file.")
    return target


def replace_file(target: Path, text: str) -> None:
    """Write a file whole or not at all."""
    try:
        if target.exists() and not target.is_file():  # a device or a pipe
            target.write_bytes(text.encode())
            return
        real = Path(os.path.realpath(target))  # write through a link, not over it
        draft = real.with_name(f".{uuid.uuid4().hex}.tmp")
        try:
            with draft.open("xb") as file:
                if real.exists():
                    shutil.copymode(real, draft)
                file.write(text.encode())
                file.flush()
                os.fsync(file.fileno())
            draft.replace(real)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise OSError(f"Cannot write {str(target)!r}: {error.strerror or error}.") from error


def print_csv(text: str) -> None:
    """A pipe or a file gets UTF-8 whatever the locale."""
    if sys.stdout.isatty() or not hasattr(sys.stdout, "buffer"):
        print_text(sys.stdout, text)
    else:
        sys.stdout.buffer.write(text.encode())
        sys.stdout.buffer.flush()


def print_text(stream: TextIO, text: str) -> None:
    """Write text that the console may have no letters for."""
    encoding = stream.encoding or "utf-8"
    for letter, name in (("Λ", "Lambda"), ("κ", "kappa"), ("α", "alpha"), ("…", "...")):
        if not letter.encode(encoding, "ignore"):
            text = text.replace(letter, name)
    stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
    stream.flush()
