"""ruff on all code, and strict mypy on the source."""

import subprocess
import sys

CHECKS = (["ruff", "check", "."], ["ruff", "format", "--check", "."], ["mypy"])
sys.exit(max(subprocess.run([sys.executable, "-m", *check]).returncode for check in CHECKS))
