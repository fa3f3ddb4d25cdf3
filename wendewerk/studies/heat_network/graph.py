"""Nodes and the links between them: read from wherever they are, checked, and ordered as a tree."""

import os
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from wendewerk.core.errors import InputError, suggest
from wendewerk.data.readers.document import Document
from wendewerk.data.readers.options import Options
from wendewerk.studies.heat_network import geojson
from wendewerk.studies.heat_network.columns import NODES, Columns
from wendewerk.studies.heat_network.tables import Remarks, check_encoding, checked, file_body, frame_body, require

TYPES = ("producer", "consumer", "fork")


@dataclass(frozen=True)
class Graph:
    """Both tables are indexed by name. A link's `shape` holds its vertices, or None."""

    nodes: pd.DataFrame
    links: pd.DataFrame
    #: Whether x and y are longitude and latitude, and not metres.
    in_degrees: bool

    @property
    def producer(self) -> str:
        return str(self.nodes.index[self.nodes["type"] == "producer"][0])

    @property
    def consumers(self) -> list[str]:
        return list(self.nodes.index[self.nodes["type"] == "consumer"])

    def node_table(self) -> pd.DataFrame:
        """The nodes as a user would write them."""
        table = self.nodes[["type", "demand", "x", "y"]].dropna(axis="columns", how="all")
        return table.rename(columns={"x": "longitude", "y": "latitude"} if self.in_degrees else {})

    def reached(self) -> dict[str, tuple[str, str]]:
        """Each node that the producer reaches, nearest first, with the node and the link before it."""
        around: dict[str, list[tuple[str, str]]] = {name: [] for name in self.nodes.index}
        for link, first, second in zip(self.links.index, self.links["from"], self.links["to"], strict=True):
            around[first].append((second, link))
            around[second].append((first, link))
        queue, before = [self.producer], {self.producer: ("", "")}
        for node in queue:
            for other, link in around[node]:
                if other not in before:
                    before[other] = node, link
                    queue.append(other)
        return before


class Tree:
    """A graph without loops or islands. Node 0 is the producer; pipe i leads to node i + 1, from `parents[i]`."""

    def __init__(self, graph: Graph) -> None:
        before = graph.reached()
        if islands := [name for name in graph.nodes.index if name not in before]:
            raise InputError(f"pipes: none lead from '{graph.producer}' to {listing(islands)}.")
        names = list(before)
        used = [before[name][1] for name in names[1:]]
        for closing, pipe in graph.links.drop(used).iterrows():
            ways = [_way_back(before, pipe[end]) for end in ("from", "to")]
            loop = [link for link in ways[0] + ways[1] if (link in ways[0]) != (link in ways[1])]
            raise InputError(
                f"{pipe['place']}: the pipes {listing([str(closing), *loop])} form a loop. Only a network without "
                "loops can be solved: leave out the pipe whose valve is usually shut."
            )
        pipes = graph.links.loc[used].assign(**{"from": [before[name][0] for name in names[1:]], "to": names[1:]})
        self.graph = Graph(graph.nodes.loc[names], pipes, graph.in_degrees)
        self.parents: list[int] = self.graph.nodes.index.get_indexer(pipes["from"]).tolist()
        self.is_consumer = (self.graph.nodes["type"] == "consumer").to_numpy()

    def downstream(self, values: Any) -> Any:
        """For each node, the sum over itself and all nodes beyond it."""
        sums = np.array(values, dtype=float)
        for node in range(len(self.parents), 0, -1):
            sums[self.parents[node - 1]] += sums[node]
        return sums

    def along(self, values: Any) -> Any:
        """For each node, the sum over the pipes from the producer to it."""
        sums = np.zeros((len(values) + 1, *np.shape(values)[1:]))
        for pipe, parent in enumerate(self.parents):
            sums[pipe + 1] = sums[parent] + values[pipe]
        return sums


def _way_back(before: Mapping[str, tuple[str, str]], node: str) -> list[str]:
    links = []
    while before[node][1]:
        node, link = before[node]
        links.append(link)
    return links


def listing(names: list[str]) -> str:
    """Names for a message; of many, the first."""
    return ", ".join(f"'{name}'" for name in names[:8]) + (f" and {len(names) - 8} more" if len(names) > 8 else "")


def read_graph(nodes: Any, links: Any, word: str, columns: Columns, options: Options, remarks: Remarks) -> Graph:
    """`word` is what the links are called. Without `links`, `nodes` is a workbook or GeoJSON that holds both."""
    node_table, points_in_degrees = _table(nodes, "nodes", NODES, options, remarks)
    link_table, lines_in_degrees = _table(nodes if links is None else links, word, columns, options, remarks, links)
    node_table, in_degrees = _checked_nodes(node_table, points_in_degrees)
    if lines_in_degrees is not None:
        if in_degrees not in (None, lines_in_degrees):
            units = ["metres", "degrees"]
            raise InputError(f"{word}: are in {units[lines_in_degrees]}, but the nodes in {units[bool(in_degrees)]}.")
        in_degrees = lines_in_degrees
        drawn = [geojson.distances(shape, in_degrees)[-1] for shape in link_table["shape"]]
        link_table["length"] = link_table["length"].fillna(pd.Series(drawn).where(lambda length: length > 0))
        node_table, link_table = geojson.joined(node_table, link_table, in_degrees)
    return Graph(node_table.set_index("name"), _checked_links(link_table, node_table), bool(in_degrees))


def _table(
    source: Any, word: str, columns: Columns, options: Options, remarks: Remarks, given: Any = True
) -> tuple[pd.DataFrame, bool | None]:
    """The rows and, from GeoJSON, whether their shapes are in degrees. If not `given`, `source` is shared."""
    name, content, document = word, getattr(source, "__geo_interface__", source), None
    if isinstance(source, str | os.PathLike):
        document = Document.open(source, options)
        name, content = document.name, document.json
        if content is None and not document.is_workbook:
            document.require_table()
        check_encoding(document, remarks)
    if (document and content is not None) or (isinstance(content, Mapping) and "features" in content):
        found = geojson.features(name, content, "Point" if word == "nodes" else "LineString")
        table = checked(found.body, columns, options.decimal, remarks)
        return table.assign(shape=pd.Series(found.shapes, dtype=object)), found.in_degrees
    if given is None and not (document and document.is_workbook):
        raise InputError(f"{word}: is required, unless `nodes` is a workbook or GeoJSON that holds them too.")
    if document:
        marks = ["name", "type"] if word == "nodes" else ["from", "to"]
        body = file_body(_sheet(document, word), columns, marks, remarks)
    else:
        body = frame_body(word, _frame(word, source), columns)
    return checked(body, columns, options.decimal, remarks).assign(shape=None), None


def _sheet(document: Document, word: str) -> Document:
    """Of a workbook, the sheet called `word` if there is one."""
    for title in (word, word.title(), word.upper()) if document.is_workbook else ():
        sheet = Document(f"{document.name}, sheet {title}", document.content, replace(document.options, sheet=title))
        try:
            sheet.require_table()
        except InputError as error:
            if "has no sheet" not in str(error):
                raise
        else:
            return sheet
    try:
        document.require_table()
    except InputError as error:
        raise InputError(str(error).replace("Choose with `sheet`.", f"Call one of them '{word}'.")) from None
    return document


def _frame(word: str, source: Any) -> pd.DataFrame:
    try:
        if isinstance(source, pd.DataFrame | Mapping | list):
            return pd.DataFrame(source)
    except (TypeError, ValueError) as error:
        raise InputError(f"{word}: is not a table ({error}).") from None
    raise InputError(f"{word}: expected a DataFrame or the path of a file, but got {source!r:.60}.")


def _checked_nodes(nodes: pd.DataFrame, in_degrees: bool | None) -> tuple[pd.DataFrame, bool | None]:
    """The nodes with their places in x and y, and whether those are degrees; None if there are no places."""
    require(nodes, ["name", "type"], {"type": f"Choose from: {', '.join(TYPES)}."})
    _refuse_twins(nodes)
    nodes = nodes.assign(type=nodes["type"].str.lower())
    for node in nodes.itertuples():
        if node.type not in TYPES:
            raise InputError(f"{node.place}: the type '{node.type}' is unknown. {suggest(node.type, TYPES)}")
        if node.type != "consumer" and node.demand > 0:
            raise InputError(f"{node.place}: '{node.name}' has a demand, but is a {node.type} and no consumer.")
    producers = nodes["name"][nodes["type"] == "producer"].tolist()
    if len(producers) != 1:
        several = f"{listing(producers)} are producers. Only a network that is fed at one place can be solved."
        raise InputError(f"nodes: {several if producers else 'none has the type producer.'}")
    if not (nodes["type"] == "consumer").any():
        raise InputError("nodes: none has the type consumer.")
    if in_degrees is not None:
        nodes[["x", "y"]] = np.vstack(list(nodes["shape"]))
    elif nodes[["longitude", "latitude"]].notna().any(axis=None):
        nodes[["x", "y"]], in_degrees = nodes[["longitude", "latitude"]].to_numpy(), True
    elif nodes[["x", "y"]].notna().any(axis=None):
        in_degrees = False
    return nodes[["name", "type", "demand", "x", "y", "place"]], in_degrees


def _checked_links(links: pd.DataFrame, nodes: pd.DataFrame) -> pd.DataFrame:
    require(links, ["from", "to", "length"])
    known, names = set(nodes["name"]), []
    count = Counter(links["name"])
    for name, first, second, where in zip(links["name"], links["from"], links["to"], links["place"], strict=True):
        for end in (first, second):
            if end not in known:
                raise InputError(f"{where}: the node '{end}' is unknown. {suggest(end, nodes['name'])}")
        if first == second:
            raise InputError(f"{where}: leads from '{first}' to itself.")
        stem = name or f"{first} - {second}"
        # Several lines of a map may bear the name of one street.
        count[stem] += not name
        names.append(stem)
    seen: Counter[str] = Counter()
    for row, name in enumerate(names):
        if count[name] > 1 and (links["shape"].iloc[row] is not None or not links["name"].iloc[row]):
            seen[name] += 1
            names[row] = f"{name} ({seen[name]})"
    links = links.assign(name=names)
    _refuse_twins(links)
    return links.set_index("name")


def _refuse_twins(table: pd.DataFrame) -> None:
    for row in table[table["name"].duplicated()].itertuples():
        raise InputError(f"{row.place}: the name '{row.name}' is already taken by an earlier row.")
