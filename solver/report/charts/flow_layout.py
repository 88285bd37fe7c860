"""Where the boxes and bands of a flow diagram lie. Columns are 1 apart, and heights run down from 0 to 1."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from solver.report.blocks import Link, Node

_LANE_GAP = 0.012
_SWEEPS = 6


@dataclass(eq=False)
class Box:
    """A node's place in its column. A box without a node is a lane, in which bands pass through the column."""

    node: Node | None
    column: int
    value: float = 0.0
    top: float = 0.0
    height: float = 0.0
    into: list["Band"] = field(default_factory=list)
    out: list["Band"] = field(default_factory=list)

    @property
    def middle(self) -> float:
        """The height of its centre."""
        return self.top + self.height / 2


@dataclass(eq=False)
class Band:
    """What flows between two boxes in columns side by side."""

    left: Box
    right: Box
    links: list[Link] = field(default_factory=list)  # with one target and one colour
    left_top: float = 0.0
    right_top: float = 0.0
    height: float = 0.0

    @property
    def value(self) -> float:
        """All that flows in it."""
        return sum(link.value for link in self.links)


def _columns(links: Sequence[Link]) -> list[list[Box]]:
    used = sorted({node.column for link in links for node in (link.source, link.target)})
    boxes: dict[object, Box] = {}
    bands: dict[tuple[Box, Box, str], Band] = {}
    for link in links:
        first, last = used.index(link.source.column), used.index(link.target.column)
        path = [
            boxes.setdefault(link.source, Box(link.source, first)),
            *(boxes.setdefault((link.target, link.colour, at), Box(None, at)) for at in range(first + 1, last)),
            boxes.setdefault(link.target, Box(link.target, last)),
        ]
        for left, right in pairwise(path):
            bands.setdefault((left, right, link.colour), Band(left, right)).links.append(link)
    for band in bands.values():
        band.left.out.append(band)
        band.right.into.append(band)
    columns = defaultdict(list)
    for box in boxes.values():
        box.value = max(sum(band.value for band in side) for side in (box.into, box.out))
        columns[box.column].append(box)
    return [columns[at] for at in range(len(used))]


def _room(box: Box, scale: float, label: float) -> float:
    return box.value * scale + (label if box.node else _LANE_GAP)


def _stack(column: list[Box], scale: float, label: float) -> None:
    top = (1 - sum(_room(box, scale, label) for box in column)) / 2
    for box in column:
        box.height = box.value * scale
        top += _room(box, scale, label)
        box.top = top - box.height


def _pull(box: Box, *, leftwards: bool) -> float:
    """The mean height of its neighbours on one side."""
    ends = [(band.left if leftwards else band.right, band.value) for band in (box.into if leftwards else box.out)]
    return sum(end.middle * value for end, value in ends) / sum(value for _, value in ends) if ends else box.middle


def most_in_a_column(links: Sequence[Link]) -> int:
    """The number of named boxes in the fullest column."""
    return max((sum(bool(box.node) for box in column) for column in _columns(links)), default=0)


def lay_out(links: Sequence[Link], label: float) -> list[Box]:
    """Places the boxes and bands so that few cross. `label` is the room to leave above each node for its name."""
    columns = _columns(links)
    scale = min(
        max(1 - sum(_room(box, 0, label) for box in column), 0.1) / sum(box.value for box in column)
        for column in columns
    )
    for column in columns:
        _stack(column, scale, label)
    for sweep in range(_SWEEPS):
        leftwards = bool(sweep % 2)
        for column in columns if leftwards else columns[::-1]:
            column.sort(key=lambda box: _pull(box, leftwards=leftwards))
            _stack(column, scale, label)
    boxes = [box for column in columns for box in column]
    for box in boxes:
        top = box.top
        for band in sorted(box.out, key=lambda band: band.right.middle):
            band.left_top, band.height = top, band.value * scale
            top += band.height
        top = box.top
        for band in sorted(box.into, key=lambda band: band.left.middle):
            band.right_top = top
            top += band.value * scale
    return boxes
