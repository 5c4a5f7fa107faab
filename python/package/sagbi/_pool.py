"""The default executor of a sweep: processes that fail one at a time.

When one worker of a `ProcessPoolExecutor` dies, all its jobs fail. That pool also imports the
user's script again in each worker. So here each thread of a plain thread pool has one process.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress

Work = Callable[[bytes], bytes]
Process = subprocess.Popen[bytes]

ATTEMPTS = 2
WORKER = (
    "import signal, sys; signal.signal(signal.SIGINT, signal.SIG_IGN); sys.path[:] = sys.argv[1:];"
    "from sagbi._pool import serve; serve()"
)


def serve() -> None:
    """A worker's life. It ends with its input, even mid-job, so it never outlives the sweep."""
    requests: queue.SimpleQueue[tuple[Work, bytes]] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    while True:
        work, task = requests.get()
        pickle.dump(work(task), sys.stdout.buffer)
        sys.stdout.buffer.flush()


def _end(process: Process) -> None:
    process.kill()
    process.wait()
    for pipe in filter(None, (process.stdin, process.stdout)):
        with suppress(OSError):
            pipe.close()


class LocalPool:
    """Runs jobs in `workers` processes. The job of one that dies is tried once more."""

    def __init__(self, workers: int) -> None:
        self._threads = ThreadPoolExecutor(workers)
        self._processes: dict[int, Process] = {}
        self._lock = threading.Lock()
        self._is_closed = False

    def submit(self, work: Work, task: bytes, /) -> Future[bytes]:
        return self._threads.submit(self._run, work, task)

    def _process(self) -> Process:
        with self._lock:
            if self._is_closed:
                raise RuntimeError("interrupted")
            process = self._processes.get(threading.get_ident())
            if process is None or process.returncode is not None:
                command = [sys.executable, "-c", WORKER, *map(str, sys.path)]
                process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
                self._processes[threading.get_ident()] = process
            return process

    def _run(self, work: Work, task: bytes) -> bytes:
        for _ in range(ATTEMPTS):
            process = self._process()
            assert process.stdin and process.stdout
            try:
                pickle.dump((work, task), process.stdin)
                process.stdin.flush()
                return bytes(pickle.load(process.stdout))
            except (EOFError, OSError, pickle.UnpicklingError):
                _end(process)
        raise RuntimeError(f"the worker died {ATTEMPTS} times, with status {process.returncode}")

    def close(self) -> None:
        """Ends the workers, with any job that they are at."""
        with self._lock:
            self._is_closed = True
            for process in self._processes.values():
                process.kill()
        self._threads.shutdown(cancel_futures=True)
        for process in self._processes.values():
            _end(process)
