"""Datasets to and from netCDF files."""

from pathlib import Path

import xarray as xr

from wendewerk.core.errors import InputError
from wendewerk.core.files import PathLike, replacing
from wendewerk.core.limits import MAX_RESULT_VALUES


def write_dataset(dataset: xr.Dataset, path: PathLike) -> None:
    """Save a dataset, whole or not at all."""
    packed = {"zlib": True, "complevel": 1, "fletcher32": True}
    encoding = {
        name: packed for name, array in dataset.data_vars.items() if array.size > 1000 and array.dtype.kind == "f"
    }
    with replacing(path) as temporary:
        try:
            dataset.drop_encoding().to_netcdf(temporary, engine="netcdf4", encoding=encoding)
        except RuntimeError as error:  # how the netCDF library reports a full disk
            raise InputError(f"{Path(path)}: cannot be written ({error}). Is the disk full?") from None


def read_dataset(path: PathLike) -> xr.Dataset:
    """A saved dataset, in memory, with the file closed again."""
    file = Path(path).expanduser()
    if not file.is_file():
        raise InputError(f"{file}: there is no such file.")
    try:
        with xr.open_dataset(file.absolute(), engine="netcdf4", decode_timedelta=False) as stored:
            if sum(array.size for array in stored.variables.values()) > MAX_RESULT_VALUES:
                raise InputError(f"{file}: is past the limit of {MAX_RESULT_VALUES:,} values.")
            return stored.load()
    except (OSError, RuntimeError, ValueError, KeyError, AttributeError) as error:
        raise InputError(f"{file}: cannot be read as netCDF; it is damaged or something else ({error}).") from None
