"""Germany's load, generation and prices from Energy-Charts.

The server allows few requests and gives up on long ones, so power is asked for by quarter and prices by year.
"""

import logging
from itertools import pairwise

import pandas as pd

from wendewerk.data.dataset import Data
from wendewerk.data.downloads.assembly import assemble
from wendewerk.data.downloads.client import Client, Piece, Service
from wendewerk.data.downloads.request import Request, first_of, now
from wendewerk.data.replies import DEPRECATED, energy_charts_reply

SERVICE = Service("Energy-Charts", "WENDEWERK_ENERGY_CHARTS_URL", "https://api.energy-charts.info")

#: Until then, Germany shared its bidding zone with Austria.
_ZONE_SPLIT = first_of(2018, 10)
_EXPECTED = ("load", "wind_onshore", "wind_offshore", "solar", "biomass", "hydro", "price")


def fetch(request: Request, client: Client) -> Data:
    quarters = [*(first_of(year, month) for year in request.years for month in (1, 4, 7, 10)), request.end]
    years = [edge for edge in quarters if edge.month == 1 or edge == _ZONE_SPLIT]
    wanted = [("public_power", "country", "de", *period) for period in pairwise(quarters)]
    wanted += [("price", "bzn", "DE-LU" if end > _ZONE_SPLIT else "DE-AT-LU", at, end) for at, end in pairwise(years)]
    wanted = [item for item in wanted if item[3] <= now()]
    frames = client.get([_piece(*item) for item in wanted], "power and prices")
    if any(frame is not None and DEPRECATED in frame.attrs["notes"] for frame in frames):
        logging.getLogger("wendewerk").warning("Warning: %s Look for a newer Wendewerk.", DEPRECATED)
    for frame, (_, _, area, _, _) in zip(frames, wanted, strict=True):
        if frame is not None and area == "DE-AT-LU":
            frame.attrs["notes"] += ("Until September 2018, prices are those of the bidding zone DE/AT/LU.",)
    replies = [(frame, start, end) for frame, (*_, start, end) in zip(frames, wanted, strict=True)]
    return assemble(request, client, replies, _EXPECTED)


def _piece(endpoint: str, kind: str, area: str, start: pd.Timestamp, end: pd.Timestamp) -> Piece[pd.DataFrame]:
    first, last = f"{start:%Y-%m-%d}", f"{end - pd.DateOffset(days=1):%Y-%m-%d}"  # the last day is included
    query = {kind: area, "start": first, "end": last}
    return Piece(f"{endpoint}_{area}_{first}_{last}", f"/{endpoint}", energy_charts_reply, end, query)
