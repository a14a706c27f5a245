"""A user's function as the library calls it: in the caller's context, timed, and watched for randomness."""

from __future__ import annotations

import contextvars
import ctypes
import random
import signal
import sys
import threading
from collections.abc import Callable, Iterable
from itertools import count
from traceback import walk_stack
from types import FrameType, TracebackType
from typing import Any

from . import _native

Algorithm = Callable[[_native.Problem], Iterable[int] | Iterable[Iterable[int]] | None]

# Nothing else in Python uses it, and by default it is ignored. Unlike an exception alone, it also ends a sleep.
WAKING = getattr(signal, "SIGURG", None)
GRACE = 0.1


class OutOfTime(_native.Ended):
    """It is no `Exception`, so that a function is unlikely to catch it."""


def generators(function: Any) -> list[Any]:
    """The random generators that a function names, whether it closes over them or has them as defaults or globals."""
    names, known = getattr(getattr(function, "__code__", None), "co_names", ()), getattr(function, "__globals__", {})
    values = [known.get(name) for name in names] + list(getattr(function, "__defaults__", None) or ())
    for cell in getattr(function, "__closure__", None) or ():
        try:
            values.append(cell.cell_contents)
        except ValueError:
            continue
    return [one for one in values if type(one) is random.Random or type(one).__module__.startswith("numpy.random")]


def state_of(generator: Any) -> Any:
    if hasattr(generator, "getstate"):
        return generator.getstate()
    if hasattr(generator, "get_state"):
        state = generator.get_state(legacy=False)
    else:
        state = getattr(getattr(generator, "bit_generator", None), "state", {})
    inner = {key: getattr(value, "tobytes", lambda: value)() for key, value in state.get("state", {}).items()}
    return inner, state.get("has_gauss"), state.get("has_uint32")


def as_team(members: Iterable[int] | None) -> list[int] | None:
    return None if members is None else list(members)


class Guarded:
    """Calls the function. Within `with`, a call that runs past `seconds` is ended, and the block raises `NoAnswer`."""

    def __init__(
        self,
        function: Callable[[Any], Any],
        seconds: float | None = None,
        watches_randomness: bool = False,
        convert: Callable[[Any], Any] = as_team,
    ) -> None:
        self._convert = convert
        self.__name__ = str(getattr(function, "__name__", "algorithm"))
        self._function, self._seconds, self._context = function, seconds, contextvars.copy_context()
        self._generators = [random, *generators(function)] if watches_randomness else []
        self._caller, self._running, self._done = threading.get_ident(), set[int](), threading.Event()
        self._timer = threading.Thread(target=self._end_late_calls, daemon=True)
        self._earlier_handler: Any = None
        self._gives_up = False

    def _randomness(self) -> list[Any]:
        shared = [sys.modules["numpy.random"]] if self._generators and "numpy.random" in sys.modules else []
        return [state_of(generator) for generator in self._generators + shared]

    def _answer(self, argument: object) -> Any:
        return self._convert(self._function(argument))

    def __call__(self, argument: object) -> Any:
        before, thread = self._generators and self._randomness(), threading.get_ident()
        try:
            self._running.add(thread)
            is_elsewhere = thread != self._caller
            answer = self._context.copy().run(self._answer, argument) if is_elsewhere else self._answer(argument)
        finally:
            self._running.discard(thread)
        # The function may have been the first to import numpy's generator, and its next run then shows any use.
        if before and before != self._randomness()[: len(before)]:
            raise ValueError(
                "the function draws from `random` or `numpy.random`, which a worst case cannot follow; "
                "draw with p.random, and it is judged by its exact expectation"
            )
        return answer

    def _interrupt(self, thread: int) -> None:
        if thread == self._caller and WAKING is not None and self._earlier_handler is not None:
            signal.pthread_kill(thread, WAKING)
        else:
            ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(OutOfTime))

    def _end_late_calls(self) -> None:
        self._done.wait(min(self._seconds or 0, threading.TIMEOUT_MAX))
        for attempt in count():
            if self._done.wait(GRACE):
                return
            running = set(self._running)
            for thread in running:
                self._interrupt(thread)
            # A call that is blocked on another thread cannot be ended, so the caller is told, once, to stop waiting.
            if attempt > 4 and running - {self._caller}:
                self._gives_up = True
                return self._interrupt(self._caller)

    def _wake(self, _: int, frame: FrameType | None) -> None:
        gives_up, self._gives_up = self._gives_up, False
        if gives_up or any(one.f_code is self._answer.__code__ for one, _ in walk_stack(frame)):
            raise OutOfTime

    def __enter__(self) -> Guarded:
        if self._seconds is not None:
            if WAKING is not None and threading.current_thread() is threading.main_thread():
                self._earlier_handler = signal.signal(WAKING, self._wake) or signal.SIG_DFL
            self._timer.start()
        return self

    def __exit__(self, kind: type | None, error: BaseException | None, trace: TracebackType | None) -> None:
        self._done.set()
        stuck, self._running = self._running - {self._caller}, set()
        if self._seconds is not None:
            self._timer.join()
        if WAKING is not None and self._earlier_handler is not None:
            signal.signal(WAKING, self._earlier_handler)
        for thread in stuck:
            self._interrupt(thread)
        if isinstance(error, OutOfTime):
            raise _native.NoAnswer(f"time ran out after {self._seconds} s, within one call of the function") from None
