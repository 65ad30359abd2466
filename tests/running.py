"""A real server and a real browser, for the tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import TracebackType
from urllib.parse import urlsplit
from urllib.request import ProxyHandler, build_opener

from playwright.sync_api import Browser, Page, Playwright

ROOT = Path(__file__).parents[1]
fetch = build_opener(ProxyHandler({})).open


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])


def children(pid: int) -> list[int]:
    listed = subprocess.run(["pgrep", "-P", str(pid)], capture_output=True, check=False).stdout
    return [*map(int, listed.split())]


class Server:
    """`graspa serve` on a free port of the loopback address."""

    def __init__(
        self,
        command: tuple[str, ...] = (sys.executable, "-m", "graspa", "serve"),
        folder: Path = ROOT,
        **environment: str,
    ) -> None:
        self._command, self._folder, self._environment = command, folder, os.environ | environment
        self.port = 0
        self.start()

    def start(self) -> None:
        command = [*self._command, *self.port_options()]
        self.process = subprocess.Popen(
            command, cwd=self._folder, env=self._environment, stdout=subprocess.PIPE, text=True
        )
        assert self.process.stdout is not None
        with self.process.stdout:
            self.url = self.process.stdout.readline().split()[-1]
        self.port = urlsplit(self.url).port or 0
        try:
            fetch(self.url + "healthz", timeout=120).close()
        except OSError:
            self.stop()
            raise

    def port_options(self) -> list[str]:
        return ["--port", str(self.port)]

    def stop(self) -> int:
        self.process.terminate()
        return self.process.wait(30)

    def workers(self) -> list[int]:
        return children(self.process.pid)

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: type[BaseException] | BaseException | TracebackType | None) -> None:
        self.stop()


NGINX = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")


@contextmanager
def nginx(folder: Path, one: str, two: str, resolver_port: int = 0) -> Iterator[str]:
    """deploy/nginx.conf as it is, but for its addresses and its cache's folder. Gives its URL.

    `one` and `two` are the replicas, as host:port. Each line of `folder`/access.log has the replica
    that was asked, what the cache did, and the path.
    """
    port, site = free_port(), (ROOT / "deploy/nginx.conf").read_text()
    for theirs, ours in {
        "listen 8080": f"listen 127.0.0.1:{port}",
        "resolver 127.0.0.11": f"resolver 127.0.0.1:{resolver_port or free_port()}",
        "graspa-1:8050": one,
        "graspa-2:8050": two,
        "/var/cache/graspa": "cache",
    }.items():
        assert theirs in site
        site = site.replace(theirs, ours)
    kinds = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
    folders = "".join(f"{kind}_temp_path {kind};" for kind in kinds)
    (folder / "nginx.conf").write_text(
        # The folder is its owner's alone, and under root nginx's workers would be another user.
        f"{'user root;' if os.geteuid() == 0 else ''} daemon off; pid nginx.pid;"
        "error_log error.log warn; events { worker_connections 1024; } http {"
        "log_format who '$upstream_addr $upstream_cache_status $uri'; access_log access.log who;"
        f"{folders} {site} }}"
    )
    command = [str(NGINX), "-p", str(folder), "-c", "nginx.conf", "-e", "stderr"]
    with subprocess.Popen(command) as process:
        try:
            while not (folder / "nginx.pid").exists():
                assert process.poll() is None
                time.sleep(0.05)
            yield f"http://127.0.0.1:{port}/graspa/"
        finally:
            process.terminate()


def launch(playwright: Playwright) -> Browser:
    """$CHROMIUM, or else `chromium` on the path, or else Playwright's own."""
    path = os.environ.get("CHROMIUM") or shutil.which("chromium")
    return playwright.chromium.launch(
        executable_path=path, args=["--disable-background-networking"]
    )


def settle(page: Page) -> None:
    """Wait until the picture is that of the controls, and every sweep has finished."""
    page.evaluate("new Promise(done => requestAnimationFrame(() => setTimeout(done, 30)))")
    page.wait_for_selector("#page[data-state=settled]", timeout=120_000)
