"""A table whose values are shared among several readings: a grid, a list, and all the rest."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from tablegen.reading.matching.accounts import account_for
from tablegen.reading.matching.matches import Match
from tablegen.reading.matching.options import NotPlaced, Placed
from tablegen.reading.sheet import IntArray
from tablegen.reading.transcript import Account, Transcript


def addresses(matches: Sequence[Match], *, labels: bool) -> IntArray:
    """Of their values, and of their labels too if these are wanted."""
    panels = [panel for match in matches for panel in match.panels]
    runs = [panel.values for panel in panels]
    runs += [one.cells for panel in panels for one in panel.labels.values() if labels]
    return np.concatenate([np.empty(0, np.int64), *(run.addresses[run.kind > 0] for run in runs)])


def the_rest(whole: Match, taken: IntArray) -> Match:
    """The columns that have no cell among these addresses."""
    choices = [
        replace(choice, placed=placed)
        for choice in whole.choices
        if (placed := [rest for one in choice.placed if (rest := _without(one, taken))])
    ]
    if not choices:
        raise NotPlaced
    return replace(whole, choices=choices)


def share_account(matches: Sequence[Match], transcripts: Sequence[Transcript]) -> None:
    """Only the first tells what none of them took, so that each number counts once."""
    choices = [choice for match in matches for choice in match.choices]
    whole = account_for(matches[0].table, choices, matches[0].unread)
    for transcript in transcripts:
        own = whole if transcript is transcripts[0] else Account()
        transcript.account = replace(transcript.account, labels=own.labels, left_out=own.left_out)


def _without(placed: Placed, taken: IntArray) -> Placed | None:
    panel = placed.panel
    cells = np.arange(len(panel.values)).reshape(-1, len(panel.quantities))
    kept = np.flatnonzero(~np.isin(panel.values.addresses, taken)[cells].any(axis=0))
    if not kept.size:
        return None
    labels = {
        axis: one if one.down else one._replace(of=one.of[kept])
        for axis, one in panel.labels.items()
    }
    quantities = [panel.quantities[column] for column in kept.tolist()]
    values = panel.values[cells[:, kept].ravel()]
    return replace(
        placed, panel=replace(panel, values=values, quantities=quantities, labels=labels)
    )
