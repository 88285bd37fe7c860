"""Standard output and error, wherever they lead: a console, a file, or a pipe whose reader has left."""

import errno
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import TextIO

_READER_LEFT = (errno.EPIPE, errno.EINVAL)  # the second is how Windows says it


class Output(io.StringIO):
    """A stream that passes text on until that fails, and then drops it.

    So a run whose log nobody reads any more still ends, and saves its results.
    """

    def __init__(self, stream: TextIO | None) -> None:
        super().__init__()
        self.stream = stream
        self.failure = ""  # why text that someone wanted was lost
        if isinstance(stream, io.TextIOWrapper):
            # Windows would write files and pipes in a code page that has no − and few of the world's names.
            chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding=None if chosen else "utf-8", errors="replace")

    def write(self, text: str) -> int:
        self._attempt(lambda stream: stream.write(text))
        return len(text)

    def flush(self) -> None:
        self._attempt(lambda stream: stream.flush())

    def isatty(self) -> bool:
        return self.stream is not None and self.stream.isatty()

    def _attempt(self, action: Callable[[TextIO], object]) -> None:
        if (stream := self.stream) is None:
            return
        try:
            action(stream)
        except OSError as error:
            self.stream = None
            self.failure = "" if error.errno in _READER_LEFT else str(error.strerror)
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), stream.fileno())  # Python flushes once more as it exits


@contextmanager
def safe_streams() -> Iterator[Output]:
    """Within this, a failure to print raises nothing. Yields standard output, whose `failure` tells of one."""
    with Output(sys.stdout) as out, Output(sys.stderr) as err, redirect_stdout(out), redirect_stderr(err):
        try:
            yield out
        finally:
            out.flush()
            err.flush()


def warn(lines: Iterable[object]) -> None:
    """Print warnings and notes on standard error, each on a line of its own."""
    for line in lines:
        print(line, file=sys.stderr)
