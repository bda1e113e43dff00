"""The storeys of one of the study's floors that have flat panels."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from optimizer.backends.protocol import Forces
from optimizer.codes.aci318 import slab_formulas as floors
from optimizer.codes.base.seismic import Demand
from optimizer.core.arrays import Array, Gather, Indices, floats, indices
from optimizer.design.context import DesignContext
from optimizer.design.places import place
from optimizer.design.sizes import Sizes
from optimizer.design.slabs.connections import connections_of
from optimizer.design.slabs.flat import FlatPanels
from optimizer.design.slabs.floor import Designed, SlabFloor
from optimizer.design.slabs.parts import Loading, Mark, Part, Quantities
from optimizer.design.slabs.punching import Connections
from optimizer.design.slabs.section import Section
from optimizer.design.slabs.stems import Stems
from optimizer.design.slabs.transfer import Transfers
from optimizer.model.frame import Frame


class _Lines:
    """Where each line of a schedule is, and the storey that its quantities go to."""

    def __init__(
        self, frame: Frame, group: int, storeys: list[int], at: Indices, marks: Sequence[Mark]
    ) -> None:
        self._storeys, self._by_storey = indices(storeys), (at[:, None] == storeys).astype(float)
        self._lines = [(n, m, index) for index, (n, m) in enumerate(zip(at, marks, strict=True))]
        self._places = [place(frame, group, n, mark.position) for n, mark, _ in self._lines]

    def designed(self, schedule: str, part: Part, scale: Array | float = 1.0) -> Designed:
        sums = (
            np.einsum("cm,ms->cs", np.ascontiguousarray(q), self._by_storey) if np.ndim(q) else q
            for q in part.quantities
        )
        quantities = Quantities(*(q * scale for q in sums))
        return Designed(
            schedule,
            self._places,
            part.rules,
            self._storeys,
            quantities,
            self._lines,
            part.values.copy,
        )


class FlatFloor(SlabFloor):
    def __init__(self, setting: DesignContext, storeys: list[int], loading: Loading) -> None:
        super().__init__(setting, storeys, loading)
        frame, slab = self._frame, self._floor.slab
        flat = [[panel for panel in frame.floor_plans[n].panels if panel.flat] for n in storeys]
        longest = max(side for panels in flat for panel in panels for side in panel.sides)
        vertical = setting.seismic.span_earthquake(longest, prestressed=slab.tendons is not None)
        self.storeys = storeys
        self._area = floats(sum(panel.area for panel in panels) for panels in flat)
        self._beamed = any(frame.layout.at(n).beams for n in storeys)
        self._stems = Stems(frame, storeys) if slab.tendons and self._beamed else None
        self._to_severe = floors.DRIFT_TO_SEVERE.get(setting.seismic.id, 1.0)

        self._panels = panels = FlatPanels(
            frame, storeys, self._floor, loading, self._extent, vertical
        )
        self._strip_lines = _Lines(frame, self._group, storeys, panels.storeys, panels.marks)
        self._by_strips = self._by_storey_and_axis(panels.storeys, panels.strips.axis)
        self._connections = None
        if found := connections_of(frame, storeys, loading, panels):
            combinations = setting.structure.combinations
            transfers = Transfers(frame, list(found), loading, combinations, vertical)
            self._connections = joints = Connections(found, transfers)
            self._joint_lines = _Lines(frame, self._group, storeys, joints.storeys, joints.marks)
            self._by_bands = self._by_storey_and_axis(
                np.tile(joints.storeys, 2), np.repeat([0, 1], len(joints.storeys))
            )

    def _by_storey_and_axis(self, storeys: Indices, axes: Indices) -> Gather:
        return Gather(2 * np.searchsorted(self.storeys, storeys) + axes, 2 * len(self.storeys))

    def _slab(self, sizes: Sizes) -> Section:
        section = self._section(np.stack(self._materials(sizes))[..., None])
        if not self._stems:
            return section
        x, y = self._stems.of(sizes).T[..., None]
        return replace(section, stems=(x, y))

    def on_beams(self, sizes: Sizes, forces: Forces) -> tuple[Array, Array]:
        """The most top and bottom steel in a metre of slab at a beam's supports: (candidates,
        storeys, axis). With no beams there is none."""
        if not self._beamed:
            none = np.zeros((len(sizes), len(self.storeys), 2))
            return none, none
        section = self._slab(sizes)
        strips = self._panels.design(section, sizes, forces.beams)
        top, bottom, mesh = (
            self._by_strips.largest(section.main_steel(bars) + 0 * strips.top.area)
            for bars in (strips.top, strips.bottom, strips.mesh)
        )
        if (joints := self._connections) and joints.beamed.any():
            transfer = joints.transfers.of(section, sizes, forces, strips.balanced)
            bands = joints.bands.of(section, transfer, strips.top)
            steel = np.hstack([section.main_steel(band.bars) for band in bands])
            top = np.maximum(top, self._by_bands.largest(steel * joints.beamed.ravel()))
        top = top + mesh * section.ribbed
        return top.reshape(len(sizes), -1, 2), bottom.reshape(len(sizes), -1, 2)

    def design(self, sizes: Sizes, forces: Forces, demand: Demand) -> list[Designed]:
        section = self._slab(sizes)
        strips = self._panels.design(section, sizes, forces.beams)
        with_rim = 1 + sizes.slabs.rim[:, self.storeys] / self._area
        designed = [self._strip_lines.designed("flat_slabs", strips.part, with_rim)]
        if joints := self._connections:
            # A slab turns with the storeys under and over it. Basements do not sway.
            drifts = np.pad(demand.drifts.max(axis=1), ((0, 0), (self._frame.grid.basements, 1)))
            drift = np.maximum(drifts[:, joints.storeys], drifts[:, joints.storeys + 1])
            transfer = joints.transfers.of(section, sizes, forces, strips.balanced)
            part = joints.design(section, transfer, strips.top, self._to_severe * drift)
            designed.append(self._joint_lines.designed("slab_connections", part))
        return designed
