"""Writes stored results for other programs."""

from collections.abc import Collection, Iterator
from pathlib import Path

from optimizer.api import stored_result
from optimizer.api.job import Job
from optimizer.core.arrays import indices
from optimizer.export import opensees, tables
from optimizer.results.schema.result import ResultRecord
from optimizer.results.storage.derived_files import write_derived_files
from optimizer.results.storage.files import file_names
from optimizer.study.reader import validate


def export(source: Path, out: Path, formats: Collection[str]) -> Iterator[Path]:
    """Yields each file that is written."""
    result = stored_result.read(source)
    record = result._record

    def write(draft: Path) -> Iterator[Path]:
        if "xlsx" in formats:
            path = draft / "results.xlsx"
            tables.write_workbook(tables.tables_of(record, result._candidates), path)
            yield path
        if "csv" in formats:
            for name, table in tables.tables_of(record, result._candidates).items():
                tables.write_csv(table, path := draft / f"{name}.csv")
                yield path
        if "opensees" in formats:
            for name, script in _scripts(record, str(source)):
                (path := draft / f"opensees-{name}.py").write_text(script, encoding="utf-8")
                yield path

    yield from write_derived_files(source, out, "export", write)


def _scripts(record: ResultRecord, source: str) -> Iterator[tuple[str, str]]:
    """One for each scenario's design, unless it is unstable."""
    job = Job(validate(record.study, source), "auto", few=True)
    names = file_names(scenario.label for scenario in job.scenarios)
    for name, scenario, found in zip(names, job.scenarios, record.scenarios, strict=True):
        if found.periods[0] is None:
            continue
        groups = scenario.frame.groups
        row = indices(
            v.options.index(found.sections[groups[v.group].name][v.key]) for v in scenario.variables
        )
        evaluation = job.evaluator(scenario).evaluate(row[None])
        yield name, opensees.script(opensees.model_of(scenario, evaluation))
