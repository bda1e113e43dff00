"""Bars by the names that catalogues and schedules give them."""

import re
import tomllib
from functools import cache

from optimizer.core import bundled_files
from optimizer.study.files.text import folded

_DIAMETER_SIGN = "[øφϕ⌀∅]"


def _plain(name: str) -> str:
    return re.sub(r"^n[o°]\.?", "#", folded(name)).replace(" ", "")


@cache
def _diameters() -> dict[str, float]:
    return {
        _plain(name): diameter
        for path in bundled_files.named_files("configs/bars").values()
        for name, diameter in tomllib.loads(path.read_text("utf-8")).get("names", {}).items()
    }


def as_quantity(name: str) -> str:
    """A bar such as #5, D16 or Ø12 as a length with its unit. Other text stays as it is."""
    if diameter := _diameters().get(_plain(name)):
        return f"{diameter:.9f} m"
    if re.fullmatch(r"[#d]\d+", _plain(name)):
        known = (known.upper() for known in _diameters() if known[0] == _plain(name)[0])
        raise ValueError(
            f"no catalogue has a bar named '{name}'. Give its diameter, or one of: "
            f"{', '.join(sorted(known, key=lambda known: (len(known), known)))}."
        )
    size, signs = re.subn(_DIAMETER_SIGN, "", name, flags=re.IGNORECASE)
    return f"{size} mm" if signs and re.fullmatch(r"[\d., ]+", size) else size
