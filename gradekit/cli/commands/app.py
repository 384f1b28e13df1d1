from contextlib import suppress
from pathlib import Path

import click

from gradekit.cli.console import PATH


@click.command()
@click.argument("folder", metavar="[DIR]", type=PATH, default=".", help="The folder that your exams are in.")
@click.option(
    "--port", metavar="N", type=click.IntRange(0, 65535), default=0, help="The default is any free one."
)
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@click.option("--shortcut", is_flag=True, help="Put a launcher on the desktop, and stop.")
def app(folder: Path, port: int, no_browser: bool, shortcut: bool) -> None:
    """Do the whole job in a browser.

    The app works on the same files as the other commands, and only this computer can reach it.

    Example: gradekit app exams
    """
    if shortcut:
        from gradekit.app.shortcut import make_shortcut

        print(f"Wrote {make_shortcut(folder)}. Open it to start the app.")
        return
    import threading
    import webbrowser

    from gradekit.app.server import Server

    server = Server(folder, port)
    print(
        f"Open {server.address}",
        "Keep this window open while you work. Ctrl+C stops the app.",
        sep="\n",
        flush=True,
    )
    if not no_browser:
        # Some browsers do not return until they are closed.
        threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
    with suppress(KeyboardInterrupt):
        server.run()
