"""`python -m optimizer.locales [LANGUAGE ...]` starts or updates catalogues: by default, all."""

import re
from argparse import ArgumentParser

from optimizer.locales.catalogue import ENGLISH, languages, path_of
from optimizer.locales.extraction import update


def main() -> None:
    parser = ArgumentParser(
        "python -m optimizer.locales", description="Start or update catalogues."
    )
    parser.add_argument("languages", nargs="*", metavar="LANGUAGE", help="such as es or pt_BR")
    chosen = parser.parse_args().languages or languages()[1:]
    for language in chosen:
        if language == ENGLISH or not re.fullmatch(r"[a-z]{2,3}(_[A-Z]{2})?", language):
            parser.error(f"'{language}' is not the code of another language, such as es or pt_BR")
    for language in chosen:
        entries = [entry for entry in update(path_of(language)) if entry.id]
        left = sum(entry.fuzzy or not entry.string for entry in entries)
        print(f"{path_of(language)}: {len(entries)} entries, {left} to translate or review")


if __name__ == "__main__":
    main()
