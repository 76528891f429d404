"""Runs cases on local processes or on a Dask cluster, and yields each as it finishes."""

import pickle
from collections import deque
from collections.abc import Callable, Generator, Mapping
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, wait
from contextlib import nullcontext
from functools import partial
from typing import Any

import cloudpickle
import loky

from slabmodel.basics.errors import RequestError
from slabwright._study.outcome import Case, Outcome, failure, run_case

Runs = Generator[tuple[int, Outcome], None, None]

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_IDLE_SECONDS = 10  # after which a worker leaves, so that none outlives a study that was killed
_DIED = Outcome([], "The process running this case died. It may have run out of memory.")


def _sendable(function: Callable[..., Any]) -> None:
    try:
        cloudpickle.dumps(function)
    except Exception as error:
        raise RequestError(
            f"The study's function cannot be sent to another process ({error}). Open files and analyse inside it."
        ) from None


def _packed(function: Callable[..., Any], case: Case) -> Callable[[], Outcome]:
    """Return a task that unpacks the case only once it is running.

    A worker that cannot unpack a task dies, and the cause is lost. So the task itself needs no import: not even ours,
    which a user's file may shadow there.
    """
    try:
        work = cloudpickle.dumps(partial(run_case, function, case))
    except Exception as error:
        work = pickle.dumps(partial(Outcome, [], f"This case cannot be sent to another process ({error})."))
    return lambda: pickle.loads(work)()


def _outcome(future: Any) -> Outcome:
    try:
        return future.result()
    except Exception as error:
        return failure(error)


def on_processes(function: Callable[..., Any], cases: Mapping[int, Case], workers: int | None) -> Runs:
    """Run cases here. When a process dies, the cases then in hand are run one by one to find which killed it."""
    _sendable(function)
    waiting = deque(cases)
    while waiting:
        suspects = yield from _until_broken(function, cases, waiting, min(workers or loky.cpu_count(), len(waiting)))
        for suspect in suspects:
            if (yield from _until_broken(function, cases, deque([suspect]), 1)):
                yield suspect, _DIED


def _until_broken(
    function: Callable[..., Any], cases: Mapping[int, Case], waiting: deque[int], workers: int
) -> Generator[tuple[int, Outcome], None, list[int]]:
    """Take cases from `waiting`, and return those in hand if a process dies."""
    pool = loky.ProcessPoolExecutor(workers, timeout=_IDLE_SECONDS, env=_ONE_THREAD)
    running: dict[Any, int] = {}
    try:
        while waiting or running:
            while waiting and len(running) < 2 * workers:
                running[pool.submit(_packed(function, cases[waiting[0]]))] = waiting[0]
                waiting.popleft()
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                if isinstance(error := future.exception(), BrokenExecutor):
                    raise error
                yield running.pop(future), _outcome(future)
    except BrokenExecutor:
        return list(running.values())
    finally:
        pool.shutdown(kill_workers=bool(running))
    return []


def on_cluster(function: Callable[..., Any], cases: Mapping[int, Case], cluster: Any) -> Runs:
    """Run cases on a Dask cluster, given by its scheduler's address or by a client."""
    _sendable(function)
    try:
        import distributed
    except ImportError:
        raise RequestError('A cluster needs Dask. Install Slabwright with the extra "dask".') from None
    try:
        given = isinstance(cluster, distributed.Client)
        connection = nullcontext(cluster) if given else distributed.Client(cluster, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise RequestError(f"cluster: no Dask scheduler answers at {cluster!r} ({error}). Check the address.") from None
    with connection as client:
        for suspect in (yield from _until_killed(client, function, cases)):
            if (yield from _until_killed(client, function, {suspect: cases[suspect]})):
                yield suspect, _DIED


def _until_killed(
    client: Any, function: Callable[..., Any], cases: Mapping[int, Case]
) -> Generator[tuple[int, Outcome], None, list[int]]:
    """Run some cases, and return those that Dask gave up on. Any of them may only have shared a worker that died."""
    import distributed

    sent = {client.submit(_packed(function, case), pure=False): index for index, case in cases.items()}
    suspects = []
    try:
        for future in distributed.as_completed(list(sent), loop=client.loop):
            if future.status == "error" and isinstance(future.exception(), distributed.KilledWorker):
                suspects.append(sent.pop(future))
            else:
                yield sent.pop(future), _outcome(future)
    finally:
        client.cancel(list(sent))
    return suspects
