"""The routes for a visitor's own work: reading a table, finding edges, and values at chosen x."""

import zlib

from flask import Blueprint, abort, request

from graspa.dashboard.scene import limits
from graspa.dashboard.schema import Download, Findings, TablePreview, ValueTable
from graspa.dashboard.user_data import upload, values
from graspa.dashboard.user_data.edges import findings
from graspa.dashboard.web.heavy import run_heavy
from graspa.dashboard.web.requests import body, part, scene_of

own_data = Blueprint("own_data", __name__)

_GZIP = 16 + zlib.MAX_WBITS


def _inflated(packed: bytes) -> bytes:
    """No more is ever unpacked than an upload may hold."""
    unpacker = zlib.decompressobj(_GZIP)
    try:
        content = unpacker.decompress(packed, limits.LARGEST_UPLOAD + 1)
    except zlib.error:
        content = b""
    if len(content) > limits.LARGEST_UPLOAD:
        abort(413)
    if not unpacker.eof or unpacker.unused_data:
        raise ValueError("The compressed table arrived damaged; send it again.")
    return content


@own_data.post("/table")
def read_upload() -> TablePreview:
    request.max_content_length = limits.LARGEST_UPLOAD
    content = request.get_data(cache=False)
    if request.content_encoding == "gzip":
        content = _inflated(content)
    return run_heavy(upload.preview, content, request.args.to_dict())


@own_data.post("/edges")
def find_edges() -> Findings:
    posted = body()
    return run_heavy(findings, scene_of(posted), part(posted, "kinks", bool))


@own_data.post("/values")
def typed_values() -> ValueTable:
    posted = body()
    return run_heavy(values.value_table, scene_of(posted), part(posted, "typed", str))


@own_data.post("/download")
def download_values() -> Download:
    posted = body()
    choice = (part(posted, name, str) for name in ("points", "count", "typed"))
    return run_heavy(values.download, scene_of(posted), *choice)
