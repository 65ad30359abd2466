"""The real app and server, with routes that show what the server does.

$TIMEOUT and $BODY_MEMORY replace the limits of those names.
"""

import hashlib
import itertools
import os
import sys
import time
from pathlib import Path

from flask import Response, request

from graspa.cli.serve import serve
from graspa.dashboard.scene import limits
from graspa.dashboard.web import jobs, slow_clients, statics
from graspa.dashboard.web.app import create_app
from graspa.dashboard.web.config import HostConfig
from tests.running import Server, free_port

COMMAND = (sys.executable, "-c", "from tests.hosting.probe_app import main; main()")
BODY_MEMORY = 1_000_000


class Gunicorn(Server):
    """The `gunicorn` command, which finds gunicorn.conf.py by itself."""

    def __init__(self, *options, app="tests.hosting.probe_app:application()", **environment):
        super().__init__((sys.executable, "-m", "gunicorn", app, *options), **environment)

    def port_options(self):
        return ["--bind", f"127.0.0.1:{self.port or free_port()}"]


def hold(folder, name):
    """A job that shows that it runs, until the folder has a file "go". It logs its worker."""
    mark = Path(folder, f"running-{name}")
    with Path(folder, "started").open("a") as log:
        log.write(f"{os.getppid()}\n")
    try:
        mark.touch()
        while not Path(folder, "go").exists():
            time.sleep(0.01)
    finally:
        mark.unlink(missing_ok=True)
    return os.getpid()


def application():
    set_limits()
    config, calls = HostConfig.from_environment(), itertools.count(1)
    server, api = create_app(config).server, f"{config.prefix}_api/probe"

    @server.get(f"{api}/worker")
    def worker():
        return {"pid": os.getpid(), "query": len(request.query_string)}

    @server.post(f"{api}/digest")
    def digest():
        request.max_content_length = limits.LARGEST_UPLOAD
        return {"digest": hashlib.sha256(request.get_data()).hexdigest()}

    @server.get(f"{api}/hold")
    def held():
        return {"pid": jobs.run_job(hold, request.args["folder"], request.args["name"])}

    @server.get(f"{api}/waiting")
    def waiting():
        return {"pid": os.getpid(), "clients": sum(j.clients for j in jobs.start()._jobs.values())}

    @server.get(f"{api}/compute")
    def compute():
        end = time.monotonic() + 0.4
        while time.monotonic() < end:
            pass
        return ""

    @server.get(f"{api}/busy")
    def busy():
        raise jobs.Busy

    @server.get(f"{api}/large")
    def large():
        return Response(bytes(2**24), mimetype="application/octet-stream")

    @server.route(f"{api}/cacheable", methods=["GET", "POST"])
    def cacheable():
        time.sleep(float(request.args.get("seconds", 0)))
        text = f"{os.getpid()} {next(calls)}".ljust(1000)
        return Response(text, headers={"Cache-Control": statics.IMMUTABLE})

    return server


def set_limits():
    for name in ("TIMEOUT", "BODY_MEMORY"):
        setattr(slow_clients, name, int(os.environ.get(name, getattr(slow_clients, name))))


def main():
    set_limits()
    serve(application, "127.0.0.1", int(sys.argv[-1]))
