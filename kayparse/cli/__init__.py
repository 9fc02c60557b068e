"""The `kayparse` command. Each subcommand is a module here, listed in `group.py`."""

from __future__ import annotations

import sys

from kayparse.cli import exit_codes

__all__ = ["main"]


def main() -> None:
    try:
        # Ctrl-C can come during the imports.
        from kayparse.cli.encodings import prefer_utf8
        from kayparse.cli.group import run_command_line

        prefer_utf8()
        sys.exit(run_command_line(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(exit_codes.INTERRUPTED)
