"""Reads a finished result folder back."""

import json
from pathlib import Path

from pydantic import ValidationError

from optimizer.api.result import Result
from optimizer.core.errors import InputError
from optimizer.results.candidates.table import Candidates
from optimizer.results.schema.result import FORMAT, ResultRecord
from optimizer.results.storage import folder


def read(path: str | Path) -> Result:
    """The result in a folder. A large table of candidates stays on disk until it is asked for."""
    path = Path(path)
    try:
        stored = json.loads((path / folder.RESULT).read_text(encoding="utf-8"))
        if stored["format"] != FORMAT:
            raise InputError(
                f"{path}: holds results in format {stored['format']}, and this version reads "
                f"format {FORMAT}. Upgrade rcopt."
            )
        record = ResultRecord.from_dict(stored)
        names = [scenario.best for scenario in record.scenarios if scenario.best]
        best = {
            name: (path / name).read_text(encoding="utf-8", errors="replace")  # it may be edited
            for name in names
            if Path(name).parent == Path(folder.BEST) and (path / name).is_file()
        }
        return Result(record, Candidates.at(path / folder.CANDIDATES), best)
    except OSError as error:
        raise InputError(
            f"{path}: holds no finished results ({Path(error.filename or path).name}: "
            f"{error.strerror}). Give the --out of a command that has finished."
        ) from None
    except (json.JSONDecodeError, UnicodeDecodeError, ValidationError, KeyError, TypeError):
        raise InputError(
            f"{path / folder.RESULT}: is damaged, or is not a result of rcopt. Run the study again."
        ) from None
