"""What the verifier reports."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from tablegen.formulas.arguments import FloatArray
from tablegen.reading.ink import Ink
from tablegen.reading.sheet import Address, Position
from tablegen.reading.transcript import Transcript

Cause = Literal[
    "digit",
    "transposition",
    "length",
    "decimal",
    "sign",
    "copy",
    "unreadable",
    "missing",
    "label",
    "slip",
    "row",
    "bias",
    "unexplained",
]
# Sure: the cell is wrong, and a correction is the only one that fits. Likely: it is wrong, and the
# correction is the best guess. Doubtful: it may be right, or another cell may be the wrong one.
Certainty = Literal["sure", "likely", "doubtful"]


class Verdict(IntEnum):
    EMPTY = 0
    EXACT = 1
    CLOSE = 2
    WRONG = 3
    UNCHECKED = 4


@dataclass(frozen=True, slots=True)
class Cell:
    """A cell of a finding. `correction` is the text that should stand there, if it is known."""

    position: Position
    address: Address
    printed: str
    expected: float | None
    correction: str | None
    quantity: str | None = None  # none for a label
    at: Mapping[str, str] = field(default_factory=dict)  # its labels, as printed
    index: int | None = None  # among the transcript's values
    ink: Ink | None = None  # where a scan shows it


@dataclass(frozen=True, slots=True)
class Finding:
    """One cause, and the cells that it spoils. `edits` is empty if they cannot safely be mended."""

    table: str
    kind: Cause
    message: str
    cells: Sequence[Cell]
    edits: Mapping[Address, str] = field(default_factory=dict)
    details: Mapping[str, Any] = field(default_factory=dict)
    origin: Literal["own", "reference"] | None = None
    certainty: Certainty = "sure"
    spread: tuple[float, float] | None = None  # of a bias that nothing fits, in per cent


@dataclass(frozen=True, eq=False)
class Result:
    """The verdict on one table."""

    transcript: Transcript
    verdicts: NDArray[np.int8]
    expected: FloatArray  # for a slipped value, at its true place; under a bias, with that bias
    tolerance: FloatArray
    accuracy: Mapping[str, str]  # for each quantity, in words
    findings: Sequence[Finding]
    notes: Sequence[str] = ()

    @property
    def name(self) -> str:
        return self.transcript.definition.name

    @property
    def counts(self) -> dict[str, int]:
        tally = np.bincount(self.verdicts, minlength=len(Verdict))
        named = {verdict.name.lower(): int(tally[verdict]) for verdict in list(Verdict)[1:]}
        return {"cells": sum(named.values()), **named}
