"""The charts that a definition asks for, as figures of the document model."""

from collections.abc import Iterator

import numpy as np

from tablegen.formulas.arguments import FloatArray
from tablegen.publish.booklet.nomograms import nomograms
from tablegen.publish.booklet.table_pages import conditions, stated, with_unit
from tablegen.publish.document import (
    Curve,
    Drawing,
    Figure,
    Inline,
    Paper,
    flat,
    notation_for,
    symbol,
    words,
)
from tablegen.publish.drawings.nomogram import draw_nomogram
from tablegen.publish.drawings.plot import axis_title
from tablegen.publish.renderers.measures import ROOM_ON_A_PAGE, TEXT_WIDTH
from tablegen.tables.definition import Chart, Definition, Language, PipeRoles, Wording
from tablegen.tables.digits import plain
from tablegen.tables.evaluation import Evaluation

_POINTS = 240
_NOMOGRAM = Wording("Nomogram. {}", "Abaque. {}")


def figures(
    definition: Definition, language: Language, name: str, paper: Paper = "a4"
) -> Iterator[Figure | Drawing]:
    """A table of pipes has nomograms, which stand for any chart of its loss against its flow."""
    roles, count = definition.pipes, 0
    # The pressure that is left at the end of a main hardly falls, on a logarithmic scale.
    if roles and definition.quantities[roles.loss].unit.datum:
        roles = None
    if roles:
        yield from _nomograms(definition, roles, language, name, paper)
    for chart in definition.charts:
        if roles and (chart.x, chart.y, chart.lines) == (roles.flow, (roles.loss,), roles.diameter):
            continue
        for fixed, which in _panels(definition, chart.panels, language):
            count += 1
            ys = [definition.quantities[y] for y in chart.y]
            yield Figure(
                f"{name}-chart-{count}",
                words(chart.title[language]) + which,
                conditions(definition, language),
                definition.axes[chart.x].label[language],
                ys[0].label[language] * (len(ys) == 1),
                list(_curves(definition, chart, fixed, language)),
                chart.log,
                with_unit(definition.axes[chart.lines]) if chart.lines else (),
                with_unit(definition.axes[chart.x]),
                tuple(run for y in ys for run in words(", ") + with_unit(y))[1:],
            )


def _panels(
    definition: Definition, name: str | None, language: Language
) -> Iterator[tuple[dict[str, float], Inline]]:
    """Each value of an axis, if there is one, and how a caption ends for it."""
    if name is None or name not in definition.axes:
        yield {}, ()
        return
    axis = definition.axes[name]
    for value in axis.values.tolist():
        equals = words(f" = {stated(axis, value, language, axis.decimals)}")
        yield {name: value}, words(", ") + symbol(axis.symbol) + equals


def _nomograms(
    definition: Definition, roles: PipeRoles, language: Language, name: str, paper: Paper
) -> Iterator[Drawing]:
    title = definition.title[language] or definition.name
    count = 0
    for fixed, which in _panels(definition, roles.roughness, language):
        for nomogram in nomograms(definition, fixed, language):
            count += 1
            canvas, _ = draw_nomogram(nomogram, TEXT_WIDTH[paper], ROOM_ON_A_PAGE[paper])
            caption = words(_NOMOGRAM[language].format(title)) + which
            alt = f"{flat(nomogram.loss_title)} / {flat(nomogram.flow_title)}"
            yield canvas.drawing(
                f"{name}-nomogram-{count}", alt, caption, conditions(definition, language)
            )


def _curves(
    definition: Definition, chart: Chart, fixed: dict[str, float], language: Language
) -> Iterator[Curve]:
    for part in definition.parts:
        grid = part.values[chart.x][np.isfinite(part.values[chart.x])]
        x = _dense(grid[grid > 0] if chart.log else grid, chart.log)
        for value in part.values[chart.lines].tolist() if chart.lines else [None]:
            line = {chart.lines: value} if chart.lines and value is not None else {}
            evaluation = Evaluation(definition, {**fixed, **line, chart.x: x})
            printed = evaluation.printed(part)
            for name in chart.y if printed.any() else ():
                quantity = definition.quantities[name]
                label = axis_title(quantity.label[language], with_unit(quantity))
                if value is not None:
                    which = (symbol(quantity.symbol) + words(", ")) * (len(chart.y) > 1)
                    label = which + words(plain(value, notation_for(language)))
                yield Curve(label, x[printed], evaluation[name][printed])


def _dense(grid: FloatArray, log: bool) -> FloatArray:
    if not grid.size:
        return grid
    spaced = np.geomspace if log else np.linspace
    return np.union1d(spaced(grid.min(), grid.max(), _POINTS), grid[:_POINTS])
