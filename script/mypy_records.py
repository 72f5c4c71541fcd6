"""A mypy plugin. In `assistant.dispatch`, what is passed to `but` must be a field of that record, with its type."""

from collections.abc import Callable

from mypy.nodes import ARG_NAMED_OPT, ARG_STAR2, CallExpr, TypeInfo, Var
from mypy.plugin import MethodSigContext, Plugin
from mypy.types import CallableType, Instance

_RECORD, _CHECKED = "assistant.language.words.Record", "assistant/dispatch/"
_DESK, _RECORDS = "assistant.dispatch.model.desk.Desk", "assistant.dispatch.model.records"
_UPDATES = {f"{_DESK}.update_{name.lower()}": f"{_RECORDS}.{name}" for name in ("Train", "Exchange", "Duty", "Plan")}


def _with_fields(context: MethodSigContext, record: TypeInfo) -> CallableType:
    """The signature, with the record's fields in place of `**changes`."""
    signature, call = context.default_signature, context.context
    is_spread = isinstance(call, CallExpr) and ARG_STAR2 in call.arg_kinds
    if is_spread or not record.has_base(_RECORD) or _CHECKED not in context.api.path:
        return signature
    owners = [owner for owner in reversed(record.mro) if owner.has_base(_RECORD)]
    members = (symbol.node for owner in owners for symbol in owner.names.values())
    fields = {own.name: own.type for own in members if isinstance(own, Var) and own.type and own.name[0] != "_"}
    return signature.copy_modified(
        arg_names=[*signature.arg_names[:-1], *fields],
        arg_types=[*signature.arg_types[:-1], *fields.values()],
        arg_kinds=[*signature.arg_kinds[:-1], *[ARG_NAMED_OPT] * len(fields)],
    )


def _of_the_receiver(context: MethodSigContext) -> CallableType:
    return _with_fields(context, context.type.type) if isinstance(context.type, Instance) else context.default_signature


class RecordsPlugin(Plugin):
    def get_method_signature_hook(self, fullname: str) -> Callable[[MethodSigContext], CallableType] | None:
        if fullname.endswith(".but"):
            return _of_the_receiver
        symbol = self.lookup_fully_qualified(_UPDATES[fullname]) if fullname in _UPDATES else None
        if symbol and isinstance(record := symbol.node, TypeInfo):
            return lambda context: _with_fields(context, record)
        return None


def plugin(version: str) -> type[Plugin]:
    return RecordsPlugin
