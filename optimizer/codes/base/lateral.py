"""Steps that most seismic codes share. Arrays are (candidates, storeys) unless they say otherwise."""

from collections.abc import Sequence

import numpy as np

from optimizer.codes.base.seismic import Modelling, SeismicCode
from optimizer.core.arrays import AXES, Array, Mask, Values
from optimizer.core.checks import Check, Clause, Place
from optimizer.core.combinations import Directions
from optimizer.core.dynamics import Dynamics, Outline, SeismicResponse

DIRECTIONS = [Place(axis, axis) for axis in AXES]
BUILDING = [Place("building", "building")]


def height_exponent(period: Values) -> Array:
    """k, which shifts the static forces upwards as the period grows."""
    return np.clip(0.75 + 0.5 * np.asarray(period), 1.0, 2.0)


def floor_forces(base_shear: Array, weights: Array, levels: Array, exponent: Array) -> Array:
    """A base shear shared in proportion to weight times level to the `exponent`."""
    shares = weights * levels ** exponent[:, None]
    return shares * (base_shear / shares.sum(axis=1))[:, None]


def stability_index(earthquake: SeismicResponse, modelling: Modelling) -> Array:
    """P Δ / (V h) of a first-order analysis, with Δ at the centre of mass."""
    index = earthquake.dynamics.gravity * earthquake.drifts.centre / earthquake.shears
    return index / (1 + index) if modelling.p_delta == "geometric" else index


def is_soft(stiffness: Array, of_next: float, of_next_three: float) -> Mask:
    """Whether any storey is below a share of the next one, or of the mean of the next three."""
    return softness(stiffness, of_next, of_next_three) > 1


def softness(stiffness: Array, of_next: float, of_next_three: float) -> Array:
    """Above 1 for a candidate that `is_soft`, and the larger the softer it is."""
    above = (stiffness[:, 1:-2] + stiffness[:, 2:-1] + stiffness[:, 3:]) / 3
    return np.maximum(
        (of_next * stiffness[:, 1:] / stiffness[:, :-1]).max(axis=1, initial=0.0),
        (of_next_three * above / stiffness[:, :-3]).max(axis=1, initial=0.0),
    )


def largest_step(values: Array) -> Array:
    """The largest ratio between neighbours along the last axis, either way up."""
    ratio = values[..., 1:] / values[..., :-1]
    return np.maximum(ratio, 1 / ratio).max(axis=-1, initial=1.0)


def system_widths(outline: Outline) -> Array:
    """(axis, storeys): the extent of the columns and walls."""
    return np.maximum(np.diff(outline.edges, axis=-1)[..., 0].T, 1e-9)


def line_shears(dynamics: Dynamics) -> Array:
    """(candidates, lines): the share of its storey's shear that each of the outline's lines takes,
    under forces that grow linearly with height. Basements get none."""
    outline, lines = dynamics.outline, dynamics.outline.shear_lines
    earthquakes = [dynamics.static(axis, dynamics.weights * outline.levels) for axis in (0, 1)]
    shears = dynamics.shear_by_line(
        np.stack([np.asarray(earthquake.motion) for earthquake in earthquakes], axis=1)
    )
    along = np.where(lines.axis == 0, shears[..., 0], shears[..., 1]) * (lines.storey >= 0)
    # With P-delta the members carry more than the applied shear, so take shares of their sum.
    same = (lines.storey[:, None] == lines.storey) & (lines.axis[:, None] == lines.axis)
    return along / np.where(
        lines.storey >= 0, np.einsum("cl,lk->ck", along, same.astype(float)), 1.0
    )


def wall_shares(dynamics: Dynamics, shares: Array | None = None) -> Array:
    """(candidates, axis, storeys): the walls' share of the shear; `shares` is `line_shears`."""
    lines, storeys = dynamics.outline.shear_lines, len(dynamics.outline.heights)
    result = np.zeros((len(dynamics.weights), 2, storeys))
    walls = np.flatnonzero(lines.walls & (lines.storey >= 0))
    if len(walls):
        shares = line_shears(dynamics) if shares is None else shares
        for line in walls:
            result[:, lines.axis[line], lines.storey[line]] += shares[:, line]
    return result


def frame_amplification(outline: Outline, wall_shares: Array, least: Array) -> Array:
    """(candidates, lines): what brings each storey's frames up to a `least` share of its shear,
    which is (candidates, axis). Frames that take next to nothing get a large factor, and fail."""
    lines = outline.shear_lines
    factors = np.maximum(least[..., None] / np.maximum(np.abs(1 - wall_shares), 0.01), 1)
    return np.where(lines.walls, 1.0, factors[:, lines.axis, np.maximum(lines.storey, 0)])


def joint_drifts(earthquakes: Sequence[SeismicResponse], directions: Directions) -> Array:
    """(candidates, axis, storeys): the worst column's drift, with what the earthquake across adds
    by turning the floors. Accidental torsion goes with the main earthquake alone."""
    drifts = []
    for earthquake, other in (earthquakes, earthquakes[::-1]):
        edges = np.abs(earthquake.drifts.direct[:, :2]) + np.abs(earthquake.drifts.twist[:, :2])
        if directions.across:
            turned = other.movement(earthquake.axis, drift=True).direct[:, :2]
            join = np.hypot if directions.srss else np.add
            edges = join(edges, directions.across * np.abs(turned))
        drifts.append(edges.max(axis=1))
    return by_axis(drifts)


def pinned_note(code: SeismicCode, *keys: str) -> list[str]:
    """Says which of the values that are otherwise found from the candidate the study gives."""
    pinned = [key for key in keys if getattr(code, key) is not None]
    return [f"The study sets {', '.join(pinned)} itself."] * bool(pinned)


def storey_check(
    name: str, clause: Clause, outline: Outline, demand: Array, limit: Values
) -> Check:
    """From (candidates, axis, storeys), with a limit that broadcasts to that."""
    places = outline.places(0) + outline.places(1)
    limits = np.broadcast_to(limit, demand.shape).reshape(len(demand), -1)
    return Check(name, clause, places, demand.reshape(len(demand), -1), limits)


def modal_mass_check(dynamics: Dynamics, clause: Clause) -> Check:
    """The modes must hold 90 % of the mass. The mend is more `modes` under [analysis]."""
    return Check(
        "modal_mass", clause, DIRECTIONS, 0.9, dynamics.mass_ratios.sum(axis=-1), detailing=True
    )


def by_axis(values: Sequence[Array]) -> Array:
    return np.stack(values, axis=1)
