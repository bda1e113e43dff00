"""The study's concrete, reinforcement and prices."""

import tomllib
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, PrivateAttr, field_validator, model_validator

from optimizer.core import bundled_files
from optimizer.core.errors import suggestion
from optimizer.core.tables import Table
from optimizer.study import quantities as q
from optimizer.study.prices.lists import Sources

Money = Annotated[float, Field(ge=0, le=1e12)]


class ByElement(Table):
    columns: Money | None = None
    beams: Money | None = None
    walls: Money | None = None
    slabs: Money | None = None
    foundations: Money | None = None
    default: Money | None = None

    def of(self, element: str) -> float | None:
        price = getattr(self, element)
        return self.default if price is None else price


Price = Annotated[
    ByElement,
    BeforeValidator(lambda value: value if isinstance(value, dict) else {"default": value}),
]


class Concrete(Table):
    name: Annotated[str, Field(min_length=1, max_length=200)]
    fc: q.ConcreteStrength
    modulus: q.ConcreteModulus | None = None
    unit_weight: q.UnitWeight = 24.0
    price: Price | None = None  # per m³ placed
    carbon: Annotated[float, Field(ge=0, le=2000)] | None = None  # kg CO2e per m³
    scenario: bool = True  # false for a grade that only groups use


class Prices(Table):
    basis: Annotated[str, Field(max_length=1000)] = ""  # where they come from, for the report
    currency: Annotated[str, Field(max_length=20)] = ""
    rebar: Price  # per kg
    formwork: Price  # per m²
    tendons: Money | None = None  # per kg
    floor_area: Money | None = None  # what a m² is worth

    _sources: Sources | None = PrivateAttr(None)  # none where the study gives them all itself


Diameters = Annotated[list[q.BarDiameter], Field(min_length=1, max_length=12)]


class Reinforcement(Table):
    """Each value that is left out comes from the catalogue, by default that of the code's region."""

    catalogue: str | None = None
    fy: q.YieldStrength | None = None
    fy_hoops: q.YieldStrength | None = None
    cover: q.Cover | None = None  # to the hoops
    bars: Diameters | None = None
    hoops: Diameters | None = None
    carbon: Annotated[float, Field(ge=0, le=10)] = 1.99  # kg CO2e per kg: a world average

    @field_validator("catalogue")
    @classmethod
    def _is_bundled(cls, name: str) -> str:
        if name not in (known := bundled_files.named_files("configs/bars")):
            raise ValueError(f"no bar catalogue is named '{name}'. {suggestion(name, known)}")
        return name

    @model_validator(mode="after")
    def _hoops_are_thinner(self) -> Self:
        if self.bars and self.hoops and min(self.hoops) > min(self.bars):
            raise ValueError("every hoop is thicker than the thinnest bar. Swap bars and hoops.")
        return self

    def completed(self, regional: str) -> dict[str, Any]:
        """The catalogue's values, under the study's own."""
        path = bundled_files.named_files("configs/bars")[self.catalogue or regional]
        catalogue = tomllib.loads(path.read_text(encoding="utf-8"))
        return catalogue | self.model_dump(exclude_none=True)
