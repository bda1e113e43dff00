"""The routes."""

import json
import tomllib
from collections.abc import AsyncIterator, Awaitable, Callable, Sequence
from contextlib import asynccontextmanager, suppress
from importlib import metadata
from pathlib import Path
from typing import Annotated, Literal

from fastapi import APIRouter, Depends, FastAPI, HTTPException, Query, Request, Response
from fastapi.responses import FileResponse, JSONResponse, PlainTextResponse
from fastapi.staticfiles import StaticFiles

from optimizer.core import bundled_files
from optimizer.core.errors import InputError
from optimizer.results.schema.progress import ProgressRecord
from optimizer.results.schema.result import ResultRecord
from optimizer.service import guard
from optimizer.service.preview import Preview, preview, scenarios_in
from optimizer.service.runner import Runner
from optimizer.service.store import MOST_WAITING, Job, QueueFullError, Store
from optimizer.study.reader import LARGEST_FILE

MOST_BUDGET = 200_000
MOST_SCENARIOS = 16

_STUDY_BODY = {
    "requestBody": {
        "required": True,
        "content": {"application/toml": {"schema": {"type": "string"}}},
    }
}
_HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' data: blob:; frame-ancestors 'none'",
}


class JobDetail(Job):
    progress: ProgressRecord | None = None  # as in a result folder's progress.json


async def _upload(request: Request) -> bytes:
    too_large = HTTPException(413, f"A study may be {LARGEST_FILE // 2**20} MB at most.")
    if int(request.headers.get("content-length", 0)) > LARGEST_FILE:
        raise too_large
    data = b""
    async for chunk in request.stream():
        if len(data := data + chunk) > LARGEST_FILE:
            raise too_large
    return data


def _store(request: Request) -> Store:
    return request.app.state.store


Upload = Annotated[bytes, Depends(_upload)]
Jobs = Annotated[Store, Depends(_store)]


def _job(job_id: str, store: Jobs) -> Job:
    if job := store.job(job_id):
        return job
    raise HTTPException(404, "There is no such job.")


Known = Annotated[Job, Depends(_job)]
api = APIRouter(prefix="/api/v1")


@api.get("/examples")
def list_examples() -> dict[str, str]:
    """The bundled studies' titles, by name."""
    studies = bundled_files.named_files("studies")
    return {
        name: tomllib.loads(path.read_text(encoding="utf-8"))["name"]
        for name, path in studies.items()
    }


@api.get("/examples/{name}", response_class=PlainTextResponse)
def get_example(name: str) -> str:
    if path := bundled_files.named_files("studies").get(name):
        return path.read_text(encoding="utf-8")
    raise HTTPException(404, "There is no such example.")


@api.post("/preview", openapi_extra=_STUDY_BODY)
def preview_study(study: Upload) -> Preview:
    """A study's problems with their lines, or else its plans."""
    return preview(study)


@api.post("/jobs", status_code=201, openapi_extra=_STUDY_BODY)
def submit_job(
    study: Upload,
    store: Jobs,
    seed: Annotated[int, Query(ge=0, lt=2**32)] = 0,
    budget: Annotated[int | None, Query(ge=1, le=MOST_BUDGET)] = None,
) -> Job:
    """Searches a study, or checks one whose sizes are all fixed."""
    try:
        scenarios = scenarios_in(study)
    except InputError as error:
        raise HTTPException(422, str(error)) from None
    if len(scenarios) > MOST_SCENARIOS:
        raise HTTPException(
            422,
            f"study: it has {len(scenarios)} scenarios; the limit is {MOST_SCENARIOS}. Split it.",
        )
    try:
        return store.add(
            study,
            scenarios[0].study.name,
            "run" if scenarios[0].variables else "check",
            seed,
            budget,
        )
    except QueueFullError:
        raise HTTPException(
            429, f"{MOST_WAITING} jobs are waiting already. Try later, or cancel one."
        ) from None


@api.get("/jobs")
def list_jobs(store: Jobs) -> list[Job]:
    """Newest first."""
    return store.jobs()


@api.get("/jobs/{job_id}")
def follow_job(job: Known, store: Jobs) -> JobDetail:
    detail = JobDetail(**dict(job))
    with suppress(OSError):
        stored = (store.results(job) / "progress.json").read_bytes()
        detail.progress = ProgressRecord.model_validate(json.loads(stored))
    return detail


@api.post("/jobs/{job_id}/cancel")
def cancel_job(job: Known, store: Jobs) -> Job:
    store.end(job, "cancelled")
    return _job(job.id, store)


@api.get("/jobs/{job_id}/result.json", response_model=ResultRecord)
def get_result(job: Known, store: Jobs) -> Response:
    """The stored file, unchanged."""
    return FileResponse(_finished(job, store) / "result.json")


@api.get("/jobs/{job_id}/{file}", response_class=FileResponse)
def get_file(
    job: Known, store: Jobs, file: Literal["report.html", "candidates.parquet"]
) -> Response:
    return FileResponse(_finished(job, store) / file)


@api.get("/jobs/{job_id}/best/{name}", response_class=PlainTextResponse)
def get_winner(job: Known, store: Jobs, name: str) -> str:
    """A winner as a fixed study: see each scenario's `best` in result.json."""
    if path := {path.name: path for path in _finished(job, store).glob("best/*.toml")}.get(name):
        return path.read_text(encoding="utf-8")
    raise HTTPException(404, "The job has no such winner.")


def _finished(job: Job, store: Store) -> Path:
    if job.state != "finished":
        raise HTTPException(409, f"The job is {job.state}, so it has no results.")
    return store.results(job)


def create_app(store: Store, token: str | None, run_options: Sequence[str]) -> FastAPI:
    @asynccontextmanager
    async def working(app: FastAPI) -> AsyncIterator[None]:
        runner = Runner(store, run_options)
        runner.start()
        yield
        runner.stop()
        store.close()

    # The interactive documentation is off, because it loads its scripts from other sites.
    app = FastAPI(
        title="RC Optimizer",
        version=metadata.version("rc-optimizer"),
        lifespan=working,
        docs_url=None,
        redoc_url=None,
    )
    app.state.store = store

    @app.middleware("http")
    async def guarded(
        request: Request, answer: Callable[[Request], Awaitable[Response]]
    ) -> Response:
        refused = guard.refusal(request, token)
        response = (
            JSONResponse({"detail": refused[1]}, refused[0]) if refused else await answer(request)
        )
        response.headers.update(_HEADERS)
        return response

    app.include_router(api)
    app.mount("/", StaticFiles(directory=Path(__file__).parent / "page", html=True))
    return app
