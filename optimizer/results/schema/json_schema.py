"""The JSON Schema of result.json. Run this module to print it."""

import json
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from optimizer.results.schema.result import ResultRecord


class _WithoutFieldTitles(GenerateJsonSchema):
    """A field's title would only repeat its key."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema() -> dict[str, Any]:
    schema = ResultRecord.model_json_schema(schema_generator=_WithoutFieldTitles)
    definitions = {"$defs": schema.pop("$defs")}
    return {"$schema": GenerateJsonSchema.schema_dialect} | schema | definitions


if __name__ == "__main__":
    print(json.dumps(json_schema(), indent=1))
