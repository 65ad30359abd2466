"""Long computations: in other processes, bounded, stopped when nobody waits, and replaced."""

import json
import math
import os
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from itertools import islice
from urllib.parse import urlencode

import pytest

from graspa import parse_formula
from graspa.dashboard.web import api, job_process, jobs, statics
from graspa.dashboard.web.app import create_app
from graspa.dashboard.web.config import HostConfig
from graspa.dashboard.web.jobs import run_job
from tests.hosting.client import ask, ask_json, begin, eventually, is_running
from tests.hosting.probe_app import COMMAND, Gunicorn, hold
from tests.running import Server, children

PROCESSES = jobs.pool_size(1)


@pytest.fixture(scope="module")
def run_alone():
    """`run_job` in a pool of one process."""
    pool = jobs.JobPool([job_process.spawn()])
    yield lambda function, *args: pool.run(function, args, lambda: False)
    pool.close()


def test_a_job_runs_in_another_process_at_low_priority():
    assert run_job(math.hypot, 3, 4) == 5
    assert run_job(os.getpid) != os.getpid()
    assert run_job(os.nice, 0) == min(os.nice(0) + 10, 19)
    assert run_job(print, "What a job prints is no reply.") is None
    assert run_job(bytes, 2**23) == bytes(2**23)


def test_an_error_comes_back_with_its_attributes():
    errors = []
    for call in (parse_formula, lambda text: run_job(parse_formula, text)):
        with pytest.raises(ValueError) as caught:
            call("1+*")
        errors.append((caught.type, str(caught.value), caught.value.position))
    assert errors[0] == errors[1]


def test_a_job_has_a_time_limit_and_its_process_is_kept(run_alone, monkeypatch):
    before = run_alone(os.getpid)
    with monkeypatch.context() as patch, pytest.raises(ValueError, match="gave up after"):
        patch.setattr(jobs, "LONGEST_JOB", 0.2)
        run_alone(exec, "while True: pass")
    assert run_alone(os.getpid) == before


def test_a_job_waits_only_so_long_for_a_process(run_alone, monkeypatch, tmp_path):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(run_alone, hold, tmp_path, "first")
        eventually(lambda: running(tmp_path))
        monkeypatch.setattr(jobs, "LONGEST_WAIT", 0.1)
        try:
            with pytest.raises(jobs.Busy):
                run_alone(hold, tmp_path, "second")
        finally:
            (tmp_path / "go").touch()
    run_alone(os.getpid)
    assert len(started(tmp_path)) == 1


def test_a_stuck_or_dead_process_is_replaced(run_alone, monkeypatch):
    stuck = run_alone(os.getpid)
    with monkeypatch.context() as patch, pytest.raises(ValueError, match="gave up after"):
        patch.setattr(jobs, "LONGEST_JOB", 0.2)
        patch.setattr(job_process, "_TIME_TO_STOP", 0.2)
        run_alone(time.sleep, 1000)
    assert not is_running(stuck)
    with pytest.raises(RuntimeError, match="died"):
        run_alone(os._exit, 1)
    idle = run_alone(os.getpid)
    os.kill(idle, signal.SIGKILL)
    eventually(lambda: not is_running(idle))
    time.sleep(0.2)
    assert run_alone(math.sqrt, 4) == 2


@pytest.mark.parametrize(("quota", "size"), [(math.inf, 2), (4, 2), (2, 1), (0.5, 1)])
def test_two_workers_keep_their_jobs_within_a_quota(monkeypatch, quota, size):
    monkeypatch.setattr(jobs, "cpu_quota", lambda: quota)
    assert jobs.pool_size(2) == size


@pytest.fixture
def server(one_worker):
    return one_worker


def holding(folder, name):
    return f"/_api/probe/hold?{urlencode({'folder': folder, 'name': name})}"


def running(folder):
    return sorted(path.name for path in folder.glob("running-*"))


def started(folder):
    """The worker of each job that has begun."""
    return [*map(int, (folder / "started").read_text().split())]


def test_jobs_beyond_the_bound_are_refused_at_once_and_others_are_served(server, tmp_path):
    at_once = PROCESSES
    with ThreadPoolExecutor(20) as pool:
        try:
            asked = [pool.submit(ask, server.port, holding(tmp_path, k)) for k in range(at_once)]
            eventually(lambda: len(running(tmp_path)) == at_once)
            more = range(at_once, at_once + jobs.MOST_WAITING + 4)
            asked += [pool.submit(ask, server.port, holding(tmp_path, k)) for k in more]
            for future in islice(as_completed(asked), 4):
                answer = future.result()
                assert (answer.status, answer.headers["Retry-After"]) == (503, "1")
                assert json.loads(answer.data)["busy"] is True
                assert answer.headers["Cache-Control"] == "no-store"
            assert ask(server.port, "/healthz").status == 200
            assert ask(server.port, "/_api/0/sketch?n=30").status == 200
            assert len(running(tmp_path)) == at_once
        finally:
            (tmp_path / "go").touch()
    assert [future.result().status for future in asked].count(200) == at_once + jobs.MOST_WAITING


def assert_stops_when_its_client_leaves(port, folder):
    with begin(port, f"GET {holding(folder, 'left')} HTTP/1.1\r\nHost: x\r\n\r\n"):
        eventually(lambda: running(folder))
    # A process that was killed would have left its mark.
    eventually(lambda: not running(folder), 20)


def test_a_job_stops_when_its_client_leaves(server, tmp_path):
    assert_stops_when_its_client_leaves(server.port, tmp_path)


def test_forty_share_one_job_in_each_worker_which_outlives_the_first(two_workers, tmp_path):
    port, waiting = two_workers.port, {}
    asking = f"GET {holding(tmp_path, 'shared')} HTTP/1.1\r\nHost: x\r\n\r\n"

    def clients():
        answer = ask_json(port, "/_api/probe/waiting")
        waiting[answer["pid"]] = answer["clients"]
        return sum(waiting.values())

    with ExitStack() as stack:
        first = stack.enter_context(begin(port, asking))
        eventually(lambda: running(tmp_path))
        others = [stack.enter_context(begin(port, asking)) for _ in range(40)]
        eventually(lambda: clients() == 41)
        first.close()
        eventually(lambda: clients() == 40)
        (tmp_path / "go").touch()
        assert {other.recv(12) for other in others} == {b"HTTP/1.1 200"}
    assert sorted(started(tmp_path)) == sorted(pid for pid in waiting if waiting[pid])


def test_forty_who_open_a_tab_at_once_are_all_served(two_workers):
    sweeps = [f"/_api/0/sweep/{plot}/0" for plot in ("kappa-map", "kappa-curve", "jump-map")]
    with ThreadPoolExecutor(120) as pool:
        answers = [*pool.map(lambda path: ask(two_workers.port, path), sweeps * 40)]
    assert {answer.status for answer in answers} == {200}
    assert len({answer.data for answer in answers}) == 3


def test_a_picture_is_remembered_for_latecomers_unless_it_was_posted(monkeypatch):
    client, calls = create_app(HostConfig()).server.test_client(), []
    monkeypatch.setattr(api, "frame", lambda scene, *_: calls.append(scene.n))
    route = f"/_api/{statics.release()}/sketch"
    for _ in range(3):
        client.get(f"{route}?n=5&seed=918273")
        client.post(route, json={"query": {"n": "6"}})
    assert calls == [5, 6, 6, 6]


def test_a_job_stops_without_gunicorn(tmp_path):
    absent = "import sys; sys.modules['gunicorn'] = sys.modules['gevent'] = None"
    with Server((sys.executable, "-c", f"{absent}; {COMMAND[2]}")) as server:
        processes = children(server.process.pid)
        assert len(processes) == PROCESSES
        assert_stops_when_its_client_leaves(server.port, tmp_path)
    eventually(lambda: not any(map(is_running, processes)))


def test_a_job_stops_under_another_worker_class(tmp_path):
    with Gunicorn("-k", "gthread", "--threads", "4", GRASPA_WORKERS="1") as server:
        assert len(children(server.workers()[0])) == PROCESSES
        assert_stops_when_its_client_leaves(server.port, tmp_path)
