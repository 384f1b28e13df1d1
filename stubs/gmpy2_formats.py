"""A mypy plugin that refuses f"{value:,}" for a gmpy2 number, which takes few of Python's formats."""

from collections.abc import Callable

from mypy.nodes import StrExpr
from mypy.plugin import MethodContext, Plugin
from mypy.types import Type


class Formats(Plugin):
    def get_method_hook(self, fullname: str) -> Callable[[MethodContext], Type] | None:
        return _check if fullname == "builtins.str.format" else None


def _check(call: MethodContext) -> Type:
    # mypy sees each field of an f-string as "{:{}}".format(value, how).
    if len(call.args[0]) == 2 and "gmpy2." in str(call.arg_types[0][0]):
        how = call.args[0][1]
        if not isinstance(how, StrExpr) or how.value:
            call.api.fail("A gmpy2 number takes no format. Make it an int or a float first.", call.context)
    return call.default_return_type


def plugin(version: str) -> type[Plugin]:
    return Formats
