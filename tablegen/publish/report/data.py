"""A verification as plain data, for JSON. Only its sentences follow the language."""

from typing import Any

from tablegen.messages import translated
from tablegen.publish.report.accounts import first_place, reading_notes
from tablegen.reading.ink import Ink
from tablegen.reading.sheet import Position
from tablegen.tables.definition import Language
from tablegen.verification.findings import Finding, Result


def describe_position(position: Position) -> dict[str, Any]:
    place: dict[str, Any] = {"line": position.line, "column": position.column}
    if position.sheet is not None:
        place |= {"sheet": position.sheet, "cell": position.address}
    return place if position.page is None else place | {"page": position.page}


def _describe_ink(ink: Ink) -> dict[str, Any]:
    return {"file": ink.picture.file, "page": ink.picture.page, "box": list(ink.place)}


def describe_table(result: Result, lang: Language = "en") -> dict[str, Any]:
    transcript, account = result.transcript, result.transcript.account
    left_out = [
        {
            "numbers": one.count,
            "reason": translated(one.reason, lang),
            "unchecked": one.standing != "heading",
        }
        | describe_position(first_place(transcript, one))
        for one in account.left_out
        if one.count
    ]
    return {
        "name": result.name,
        **result.counts,
        "file": transcript.source.name,
        "accuracy": {name: translated(text, lang) for name, text in result.accuracy.items()},
        "notes": [translated(note, lang) for note in (*reading_notes(transcript), *result.notes)],
        "caption": account.caption,
        "at": account.at,
        "method": account.method,
        "formulas": list(account.formulas),
        "options": list(account.options),
        "read_as": [translated(way, lang) for way in account.read_as],
        "numbers": result.counts["cells"] + account.labels + sum(o.count for o in account.left_out),
        "labels": account.labels,
        "left_out": left_out,
    }


def describe_finding(finding: Finding, file: str, lang: Language = "en") -> dict[str, Any]:
    cells = [
        {
            **describe_position(cell.position),
            "printed": cell.printed,
            "expected": cell.expected,
            "correction": cell.correction,
            "quantity": cell.quantity,
            "at": {axis: translated(label, "en") for axis, label in cell.at.items()},
            **({"scan": _describe_ink(cell.ink)} if cell.ink else {}),
        }
        for cell in finding.cells
    ]
    return {
        "table": finding.table,
        "kind": finding.kind,
        "certainty": finding.certainty,
        "message": translated(finding.message, lang),
        "cells": cells,
        "file": file,
        "origin": finding.origin,
        **finding.details,
    }
