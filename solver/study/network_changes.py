"""The changes that force or forbid district heat in one district."""

from solver.study.changes import Change
from solver.study.declaration import HEATING, District
from solver.study.pipe_tree import PipeTree
from solver.study.study import Study


def network_changes(study: Study, district: str, decision: str) -> list[Change]:
    """The changes that set a district's district heat to `decision`, which is force or forbid.

    The list is empty if the district has no such row. Of several rows, the first is forced, and it waits until the
    pipes on its way may be laid.
    """
    tree = PipeTree(study)
    rows = tree.rows.get(district, [])
    if decision != "force" or not rows:
        return [Change(HEATING.name, row.name, "Decision", decision) for row in rows]
    path = tree.path(study.row(District, district))
    ready = max((pipe.first_year or 0 for pipe in path if not pipe.size), default=0)
    waits = ready > max(rows[0].first_year or 0, study.stage.year or ready)
    later = [Change(HEATING.name, rows[0].name, "First year", float(ready))] if waits else []
    return [Change(HEATING.name, rows[0].name, "Decision", decision), *later]


def network_targets(study: Study, district: str) -> set[str]:
    """The cells that `network_changes` may change."""
    return {each.target for decision in ("force", "forbid") for each in network_changes(study, district, decision)}
