"""The `multiroute` command, which `python -m pymultiroute` also runs."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the command line of this process, and return its exit code."""
    # Python's handler would hold a Ctrl-C back until the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["multiroute", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
