"""The entry point. Every way out passes through here, so that status 1 always means "refuted"."""

import sys

from harness.cli.failures import reported
from harness.cli.streams import guard_streams


def main() -> None:
    try:
        guard_streams()
        from harness.cli.native_exit import native_exit_as_unusable

        with native_exit_as_unusable():
            from harness.cli.app import run  # in here, since a broken library fails on import

            status = run()
        sys.stdout.flush()
    except BaseException as error:
        status = reported(error)
    sys.exit(status)
