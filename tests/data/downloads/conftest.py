"""A server on this machine that answers like the three publishers, with made-up values."""

import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pandas as pd
import pytest

from wendewerk.data.downloads import transport

BERLIN = "Europe/Berlin"
#: MW, by SMARD's filter. The others have 1000.
POWER = {410: 50_000, 4067: 12_000, 1225: 3_000, 4068: 8_000}


def seconds(start, end, step):
    return list(range(int(start.timestamp()), int(end.timestamp()), step))


class Publishers(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.asked = []
        #: By a part of the address: what to answer instead, once each. A status, (status, headers, body) or a word.
        self.faults = {}
        self.mondays = pd.date_range("2023-12-25", periods=3, freq="7D", tz=BERLIN)
        self.power, self.nulls, self.deprecated = dict(POWER), set(), False
        self.released = threading.Event()

    def stop(self):
        self.released.set()
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        """A client that has given up is no fault of the server."""

    def smard(self, path, query):
        number, _, file = path.split("/")
        if file.startswith("index"):  # nuclear has old chunks only
            stamps = [1419807600] if number == "1224" else [int(day.timestamp()) for day in self.mondays]
            return {"timestamps": [1000 * stamp for stamp in stamps]}
        _, _, resolution, stamp = file.removesuffix(".json").split("_")
        start, step = pd.Timestamp(int(stamp), unit="ms", tz=BERLIN), {"hour": 3600, "quarterhour": 900}[resolution]
        value = 80 if number == "4169" else self.power.get(int(number), 1000) * step / 3600
        times = seconds(start, start + pd.DateOffset(days=7), step)
        return {"series": [[1000 * time, None if time in self.nulls else value] for time in times]}

    def charts(self, path, query):
        start = pd.Timestamp(query["start"], tz=BERLIN)
        end = pd.Timestamp(query["end"], tz=BERLIN) + pd.DateOffset(days=1, hours=1)  # an hour too many
        if path == "price":
            change = min(max(pd.Timestamp("2025-10-01", tz=BERLIN), start), end)
            hours, quarters = seconds(start, change, 3600), seconds(change, end, 900)
            prices = [{"DE-LU": 80, "DE-AT-LU": 30}[query["bzn"]]] * len(hours) + [100] * len(quarters)
            return {"unix_seconds": hours + quarters, "price": prices, "unit": "EUR / MWh", "license_info": "Terms"}
        times = seconds(start, end, 900)
        levels = {"Load": 50_000, "Solar": 8000, "Hydro pumped storage consumption": -500}
        types = [{"name": name, "data": [level] * len(times)} for name, level in levels.items()]
        types.append({"name": "Nuclear", "data": None})
        return {"unix_seconds": times, "production_types": types, "deprecated": self.deprecated}

    def meteo(self, path, query):
        times = pd.date_range(query["start_date"], query["end_date"] + " 23:00", freq="h")
        hourly = {
            "time": list(times.strftime("%Y-%m-%dT%H:%M")),
            "temperature_2m": times.hour.tolist(),
            "shortwave_radiation": (10 * times.hour).tolist(),
        }
        units = {"temperature_2m": "°C", "shortwave_radiation": "W/m²"}
        return {"utc_offset_seconds": 0, "hourly": hourly, "hourly_units": units}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        server, address = self.server, urlsplit(self.path)
        server.asked.append(self.path)
        fault = next((queue.pop(0) for part, queue in server.faults.items() if part in self.path and queue), None)
        if fault == "silent":
            server.released.wait(5)
        if fault in ("silent", "hang up"):
            return
        publisher, _, path = address.path[1:].partition("/")
        status, headers, body = 200, {}, b""
        if isinstance(fault, int | tuple):
            status, headers, body = fault if isinstance(fault, tuple) else (fault, {}, b"")
        else:
            body = json.dumps(getattr(server, publisher)(path, dict(parse_qsl(address.query)))).encode()
        self.send_response(status)
        for name, value in {**headers, "Content-Length": len(body)}.items():
            if fault != "cut, no length":
                self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body[: len(body) // 2] if fault in ("cut", "cut, no length") else body)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch, tmp_path):
    """The server, with an empty cache. Waits are not waited but listed in `server.waits`."""
    running = Publishers()
    threading.Thread(target=running.serve_forever, args=(0.01,), daemon=True).start()
    for name, path in {"SMARD": "smard", "ENERGY_CHARTS": "charts", "OPEN_METEO": "meteo"}.items():
        monkeypatch.setenv(f"WENDEWERK_{name}_URL", f"http://127.0.0.1:{running.server_port}/{path}")
    running.cache, running.waits = tmp_path / "cache", []
    monkeypatch.setenv("WENDEWERK_CACHE", str(running.cache))
    monkeypatch.setattr(transport.Transport, "_sleep", lambda _, seconds: running.waits.append(seconds))
    yield running
    running.stop()
