"""The command line."""

import sys
from collections.abc import Sequence

from cyclopts import App, CycloptsError, Parameter

from slabmodel.basics.errors import SlabError
from slabwright._cli.floor_commands import check, compare, reinforce, run, view_floor
from slabwright._cli.other_commands import example, import_drawing, study, validate

BAD_INPUT = 2
INTERRUPTED = 130


def _version() -> str:
    from importlib.metadata import version

    return version("slabwright")


app = App(
    name="slabwright",
    help="Analyse reinforced-concrete floor slabs.",
    help_format="plaintext",
    version=_version,
    default_parameter=Parameter(negative=()),
    result_action="return_value",
)

for command in (run, check, reinforce, compare, validate, study, example):
    app.command(command)
app.command(view_floor, name="view")
app.command(import_drawing, name="import")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command. Exit status: 0 done, 1 a check failed, 2 bad input."""
    try:
        return app(arguments, exit_on_error=False) or 0
    except CycloptsError:
        return BAD_INPUT
    except SlabError as error:
        print(f"slabwright: {error}", file=sys.stderr)
        return BAD_INPUT
    except BrokenPipeError:
        return 0
    except KeyboardInterrupt:
        return INTERRUPTED
