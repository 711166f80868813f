"""Try changes in other processes, so that one which hangs or crashes ends only its own trial."""

from __future__ import annotations

import contextlib
import multiprocessing
import os
import signal
import sys
import time
from collections import deque
from collections.abc import Iterator, Sequence
from multiprocessing.connection import Connection, wait
from pathlib import Path

from ...findings import WrongCall
from ...runtime.support.progress import Progress
from .changes import Change
from .trials import Fate, Trials

_MOST_WORKERS = 8
_LEAST_CHANGES_FOR_A_WORKER = 40
_LEAST_PATIENCE = 30.0
"""The seconds that a change may always take."""
_PATIENCE_FACTOR = 20
"""How many times as long as the unchanged spec's evidence it may take besides."""
_START_METHOD = "fork" if sys.platform == "linux" else "spawn"
"""A forked process inherits the trials. Elsewhere forking is unsafe or absent."""


def fates_of(trials: Trials, changes: Sequence[Change]) -> Iterator[tuple[int, Fate]]:
    """The position and the fate of each change, in no fixed order.

    One that hangs or crashes counts as noticed, since the evidence then does not pass.
    """
    by_item: dict[str, deque[int]] = {}
    for position, change in enumerate(changes):
        by_item.setdefault(change.item.label, deque()).append(position)
    # A worker takes an item's changes together, because it learns which examples notice them.
    batches = deque(by_item.values())
    patience = _LEAST_PATIENCE + _PATIENCE_FACTOR * trials.seconds
    wanted = 1 + len(changes) // _LEAST_CHANGES_FOR_A_WORKER
    workers: list[_Worker] = []
    try:
        for _ in range(min(wanted, len(batches), os.cpu_count() or 1, _MOST_WORKERS)):
            workers.append(_Worker(trials, batches.popleft()))
        while workers:
            wait([worker.connection for worker in workers], timeout=1)
            for worker in list(workers):
                if worker.connection.poll() or worker.is_overdue(patience):
                    yield from _collect(worker, workers, trials)
            for worker in [worker for worker in workers if worker.is_idle]:
                if not worker.batch and batches:
                    worker.batch = batches.popleft()
                if worker.batch:
                    worker.begin(changes[worker.batch[0]])
                else:
                    workers.remove(worker)
                    worker.stop()
    finally:
        for worker in workers:
            worker.stop()


def _collect(worker: _Worker, workers: list[_Worker], trials: Trials) -> Iterator[tuple[int, Fate]]:
    """Take a worker's answer. If it has none, another takes its place."""
    was_trying = worker.began is not None
    try:
        answer = worker.receive()
    except (EOFError, OSError):
        if not was_trying:
            raise WrongCall("A process for trying the changes could not start.") from None
        worker.stop()
        workers[workers.index(worker)] = _Worker(trials, worker.batch)
        answer = Fate.NOTICED
    if isinstance(answer, Exception):
        raise answer
    if answer is not None:
        yield worker.batch.popleft(), answer


class _Worker:
    """A process, with the positions of the changes that are left for it."""

    def __init__(self, trials: Trials, batch: deque[int]) -> None:
        self.batch = batch
        self.is_idle = False
        """It is not idle until it has said that it is ready."""
        self.began: float | None = None
        """When it was given the change that it is trying."""
        context = multiprocessing.get_context(_START_METHOD)
        self.connection, far_end = context.Pipe()
        self.process = context.Process(  # type: ignore[attr-defined]
            target=_serve, args=(trials, far_end, self.connection), daemon=True
        )
        self.process.start()
        far_end.close()

    def begin(self, change: Change) -> None:
        self.connection.send((change.item.label, change.text))
        self.is_idle, self.began = False, time.monotonic()

    def is_overdue(self, patience: float) -> bool:
        return self.began is not None and time.monotonic() - self.began > patience

    def receive(self) -> Fate | Exception | None:
        """`None` says that it is ready. Raises `EOFError` if it has ended or has no answer."""
        if not self.connection.poll():
            raise EOFError
        answer: Fate | Exception | None = self.connection.recv()
        self.is_idle, self.began = True, None
        return answer

    def stop(self) -> None:
        self.process.kill()
        self.process.join()
        self.connection.close()


def _serve(trials: Trials, connection: Connection, parents_end: Connection) -> None:
    """Try each change that is asked for, until the other end is closed."""
    parents_end.close()  # or this process would outlive one that was killed
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on ctrl-C, the command ends this process
    # What a property prints is not wanted hundreds of times, nor is the progress of a search.
    with (
        Path(os.devnull).open("w", encoding="utf-8") as nowhere,
        contextlib.redirect_stdout(nowhere),
        Progress(""),
        contextlib.suppress(BaseException),  # however this ends, the command learns of it
    ):
        connection.send(None)
        while True:
            connection.send(_try(trials, *connection.recv()))


def _try(trials: Trials, label: str, text: str) -> Fate | Exception:
    changes = trials.changes_to(trials.spec.items[label])
    try:
        return trials.fate_of(next(change for change in changes if change.text == text))
    except Exception as error:  # such as a full disk. An error in an example is caught before this
        return error
