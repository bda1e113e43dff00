"""Writes the report of stored results again, in any language, and its charts as files."""

from collections.abc import Collection, Iterator
from pathlib import Path

from optimizer.api import stored_result
from optimizer.core.errors import InputError
from optimizer.locales.catalogue import catalogue_of
from optimizer.report import page
from optimizer.results.storage import folder
from optimizer.results.storage.derived_files import write_derived_files
from optimizer.results.storage.files import file_names

CHARTS = "charts"


def report(source: Path, out: Path, language: str, formats: Collection[str]) -> Iterator[Path]:
    """Yields each file that is written. English has the plain names, and another its own."""
    catalogue_of(language)  # a wrong one must not be taken for damage to the results
    result = stored_result.read(source)
    record, tag = result._record, "" if language == "en" else f"-{language}"
    try:
        sample = result._sample()
        text = page.render(record, sample, language)
    except (KeyError, TypeError, ValueError, IndexError, OSError) as error:
        raise InputError(
            f"{source}: its results are damaged or incomplete ({error!r:.80}). Run the study again."
        ) from error

    def write(draft: Path) -> Iterator[Path]:
        path = (draft / folder.REPORT).with_stem(Path(folder.REPORT).stem + tag)
        path.write_text(text, encoding="utf-8")
        yield path
        if not formats:
            return
        from optimizer.report.charts import files

        charts, place = list(page.charts(record, sample, language)), draft / (CHARTS + tag)
        place.mkdir()
        names = file_names(f"{chart.name} {chart.subject}" for chart in charts)
        for name, chart in zip(names, charts, strict=True):
            for suffix in dict.fromkeys(formats):
                files.save(chart, path := place / f"{name}.{suffix}")
                yield path

    yield from write_derived_files(source, out, "report", write)
