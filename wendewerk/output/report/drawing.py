"""The flow diagram's layout as the shapes of an SVG picture."""

from collections import Counter
from collections.abc import Mapping

import xarray as xr

from wendewerk.core.units import readable
from wendewerk.model.measures import has_water
from wendewerk.model.regional import has_regions
from wendewerk.output.diagram import WATER_NOTE, flow_diagram
from wendewerk.output.report.page import Block, Drawing, Text

#: In pixels: the margin, the room of a letter and of a label, and that of each node of the fullest column.
_MARGIN, _LETTER, _LABEL, _ROW = 12, 6.8, 30, 56


def drawing(dataset: xr.Dataset, panels: Mapping[tuple[str, ...], str], region: str | None = None) -> list[Block]:
    """The diagram and a line on its use. `panels` has the key of the panel of each kind and its names."""
    diagram = flow_diagram(dataset, region)
    if not diagram.nodes:
        return [Text("No energy flows.")]
    width = round(_LETTER * diagram.letters)
    height = max(340, _ROW * max(Counter(node.x for node in diagram.nodes).values()), round(_LABEL * diagram.rows))

    def at(x: float, y: float) -> tuple[float, float]:
        return round(x * width, 1), round(_MARGIN + y * height, 1)

    bands = [
        {
            "path": "M" + " ".join("{:g},{:g}".format(*at(*point)) for point in link.points) + "Z",
            "colour": link.colour,
            "title": f"{diagram.nodes[link.source].name} → {diagram.nodes[link.target].name}: "
            + readable(link.energy, link.unit),
        }
        for link in diagram.links
    ]
    nodes = []
    for node in diagram.nodes:
        (x, y), bar = at(node.x, node.y), node.width * width
        nodes.append(
            {
                "name": node.name,
                "label": node.label,
                "amount": readable(node.energy, node.unit),
                "panel": panels.get((node.kind, *node.members)) or panels.get((node.kind, *node.members[:1])),
                "colour": node.colour,
                "box": {"x": x, "y": y, "width": round(bar, 1), "height": round(max(node.height * height, 1.5), 1)},
                "text": {"x": round(x + bar + 3, 1), "y": at(0, node.y + node.height / 2)[1]},
            }
        )
    subject = f"Energy and water over the horizon. {WATER_NOTE}" if has_water(dataset) else "Energy over the horizon."
    if region is None and has_regions(dataset):
        subject += " Namesakes are summed over the regions, and of what passes between them only the losses show."
    hint = Text(f"{subject} Click a component or a bus for its details.", "note")
    return [hint, Drawing(width, height + 2 * _MARGIN, bands, nodes)]
