"""`verify`, `identify`, `show`, `fit` and `import`."""

import math
from collections.abc import Iterator
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from tablegen.api.json_version import JSON_VERSION
from tablegen.cli import options
from tablegen.errors import TablegenError, counted
from tablegen.files import protect
from tablegen.messages import say, translated

if TYPE_CHECKING:
    from tablegen.api.corrected_copy import Fixed

_LEFT_LISTED = 100


@click.command()
@click.argument("files", nargs=-1)
@options.together(options.tables, options.formulas)
@click.option(
    "--smooth", is_flag=True, help="No formula is known: judge cells by their neighbours."
)
@click.option("--tolerance", metavar="SIZE", help='Such as 0.5%, 0.002 or "2 digits".')
@click.option(
    "--strict", is_flag=True, help="Exit 1 also if a value went unchecked or a finding is doubtful."
)
@click.option(
    "--against", multiple=True, metavar="SCAN", help="The page that FILE transcribes: whose error?"
)
@options.together(options.output_format, options.lang)
@click.option("--report", metavar="FILE.html", help="Also write a page that shows the findings.")
@click.option("--fix", metavar="OUT", help="Also write a corrected copy.")
@options.together(options.reading, options.settings, options.fluid, options.pipes, options.booklet)
@click.pass_context
def verify(
    context: click.Context,
    /,
    files: tuple[str, ...],
    form: str,
    report: str | None,
    fix: str | None,
    **subject: Any,
) -> None:
    """Find the wrong cells of a table.

    With no option, each table is checked as a built-in one, by its own law, or by its neighbours.
    FILES may be in any format; - is standard input. With none, the reference is checked.
    """
    from tablegen.api.verifying import verify
    from tablegen.publish.renderers.text import one_line

    protect([*files, *subject["against"]], [report, fix])
    if fix is not None and len(files) != 1:
        raise TablegenError("--fix takes one file")
    verification = verify(files, **subject)
    if report is not None:
        verification.report(report)
    fixed = verification.fix(fix) if fix is not None else None
    if form == "json":
        data = verification.to_dict()
        if fixed:
            data["fix"] = {
                "path": str(fixed.path),
                "as_csv": fixed.as_csv,
                "fixed": len(fixed.fixed),
                "left": fixed.left,
            }
        options.echo_json(data)
    else:
        click.echo(verification)
    lang, aside = subject["lang"] or "en", form == "json"
    for line in _written(report, fixed):
        click.echo(translated(line, lang), err=aside)
    for finding in fixed.left[:_LEFT_LISTED] if fixed else ():
        number, message = finding["cells"][0]["line"], finding["message"]
        line = say("  left alone, line {line}: {finding}", line=number, finding=message)
        click.echo(one_line(translated(line, lang)), err=aside)
    context.exit(0 if verification.passed else 1)


def _written(report: str | None, fixed: "Fixed | None") -> Iterator[str]:
    if report is not None:
        yield say("Wrote {path}", path=report)
    if fixed:
        how = say(" as CSV, since the file's own format cannot be edited") if fixed.as_csv else ""
        yield say(
            "Wrote {path}{how}: {fixed}, {left}",
            path=fixed.path,
            how=how,
            fixed=say(
                "{count:,} finding fixed", "{count:,} findings fixed", count=len(fixed.fixed)
            ),
            left=say("{count:,} left alone", count=len(fixed.left)),
        )


@click.command()
@click.argument("file")
@click.option(
    "--free", required=True, multiple=True, metavar="NAME[,NAME]", help="The constants to fit."
)
@options.together(options.tables, options.formulas, options.output_format)
@options.together(options.reading, options.settings, options.fluid, options.pipes, options.booklet)
def fit(file: str, free: tuple[str, ...], form: str, **subject: Any) -> None:
    """Recover the constants that a table was made with."""
    from tablegen.api.fitting import fit_source

    fitted = fit_source(file, free, **subject)
    if form == "json":
        options.echo_json({"format_version": JSON_VERSION, **asdict(fitted)})
        return
    for name, estimate in fitted.constants.items():
        width = (estimate.high - estimate.low) / abs(estimate.value or 1)
        figures = min(max(2 - math.floor(math.log10(width)), 3), 12) if 0 < width < math.inf else 6
        value, low, high = (
            f"{x:.{figures}g}" for x in (estimate.value, estimate.low, estimate.high)
        )
        click.echo(
            f"{name} = {value} {estimate.unit}".strip() + f"  (the digits allow {low} to {high})"
        )
    used = counted(fitted.cells - fitted.left_out, "value")
    click.echo(f"from {used}; {fitted.left_out:,} left out as wrong")
    for quantity, accuracy in fitted.accuracy.items():
        click.echo(f"  {quantity}: {accuracy}")


@click.command("import")
@click.argument("file")
@click.option(
    "-o", "--output", required=True, metavar="FILE.parquet", help="For a scan, FILE.csv too."
)
@options.together(options.tables, options.formulas, options.reading, options.settings)
def import_file(file: str, output: str, **subject: Any) -> None:
    """Store a transcription or a scan as Parquet, exactly as it reads."""
    from tablegen.api.importing import import_table

    click.echo(f"Wrote {counted(import_table(file, output, **subject), 'value')} to {output}")


@click.command()
@click.argument("file")
@options.together(options.reading, options.output_format)
def show(file: str, form: str, **reading: Any) -> None:
    """List the tables of a file, or draw one as it is read."""
    from tablegen.api.showing import show

    contents = show(file, **reading)
    if form == "json":
        options.echo_json(contents.to_dict())
    else:
        click.echo(contents)


@click.command()
@click.argument("file")
@click.option(
    "-o", "--output", metavar="TABLE.toml", help="Also write a definition that reprints it."
)
@options.together(options.reading, options.output_format)
def identify(file: str, output: str | None, form: str, **reading: Any) -> None:
    """Find each table's formula from its numbers."""
    from tablegen.api.identifying import identify

    identification = identify(file, **reading)
    if output is not None:
        identification.save(output)
    if form == "json":
        options.echo_json(identification.to_dict())
    else:
        click.echo(identification)
    if output is not None:
        click.echo(f"Wrote {output}", err=form == "json")


COMMANDS = [verify, identify, show, fit, import_file]
