"""The findings on labels, and on the column that a list was made along."""

from dataclasses import replace

import numpy as np

from tablegen.messages import say
from tablegen.reading.names import axis_name
from tablegen.tables.digits import plain
from tablegen.verification.causes.repairs import undoing
from tablegen.verification.findings import Cell, Finding
from tablegen.verification.labels.order import Run
from tablegen.verification.labels.suspect import Label
from tablegen.verification.neighbours.smooth import Outlook
from tablegen.verification.neighbours.weighing import Weigher
from tablegen.verification.neighbours.wrong_labels import WrongKey
from tablegen.verification.standard import Standard
from tablegen.verification.writing import Writer, house_style, number_in


def wrong_key(standard: Standard, key: WrongKey) -> Finding:
    why = say("its value fits that", "its {count} values fit that", count=len(key.fitting))
    size = len(standard.printed)
    if key.cell >= size:
        finding = _finding(_label(standard, key.cell - size), key.value, why, likely=key.likely)
    else:
        finding = _in_a_column(standard, key, why)
    if not key.rival or (rival := int(key.fitting[0])) >= size:
        return finding
    writer = Writer(standard)
    message = say(
        "{finding}; or else {name}, which reads {text}, is wrong",
        finding=finding.message,
        name=writer.name(rival),
        text=standard.transcript.values.text[rival],
    )
    cells = [writer.cell(rival, None, np.nan), replace(finding.cells[0], correction=None)]
    return replace(finding, kind="unexplained", message=message, cells=cells, details={})


def stray_label(standard: Standard, outlook: Outlook, weigher: Weigher, cell: int) -> list[Finding]:
    """Labels that are a series like the others. They need not be smooth, so only a slip counts."""
    label = _label(standard, cell - len(standard.printed))
    bounds, entry = outlook.survey.bounds, outlook.best[cell]
    target, window = float(bounds.value[entry]), float(bounds.window[entry])
    if (number := label.number) is None:
        mended = [value for value in label.mended() if abs(value - target) <= window]
        return [_finding(label, x, say("a letter for a digit"), likely=True) for x in mended]
    found = [r for r in undoing(number, target, window) if r.spacing >= 4 * window][:1]
    doubt = weigher.doubt(cell, repaired=bool(found))
    if doubt is None or not number.value:
        return []
    return [_finding(label, r.value, doubt or r.reason, likely=not doubt) for r in found]


def _label(standard: Standard, index: int) -> Label:
    transcript = standard.transcript
    axis, indices = next((a, run) for a, _, run in transcript.label_runs if index in run)
    run = Run.of(transcript.labels.value[indices.start : indices.stop])
    return Label(standard, axis, indices, run, index - indices.start)


def _finding(label: Label, value: float, why: str, *, likely: bool) -> Finding:
    transcript, token = label.standard.transcript, label.written(value)
    cell = label.cell(value, transcript.labels.rewritten(label.index, token))
    name = say("the label of {axis}", axis=axis_name(label.axis))
    finding = _mending(transcript.definition.name, name, cell, token, why, likely)
    return replace(finding, kind="label", details={"axis": label.axis})


def _in_a_column(standard: Standard, key: WrongKey, why: str) -> Finding:
    """The key is one of the values."""
    transcript, values, writer = standard.transcript, standard.transcript.values, Writer(standard)
    peers = standard.cells_of(int(transcript.quantity[key.cell]))
    place = int(np.median(values.place[peers[np.isfinite(values.value[peers])]]))
    token = plain(key.value, house_style(values, peers), -place if -9 < place < 0 else 0)
    cell = writer.cell(key.cell, values.rewritten(key.cell, token), key.value)
    name, number = say("{input}:", input=writer.name(key.cell)), number_in(values, key.cell)
    finding = _mending(transcript.definition.name, name, cell, token, why, key.likely)
    if number is None:
        return replace(finding, kind="unreadable")
    slips = undoing(number, key.value, 10.0**place / 2)
    return replace(finding, kind=slips[0].kind) if slips else finding


def _mending(table: str, name: str, cell: Cell, token: str, why: str, likely: bool) -> Finding:
    mend, perhaps = (
        say("should be {right}", right=token),
        say("and may stand for {right}", right=token),
    )
    message = say(
        "{label} {reads}, {verdict} ({why})",
        label=name,
        reads=say("reads {text}", text=cell.printed),
        verdict=mend if likely else perhaps,
        why=why,
    )
    edits = {cell.address: cell.correction} if likely and cell.correction else {}
    return Finding(
        table, "unexplained", message, [cell], edits, certainty="likely" if likely else "doubtful"
    )
