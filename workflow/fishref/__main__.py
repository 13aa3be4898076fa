"""`python -m fishref`."""

from fishref.cli import main

raise SystemExit(main())
