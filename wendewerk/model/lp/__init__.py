"""The linear program. Private."""

import sys
from types import ModuleType


def _import_pyomo() -> None:
    """Spare the second that Pyomo spends importing parts of SciPy, which SciPy loads on demand anyway."""
    import scipy  # noqa: F401 (Pyomo then settles at once what it takes from it)

    unused = [name for name in ("scipy.integrate", "scipy.spatial", "scipy.stats") if name not in sys.modules]
    sys.modules.update({name: ModuleType(name) for name in unused})
    try:
        import pyomo.common.dependencies  # noqa: F401
    finally:
        for name in unused:
            del sys.modules[name]


_import_pyomo()
