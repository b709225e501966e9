import itertools
import os
import signal
import sys

import pytest

from harness.model.errors import BadInput
from harness.reading.sources import limits
from harness.reading.sources.confined import confined
from harness.reading.sources.source import Source

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only there is a parser confined")


@pytest.mark.parametrize(
    ("parse", "cause"),
    [
        (lambda source: os.kill(os.getpid(), signal.SIGSEGV), "crashes the library"),
        (lambda source: bytearray(2 * limits.PARSING_BYTES), "MB of memory"),
        (lambda source: sum(itertools.count()), "limit of 1 s"),
    ],
)
def test_a_parser_that_runs_wild_is_stopped_and_the_file_refused(monkeypatch, parse, cause):
    monkeypatch.setattr(limits, "PARSING_SECONDS", 1)
    with pytest.raises(BadInput, match=cause):
        confined(parse, Source("a", b""))


def test_a_fault_of_ours_is_not_blamed_on_the_file():
    with pytest.raises(ZeroDivisionError):
        confined(lambda source: 1 / 0, Source("a", b""))
