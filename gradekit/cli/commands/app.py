from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer


def app(
    folder: Annotated[
        Path, typer.Argument(metavar="DIR", help="The folder that your exams are in.")
    ] = Path(),
    port: Annotated[
        int,
        typer.Option(metavar="N", min=0, max=65535, help="The default is any free one.", show_default=False),
    ] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
    shortcut: Annotated[
        bool, typer.Option("--shortcut", help="Put a launcher on the desktop, and stop.")
    ] = False,
) -> None:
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
