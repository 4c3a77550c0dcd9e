"""`build`, `generate` and `list`."""

import sys
from collections import Counter
from itertools import groupby
from pathlib import Path
from typing import Any

import click

from tablegen.cli import options
from tablegen.errors import counted


@click.command()
@click.option("-o", "--output", default="output", show_default=True, metavar="DIR")
@options.together(options.booklet, options.lang, options.paper)
@click.option("--title", metavar="TEXT")
@click.option("--subtitle", metavar="TEXT")
@click.option("--publisher", metavar="NAME", help="The name under which it is published.")
@click.option("--logo", metavar="FILE", help="PNG, JPEG or SVG, for the title page.")
@options.together(options.tables, options.settings, options.fluid, options.pipes)
def build(output: str, **choices: Any) -> None:
    """Publish the booklet in every format."""
    from tablegen.api.building import build

    files = build(output, **choices)
    click.echo(f"Wrote {counted(len(files), 'file')}:")
    for file in files:
        if file.parent == Path(output):
            click.echo(f"  {file}")
    kinds = Counter((file.parent, file.suffix) for file in files if file.parent != Path(output))
    for (folder, suffix), count in kinds.items():
        click.echo(f"  {folder / f'*{suffix}'} ({counted(count, 'file')})")


@click.command()
@click.argument("table")
@click.option(
    "-o", "--output", metavar="FILE", help=".parquet, .csv or .xlsx; else CSV is printed."
)
@options.together(options.lang, options.settings, options.fluid, options.pipes, options.booklet)
def generate(table: str, output: str | None, **choices: Any) -> None:
    """Compute one table, with a row for each grid point."""
    from tablegen.api.generating import export, print_csv

    if output is None:
        print_csv(table, sys.stdout.buffer, **choices)
    else:
        click.echo(f"Wrote {counted(export(table, output, **choices), 'row')} to {output}")


@click.command("list")
def list_all() -> None:
    """Show the built-in tables, pipes, fluids and materials."""
    import textwrap

    from tablegen.tables.catalog import catalog, reference_file
    from tablegen.tables.fluids import SUBSTANCES, named_gases
    from tablegen.tables.materials import plain_materials
    from tablegen.tables.series import all_series

    def names(title: str, keys: list[str]) -> None:
        text = textwrap.fill(
            ", ".join(keys), 98, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False
        )
        click.echo(f"\n{title}\n{text}")

    click.echo("Tables (* has a transcription of the print in the reference)")
    for chapter, tables in groupby(catalog(), key=lambda table: table.chapter.en):
        click.echo(f"\n{chapter}")
        for table in tables:
            click.echo(f"  {table.name:26}{'*' if reference_file(table) else ' '} {table.title.en}")
    click.echo("\nSeries of pipes, for --pipes")
    for key, series in all_series().items():
        first, *_, last = (size.name.en for size in series.sizes("si"))
        click.echo(f"  {key:20}{series.standard:14}{series.name.en}: {first} to {last}")
    click.echo("\nFluids, for --fluid with --temperature")
    for substance in SUBSTANCES:
        hint = " (with --fraction)" * (substance.state == "solution")
        click.echo(f"  {substance.key:28}{substance.name.fr}{hint}")
    gases = (name.key for name in named_gases(*catalog()))
    names("Gases of the gas tables, for --fluid or --set s=", list(dict.fromkeys(gases)))
    names("Materials, for --roughness, --set C= and --set n=", list(plain_materials()))
    for table in catalog():
        if table.measured and "material" in table.axes:
            names(f"Materials of {table.name}", [name.key for name in table.axes["material"].names])


COMMANDS = [build, generate, list_all]
