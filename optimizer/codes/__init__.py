"""The codes of practice. A study names a seismic code, which brings its concrete code."""
