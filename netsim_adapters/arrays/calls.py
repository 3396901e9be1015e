"""Calls from one kernel to another by its address, and values handed from one to another.

A call by name copies the other's code in, and compiles it again. By address, a large kernel is
compiled once for all its callers, and only if a run needs it.
"""

from typing import Any

from numba import typeof, types
from numba.core import cgutils
from numba.extending import intrinsic

BOX_BYTES = 4096


def address_of(kernel: Any, *samples: Any) -> int:
    """Of its code for arguments like these. It holds in this process only."""
    kinds = tuple(map(typeof, samples))
    kernel.compile(kinds)
    result = kernel.overloads[kinds]
    return int(result.library.get_pointer_to_function(result.fndesc.llvm_func_name))


@intrinsic
def call(_: Any, address: Any, arguments: Any, like: Any) -> Any:
    """Nothing checks that `arguments` have the samples' types, or the result that of `like`."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        convention, kinds, result = context.call_conv, arguments.types, signature.return_type
        pointer = convention.get_function_type(result, kinds).as_pointer()
        function, given = builder.inttoptr(values[0], pointer), values[1]
        status, value = convention.call_function(
            builder, function, result, kinds, cgutils.unpack_tuple(builder, given)
        )
        with cgutils.if_unlikely(builder, status.is_error):
            convention.return_status_propagate(builder, status)
        return value

    return like(address, arguments, like), generate


@intrinsic
def stow(_: Any, box: Any, value: Any) -> Any:
    """Keep a value, with the arrays in it, in an array of `BOX_BYTES` bytes."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        context.nrt.incref(builder, value, values[1])
        builder.store(values[1], _inside(context, builder, box, values[0], value), align=1)

    return types.none(box, value), generate


@intrinsic
def unstow(_: Any, box: Any, like: Any) -> Any:
    """Take it out again, once for each `stow`."""

    def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
        return builder.load(_inside(context, builder, box, values[0], like), align=1)

    return like(box, like), generate


def _inside(context: Any, builder: Any, box: Any, array: Any, content: Any) -> Any:
    kind = context.get_value_type(content)
    assert context.get_abi_sizeof(kind) <= BOX_BYTES
    return builder.bitcast(context.make_array(box)(context, builder, array).data, kind.as_pointer())
