"""The base class and the field types of everything that result.json holds."""

import math
from typing import Annotated, Any, Self

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    StrictFloat,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    model_validator,
)

from optimizer.core.messages import Message


def _builtin(value: Any) -> Any:
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value


def plain(value: Any, messages: list[Message] | None = None) -> Any:
    """With JSON's own types throughout. Each message that it meets is added to `messages`."""
    value = _builtin(value)
    if isinstance(value, dict):
        return {str(key): plain(item, messages) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item, messages) for item in value]
    if isinstance(value, Message):
        if messages is not None:
            messages.append(value)
        return str(value)
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _number(value: Any, validate: ValidatorFunctionWrapHandler) -> Any:
    value = _builtin(value)
    if type(value) is int:  # it is written without a decimal point
        return value
    return validate(None if isinstance(value, float) and not math.isfinite(value) else value)


def _text(value: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo) -> Any:
    """A stored result is read with its messages, by their English texts, as the context."""
    if isinstance(value, Message):
        return value
    text = validate(value)
    return info.context.get(text, text) if info.context else text


Finite = Annotated[StrictFloat, WrapValidator(_number)]
Number = Annotated[StrictFloat | None, WrapValidator(_number)]  # None if it could not be calculated
Count = Annotated[int | None, WrapValidator(_number)]
# Words for the reader, which keep their `Message`. A field that is a plain `str` holds a key or a
# user's own name, and is never translated.
Text = Annotated[str, WrapValidator(_text)]


class Record(BaseModel):
    """It takes NumPy's values, and keeps keys that a later release may add."""

    model_config = ConfigDict(
        frozen=True, extra="allow", use_attribute_docstrings=True, defer_build=True
    )

    @model_validator(mode="before")
    @classmethod
    def _from_numpy(cls, data: Any) -> Any:
        if isinstance(data, dict):
            return {key: _builtin(value) for key, value in data.items()}
        return data

    def stored_fields(self) -> dict[str, Any]:
        """The fields that were given, in order. One that was left out is not stored."""
        given = self.model_fields_set
        return {key: value for key, value in self if key in given}

    def to_dict(self) -> dict[str, Any]:
        """As it is stored: with JSON's own types, and texts in English."""
        return plain(self.model_dump(exclude_unset=True))

    def updated(self, **changes: Any) -> Self:
        """A copy with those fields changed, and validated."""
        return self.model_validate(self.stored_fields() | changes)


class OrderedRecord(Record):
    """Its fields keep the order in which they were given, which is that of a table's columns."""

    @model_validator(mode="wrap")
    @classmethod
    def _in_given_order(cls, data: Any, validate: ValidatorFunctionWrapHandler) -> Self:
        record = validate(data)
        if isinstance(data, dict):
            fields = vars(record)  # pydantic iterates and dumps in this dictionary's order
            for key in data:
                if key in fields:
                    fields[key] = fields.pop(key)
        return record
