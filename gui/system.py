"""What keeps a window from opening, and saying so without one. Nothing here needs Qt or any other package.

Qt aborts the whole program where Linux lacks a library, so that is asked first.
"""

import ctypes
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_ALWAYS = {
    "libGL.so.1": "libgl1", "libEGL.so.1": "libegl1", "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3", "libxkbcommon.so.0": "libxkbcommon0", "libglib-2.0.so.0": "libglib2.0-0",
}  # fmt: skip
_FOR_X11 = {
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libX11-xcb.so.1": "libx11-xcb1",
}
_WITHOUT_CONSOLE = ("pythonw", "heatplan-window")
_INSTEAD = "The commands need no window: see heatplan --help."


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def _x_server_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    failed = xcb.xcb_connection_has_error(connection)
    xcb.xcb_disconnect(connection)
    return not failed


def obstacle() -> str:
    """What keeps a window from opening, and what to do about it; empty if nothing does."""
    if not sys.platform.startswith("linux"):
        return ""
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    x11 = platform.startswith("xcb")
    if x11 and not os.environ.get("DISPLAY"):
        return (
            "There is no display to open the window on. Start heatplan from a desktop, or connect with ssh -X. "
            f"{_INSTEAD}"
        )
    missing = {
        library: package for library, package in (_ALWAYS | (_FOR_X11 if x11 else {})).items() if not _loads(library)
    }
    if missing:
        return (
            f"The window needs system libraries that are missing: {', '.join(missing)}.\n"
            f"On Debian or Ubuntu: sudo apt install {' '.join(missing.values())}\n{_INSTEAD}"
        )
    if x11 and not _x_server_answers():
        return f"The display {os.environ['DISPLAY']} does not answer. Start heatplan from a desktop. {_INSTEAD}"
    return ""


def failure_to_start(error: Exception) -> str:
    """A message for the planner about an error that kept heatplan from starting."""
    try:
        from solver.crashes import logged
    except Exception:  # `solver` may be the very thing that cannot be loaded
        details = ""
    else:
        details = logged(error)
    remedy = (
        "Unpack heatplan's folder again, all of it."
        if getattr(sys, "frozen", False)
        else "Install heatplan again. If you start it with run or run.cmd, deleting the folder .venv does that."
    )
    advice = f"A part of it is missing or damaged. {remedy} " if isinstance(error, ImportError | OSError) else ""
    return f"heatplan could not start ({type(error).__name__}: {error}).\n\n{advice}{details}".strip()


def tell(words: str) -> None:
    """Print a message on the console; or show it in a box, where Windows has started us without one."""
    if sys.stderr:
        with suppress(OSError):
            print(words, file=sys.stderr)
    if sys.platform == "win32" and Path(sys.executable).stem.lower() in _WITHOUT_CONSOLE:
        error_icon, in_front = 0x10, 0x10000
        ctypes.windll.user32.MessageBoxW(None, words, "heatplan", error_icon | in_front)


@contextmanager
def system_libraries() -> Iterator[None]:
    """Within this, a program that we start loads the system's libraries, and not the stand-alone folder's."""
    ours = os.environ.get("LD_LIBRARY_PATH") if getattr(sys, "frozen", False) else None
    if ours is not None:
        os.environ["LD_LIBRARY_PATH"] = os.environ.get("LD_LIBRARY_PATH_ORIG", "")
    try:
        yield
    finally:
        if ours is not None:
            os.environ["LD_LIBRARY_PATH"] = ours
