"""Runs and blocks of values that stand a row or a column away from their place."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tablegen.messages import joined, say
from tablegen.reading.sheet import IntArray
from tablegen.reading.transcript import Extent
from tablegen.tables.evaluation import BoolArray, same_value
from tablegen.verification.causes.single_cells import SIDES, Diagnoser
from tablegen.verification.findings import Cause, Cell, Certainty, Finding
from tablegen.verification.standard import Standard
from tablegen.verification.writing import Writer, address

Shift = tuple[int, int]  # rows down and columns right, from where a value stands to its place

NEAR_SHIFTS: tuple[Shift, ...] = ((-1, 0), (1, 0), (0, -1), (0, 1))
_SHIFTS = (*NEAR_SHIFTS, (-2, 0), (2, 0), (0, -2), (0, 2), (-3, 0), (3, 0), (0, -3), (0, 3))
_PROOFS = 4  # values that fit the same shift, for it to be beyond chance
_ROWS = {1: say("one row"), 2: say("two rows"), 3: say("three rows")}
_COLUMNS = {1: say("one column"), 2: say("two columns"), 3: say("three columns")}
_WAYS = {
    (1, 0): say("too low"),
    (-1, 0): say("too high"),
    (0, 1): say("too far right"),
    (0, -1): say("too far left"),
}


class SlipFinder:
    def __init__(self, standard: Standard, writer: Writer, due: BoolArray | None) -> None:
        self._standard, self._writer, self._due = standard, writer, due
        self._transcript = standard.transcript
        self._suspect = standard.wrong | (self._transcript.filled & np.isnan(standard.expected))
        self._suspect &= ~standard.explained
        self.homes: dict[int, int] = {}

    def findings(self) -> list[Finding]:
        """The shift that explains most comes first, since a slow column may fit several."""
        if not (suspects := np.flatnonzero(self._suspect)).size:
            return []
        seeds = {shift: suspects[self._fits(suspects, shift)] for shift in _SHIFTS}
        groups = [
            (group, shift) for shift in _SHIFTS for group in self._groups(seeds[shift], shift)
        ]
        findings = []
        for group, shift in sorted(groups, key=lambda pair: -len(pair[0])):
            group = group[self._suspect[group]]
            if (
                group.size
                and self._is_telling(group, shift)
                and not self._is_row_of_a_list(group, shift)
                and not self._is_only_alike(group, shift)
            ):
                members = self._with_errors_inside(group, shift)
                proofs = self._suspect[members] & self._fits(members, shift)
                if proofs.sum() < 0.7 * self._suspect[members].sum():
                    continue  # a few chance fits among many errors
                self._suspect[members] = False
                findings += self._report(members, shift)
        return findings

    def _extent_of(self, cell: int) -> Extent:
        return next(extent for extent in self._transcript.extents if cell < extent.cells.stop)

    def _home(self, cells: IntArray, shift: Shift) -> IntArray:
        return self._transcript.neighbour(cells, *shift)

    def _fits(self, cells: IntArray, shift: Shift) -> BoolArray:
        return self._standard.fits_beside(cells, *shift)

    def _groups(self, seeds: IntArray, shift: Shift) -> Iterator[IntArray]:
        """Seeds that touch, or that a few cells which could have slipped with them separate."""
        if not seeds.size:
            return
        leader = {seed: seed for seed in seeds.tolist()}

        def find(cell: int) -> int:
            while leader[cell] != cell:
                leader[cell] = cell = leader[leader[cell]]
            return cell

        is_seed = np.zeros(len(self._suspect), dtype=bool)
        is_seed[seeds] = True
        for step in ((1, 0), (0, 1)):
            origins, ahead, path = seeds, seeds, list[IntArray]()
            for distance in range(40):
                ahead = self._transcript.neighbour(ahead, *step)
                reached = (ahead >= 0) & is_seed[ahead]
                for between in (*path, ahead):
                    for origin, cell in zip(
                        origins[reached].tolist(), between[reached].tolist(), strict=True
                    ):
                        leader[find(leader.setdefault(cell, cell))] = find(origin)
                passable = self._fits(ahead, shift) | (self._suspect[ahead] & (distance < 2))
                passable |= (distance == 0) & ~self._transcript.filled[ahead] & bool(shift[step[1]])
                going = (ahead >= 0) & ~reached & passable & (self._home(ahead, shift) >= 0)
                origins, ahead = origins[going], ahead[going]
                path = [*(cells[going] for cells in path), ahead]
                if not origins.size:
                    break
        groups = defaultdict(list)
        for cell in leader:
            groups[find(cell)].append(cell)
        lone = [group[0] for group in groups.values() if len(group) == 1]
        yield from (np.array(sorted(group)) for group in groups.values() if len(group) > 1)
        strays = np.array(lone, dtype=int)
        yield from strays[~self._transcript.filled[self._home(strays, shift)], None]

    def _is_telling(self, group: IntArray, shift: Shift) -> bool:
        """One value has slipped only into a hole; far shifts and coarse values need more proof."""
        standard, homes = self._standard, self._home(group, shift)
        proofs = self._fits(group, shift)
        far = shift not in NEAR_SHIFTS
        if proofs.sum() == 1:
            return len(group) == 1 and not far and not self._transcript.filled[homes[0]]
        with np.errstate(all="ignore"):
            odds = (
                np.abs(standard.expected[group] - standard.expected[homes])
                / standard.tolerance[homes]
            )
        evidence = np.log(np.nan_to_num(odds[proofs], nan=100).clip(2, 100)).sum()
        return bool(proofs.sum() >= 2 + far and evidence >= 5 + 4 * far)

    def _is_row_of_a_list(self, group: IntArray, shift: Shift) -> bool:
        """A few results that repeat the next row's may be right, beside an input that is not."""
        transcript = self._transcript
        width = self._extent_of(group[0]).columns
        if not shift[0] or not len(group) == width == np.ptp(group) + 1 < _PROOFS:
            return False
        above, below = (transcript.neighbour(group, down, 0) for down in (-1, 1))
        middles = (
            same_value(2 * at[group], at[above] + at[below]) for at in transcript.points.values()
        )
        return bool(transcript.filled[self._home(group, shift)].all() and not np.all(list(middles)))

    def _is_only_alike(self, group: IntArray, shift: Shift) -> bool:
        """Under a label that is not read, some right values may equal those beside them."""
        transcript, expected = self._transcript, self._standard.expected
        if not (np.isnan(expected[group]) & transcript.filled[self._home(group, shift)]).all():
            return False
        extent = self._extent_of(group[0])
        cells = np.arange(extent.start, extent.cells.stop)
        lines = np.divmod(cells - extent.start, extent.columns)[0 if shift[0] else 1]
        cells = cells[np.isin(lines, lines[group - extent.start])]
        cells = cells[transcript.filled[cells] & np.isnan(expected[cells])]
        return not self._fits(cells, shift).all()

    def _with_errors_inside(self, group: IntArray, shift: Shift) -> IntArray:
        """Add the wrong cells within the group's rectangle, and what slipped unseen among them."""
        start, _, width = self._extent_of(group[0])
        rows, columns = np.divmod(group - start, width)
        box = np.arange(rows.min(), rows.max() + 1)[:, None] * width + start
        box = (box + np.arange(columns.min(), columns.max() + 1)).ravel()
        box = box[self._transcript.filled[box] & ~self._standard.explained[box]]
        box = box[self._home(box, shift) >= 0]
        return np.asarray(box[self._suspect[box] | self._fits(box, shift)])

    def _report(self, members: IntArray, shift: Shift) -> list[Finding]:
        standard, writer, values = self._standard, self._writer, self._transcript.values
        homes = self._home(members, shift)
        spoilt = ~self._fits(members, shift) & ~np.isnan(standard.expected[homes])
        diagnoser = Diagnoser(standard, writer)
        inside = [
            diagnoser.finding(*pair)
            for pair in zip(members[spoilt].tolist(), homes[spoilt].tolist(), strict=True)
        ]
        repeated = bool((values.text[homes] == values.text[members]).all())
        texts = {
            home: writer.moved(cell, home, values.token[cell] or values.text[cell])
            for cell, home in zip(members.tolist(), homes.tolist(), strict=True)
        }
        leaves_hole = not self._transcript.filled[homes].all()
        for cell in np.setdiff1d(members, homes).tolist():
            refilled = self._takes_value(cell, shift, leaves_hole)
            texts[cell] = values.rewritten(cell, writer.computed(cell)) if refilled else ""
        edits = {address(values, cell): text for cell, text in texts.items()}
        for finding in inside:
            edits |= finding.edits
        if repeated:
            edits = {
                address(values, cell): edits[address(values, cell)] for cell in members.tolist()
            }

        standard.explained[members] = standard.condemned[members] = True
        if not repeated:
            standard.explained[homes[~self._transcript.filled[homes]]] = True
            self.homes |= dict(zip(members.tolist(), homes.tolist(), strict=True))
        cells = [writer.cell(cell, edits[address(values, cell)]) for cell in members.tolist()]
        rows, columns = self._as_in_file(int(members[0]), int(homes[0]))
        message = self._message(members, homes, rows, columns, repeated)
        details = {"rows": rows, "columns": columns}
        kind: Cause = "copy" if repeated else "slip"
        name, proofs = self._transcript.definition.name, int((~spoilt).sum())
        certainty: Certainty = "sure" if proofs >= _PROOFS else "likely"
        finding = Finding(name, kind, message, cells, edits, details, certainty=certainty)
        if shift[0] and (label := self._doubled_label(np.union1d(members, homes))):
            message = say("{slip}, or their labels have slipped the other way", slip=message)
            cells = [*(replace(cell, correction=None) for cell in cells), label]
            return [Finding(name, kind, message, cells, {}, details, certainty="doubtful")]
        return [finding, *inside]

    def _doubled_label(self, cells: IntArray) -> Cell | None:
        """A column that slips repeats a number. If that is a label, the labels may have moved."""
        transcript, labels = self._transcript, self._transcript.labels
        above = transcript.neighbour(cells, -1, 0)
        cells, above = cells[above >= 0], above[above >= 0]
        same = np.all([at[cells] == at[above] for at in transcript.points.values()], axis=0)
        for of in transcript.label_of.values():
            for label in of[cells[same & (of[cells] != of[above]) & transcript.filled[cells]]][
                :1
            ].tolist():
                position = transcript.position(labels, label)
                return Cell(position, address(labels, label), labels.text[label], None, None)
        return None

    def _takes_value(self, cell: int, shift: Shift, leaves_hole: bool) -> bool:
        """Whether a cell that the values move out of should be filled or left blank."""
        if np.isnan(self._standard.expected[cell]):
            return False
        if self._due is not None and self._due[cell]:
            return True
        beyond = self._transcript.neighbour(np.array([cell]), -shift[0], -shift[1])[0]
        return not leaves_hole or bool(beyond >= 0 and self._transcript.filled[beyond])

    def _as_in_file(self, cell: int, home: int) -> Shift:
        """How far the values stand from their place, down and right as the file is laid out."""
        values = self._transcript.values
        distance = abs(cell - home)
        width = self._extent_of(cell).columns
        distance = distance // width if distance >= width else distance
        rows = int(np.sign(values.row[cell] - values.row[home]))
        return rows * distance, int(np.sign(values.column[cell] - values.column[home])) * distance

    def _message(
        self, members: IntArray, homes: IntArray, rows: int, columns: int, repeated: bool
    ) -> str:
        step = _ROWS[abs(rows)] if rows else _COLUMNS[abs(columns)]
        down, right = (int(np.sign(rows)), 0) if rows else (0, int(np.sign(columns)))
        way = joined(" ", (step, _WAYS[down, right]))
        if len(members) == 1:
            text = self._transcript.values.text[members[0]]
            here, home = (self._writer.name(int(cells[0])) for cells in (members, homes))
            return say(
                "{cell}: {text} stands {way}; it is the {home}",
                cell=here,
                text=text,
                way=way,
                home=home,
            )
        count, region = len(members), self._writer.region(members if repeated else homes)
        if repeated:
            side = joined(" ", (step, SIDES[-down, -right]))
            return say(
                "{count:,} values {region} repeat those {side}",
                count=count,
                region=region,
                side=side,
            )
        return say("{count:,} values {region} stand {way}", count=count, region=region, way=way)
