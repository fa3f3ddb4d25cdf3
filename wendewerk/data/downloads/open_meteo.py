"""Hourly weather for a place, from the archive of Open-Meteo."""

import pandas as pd

from wendewerk.data.dataset import Data
from wendewerk.data.downloads.assembly import assemble
from wendewerk.data.downloads.client import Client, Piece, Service
from wendewerk.data.downloads.request import Request, first_of, now
from wendewerk.data.readers.open_meteo import from_json

SERVICE = Service("Open-Meteo", "WENDEWERK_OPEN_METEO_URL", "https://archive-api.open-meteo.com/v1/archive")

_VARIABLES = "temperature_2m,shortwave_radiation,diffuse_radiation,direct_normal_irradiance,wind_speed_10m"


def fetch(request: Request, client: Client) -> Data:
    frames = client.get([_piece(request, year) for year in request.years], "weather")
    for frame in frames:
        if frame is not None:  # what moving the radiation does to the first and last hour lies outside the year
            frame.attrs["notes"] = tuple(note.partition(" The first lies")[0] for note in frame.attrs["notes"])
    replies = [(frame, first_of(year), first_of(year + 1)) for frame, year in zip(frames, request.years, strict=True)]
    return assemble(request, client, replies, ["temperature"])


def _piece(request: Request, year: int) -> Piece[pd.DataFrame]:
    """A day more at both ends: the year is German time, and radiation is stamped at the end of its hour."""
    end, yesterday = first_of(year + 1), now() - pd.DateOffset(days=1)
    query = {
        "latitude": f"{request.latitude:.4f}",
        "longitude": f"{request.longitude:.4f}",
        "start_date": f"{year - 1}-12-31",
        "end_date": f"{min(end, yesterday):%Y-%m-%d}",  # the archive refuses the future
        "hourly": _VARIABLES,
        "timezone": "GMT",  # a named zone would get one offset for the whole year
        "wind_speed_unit": "ms",
    }
    return Piece(f"{query['latitude']}_{query['longitude']}_{year}", "", from_json, end, query)
