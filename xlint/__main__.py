"""`python -m xlint`."""

import sys

from xlint.cli import main

if __name__ == "__main__":
    sys.exit(main())
