"""The district heat load of Flensburg and Sønderborg, as compiled at Hochschule Flensburg.

The file states neither unit nor zone. Its values are MW, and its stamps have no clock changes.
"""

from dataclasses import replace

from wendewerk.data.readers import plain
from wendewerk.data.readers.document import Document
from wendewerk.data.readers.options import parse_zone
from wendewerk.data.readers.table import Format, Table


def _read(document: Document) -> Table:
    given = document.options
    is_fixed = given.zone is not None and given.zone.utcoffset(None) is not None
    options = replace(given, zone=given.zone if is_fixed else parse_zone("UTC+1"), unit=given.unit or "MW")
    table = plain.FORMAT.read(Document(document.name, document.content, options))
    note = "The stamps have no clock changes and are read as UTC+1. Set `zone` for another offset."
    return table if is_fixed else replace(table, notes=(*table.notes, note))


FORMAT = Format(
    name="District heat Flensburg",
    credit="Fritz and Freißmann, Hochschule Flensburg",
    recognises=lambda document: document.head[:1] == [["", "Flensburg", "Sonderburg"]],
    read=_read,
)
