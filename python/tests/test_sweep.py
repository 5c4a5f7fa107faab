import multiprocessing
import pickle
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import psutil
import pytest
from distributed import Client, LocalCluster

import sagbi

FINITE, ENDLESS = "weights(0, 1), lex", "lex"
ORDERS = [FINITE, ENDLESS] * 4


@pytest.fixture
def algebra():
    """A basis if y > x, and otherwise there is no finite one (Robbiano and Sweedler)."""
    return sagbi.Subalgebra("x, xy - y^2, x^2y", ring="QQ", variables="x, y")


def assert_nothing_lost(jobs):
    assert [job.order for job in jobs] == ORDERS
    assert [job.error for job in jobs] == [None] * len(ORDERS)
    assert all(job.is_basis and job.complete and job.size == 3 for job in jobs[::2])
    assert all(job.stopped == "timeout" and not job.complete for job in jobs[1::2])


def wait_for(find):
    deadline = time.monotonic() + 60
    while not (found := find()):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return found


def busy_workers():
    """Our own children that are at a job: they have threads for the work, beside two others."""
    found = []
    for child in psutil.Process().children():
        with suppress(psutil.Error):
            if "sagbi._pool" in " ".join(child.cmdline()) and child.num_threads() > 2:
                found.append(child)
    return found


def test_rings_are_read_afresh_and_a_bad_one_costs_nothing():
    algebra = sagbi.Subalgebra("2x, 3y, 5z", ring="GF(2)", variables="x, y, z")
    with ThreadPoolExecutor(2) as executor:
        jobs = sagbi.sweep(algebra, rings=["GF(3)", "GF(6)", "QQ"], executor=executor)
    assert [job.size for job in jobs] == [2, None, 3]
    assert "prime" in jobs[1].error and jobs[0].seconds > 0
    assert pickle.loads(pickle.dumps(jobs)) == jobs


def test_the_local_pool_outlives_a_worker(algebra):
    with ThreadPoolExecutor(1) as aside:
        jobs = aside.submit(sagbi.sweep, algebra, orders=ORDERS, timeout=1.5, workers=2)
        wait_for(busy_workers)[0].kill()
        assert_nothing_lost(jobs.result())


def test_a_job_that_kills_each_worker_fails_alone(algebra):
    with ThreadPoolExecutor(1) as aside:
        jobs = aside.submit(sagbi.sweep, algebra, orders=[ENDLESS, FINITE], timeout=60, workers=1)
        killed = set()
        for _ in range(2):
            worker = wait_for(lambda: set(busy_workers()) - killed).pop()
            worker.kill()
            killed.add(worker)
        lost, kept = jobs.result()
    assert "died" in lost.error and kept.size == 3


def test_a_broken_process_pool_loses_nothing(algebra):
    spawn = multiprocessing.get_context("spawn")
    with ProcessPoolExecutor(2, spawn) as executor, ThreadPoolExecutor(1) as aside:
        jobs = aside.submit(sagbi.sweep, algebra, orders=ORDERS, timeout=1.5, executor=executor)
        wait_for(lambda: len(multiprocessing.active_children()) == 2)
        multiprocessing.active_children()[0].kill()
        assert_nothing_lost(jobs.result())


def test_ctrl_c_keeps_the_finished_jobs(algebra):
    class Pressing(ThreadPoolExecutor):
        def submit(self, work, task):
            if ENDLESS in pickle.loads(task):
                signal.raise_signal(signal.SIGINT)
            future = super().submit(work, task)
            future.result()
            return future

    with Pressing(1) as executor, pytest.warns(RuntimeWarning, match="after 1 of 2"):
        kept, lost = sagbi.sweep(algebra, orders=[FINITE, ENDLESS], timeout=60, executor=executor)
    assert kept.size == 3 and lost.error == "interrupted"


def test_ctrl_c_ends_the_local_workers(algebra):
    def press():
        wait_for(busy_workers)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    threading.Thread(target=press).start()
    with pytest.warns(RuntimeWarning):
        (job,) = sagbi.sweep(algebra, orders=[ENDLESS], timeout=60)
    assert job.error == "interrupted" and not busy_workers()


def test_a_dask_cluster_outlives_a_worker(algebra):
    loopback = {"host": "127.0.0.1", "dashboard_address": None, "scheduler_port": 0}
    # Even without a dashboard the scheduler serves its health, by default on every interface.
    loopback["scheduler_kwargs"] = {"dashboard": False, "dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, processes=True, **loopback) as cluster,
        Client(cluster) as client,
        ThreadPoolExecutor(1) as aside,
    ):
        pids = {nanny.worker_address: nanny.pid for nanny in cluster.workers.values()}
        jobs = aside.submit(sagbi.sweep, algebra, orders=ORDERS, timeout=2, executor=client)
        address = wait_for(lambda: [a for a, stacks in client.call_stack().items() if stacks])[0]
        psutil.Process(pids[address]).kill()
        assert not jobs.done()
        assert_nothing_lost(jobs.result())
        assert address not in client.nthreads()


def test_the_example():
    example = Path(__file__).parents[1] / "examples/sweep_grassmannian.py"
    output = subprocess.check_output([sys.executable, example, "3"], text=True)
    assert sum(int(line.split()[0]) for line in output.splitlines() if "orders:" in line) == 3
