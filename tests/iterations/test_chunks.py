import threading

import pytest

import iterations
from iterations.runtime.chunks import side_by_side


@pytest.mark.parametrize(
    ("threads", "shared", "threads_used"), [(2, True, 2), (2, False, 1), (1, True, 1)]
)
def test_a_second_thread_is_used_only_if_allowed_and_wanted(threads, shared, threads_used):
    with iterations.execution(threads=threads):
        here, aside = side_by_side(threading.get_ident, threading.get_ident, shared=shared)
    assert here == threading.get_ident()
    assert len({here, aside}) == threads_used


def test_an_error_on_the_second_thread_reaches_the_caller():
    with iterations.execution(threads=2), pytest.raises(ZeroDivisionError):
        side_by_side(int, lambda: 1 / 0, shared=True)
