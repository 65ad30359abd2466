"""Starting and stopping: signals, ports, replaced workers, and other ways to run gunicorn."""

import os
import signal
import socket
import subprocess
import sys

import pytest

from graspa.cli import main
from tests.hosting.client import ask, ask_json, begin, eventually, is_running
from tests.hosting.probe_app import COMMAND, Gunicorn
from tests.running import ROOT, Server, children


def family(server):
    """The job processes, the one worker and the master."""
    (worker,) = server.workers()
    return [*children(worker), worker, server.process.pid]


def test_a_killed_worker_is_replaced_and_no_process_outlives_its_parent():
    with Server(COMMAND, GRASPA_WORKERS="1") as server:
        *job_processes, worker, _ = family(server)
        assert job_processes
        os.kill(worker, signal.SIGKILL)
        eventually(lambda: not any(map(is_running, [worker, *job_processes])))
        successor = eventually(lambda: ask_json(server.port, "/_api/probe/worker"))["pid"]
        assert successor != worker
        everyone = family(server)
        server.process.kill()
        eventually(lambda: not any(map(is_running, everyone)))


def test_sigterm_finishes_an_answer_and_waits_for_no_stalled_client(capfd):
    slow = "GET /_api/probe/cacheable?seconds=1 HTTP/1.1\r\nHost: x\r\n\r\n"
    stalled = "POST /_api/table HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\n"
    with Gunicorn("--graceful-timeout", "3", GRASPA_WORKERS="1") as server:
        everyone, port = family(server), server.port
        with begin(port, ""), begin(port, stalled), begin(port, slow) as connection:
            ask(port, "/healthz")
            assert server.stop() == 0
            assert connection.recv(12) == b"HTTP/1.1 200"
    assert not any(map(is_running, everyone))
    assert capfd.readouterr().err == ""


def test_sigterm_does_not_wait_for_an_idle_connection(capfd):
    server = Gunicorn("--graceful-timeout", "600", app="app:server", GRASPA_WORKERS="1")
    with server, begin(server.port, "GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n") as connection:
        assert connection.recv(12) == b"HTTP/1.1 200"
        server.process.terminate()
        assert server.process.wait(10) == 0
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("name", ["SIGINT", "SIGHUP"])
def test_ctrl_c_or_a_closed_terminal_ends_it_quietly(name, capfd):
    # With the default action, in case the tests themselves run under nohup.
    code = f"import signal; signal.signal(signal.SIGHUP, signal.SIG_DFL); {COMMAND[2]}"
    with Server((sys.executable, "-c", code), GRASPA_WORKERS="1") as server:
        for pid in (everyone := family(server)):
            os.kill(pid, getattr(signal, name))
        assert server.process.wait(30) == 0
    eventually(lambda: not any(map(is_running, everyone)))
    assert capfd.readouterr().err == ""


def test_under_nohup_it_goes_on(tmp_path):
    (tmp_path / "go").touch()
    with Server(("nohup", *COMMAND), GRASPA_WORKERS="1") as server:
        for pid in (everyone := family(server)):
            os.kill(pid, signal.SIGHUP)
        assert (
            ask_json(server.port, f"/_api/probe/hold?folder={tmp_path}&name=a")["pid"] in everyone
        )
        assert ask(server.port, "/_api/probe/cacheable?seconds=0.5").status == 200
        assert family(server) == everyone and server.process.poll() is None


def test_a_second_server_does_not_share_the_port(two_workers, capsys):
    taken = f"graspa: Port {two_workers.port} is already in use; choose another with "
    assert main(["serve", "--port", str(two_workers.port)]) == 1
    assert capsys.readouterr().err == f"{taken}--port.\n"
    command = [
        sys.executable,
        "-m",
        "gunicorn",
        "app:server",
        "-b",
        f"127.0.0.1:{two_workers.port}",
    ]
    second = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=60)
    assert (second.returncode, second.stderr) == (1, f"{taken}--bind.\n")


def test_gunicorn_on_port_0_and_a_unix_socket_before_and_after_a_reload(tmp_path):
    class OnTwo(Gunicorn):
        def port_options(self):
            return ["--bind", "127.0.0.1:0", "--bind", f"unix:{tmp_path}/s"]

    def assert_answers():
        with socket.socket(socket.AF_UNIX) as connection:
            connection.connect(f"{tmp_path}/s")
            connection.sendall(b"GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n")
            assert connection.recv(12) == b"HTTP/1.1 200"
        assert ask(server.port, "/healthz").status == 200

    with OnTwo(GRASPA_WORKERS="1") as server:
        assert_answers()
        (old,) = server.workers()
        server.process.send_signal(signal.SIGHUP)
        eventually(lambda: not is_running(old))
        assert_answers()


def test_on_macos_the_app_is_loaded_only_after_the_fork_and_jobs_run(tmp_path):
    code = (
        "import os, sys, graspa.dashboard.web.jobs, gevent.monkey, gevent.ssl;"
        "sys.platform = 'darwin'; import graspa.dashboard.web.gunicorn_config;"
        "sys.platform = 'linux'; master = os.getpid();"
        "os.register_at_fork(before=lambda: os.getpid() == master and print("
        f"{{'dash', 'scipy'}} & {{*sys.modules}}, file=open({str(tmp_path / 'loaded')!r}, 'a'),"
        "flush=True)); import runpy; runpy.run_path('app.py', run_name='__main__')"
    )
    with Server((sys.executable, "-c", code), GRASPA_WORKERS="1") as server:
        assert ask(server.port, "/").status == 200
        assert ask_json(server.port, "/_api/table", b"1,2\n3,4\n" + b"\n" * 10**5)["count"] == 2
    assert (tmp_path / "loaded").read_text() == "set()\n"
