"""ACI 318's slabs, with the thinnest bars and wires of NEC-SE-HM."""

from optimizer.codes.aci318.slabs import AciSlabs


class NecSlabs(AciSlabs):
    least_bar, least_wire = 0.008, 0.004  # as a published design quotes them
