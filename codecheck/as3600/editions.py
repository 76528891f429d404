"""The editions of the standard, and the kinds of argument that its clauses share."""

from typing import Annotated, Literal, NamedTuple

from pydantic import Field

from slabmodel.basics.wording import choose

Edition = Literal[2009, 2018]
CodeName = Literal["AS3600:2018", "AS3600:2018+A1", "AS3600:2009"]
Ductility = Literal["N", "L"]
EdgeCase = Annotated[int, Field(ge=1, le=9)]
Environment = Literal["arid", "interior", "temperate", "coastal"]

_MOVED_IN_2018 = {"2.5.4": "2.4.4", "8.2.4": "8.2.7", "9.3": "9.2", "9.4": "9.3", "9.5": "9.4", "9.7": "9.6"}


class Code(NamedTuple):
    """An edition. For 2018, `amendment` says whether Amendment 2 applies."""

    edition: Edition
    amendment: Literal[1, 2] = 2

    def clause(self, number: str) -> str:
        """Cite a clause, given by its 2018 number, in this edition."""
        for new, old in _MOVED_IN_2018.items() if self.edition == 2009 else ():
            if f"{number}.".startswith(f"{new}."):
                return f"AS 3600:2009 {old}{number.removeprefix(new)}"
        return f"AS 3600:{self.edition} {number}"


CODES = {"AS3600:2018": Code(2018), "AS3600:2018+A1": Code(2018, 1), "AS3600:2009": Code(2009)}


def code_named(name: str) -> Code:
    """Return the edition that a caller named."""
    return CODES[choose("code", str(name).replace(" ", "").upper(), CODES)]
