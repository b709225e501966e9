"""Running a parser of binary files where damaged bytes can do no harm.

On such bytes a library may raise anything, crash, loop, or ask for all the memory there is. On
Linux it therefore runs in a forked process with limits. Elsewhere only its exceptions are caught.
"""

import faulthandler
import os
import pickle
import signal
import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn

import psutil

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.document import Document
from harness.reading.sources.source import Source


def damaged(cause: str) -> BadInput:
    return BadInput(f"is damaged ({cause}); save or download it again")


@contextmanager
def blaming_the_file(blame: Callable[[str], BadInput] = damaged) -> Iterator[None]:
    """Around calls to a library: whatever it raises says that the file is damaged."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (BadInput, MemoryError):
        raise
    except Exception as error:
        raise blame(" ".join(str(error).split())[:100] or type(error).__name__) from None


def confined(parse: Callable[[Source], Document], source: Source) -> Document:
    """What `parse(source)` returns or raises."""
    if sys.platform != "linux":
        return parse(source)
    seconds = limits.PARSING_SECONDS + limits.PARSING_SECONDS_PER_MB * len(source.content) // 10**6
    reading_end, writing_end = os.pipe()
    # Python warns of forking beside threads, but the child takes none of their locks.
    with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
        child = os.fork()
    if child == 0:
        os.close(reading_end)
        _answer(lambda: parse(source), writing_end, seconds)
    os.close(writing_end)
    try:
        with open(reading_end, "rb") as pipe:
            answer = pipe.read()
    except BaseException:
        os.kill(child, signal.SIGKILL)
        raise
    finally:
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    if status == -signal.SIGXCPU:
        raise BadInput(f"takes over the limit of {seconds} s to read: it is damaged, or split it")
    if status:
        raise damaged("it crashes the library that reads it")
    outcome: Document | Exception = pickle.loads(answer)  # our own child's, not the file's
    if isinstance(outcome, MemoryError):
        raise BadInput(
            f"takes over the limit of {limits.PARSING_BYTES // 10**6} MB of memory to read: "
            "it is damaged, or split it"
        )
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _answer(work: Callable[[], object], pipe: int, seconds: int) -> NoReturn:
    import resource

    try:
        faulthandler.disable()
        signal.signal(signal.SIGXCPU, signal.SIG_DFL)
        memory = psutil.Process().memory_info().vms + limits.PARSING_BYTES
        for kind, most in (
            (resource.RLIMIT_AS, memory),
            (resource.RLIMIT_CPU, seconds),
            (resource.RLIMIT_CORE, 0),
        ):
            present, hard = resource.getrlimit(kind)
            if present == resource.RLIM_INFINITY or most < present:
                resource.setrlimit(kind, (most, hard))
        try:
            answer = pickle.dumps(work())
        except MemoryError:
            answer = pickle.dumps(MemoryError())
        except Exception as error:
            answer = pickle.dumps(error)
        with open(pipe, "wb") as stream:
            stream.write(answer)
        os._exit(0)
    finally:
        os._exit(1)
