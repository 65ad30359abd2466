"""A pool of processes for long computations, so that no slider waits for one.

Requests for the same computation share one job, which is cancelled when its last client has left.
Under gunicorn's gevent worker the threads here are greenlets, and waiting holds nobody up.
"""

import atexit
import os
import pickle
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from flask import has_request_context, request
from werkzeug.exceptions import ServiceUnavailable

from graspa.dashboard.web import job_process
from graspa.dashboard.web.cores import cpu_quota
from graspa.dashboard.web.job_process import POLL_INTERVAL, Child, JobProcess
from graspa.dashboard.web.slow_clients import client_socket, has_disconnected

T = TypeVar("T")

# For each worker: the jobs that may wait for a process.
MOST_WAITING = 6
# In seconds.
LONGEST_WAIT, LONGEST_JOB = 15, 90


class Busy(ServiceUnavailable):
    """The job was not done, and may succeed later."""

    description = "The server is busy with other long computations. Try again in a moment."


@dataclass
class _Job:
    # The pickled function and arguments, and a future of the pickled outcome.
    call: bytes
    future: Future[bytes] = field(default_factory=Future)
    started: bool = False
    clients: int = 0


class JobPool:
    def __init__(self, children: list[Child]) -> None:
        self._processes = [*map(JobProcess, children)]
        # Every job that has a client, by its call, in order of arrival.
        self._jobs: dict[bytes, _Job] = {}
        self._changed = threading.Condition()
        for process in self._processes:
            threading.Thread(target=self._work, args=[process], daemon=True).start()

    def run(self, function: Callable[..., T], args: Any, has_left: Callable[[], bool]) -> T:
        call, deadline = pickle.dumps((function, args)), time.monotonic() + LONGEST_WAIT
        with self._changed:
            if call not in self._jobs:
                unfinished = sum(not job.future.done() for job in self._jobs.values())
                if unfinished >= len(self._processes) + MOST_WAITING:
                    raise Busy
                self._jobs[call] = _Job(call)
                self._changed.notify()
            job = self._jobs[call]
            job.clients += 1
        try:
            while not wait([job.future], POLL_INTERVAL).done:
                if has_left() or (not job.started and time.monotonic() > deadline):
                    raise Busy
            return cast(T, job_process.unpack(job.future.result()))
        finally:
            with self._changed:
                job.clients -= 1
                if not job.clients:
                    del self._jobs[call]

    def close(self) -> None:
        for process in self._processes:
            process.kill()

    def _work(self, process: JobProcess) -> None:
        while True:
            self._run_job(process, self._take_job())

    def _take_job(self) -> _Job:
        with self._changed:
            while not (waiting := [job for job in self._jobs.values() if not job.started]):
                self._changed.wait()
            waiting[0].started = True
            return waiting[0]

    def _run_job(self, process: JobProcess, job: _Job) -> None:
        deadline = time.monotonic() + LONGEST_JOB
        try:
            reply = process.run(job.call, lambda: not job.clients or time.monotonic() > deadline)
            if reply is None:
                raise ValueError(
                    f"The server gave up after {LONGEST_JOB} seconds. "
                    "Choose fewer methods or samples, or try again when it is less busy."
                )
            job.future.set_result(reply)
        except Exception as error:
            job.future.set_exception(error)


def pool_size(workers: int) -> int:
    """Two processes for each worker, so that a short job need not wait behind a long one.

    Low priority is no help against a container's CPU quota: jobs that use it up stop the workers
    too. So a quota without room for two gets one.
    """
    return 2 if cpu_quota() >= 2 * workers else 1


# By process id, since a forked worker cannot use its parent's.
_pools: dict[int, JobPool] = {}
_forked: list[Child] = []
_starting = threading.RLock()


def fork_processes(workers: int) -> None:
    """Fork the processes that `start` will use. For Linux, before any thread has started."""
    _forked[:] = [job_process.fork() for _ in range(pool_size(workers))]


def start(workers: int = 1) -> JobPool:
    """This process's pool. A server starts it early, so that the first job need not wait."""
    with _starting:
        if os.getpid() not in _pools:
            children = _forked or [job_process.spawn() for _ in range(pool_size(workers))]
            _pools[os.getpid()] = JobPool(children)
        return _pools[os.getpid()]


@atexit.register
def close() -> None:
    if pool := _pools.pop(os.getpid(), None):
        pool.close()


def run_job(function: Callable[..., T], *args: Any) -> T:
    """`function(*args)` at low priority. It must be a pure function, at the top of its module.

    Raises what the function raises, `Busy` if there is no room for the job or the request's client
    has left, and ValueError if it takes too long.
    """
    connection = client_socket(request.environ) if has_request_context() else None
    return start().run(function, args, lambda: has_disconnected(connection))
