from optimizer.design.slabs.analysis.grillage import PLACES  # noqa: F401
from optimizer.design.slabs.analysis.grillage import analyse_beams as _effects  # noqa: F401
