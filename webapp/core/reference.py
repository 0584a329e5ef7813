"""Flattens the OpenAPI schema into what the reference page shows."""

from collections import defaultdict
from typing import Any

Schema = dict[str, Any]


def operations_by_tag(schema: Schema) -> dict[str, list[Schema]]:
    groups: dict[str, list[Schema]] = defaultdict(list)
    for path, methods in schema["paths"].items():
        for method, operation in methods.items():
            parameters = [
                _field(schema, p["name"], p["schema"] | {"description": p.get("description", "")}, p.get("required"))
                for p in operation.get("parameters", [])
            ]
            responses = [
                {"status": status, "description": response["description"], "fields": _body(schema, response)}
                for status, response in operation["responses"].items()
            ]
            groups[operation["tags"][0]].append(
                {
                    "method": method.upper(),
                    "path": path,
                    "summary": operation.get("summary", ""),
                    "description": operation.get("description", ""),
                    "inputs": parameters + _body(schema, operation.get("requestBody", {})),
                    "responses": responses,
                }
            )
    return dict(groups)


def _body(schema: Schema, message: Schema) -> list[Schema]:
    content: Schema = next(iter(message.get("content", {}).values()), {})
    shape = _resolve(schema, content.get("schema", {}))
    required = shape.get("required", [])
    return [_field(schema, name, part, name in required) for name, part in shape.get("properties", {}).items()]


def _field(schema: Schema, name: str, shape: Schema, required: bool | None) -> Schema:
    shape = _resolve(schema, shape)
    kind = " | ".join(map(str, shape.get("enum", []))) or shape.get("format") or shape.get("type", "object")
    description = shape.get("description", "").partition("* `")[0].strip()  # what follows repeats the choices
    return {"name": name, "type": kind, "required": required, "description": description}


def _resolve(schema: Schema, shape: Schema) -> Schema:
    if "allOf" in shape:
        return _resolve(schema, shape["allOf"][0]) | shape
    if "$ref" in shape:
        return dict(schema["components"]["schemas"][shape["$ref"].rpartition("/")[2]])
    return shape
