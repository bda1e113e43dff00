"""The tables of a study file. After validation every number is in the default units."""

from typing import Annotated, Any, Literal, Self

from pydantic import (
    Field,
    PlainValidator,
    PrivateAttr,
    ValidationInfo,
    field_validator,
    model_validator,
)

from optimizer.codes import registry
from optimizer.codes.base.seismic import SeismicCode
from optimizer.core.errors import suggestion
from optimizer.core.tables import Table
from optimizer.study import quantities as q
from optimizer.study import units
from optimizer.study.floors import Floor
from optimizer.study.foundations import Foundation
from optimizer.study.materials import Concrete, Prices, Reinforcement
from optimizer.study.names import Name, Names, Storeys
from optimizer.study.prices.lists import Sources, written_prices

FORMAT = 1

Share = Annotated[float, Field(gt=0, le=1)]


class Units(Table):
    """What plain numbers mean, and what reports show."""

    length: str = units.LENGTH.unit
    section: str = ""  # as `length`, unless given
    force: str = units.FORCE.unit
    load: str = units.LOAD.unit
    line_load: str = units.LINE_LOAD.unit
    stress: str = units.STRESS.unit
    unit_weight: str = units.UNIT_WEIGHT.unit

    @field_validator("*")
    @classmethod
    def _is_a_unit(cls, unit: str, info: ValidationInfo) -> str:
        units.factor(unit, next(kind for kind in units.KINDS if kind.key == info.field_name))
        return unit

    def of(self, kind: units.Kind) -> str:
        return getattr(self, kind.key) or self.length


class Building(Table):
    spans_x: Annotated[list[q.Span], Field(min_length=1, max_length=40)]
    spans_y: Annotated[list[q.Span], Field(min_length=1, max_length=40)]
    storey_heights: Annotated[list[q.Height], Field(min_length=1, max_length=120)]
    basement_heights: Annotated[list[q.Height], Field(max_length=12)] = []  # from the ground down
    supports: Literal["fixed", "pinned"] = "fixed"


class Members(Table):
    """A group of members that share their sizes, or members to remove."""

    name: Name | None = None
    storeys: Storeys = "all"
    where: Names = ["all"]
    concrete: Names = []
    remove: bool = False

    @property
    def sizes(self) -> dict[str, q.Options]:
        keys = [key for key in type(self).model_fields if key not in Members.model_fields]
        return {key: getattr(self, key) for key in keys}

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.remove and any(self.sizes.values()):
            raise ValueError("members that are removed have no sizes. Drop the sizes, or remove.")
        missing = [key for key, value in {"name": self.name, **self.sizes}.items() if not value]
        if missing and not self.remove:
            raise ValueError(f"{' and '.join(missing)} missing. Add it, or set remove = true.")
        return self


class Columns(Members):
    bx: q.ColumnSide = ()
    by: q.ColumnSide = ()


class Beams(Members):
    b: q.BeamWidth = ()
    h: q.BeamDepth = ()


class Walls(Members):
    where: Names
    thickness: q.WallThickness = ()


class LineLoads(Table):
    storeys: Storeys = "all"
    where: Names
    dead: q.LineLoad = 0.0
    live: q.LineLoad = 0.0


class Cracking(Table):
    beams: Share | None = None
    columns: Share | None = None
    walls: Share | None = None
    torsion: Share | None = None


class Analysis(Table):
    """Each value that is left out is the one that the code asks for."""

    modes: Annotated[int, Field(ge=1)] | None = None
    cracking: Cracking = Field(default_factory=Cracking)
    rigid_zones: Annotated[float, Field(ge=0, le=1)] | None = None
    accidental_eccentricity: Annotated[float, Field(ge=0, le=0.25)] | None = None
    p_delta: bool | None = None
    flanges: bool | None = None


Code = Annotated[SeismicCode, PlainValidator(registry.parse)]


class Study(Table):
    """A validated study file."""

    format: Literal[1]
    name: Name = "Untitled study"
    units: Units = Field(default_factory=Units)
    building: Building
    floors: Annotated[list[Floor], Field(min_length=1, max_length=200)]
    columns: Annotated[list[Columns], Field(min_length=1, max_length=500)]
    beams: Annotated[list[Beams], Field(min_length=1, max_length=500)]
    walls: Annotated[list[Walls], Field(max_length=500)] = []
    line_loads: Annotated[list[LineLoads], Field(max_length=500)] = []
    foundations: Annotated[list[Foundation], Field(max_length=100)] = []
    concrete: Annotated[list[Concrete], Field(min_length=1, max_length=20)]
    codes: Annotated[list[Code], Field(min_length=1, max_length=20)]
    analysis: Analysis = Field(default_factory=Analysis)
    reinforcement: Reinforcement = Field(default_factory=Reinforcement)
    prices: Prices | None = None

    _source: str = PrivateAttr("study")
    _document: dict[str, Any] = PrivateAttr(default_factory=dict)  # as it was written

    @property
    def _price_sources(self) -> Sources:
        recorded = self.prices and self.prices._sources
        return recorded or Sources(written_prices(self._document, "study"), [])

    @model_validator(mode="after")
    def _names_agree(self) -> Self:
        groups: list[Floor | Members | Foundation] = [
            *self.floors,
            *self.columns,
            *self.beams,
            *self.walls,
            *self.foundations,
        ]
        grades = [grade.name for grade in self.concrete]
        for tables, names in (
            (
                "floors, columns, beams, walls, foundations",
                [group.name for group in groups if group.name],
            ),
            ("concrete", grades),
            ("codes", [code.label for code in self.codes]),
        ):
            if twice := next((name for name in names if names.count(name) > 1), None):
                raise ValueError(f"{tables}: '{twice}' is used twice. Give each its own name.")
        for group in groups:
            if unknown := next((name for name in group.concrete if name not in grades), None):
                table = "floors" if isinstance(group, Floor) else "foundations"
                raise ValueError(
                    f"{group.name or table}.concrete: no [[concrete]] is named '{unknown}'. "
                    f"{suggestion(unknown, grades)}"
                )
        if not any(grade.scenario for grade in self.concrete):
            raise ValueError("concrete: every grade has scenario = false. Leave it out of one.")
        return self
