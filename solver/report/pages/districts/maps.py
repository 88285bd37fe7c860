"""The maps of a town: how each district is heated, heat per hectare, and heat per metre of street."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from solver.model.plan import Plan
from solver.report.blocks import Map, Symbol
from solver.report.colours import INK, NO_COLOUR, SLATE
from solver.report.pages.operation.mixes import heating_colours
from solver.report.words.amounts import stage_name
from solver.report.words.plans import kind_of
from solver.results.district_plans import DistrictPlan, town_plan
from solver.results.district_verdicts import SEEN
from solver.results.heat_density import PER_HECTARE, PER_METRE, class_of, kwh_per_metre, mwh_per_hectare
from solver.results.pipes import pipes_in
from solver.study.declaration import District
from solver.study.shapes import Line, Shapes
from solver.study.study import Study
from solver.text.formats import number, percent, rounded
from solver.text.language import _, sentences

STRIPED = 0.35  # of a district: a second way of heating with this share is shown
# From light to dark, so that their order needs no sight of colour.
_DENSITY = ("#FBEFC8", "#F6CB7C", "#EC9548", "#CF5632", "#962339")
_TRUNK, _MAINS = 2.4, 1.1  # points
_BLANK = Symbol("area", "", NO_COLOUR)
Routes = list[tuple[Symbol, tuple[Line, ...]]]


def _credit(shapes: Shapes) -> str:
    return sentences("" if shapes.routed else _("Routes are estimates."), shapes.credit)


def _existing(shapes: Shapes) -> Routes:
    return [(Symbol("dashed", _("Existing pipes"), INK, width=1.3), shapes.existing)] if shapes.existing else []


def _plant(shapes: Shapes) -> list[Symbol]:
    return [Symbol("plant", _("Heat plant"))] if shapes.sources else []


def _pipes(shapes: Shapes, serving: set[str], new: set[str]) -> tuple[Routes, list[Symbol]]:
    """The routes, and what the legend says of them."""
    routes, legend = _existing(shapes), [symbol for symbol, _lines in _existing(shapes)]
    for trunk, name, width in ((False, _("Mains"), _MAINS), (True, _("Trunk"), _TRUNK)):
        own = [pipe for pipe in shapes.pipes if pipe.trunk == trunk and pipe.name in serving]
        old, laid = Symbol("line", name, INK, width=width), Symbol("hollow", name, INK, width=width)
        routes.append((old, tuple(line for pipe in own if pipe.name not in new for line in pipe.lines)))
        routes.append((laid, tuple(line for pipe in own if pipe.name in new for line in pipe.lines)))
        legend += [old] if own else []
    legend += [Symbol("hollow", _("Laid in this stage"), INK, width=_MAINS)] if new else []
    return [route for route in routes if route[1]], legend


def shares_by_kind(plan: Plan, district: DistrictPlan, stage: int) -> list[tuple[str, float]]:
    """A district's shares by way of heating in the stage with this index, the largest first."""
    kind, shares = kind_of(plan.study), defaultdict[str, float](float)
    for row in district.options:
        shares[kind(row)] += district.stages[stage].shares[row.name]
    return sorted(((name, share) for name, share in shares.items() if share >= SEEN), key=lambda e: -round(e[1], 6))


def plan_map(plan: Plan, stage: int = -1, *, laying: bool = False) -> Map | None:
    """How each district is heated in the stage of that number, with the pipes in service. None without a map.

    With `laying`, the pipes that are added to an earlier stage's network stand out.
    """
    if (shapes := plan.study.shapes) is None:
        return None
    kind, shown = kind_of(plan.study), plan.stages[stage]
    colour = heating_colours(plan.study, {kind(row): row.fuel for row in plan.study.heating})
    districts = {each.name: each for each in town_plan(plan).districts}
    fills, tips, seen = [], [], set[str]()
    for shape in shapes.districts:
        shares = shares_by_kind(plan, districts[shape.name], stage)
        drawn = [name for at, (name, share) in enumerate(shares[:2]) if not at or share >= STRIPED - 1e-6]
        main, second, *_rest = *(colour[name] for name in drawn), NO_COLOUR, NO_COLOUR
        fills.append(Symbol("area", "", main, stripes=second))
        tips.append("\n".join([shape.name, *(f"{name}: {percent(round(share, 2))}" for name, share in shares)]))
        seen.update(drawn)
    legend = [Symbol("area", name, each) for name, each in colour.items() if name in seen]
    if any(each.stripes for each in fills):
        words = _("Second heating, with {share} or more").format(share=percent(STRIPED))
        legend.append(Symbol("area", words, NO_COLOUR, stripes=SLATE))
    legend += [Symbol("area", _("Not yet built"), NO_COLOUR)] if _BLANK in fills else []
    pipes = [each for each in pipes_in(shown) if each.in_service]
    new = {each.row.name for each in pipes if laying and each.laid_mw is not None}
    new = new if len(new) < len(pipes) else set()
    routes, of_pipes = _pipes(shapes, {each.row.name for each in pipes}, new & {pipe.name for pipe in shapes.pipes})
    if shown.year is None:
        title = _("How the districts are heated")
    elif shown is plan.stages[-1]:
        title = _("How the districts are heated from {year}").format(year=shown.year)
    else:
        title = _("How the districts are heated in {years}").format(years=stage_name(shown))
    legend += [*of_pipes, *(_plant(shapes) if routes else [])]
    return Map(title, shapes, fills, tips, routes, _("Main heating"), legend, _credit(shapes))


def _class_names(limits: Sequence[float]) -> list[str]:
    between = (_("{low} to {high}").format(low=number(low), high=number(high)) for low, high in pairwise(limits))
    first, last = _("Under {limit}").format(limit=number(limits[0])), _("{limit} or more")
    return [first, *between, last.format(limit=number(limits[-1]))]


def hectare_map(study: Study) -> Map | None:
    """Each district's heat use for its area, before retrofits. None without a map."""
    if (shapes := study.shapes) is None:
        return None
    classes = [Symbol("area", name, colour) for name, colour in zip(_class_names(PER_HECTARE), _DENSITY, strict=True)]
    values, unit = [mwh_per_hectare(study, each) for each in shapes.districts], _("MWh/ha a year")
    fills = [classes[class_of(value, PER_HECTARE)] for value in values]
    tips = [f"{each.name}\n{rounded(value)} {unit}" for each, value in zip(shapes.districts, values, strict=True)]
    return Map(_("Heat use per hectare"), shapes, fills, tips, [], unit, classes[::-1], shapes.credit)


def metre_map(study: Study) -> Map | None:
    """The heat use along the streets, for each metre of trench and before retrofits. None without a map."""
    if (shapes := study.shapes) is None:
        return None
    looks = zip(_class_names(PER_METRE), ("#9DB4C8", *_DENSITY[1:3], "#C23B33"), (1.0, 1.5, 2.1, 2.8), strict=True)
    classes = [Symbol("line", name, colour, width=width) for name, colour, width in looks]
    lines, tips, unit = [list[Line]() for _each in classes], [], _("kWh/m a year")
    for district in shapes.districts:
        for stretch in district.stretches:
            lines[class_of(kwh_per_metre(study, district, stretch), PER_METRE)] += stretch.lines
        heat = study.row(District, district.name).heat_use * 1e6
        mean = [f"{rounded(heat / district.street_length)} {unit}"] if district.street_length else []
        tips.append("\n".join([district.name, *mean]))
    routes = [(symbol, tuple(own)) for symbol, own in zip(classes, lines, strict=True) if own]
    title = _("Heat use per metre of street")
    return Map(title, shapes, [_BLANK] * len(tips), tips, routes, unit, classes[::-1], _credit(shapes))


def draft_map(shapes: Shapes) -> Map:
    """Districts that are not yet in a study, by their heat per metre, with every pipe that could be laid."""
    colours, unit = _DENSITY[:4], _("kWh/m a year")
    classes = [Symbol("area", name, colour) for name, colour in zip(_class_names(PER_METRE), colours, strict=True)]
    values = [each.heat_use * 1e6 / max(each.street_length, 1.0) for each in shapes.districts]
    tips = [f"{each.name}\n{rounded(value)} {unit}" for each, value in zip(shapes.districts, values, strict=True)]
    routes, legend = _pipes(shapes, {pipe.name for pipe in shapes.pipes}, set())
    fills = [classes[class_of(value, PER_METRE)] for value in values]
    return Map("", shapes, fills, tips, routes, unit, [*classes[::-1], *legend, *_plant(shapes)], _credit(shapes))
