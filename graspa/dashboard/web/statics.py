"""Static files, under a URL that changes with their content, and gzip for all responses."""

import gzip
import hashlib
import re
import sys
from functools import cache, lru_cache
from importlib.metadata import version
from pathlib import Path

from dash.fingerprint import build_fingerprint, check_fingerprint
from flask import Response, abort, request

from graspa.asset_paths import ASSETS

_PACKAGE = Path(__file__).parents[2]
_LIBRARIES = ("numpy", "scipy", "plotly")
IMMUTABLE = "public, max-age=31536000, immutable"
# Named here because Windows takes types from its registry, where .js may be plain text.
_TYPES = {
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
    ".woff2": "font/woff2",
}


@cache
def files() -> dict[str, bytes]:
    paths = sorted(path for path in ASSETS.rglob("*") if path.suffix in _TYPES)
    return {path.relative_to(ASSETS).as_posix(): path.read_bytes() for path in paths}


@cache
def release() -> str:
    """A digest of all that a frame or a file of the page depends on. Equal on equal replicas."""
    source = {path.relative_to(_PACKAGE).as_posix(): path for path in _PACKAGE.rglob("*.py")}
    parts = files() | {name: path.read_bytes() for name, path in source.items()}
    parts |= {name: version(name).encode() for name in _LIBRARIES}
    digest = hashlib.sha256()
    for name, content in sorted(parts.items()):
        digest.update(name.encode() + hashlib.sha256(content).digest())
    return digest.hexdigest()[:12]


def serve_asset(digest: str, name: str) -> Response:
    if name not in files():
        abort(404)
    response = Response(files()[name], mimetype=_TYPES[Path(name).suffix])
    response.headers["Cache-Control"] = IMMUTABLE if digest == release() else "no-cache"
    return response


def label_bundle(response: Response, package: str, path: str) -> None:
    """Gives a file of Dash's its type, and lets it be kept only under its own version.

    Dash lets a file be cached for a year whatever its fingerprint. That holds a version and the
    file's date; the date differs between equal replicas, and is ignored.
    """
    name, _ = check_fingerprint(path)  # type: ignore[no-untyped-call]
    response.mimetype = _TYPES.get(Path(name).suffix, "application/octet-stream")
    # dcc, html and dash_table lie inside dash, and have versions of their own.
    inner = sys.modules.get(f"{package}.{name.split('/')[0]}")
    ours = getattr(inner, "__version__", None) or sys.modules[package].__version__
    before, after = build_fingerprint(name, ours, "\0").split("\0")  # type: ignore[no-untyped-call]
    is_current = re.fullmatch(f"{re.escape(before)}[0-9a-f]+{re.escape(after)}", path)
    response.headers["Cache-Control"] = IMMUTABLE if is_current else "no-cache"
    if name == "dcc/async-markdown.js":
        response.set_data(_without_lookbehind(response.get_data()))


def _without_lookbehind(script: bytes) -> bytes:
    """Safari before 16.4 cannot read `(?<!…)`, so each becomes a condition that always holds.

    Dash's Markdown, which typesets the tour, uses it only to tell where a bare web address begins.
    """
    return script.replace(b"(?<!", b"(?!(?!)")


@lru_cache(maxsize=128)
def _gzip_file(content: bytes) -> bytes:
    return gzip.compress(content, 9, mtime=0)


def compress(response: Response) -> None:
    """Files are compressed once and remembered. Answers are compressed lightly, and forgotten.

    A large frame is nearly all floats, which do not shrink enough to pay for the time.
    """
    if "no-transform" in response.headers["Cache-Control"] or response.direct_passthrough:
        return
    size = response.content_length or 0
    binary = response.mimetype == "application/octet-stream"
    if size < 600 or response.mimetype == "font/woff2" or (binary and size > 150_000):
        return
    response.vary.add("Accept-Encoding")
    if request.accept_encodings["gzip"]:
        content = response.get_data()
        is_file = response.mimetype in _TYPES.values()
        response.set_data(_gzip_file(content) if is_file else gzip.compress(content, 1))
        response.headers["Content-Encoding"] = "gzip"
