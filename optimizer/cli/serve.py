"""`rcopt serve`: start the HTTP service."""

import socket
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from optimizer.core.errors import InputError

SHORTEST_TOKEN = 16


def serve(
    host: Annotated[
        str, typer.Option(help="Any address but loopback needs a token.")
    ] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    store: Annotated[
        Path, typer.Option(metavar="DIR", help="Where jobs and results are kept.")
    ] = Path("rcopt-service"),
    token: Annotated[
        str | None,
        typer.Option(envvar="RCOPT_TOKEN", help="A secret that every request must carry."),
    ] = None,
    workers: Annotated[
        int | None, typer.Option(min=1, help="For each job. Default: every core.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run jobs on this Dask cluster.")
    ] = None,
) -> None:
    """Serve a page and an HTTP interface that queue and run studies."""
    if not (find_spec("fastapi") and find_spec("uvicorn")):
        raise InputError(
            'serve: needs the `serve` extra. In the checkout, run: pip install ".[serve]"'
        )
    import uvicorn

    from optimizer.service.app import create_app
    from optimizer.service.guard import is_loopback
    from optimizer.service.store import Store

    if token is None and not is_loopback(host):
        raise InputError(
            f"--host: {host} is open to other machines. Set RCOPT_TOKEN to a secret, or leave --host out."
        )
    if token is not None and (len(token) < SHORTEST_TOKEN or not token.isascii()):
        raise InputError(f"--token: give at least {SHORTEST_TOKEN} ASCII characters.")
    options = [
        f"--{name}={value}"
        for name, value in (("workers", workers), ("scheduler", scheduler))
        if value
    ]
    app = create_app(Store(store), token, options)
    try:
        listening = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise InputError(
            f"--port: cannot listen on {host}:{port}: {error.strerror}. Choose another."
        ) from None
    name = f"[{host}]" if ":" in host else host
    typer.echo(f"Serving at http://{name}:{listening.getsockname()[1]}/ (Ctrl-C stops it)")
    uvicorn.Server(uvicorn.Config(app, log_level="warning")).run([listening])
