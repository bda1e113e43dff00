"""Lays a plan out as the C++ `Plan`, whose declaration is the only record of its fields."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from optimizer.backends.kernels.plan import Plan
from optimizer.core import bundled_files

SOURCE = bundled_files.ROOT / "kernels"
_ARRAY_TYPES = {"const int*": np.int32, "const double*": np.float64}


def plan_struct(plan: Plan, address_of: Callable[[NDArray[Any]], int]) -> NDArray[np.int64]:
    """The struct's bytes. `address_of` puts an array where the kernels can read it, for good."""
    header = (SOURCE / "mechanics" / "plan.hpp").read_text(encoding="utf-8")
    declared = re.findall(
        r"^  ([a-z *]+) (\w+);$", header[header.index("struct Plan {") :], re.MULTILINE
    )
    assert {name for _, name in declared} == plan.fields.keys()
    struct = np.zeros(len(declared), dtype=np.int64)
    for slot, (kind, name) in enumerate(declared):
        value = plan.fields[name]
        if kind in _ARRAY_TYPES:
            struct[slot] = address_of(np.ascontiguousarray(value, dtype=_ARRAY_TYPES[kind]))
        else:
            struct.view(np.float64 if kind == "double" else np.int64)[slot] = value
    return struct
