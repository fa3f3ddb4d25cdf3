"""The working folder: the scenarios and data in it, uploads, and saving."""

import os
import re
import shutil
from pathlib import Path
from typing import IO

from wendewerk.core.confinement import require_allowed
from wendewerk.core.errors import InputError
from wendewerk.core.files import replacing
from wendewerk.model.scenario import Scenario
from wendewerk.scenarios.reading import SCENARIO_ENDINGS
from wendewerk.scenarios.writing import save

DATA_ENDINGS = (".csv", ".txt", ".xlsx", ".zip", ".json")
#: The folders that the app makes: for uploaded data, for runs, and for caches and temporary files.
DATA, RUNS, OWN = "data", "runs", ".wendewerk"
_MOST_LISTED = 500


class ExistsError(InputError):
    """A file is there already, and the user has not agreed to replace it."""


class Folder:
    """Every path here is relative to `root`."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()

    def path(self, relative: str) -> Path:
        """A path that stays inside, also after links are followed."""
        require_allowed(path := self.root / relative)
        if not path.resolve().is_relative_to(self.root):
            raise InputError(f"{relative}: is outside the working folder.")
        return path

    def scenarios(self) -> list[str]:
        """The files at the top that may be scenarios."""
        return [path.name for path in self._entries(self.root) if path.suffix.lower() in SCENARIO_ENDINGS]

    def data(self) -> list[str]:
        """The data files and their folders, at the top and below `data`."""
        found = [path for path in self._entries(self.root) if path.suffix.lower() in (".csv", ".txt")]
        waiting = [self.root / DATA]
        while waiting and len(found) < _MOST_LISTED:
            entries = self._entries(folder := waiting.pop())
            files = [path for path in entries if path.suffix.lower() in DATA_ENDINGS]
            found += [folder] * (len(files) > 1) + files
            waiting += [path for path in entries if path.is_dir()]
        return [path.relative_to(self.root).as_posix() for path in found]

    def upload(self, name: str, content: IO[bytes], is_scenario: bool, replace: bool) -> str:
        """Keep an uploaded file, and give its path."""
        endings = SCENARIO_ENDINGS if is_scenario else DATA_ENDINGS
        relative = self._new(name, endings, "" if is_scenario else f"{DATA}/", replace)
        with replacing(self.path(relative)) as temporary, temporary.open("wb") as file:
            shutil.copyfileobj(content, file)
        return relative

    def save(self, scenario: Scenario, name: str, replace: bool) -> str:
        """Save a scenario as the command line reads it, and give its path."""
        relative = self._new(name, SCENARIO_ENDINGS, "", replace)
        save(scenario, self.path(relative))
        return relative

    def _new(self, name: str, endings: tuple[str, ...], prefix: str, replace: bool) -> str:
        if not re.fullmatch(r"\w[\w ()+,.&-]{0,150}", name):
            raise InputError(f"{name!r:.80} cannot be a file's name. Use letters, digits, spaces and ()+,.&-_ only.")
        if Path(name).suffix.lower() not in endings:
            raise InputError(f"{name}: must end in one of {', '.join(endings)}.")
        if os.path.lexists(self.path(prefix + name)) and not replace:
            raise ExistsError(f"{prefix}{name} is there already.")
        return prefix + name

    @staticmethod
    def _entries(folder: Path) -> list[Path]:
        if folder.is_symlink() or not folder.is_dir():
            return []
        shown = (path for path in sorted(folder.iterdir()) if not path.name.startswith((".", "~")))
        return [path for path in shown if not path.is_symlink()][:_MOST_LISTED]
