"""The `ftflow` command."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command line of this process, and return its exit status."""
    # The command sets its own handler; Python's would only hold the signal back until then.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command(["ftflow", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
