"""The operations on a running hub. The API, the console's forms and `linkage admin` all go through them."""

import re
from collections.abc import Callable, Mapping
from typing import Annotated, Any, Literal, get_type_hints

import attrs
import msgspec

from linkage.market.prices import parse_micros
from linkage.rules.commands import Actor, Role
from linkage.surveillance.query.wording import typed_series
from linkage.web.operations.desk import Desk, Json, require
from linkage.web.operations.problems import invalid

Method = Literal["GET", "POST"]
Function = Callable[[Desk, Actor, Any], Json]

Id = Annotated[str, msgspec.Meta(min_length=1, max_length=64)]
Text = Annotated[str, msgspec.Meta(max_length=4000)]
Count = Annotated[int, msgspec.Meta(ge=1, le=999_999_999)]
Dollars = Annotated[str, msgspec.Meta(max_length=32, description="A decimal string.", examples=["4.20"])]

_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff]")


class Body(msgspec.Struct, kw_only=True, forbid_unknown_fields=True):
    pass


class Keyed(Body, kw_only=True):
    key: Annotated[Id, msgspec.Meta(description="A repeat with this key gets the first answer.")] | None = (
        None
    )


@attrs.frozen
class Operation:
    method: Method
    path: str
    roles: tuple[Role, ...]
    function: Function

    @property
    def body(self) -> type[Body]:
        body: type[Body] = get_type_hints(self.function)["body"]
        return body

    def perform(self, desk: Desk, actor: Actor, values: Mapping[str, Any]) -> Json:
        """`values` may hold numbers as text, as a form or a query string has them."""
        require(actor, self.roles)
        refuse_control_characters(values)
        try:
            body = msgspec.convert(values, self.body, strict=False)
        except msgspec.ValidationError as error:
            raise invalid(str(error).replace("`$.", "`")[:300]) from None
        return self.function(desk, actor, body)


class Operations(list[Operation]):
    def add(self, method: Method, path: str, roles: tuple[Role, ...]) -> Callable[[Function], Function]:
        def register(function: Function) -> Function:
            self.append(Operation(method, path, roles, function))
            return function

        return register


def refuse_control_characters(values: Mapping[str, Any]) -> None:
    for name, value in values.items():
        pending = [name, value]
        while pending:
            item = pending.pop()
            if isinstance(item, str) and _CONTROL.search(item):
                raise invalid(f"{name[:40]!r} holds a control character")
            if isinstance(item, list | dict):
                pending += item.values() if isinstance(item, dict) else item


def micros(name: str, text: str | None) -> int | None:
    try:
        return None if text is None else parse_micros(text.strip().removeprefix("$"))
    except ValueError as error:
        raise invalid(f"{name}: {error}") from None


def series_named(text: str) -> str:
    try:
        return typed_series(text)
    except ValueError as error:
        raise invalid(f"series: {error}") from None
