"""Reading a file that another program holds, and writing one so that the old stays whole until the new is."""

import errno
import itertools
import os
import secrets
import shutil
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

from solver.errors import SaveError

T = TypeVar("T")

_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.75) if sys.platform == "win32" else ()  # seconds; elsewhere no program holds a file
_SHARING_VIOLATION = 32
_LONGEST_PATH = 260


def patiently(attempt: Callable[[], T]) -> T:
    """Try a file operation several times, since on Windows a virus scanner or a sync may hold the file briefly."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            return attempt()
        time.sleep(pause)
    return attempt()


def _open_shared(path: str, flags: int) -> int:
    """An opener for `open` that shares the file fully on Windows.

    In a OneDrive folder Excel keeps the right to delete its workbook, which Python's own `open` does not allow.
    """
    if sys.platform == "win32":
        import ctypes
        import msvcrt
        from ctypes import wintypes

        create = ctypes.WinDLL("kernel32", use_last_error=True).CreateFileW
        create.restype = wintypes.HANDLE
        to_read, share_everything, existing = wintypes.DWORD(0x80000000), 7, 3
        handle = create(path, to_read, share_everything, None, existing, 0, None)
        if handle == wintypes.HANDLE(-1).value:
            raise ctypes.WinError(ctypes.get_last_error())
        return msvcrt.open_osfhandle(handle, flags)
    return os.open(path, flags)


def read_shared(path: Path) -> bytes:
    """The file's content, even while Excel has it open. Raises OSError."""

    def read() -> bytes:
        with open(path, "rb", opener=_open_shared) as stream:
            return stream.read()

    try:
        return patiently(read)
    except PermissionError as error:
        if getattr(error, "winerror", None) == _SHARING_VIOLATION:
            raise PermissionError(errno.EACCES, "another program holds it. Close it there, and try again") from None
        raise


def _in_use(path: Path) -> SaveError:
    return SaveError(f'"{path.name}" is open in Excel or another program. Close it there, or save under another name.')


def _is_locked(path: Path) -> bool:
    """Whether Excel or LibreOffice has left a lock file beside the workbook.

    Windows itself refuses to replace a workbook that Excel has open, so Excel's lock file is not looked for there.
    """
    owners = (f".~lock.{path.name}#", *([] if os.name == "nt" else [f"~${path.name}"]))
    return path.exists() and any((path.parent / name).exists() for name in owners)


def write_atomically(path: Path, content: bytes) -> None:
    """Write a file so that the old one stays whole until the new one is. Raises SaveError if it cannot."""
    temporary = None
    try:
        path = path.resolve()  # through a link, not over it
        if path.is_dir():
            raise SaveError(f'"{path}" is a folder. Give the name of a file.')
        if _is_locked(path):
            raise _in_use(path)
        if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
            raise SaveError(f'"{path.name}" is read-only. Save under another name.')
        temporary = path.with_name(f".heatplan-{secrets.token_hex(4)}.tmp")
        with temporary.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        with suppress(OSError):
            shutil.copymode(path, temporary)
        try:
            patiently(lambda: temporary.replace(path))
        except PermissionError:
            raise _in_use(path) from None
    except OSError as error:
        reasons = {
            errno.ENOSPC: "the disk is full",
            errno.EDQUOT: "the disk is full",
            errno.ENOENT: "its folder does not exist",
            errno.EACCES: "its folder is read-only",
            errno.EPERM: "its folder is read-only",
            errno.EROFS: "its folder is read-only",
        }
        if sys.platform == "win32":
            reasons[errno.EINVAL] = 'a name cannot hold any of < > : " | ? *'
            if max(len(str(path)), len(str(temporary))) >= _LONGEST_PATH:
                reasons[errno.ENOENT] = "its path is too long for Windows"
        raise SaveError(
            f'"{path}" could not be saved: {reasons.get(error.errno or 0, error.strerror)}. Nothing was changed.'
        ) from None
    finally:
        if temporary:
            with suppress(OSError):
                patiently(temporary.unlink)


def write_new(path: Path, content: bytes) -> None:
    """Write a new study, but not over a file that may hold someone's work."""
    if path.suffix.lower() != ".xlsx":
        raise SaveError(f'"{path.name}" must end in .xlsx.')
    if path.exists() and path.stat().st_size:
        raise SaveError(f'"{path}" already exists, and is left as it is. Choose another name.')
    write_atomically(path, content)


def _holds(path: Path, content: bytes) -> bool:
    try:
        return read_shared(path) == content
    except OSError:
        return False


def own_copy(path: Path, content: bytes) -> Path:
    """The path of a file with this content, which is written if need be.

    If the file at `path` holds something else, it is left alone, and a numbered name beside it is used.
    """
    with suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
    names = itertools.chain([path], (path.with_stem(f"{path.stem} {number}") for number in itertools.count(2)))
    free = next(name for name in names if not name.exists() or _holds(name, content))
    if not free.exists():
        write_atomically(free, content)
    return free
