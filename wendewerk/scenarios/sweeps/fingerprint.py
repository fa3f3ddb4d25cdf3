"""A hash of values and of the user's own code that is the same in every process.

Where in doubt it differs: that costs a run, whereas a false match would give an old result.
"""

import hashlib
import site
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import cloudpickle
import numpy as np
import pandas as pd
from pydantic import BaseModel

#: What Python and pydantic put into a class. It follows from the rest, or says only where the class stands.
_GENERATED = ("__pydantic", "_abc_", "__firstlineno__", "__dict__", "__weakref__", "__signature__", "__annotat")
_GENERATED_TOO = ("__slotnames__", "__class_vars__", "__abstractmethods__", "__static_attributes__")


def fingerprint(value: Any) -> str:
    """The hash, as hexadecimal text."""
    digest = hashlib.sha256()
    for part in _parts(value, ()):
        data = part.encode(errors="backslashreplace") if isinstance(part, str) else part
        digest.update(len(data).to_bytes(8) + data)
    return digest.hexdigest()


@cache
def is_own(module: str) -> bool:
    """Whether a module is the user's: a script, a notebook or a file that is not installed."""
    if module.partition(".")[0] in {"wendewerk", *sys.stdlib_module_names} - {"__main__"}:
        return False
    file = getattr(sys.modules.get(module), "__file__", None)
    installed = [*site.getsitepackages(), site.getusersitepackages(), sysconfig.get_path("purelib")]
    return module == "__main__" or not file or not any(Path(file).is_relative_to(folder) for folder in installed)


def _parts(value: Any, parents: tuple[int, ...]) -> Iterator[str | bytes]:
    yield type(value).__name__
    if value is None or isinstance(value, str | bytes | int | float | np.generic):
        yield repr(value)
    elif id(value) in parents:
        yield str(parents.index(id(value)))
    else:
        content = _content(value)
        yield str(len(content))
        for item in content:
            if isinstance(item, bytes):
                yield item
            else:
                yield from _parts(item, (*parents, id(value)))


def _content(value: Any) -> list[Any]:
    """What a value consists of."""
    if isinstance(value, Mapping):
        return [part for pair in value.items() for part in pair]
    if isinstance(value, list | tuple):
        return list(value)
    if isinstance(value, set | frozenset):
        return sorted(map(fingerprint, value))
    if isinstance(value, np.ndarray):
        return [str(value.dtype), value.shape, value.tolist() if value.dtype == object else value.tobytes()]
    if isinstance(value, pd.Series | pd.DataFrame):
        names = list(value.columns) if isinstance(value, pd.DataFrame) else []
        index = value.index.tz_convert(None) if getattr(value.index, "tz", None) else value.index
        return [names, str(value.index.dtype), index.to_numpy(), value.to_numpy()]
    if isinstance(value, type | FunctionType | ModuleType):
        return _code(value)
    if isinstance(value, CodeType):
        return [value.co_code, value.co_consts, value.co_names, value.co_varnames, value.co_exceptiontable]
    if isinstance(value, classmethod | staticmethod):
        return [value.__func__]
    if isinstance(value, property | cached_property):
        return [value.fget if isinstance(value, property) else value.func]
    if type(value).__name__ == "_lru_cache_wrapper":
        return [value.__wrapped__]
    kind = type(value)
    if hasattr(value, "__dict__") and (kind.__module__.startswith("wendewerk.") or is_own(kind.__module__)):
        return [kind, vars(value)]
    return [cloudpickle.dumps(value)]


def _code(value: Any) -> list[Any]:
    """Installed code by name and version; the user's own by what it does and the global values that it uses."""
    module = value.__name__ if isinstance(value, ModuleType) else str(value.__module__)
    if not is_own(module):
        version = getattr(sys.modules.get(module.partition(".")[0]), "__version__", "")
        return [module, getattr(value, "__qualname__", ""), str(version)]
    if isinstance(value, ModuleType):
        return [{key: item for key, item in vars(value).items() if not key.startswith("__")}]
    if isinstance(value, FunctionType):
        used = {name: value.__globals__[name] for name in _names(value.__code__) if name in value.__globals__}
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        return [value.__code__, value.__defaults__, value.__kwdefaults__, cells, used]
    members = {key: item for key, item in vars(value).items() if not key.startswith(_GENERATED + _GENERATED_TOO)}
    fields = value.model_fields if issubclass(value, BaseModel) else {}
    described = {key: [field.default, field.default_factory, field.metadata] for key, field in fields.items()}
    return [value.__name__, value.__bases__, dict(sorted(members.items())), described]


def _names(code: CodeType) -> list[str]:
    inner = [name for item in code.co_consts if isinstance(item, CodeType) for name in _names(item)]
    return [*code.co_names, *inner]
