"""The flow diagram's layout as the shapes of an SVG picture."""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise

import xarray as xr

from wendewerk.core.units import readable
from wendewerk.model.measures import has_water
from wendewerk.output.diagram import WATER_NOTE, flow_diagram
from wendewerk.output.report.page import Block, Drawing, Text

_WIDTH, _MARGIN = 1200, 12
#: The letters that fit between two columns, and the height that each node of the fullest column gets.
_LONGEST_LABEL, _ROW = 26, 56
#: The height of a label, and how tall the picture may grow to keep labels apart.
_LABEL, _TALLEST = 28, 560


def drawing(dataset: xr.Dataset, panels: Mapping[tuple[str, str], str]) -> list[Block]:
    """The diagram and a line on its use. `panels` has the key of the panel of each kind and name."""
    diagram = flow_diagram(dataset)
    if not diagram.nodes:
        return [Text("No energy flows.")]
    height = max(340, _ROW * max(Counter(node.x for node in diagram.nodes).values()))
    middles = sorted((node.x, node.y + node.height / 2) for node in diagram.nodes)
    closest = min((below - y for (x, y), (other, below) in pairwise(middles) if x == other), default=1.0)
    height = max(height, min(round(_LABEL / closest), _TALLEST))

    def at(x: float, y: float) -> tuple[float, float]:
        return round(x * _WIDTH * 0.97, 1), round(_MARGIN + y * height, 1)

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
        (x, y), width = at(node.x, node.y), node.width * _WIDTH
        nodes.append(
            {
                "name": node.name,
                "label": node.name if len(node.name) <= _LONGEST_LABEL else node.name[: _LONGEST_LABEL - 1] + "…",
                "amount": readable(node.energy, node.unit),
                "panel": panels.get((node.kind, node.name)),
                "colour": node.colour,
                "box": {"x": x, "y": y, "width": round(width, 1), "height": round(max(node.height * height, 1.5), 1)},
                "text": {"x": round(x + width + 3, 1), "y": at(0, node.y + node.height / 2)[1]},
            }
        )
    subject = f"Energy and water over the horizon. {WATER_NOTE}" if has_water(dataset) else "Energy over the horizon."
    hint = Text(f"{subject} Click a component or a bus for its details.", "note")
    return [hint, Drawing(_WIDTH, height + 2 * _MARGIN, bands, nodes)]
