"""Work done beside the requests, with its progress, and kept for the next one who asks."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from typing import Any, Generic, TypeVar

from covers.steps import Advance

_Result = TypeVar("_Result")


class StillWorkingError(Exception):
    """The answer is not ready, so the page shows how far it is."""

    def __init__(self, job: "Job[Any]") -> None:
        self.job = job


class Job(Generic[_Result]):
    def __init__(self, title: str) -> None:
        self.title = title
        self.step = "Waiting for other work"
        self.share_done: float | None = None
        self.is_abandoned = False
        self.outcome: Future[_Result] = Future()

    def advance(self, step: str, done: float = 0, total: float | None = None, /) -> None:
        if self.is_abandoned:
            raise CancelledError
        self.step, self.share_done = step, done / total if total else None

    def result(self, patience: float | None) -> _Result:
        """Waits so many seconds, or with None for as long as it takes."""
        if not wait([self.outcome], patience).done:
            raise StillWorkingError(self)
        return self.outcome.result()


class Jobs(Generic[_Result]):
    """Jobs of one kind. Each kind has its own threads, so that a slow one holds up no other."""

    def __init__(self, title: str, *, at_once: int, kept: int) -> None:
        self._title, self.kept = title, kept
        self._threads = ThreadPoolExecutor(at_once, "covers")
        self._jobs: OrderedDict[Hashable, Job[_Result]] = OrderedDict()
        self._lock = threading.Lock()

    def get(self, key: Hashable, work: Callable[[Advance], _Result]) -> Job[_Result]:
        """The job of this key, which starts now unless it is running or kept."""
        with self._lock:
            if key not in self._jobs:
                job = self._jobs[key] = Job(self._title)
                job.outcome = self._threads.submit(self._run, job, work)
            self._jobs.move_to_end(key)
            finished = [old for old, job in self._jobs.items() if job.outcome.done() and old != key]
            for old in finished[: max(0, len(self._jobs) - self.kept)]:
                del self._jobs[old]
            return self._jobs[key]

    def forget(self) -> None:
        """Drop the finished jobs. Running ones end as they would, as someone may wait for them."""
        with self._lock:
            for key in [key for key, job in self._jobs.items() if job.outcome.done()]:
                del self._jobs[key]

    def close(self) -> None:
        """Stop each job at its next step. Python must not exit under a thread that is in Arrow."""
        with self._lock:
            for job in self._jobs.values():
                job.is_abandoned = True
        self._threads.shutdown(cancel_futures=True)

    @staticmethod
    def _run(job: Job[_Result], work: Callable[[Advance], _Result]) -> _Result:
        job.advance("Working")
        return work(job.advance)
