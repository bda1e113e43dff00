"""The seismic codes that a study may name, and the reading of its [[codes]] entries."""

from importlib import import_module
from typing import Any

from optimizer.codes.base.seismic import SeismicCode
from optimizer.core.errors import suggestion

# By `id`: the module and class of each, imported when a study asks for it.
KNOWN = {
    "custom": "custom.Custom",
    "nec-15": "ecuador.seismic.Nec15",
    "e030-2026": "peru.editions.E030Of2026",
    "e030-2018": "peru.editions.E030Of2018",
    "peru-1977": "peru_1977.seismic.Peru1977",
    "japan-bsl": "japan.seismic.BuildingStandardLaw",
    "japan-1981": "japan.seismic.Japan1981",
    "agies-2020": "guatemala.seismic.Agies2020",
    "ntc-2017": "mexico.seismic.Ntc2017",
}


def parse(table: Any) -> SeismicCode:
    """A [[codes]] entry, validated by the code that it names."""
    if not isinstance(table, dict) or not isinstance(table.get("id"), str):
        raise ValueError(f"needs an id. Add one of: {', '.join(KNOWN)}.")
    table = table | {"id": table["id"].strip().lower()}
    if table["id"] not in KNOWN:
        raise ValueError(f"no code has the id '{table['id']}'. {suggestion(table['id'], KNOWN)}")
    module, _, name = KNOWN[table["id"]].rpartition(".")
    code: type[SeismicCode] = getattr(import_module(f"optimizer.codes.{module}"), name)
    return code.model_validate(table)
