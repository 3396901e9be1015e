"""Sixteen numbers as one value in a kernel, so that its arithmetic is vector instructions.

Numba vectorises only long, simple loops, and a frame's receivers are few and branchy. `Lanes` are
LLVM's own vectors, which it fits to any processor with the same results.

Arithmetic works lane by lane, and a plain number stands for sixteen of the lanes' type. A
comparison gives an integer with a bit for each lane, so sets of lanes combine with `&`, `|`, `~`.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 16
ALL = 2**WIDTH - 1

Lanes = Any
"""For annotations. Such values exist in compiled code only."""

_INT = ir.IntType(32)
_BITS, _FLAGS = ir.IntType(WIDTH), ir.VectorType(ir.IntType(1), WIDTH)


class _Lanes(types.Type):
    def __init__(self, dtype: Any) -> None:
        self.dtype = dtype
        super().__init__(f"Lanes({dtype})")


@register_model(_Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _Lanes) -> None:
        element = manager.lookup(lanes.dtype).get_value_type()
        super().__init__(manager, lanes, ir.VectorType(element, WIDTH))


def _spread(context: Any, builder: Any, value: Any, given: Any, wanted: _Lanes) -> Any:
    if given == wanted:
        return value
    blank = context.get_value_type(wanted)(ir.Undefined)
    first = builder.insert_element(
        blank, context.cast(builder, value, given, wanted.dtype), _INT(0)
    )
    return builder.shuffle_vector(first, blank, ir.VectorType(_INT, WIDTH)(None))


def _common(*operands: Any) -> _Lanes | None:
    found = {operand for operand in operands if isinstance(operand, _Lanes)}
    return found.pop() if len(found) == 1 else None


def _address(context: Any, builder: Any, array: Any, value: Any) -> Any:
    data = context.make_array(array)(context, builder, value).data
    return builder.bitcast(data, context.get_value_type(_Lanes(array.dtype)).as_pointer())


@intrinsic
def full(_: Any, number: Any, dtype: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _spread(context, builder, values[0], number, signature.return_type)

    return _Lanes(dtype.dtype)(number, dtype), generate


@intrinsic
def load(_: Any, array: Any) -> Any:
    """The first sixteen elements of a contiguous array."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, array, values[0]), align=1)

    return _Lanes(array.dtype)(array), generate


class _WholeStore(ir.StoreInstr):
    """LLVM would turn a `where` into a masked store, which is several times slower on AMD."""

    def descr(self, buffer: list[str]) -> None:
        super().descr(buffer)
        buffer[-1] = buffer[-1].replace("store", "store volatile", 1)


@intrinsic
def store(_: Any, array: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        value = _spread(context, builder, values[1], lanes, _Lanes(array.dtype))
        stored = builder.store(value, _address(context, builder, array, values[0]), align=1)
        stored.__class__ = _WholeStore

    return types.none(array, lanes), generate


@intrinsic
def gather(_: Any, table: Any, indices: Any) -> Any:
    """`table[indices]`, unchecked."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        data = context.make_array(table)(context, builder, values[0]).data
        result = context.get_value_type(signature.return_type)(ir.Undefined)
        for lane in map(_INT, range(WIDTH)):
            at = builder.zext(builder.extract_element(values[1], lane), ir.IntType(64))
            result = builder.insert_element(result, builder.load(builder.gep(data, [at])), lane)
        return result

    return _Lanes(table.dtype)(table, indices), generate


@intrinsic
def where(_: Any, chosen: Any, these: Any, others: Any) -> Any:
    """`these` in the lanes whose bit is set, and `others` in the rest."""
    lanes: Any = _common(these, others)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        flags = builder.bitcast(builder.trunc(values[0], _BITS), _FLAGS)
        pairs = zip(values[1:], signature.args[1:], strict=True)
        return builder.select(flags, *(_spread(context, builder, *pair, lanes) for pair in pairs))

    return lanes and (lanes(types.int64, these, others), generate)


@intrinsic
def convert(_: Any, lanes: Any, dtype: Any) -> Any:
    """Between two widths of float, or between a float and an integer, towards zero."""
    old, new = lanes.dtype, dtype.dtype
    if isinstance(old, types.Float) and isinstance(new, types.Float):
        name = "fpext" if new.bitwidth > old.bitwidth else "fptrunc"
    else:
        name = "fptosi" if isinstance(old, types.Float) else "sitofp"
    return _Lanes(new)(lanes, dtype), _cast(name)


@intrinsic
def view(_: Any, lanes: Any, dtype: Any) -> Any:
    """The same bits as another type of the same width."""
    return _Lanes(dtype.dtype)(lanes, dtype), _cast("bitcast")


def _cast(name: str) -> Callable[..., Any]:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return getattr(builder, name)(values[0], context.get_value_type(signature.return_type))

    return generate


@intrinsic
def sqrt(_: Any, lanes: Any) -> Any:
    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        name, vector = f"llvm.sqrt.v{WIDTH}f{lanes.dtype.bitwidth}", values[0].type
        root = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(vector, [vector]), name
        )
        return builder.call(root, values)

    return lanes(lanes), generate


@intrinsic
def lowest(_: Any, chosen: Any) -> Any:
    """The first lane of a set that is not empty. `chosen &= chosen - 1` takes it out."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.cttz(values[0], ir.IntType(1)(1))

    return types.uint64(types.int64), generate


@type_callable(operator.getitem)
def _type_of_one_lane(_: Any) -> Any:
    return lambda lanes, lane: lanes.dtype if _common(lanes) else None


@lower_builtin(operator.getitem, _Lanes, types.Integer)
def _one_lane(_: Any, builder: Any, __: Any, values: Any) -> Any:
    return builder.extract_element(*values)


def _define(function: Any, emit: Callable[..., Any], result: Any = None) -> None:
    """Give an operator to lanes. `emit` takes the builder, whether they are floats, and both."""

    def result_of(left: Any, right: Any) -> Any:
        return (lanes := _common(left, right)) and (result or lanes)

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes: Any = _common(*signature.args)
        pairs = zip(values, signature.args, strict=True)
        operands = (_spread(context, builder, *pair, lanes) for pair in pairs)
        return emit(builder, isinstance(lanes.dtype, types.Float), *operands)

    type_callable(function)(lambda _: result_of)
    for kinds in (_Lanes, _Lanes), (_Lanes, types.Number), (types.Number, _Lanes):
        lower_builtin(function, *kinds)(generate)


def _arithmetic(name: str) -> Callable[..., Any]:
    return lambda builder, real, *both: getattr(builder, "f" * real + name)(*both)


def _flags(builder: Any, real: bool, sign: str, *both: Any) -> Any:
    return (builder.fcmp_ordered if real else builder.icmp_signed)(sign, *both)


def _comparison(sign: str) -> Callable[..., Any]:
    return lambda builder, real, *both: builder.zext(
        builder.bitcast(_flags(builder, real, sign, *both), _BITS), ir.IntType(64)
    )


def _extreme(sign: str) -> Callable[..., Any]:
    return lambda builder, real, *both: builder.select(_flags(builder, real, sign, *both), *both)


def least(left: Lanes, right: Lanes) -> Lanes:
    raise TypeError("only a kernel has lanes")


def most(left: Lanes, right: Lanes) -> Lanes:
    raise TypeError("only a kernel has lanes")


for _name, _instruction in {
    **{name: name for name in ("add", "sub", "mul", "and_", "xor")},
    "truediv": "div",
    "lshift": "shl",
    "rshift": "ashr",
}.items():
    _define(getattr(operator, _name), _arithmetic(_instruction))
for _name, _sign in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "=="}.items():
    _define(getattr(operator, _name), _comparison(_sign), types.int64)
_define(least, _extreme("<"))
_define(most, _extreme(">"))
