"""What the page can ask for. These routes serve that page alone, and may change with it."""

import secrets
import threading
from collections import OrderedDict
from typing import Any, TypeVar

from flask import Flask, Response, request, send_file
from werkzeug.exceptions import HTTPException

from wendewerk.app.draft import Draft
from wendewerk.app.folder import ExistsError, Folder
from wendewerk.app.guard import MAX_UPLOAD_BYTES, guard
from wendewerk.app.runs import Runs
from wendewerk.app.worker import Worker
from wendewerk.components.base import CARRIERS, TYPES
from wendewerk.core.errors import InputError, WendewerkError
from wendewerk.core.measures import WATER
from wendewerk.scenarios.reading import BUNDLED, SCENARIO_ENDINGS, bundled_names, load
from wendewerk.scenarios.yaml_text import read_yaml
from wendewerk.studies.tariff.grid import PARAMETERS

_MOST_DRAFTS = 20
#: Seconds after which a preview or a tariff case is given up, so that the next can run.
_QUICK = 120
_Value = TypeVar("_Value")


def create_app(folder: Folder, port: int, quick: Worker, runs: Runs) -> Flask:
    """The app. `quick` does previews and tariff cases, beside whatever `runs` is doing."""
    app = Flask(__package__)
    guard(app, port)
    _errors(app)
    _files(app, folder, runs)
    _drafts(app, folder, quick, runs)
    return app


def _given(key: str, kind: type[_Value], default: Any = ...) -> _Value:
    body = request.get_json()
    value = body.get(key) if isinstance(body, dict) else None
    if value is None and default is not ...:
        value = default
    elif not isinstance(value, kind) or (isinstance(value, list) and not all(isinstance(x, str) for x in value)):
        raise InputError(f"The request lacks a valid '{key}'.")
    return value


def _errors(app: Flask) -> None:
    @app.errorhandler(WendewerkError)
    def refused(error: WendewerkError) -> Any:
        # A refusal is a normal answer to the page, which shows it; a status of 400 would fill the console.
        return {"error": str(error), "exists": isinstance(error, ExistsError)}, 200 if request.method == "POST" else 404

    @app.errorhandler(HTTPException)
    def not_served(error: HTTPException) -> Any:
        return {"error": error.description}, error.code


def _files(app: Flask, folder: Folder, runs: Runs) -> None:
    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/_/catalogue")
    def catalogue() -> Any:
        return {
            "folder": str(folder.root),
            "bundled": [[name, read_yaml(BUNDLED / f"{name}.yaml")["description"]] for name in bundled_names()],
            "saved": folder.scenarios(),
            "data": ["synthetic", "synthetic:sunny", *folder.data()],
            "types": [[name, owner.category] for name, owner in sorted(TYPES.items())],
            "carriers": [*CARRIERS, WATER],
            "max_upload": MAX_UPLOAD_BYTES,
            "tariff": [
                {"key": key, "help": p.meaning, "unit": p.reader.unit, "values": p.values, "value": p.case_50}
                for key, p in PARAMETERS.items()
            ],
        }

    @app.post("/_/upload")
    def upload() -> Any:
        flags = (request.args.get(key) == "true" for key in ("scenario", "replace"))
        return {"path": folder.upload(request.args.get("name", ""), request.stream, *flags)}

    @app.get("/_/saved/<name>")
    def saved(name: str) -> Response:
        if name not in folder.scenarios():
            raise InputError(f"There is no saved scenario {name}; its name ends in {' or '.join(SCENARIO_ENDINGS)}.")
        return send_file(folder.path(name), as_attachment=True)

    @app.get("/_/runs")
    def listed() -> Any:
        return {"runs": runs.listed()}

    @app.get("/_/status")
    def status() -> Any:
        return runs.status()

    @app.post("/_/cancel")
    def cancel() -> Any:
        runs.cancel()
        return {}

    @app.get("/_/runs/<int:number>/<name>")
    def run_file(number: int, name: str) -> Response:
        shown = name == "report.html" and "download" not in request.args
        response = send_file(runs.file(number, name), as_attachment=not shown)
        # The report has a policy of its own. The sandbox keeps whatever is in the file away from the app.
        response.headers["Content-Security-Policy"] = "sandbox allow-scripts; frame-ancestors 'self'"
        return response

    @app.post("/_/side-by-side")
    def side_by_side() -> Any:
        return {"tables": runs.side_by_side(_given("first", int), _given("second", int))}


def _drafts(app: Flask, folder: Folder, quick: Worker, runs: Runs) -> None:
    drafts: OrderedDict[str, Draft] = OrderedDict()
    editing = threading.Lock()

    def draft_of(key: str) -> Draft:
        if key not in drafts:
            raise InputError("This scenario is no longer open, as the app was restarted. Open it again.")
        drafts.move_to_end(key)
        return drafts[key]

    def in_time(task: str, *arguments: Any) -> Any:
        (timer := threading.Timer(_QUICK, quick.cancel)).daemon = True
        timer.start()
        try:
            return quick.call(task, *arguments)
        finally:
            timer.cancel()

    @app.post("/_/open")
    def open_scenario() -> Any:
        name, bundled = _given("name", str), _given("bundled", bool, False)
        if name not in (bundled_names() if bundled else folder.scenarios()):
            raise InputError(f"There is no scenario '{name}'.")
        with editing:
            drafts[key := secrets.token_hex(8)] = Draft(
                load(BUNDLED / f"{name}.yaml" if bundled else folder.path(name))
            )
            if len(drafts) > _MOST_DRAFTS:
                drafts.popitem(last=False)
        return {"key": key}

    @app.post("/_/drafts/<key>/<any(view, edit, add, remove, bus, data, order, undo):action>")
    def change(key: str, action: str) -> Any:
        with editing:
            draft = draft_of(key)
            actions = {
                "view": lambda: None,
                "edit": lambda: draft.edit(_given("name", str, None), _given("fields", dict)),
                "add": lambda: draft.add(_given("name", str), _given("type", str), _given("fields", dict)),
                "remove": lambda: draft.remove(_given("name", str)),
                "bus": lambda: draft.set_bus(_given("name", str), _given("carrier", str, None)),
                "data": lambda: draft.set_data(_given("sources", list)),
                "order": lambda: draft.reorder(_given("names", list)),
                "undo": draft.undo,
            }
            actions[action]()
            return draft.view(_given("region", str, None))

    @app.post("/_/drafts/<key>/form")
    def form(key: str) -> Any:
        return draft_of(key).form(_given("name", str, None), _given("type", str, None))

    @app.post("/_/drafts/<key>/save")
    def save(key: str) -> Any:
        return {"path": folder.save(draft_of(key).scenario, _given("name", str), _given("replace", bool, False))}

    @app.post("/_/drafts/<key>/preview")
    def preview(key: str) -> Any:
        return in_time("preview", draft_of(key).scenario)

    @app.post("/_/drafts/<key>/run")
    def run(key: str) -> Any:
        runs.start(draft_of(key).scenario, _given("mode", str))
        return {}

    @app.post("/_/tariff")
    def tariff() -> Any:
        return in_time("tariff", _given("data", str), _given("values", dict))
