"""Opens the window, or runs a command."""

import gc
import os
import sys


def _start(words: list[str]) -> int:
    from solver.cli.run import run_command, wants_window
    from solver.engine.process import SERVE_HIGHS

    if words == [SERVE_HIGHS]:
        from solver.engine import highs_process

        highs_process.serve()
    if sys.platform == "win32":
        from solver.engine import windows_process

        if words[:1] == [windows_process.FLAG]:
            windows_process.press_ctrl_c(int(words[1]))
            return 0
    if not wants_window(words):
        return run_command(words)
    from gui.launch import open_window

    return open_window(words[0] if words else None)


def main() -> int:
    """Run heatplan with the command line's arguments, and return its exit code."""
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # NumPy's own threads are slow to start, and we have ours
    gc.set_threshold(500_000, 20, 20)  # looking for garbage while all is being loaded takes a tenth of a short run
    try:
        return _start(sys.argv[1:])
    except KeyboardInterrupt:
        return 4  # stopped, before there was a run to stop
    except Exception as error:
        from gui.system import failure_to_start, tell

        tell(failure_to_start(error))
        return 1
    finally:
        gc.freeze()  # nor is there any point in it on the way out


if __name__ == "__main__":
    sys.exit(main())
