"""The source and the options that NVRTC is given."""

import re
from functools import cache
from pathlib import Path

from optimizer.backends.kernels.abi import SOURCE

BLOCK = 128  # threads on each candidate
KERNELS = ("modal_analysis", "shear_by_line", "member_forces")
# The headers mark no function as a device's, so that a C++ compiler can read them too.
OPTIONS = ("--std=c++17", "--device-as-default-execution-space", f"-DRC_BLOCK={BLOCK}")


@cache
def source() -> str:
    """One text with every header in it: CuPy's cache of binaries then follows any change to them,
    and NVRTC need not open a path that it may not be able to spell."""
    seen: set[Path] = set()

    def expand(path: Path) -> str:
        if path in seen:
            return ""
        seen.add(path)
        text = path.read_text(encoding="utf-8").replace("#pragma once\n", "")
        return re.sub(
            r'^#include "(.+)"$',
            lambda found: expand((path.parent / found[1]).resolve()),
            text,
            flags=re.MULTILINE,
        )

    return expand(SOURCE / "cuda" / "entry.cu")
