"""`serve`."""

import click


@click.command()
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=8750,
    show_default=True,
    metavar="N",
    help="0 takes any free one.",
)
@click.option("--no-browser", is_flag=True, help="Only print the page's address.")
def serve(port: int, no_browser: bool) -> None:
    """Check, publish and calculate in a browser, on this machine only."""
    import threading
    import webbrowser

    from tablegen.web.server import serve

    def announce(address: str) -> None:
        click.echo(f"tablegen is at {address}  (Ctrl-C stops it)")
        if not no_browser:  # some browsers return only once they are closed
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    serve(port, announce)
