"""Lets `python -m slabwright` stand for the command."""

from slabwright._cli import main

if __name__ == "__main__":
    raise SystemExit(main())
