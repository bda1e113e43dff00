"""Prices a take-off."""

from collections.abc import Iterable

import numpy as np

from optimizer.core.arrays import Array, Indices, floats
from optimizer.core.errors import InputError
from optimizer.design.carbon import carbon_of  # noqa: F401
from optimizer.design.quantities import ElementQuantities
from optimizer.study.materials import ByElement, Concrete, Prices

MATERIALS = ("concrete", "rebar", "formwork", "tendons")


class PriceBook:
    """Raises `InputError` unless every price that the elements need is there."""

    def __init__(
        self, grades: list[Concrete], prices: Prices | None, elements: Iterable[str]
    ) -> None:
        if prices is None:
            raise InputError(
                "prices: a cost needs them. Add [prices] with rebar (a kg) and formwork (a m²)."
            )
        self._tendons = prices.tendons
        self._rates = {
            element: (
                floats(
                    _rate(grade.price, element, f"concrete[{n + 1}] ({grade.name}).price")
                    for n, grade in enumerate(grades)
                ),
                _rate(prices.rebar, element, "prices.rebar"),
                _rate(prices.formwork, element, "prices.formwork"),
            )
            for element in elements
        }

    def costs(self, items: ElementQuantities, grades: Indices) -> Array:
        """(MATERIALS, candidates, items)"""
        concrete, rebar, formwork = self._rates[items.element]
        if self._tendons is None and np.any(items.tendons):
            raise InputError(
                "prices.tendons: a post-tensioned slab needs it. Add the price of a kg in place."
            )
        tendons = np.broadcast_to(items.tendons * (self._tendons or 0.0), items.rebar.shape)
        placed = items.concrete * concrete[grades[:, items.group]] + items.groundwork
        return np.stack([placed, items.rebar * rebar, items.formwork * formwork, tendons])


def _rate(price: ByElement | None, element: str, key: str) -> float:
    rate = price.of(element) if price else None
    if rate is None and price and element == "foundations":
        rate = price.of("slabs")  # both are cast flat, in bulk
    if rate is None:
        raise InputError(
            f"{key}: there is no price for {element}. Give one number, or add {element} to its table."
        )
    return rate
