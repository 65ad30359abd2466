"""A real server and a real browser, for the tests and the benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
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
        command = [*self._command, "--port", str(self.port)]
        self.process = subprocess.Popen(
            command, cwd=self._folder, env=self._environment, stdout=subprocess.PIPE, text=True
        )
        assert self.process.stdout is not None
        with self.process.stdout:
            self.url = self.process.stdout.readline().split()[-1]
        self.port = urlsplit(self.url).port or 0
        fetch(self.url + "healthz", timeout=30).close()

    def stop(self) -> int:
        self.process.terminate()
        return self.process.wait(30)

    def workers(self) -> list[int]:
        listed = subprocess.check_output(["pgrep", "-P", str(self.process.pid)])
        return [*map(int, listed.split())]

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: type[BaseException] | BaseException | TracebackType | None) -> None:
        self.stop()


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
