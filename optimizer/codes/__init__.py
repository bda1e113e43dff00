"""The codes of practice. A study names a seismic code, which brings its concrete code."""

from optimizer.codes.registry import KNOWN as KNOWN
from optimizer.codes.registry import parse as parse
