"""The `heavypath` command."""

import signal
import sys

from ._native import run


def main() -> int:
    """Run the command with the arguments of this process, and return its exit status."""
    # Python's own handler would only note a Ctrl-C, for when the command is over.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return run(["heavypath", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
