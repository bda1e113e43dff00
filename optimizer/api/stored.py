"""Reads a finished result folder back."""

import json
from pathlib import Path

from optimizer.api.result import FORMAT, Result
from optimizer.core.errors import InputError
from optimizer.results.candidates.table import Candidates
from optimizer.results.storage import folder


def read(path: str | Path) -> Result:
    """The result in a folder. A large table of candidates stays on disk until it is asked for."""
    path = Path(path)
    try:
        record = json.loads((path / folder.RESULT).read_text(encoding="utf-8"))
        if record["format"] != FORMAT:
            raise InputError(
                f"{path}: holds results in format {record['format']}, and this version reads "
                f"format {FORMAT}. Upgrade rcopt."
            )
        names = [s["best"] for s in record["scenarios"] if s.get("best")]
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
    except (json.JSONDecodeError, UnicodeDecodeError, KeyError, TypeError):
        raise InputError(
            f"{path / folder.RESULT}: is damaged, or is not a result of rcopt. Run the study again."
        ) from None
