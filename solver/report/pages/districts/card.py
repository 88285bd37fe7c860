"""The figures of the district that is chosen on the window's map."""

from dataclasses import dataclass

from solver.model.plan import Plan
from solver.report.pages.districts.maps import shares_by_kind
from solver.report.words.verdicts import verdict_text
from solver.results.district_networks import networks_in, trenches_of
from solver.results.district_plans import main_option, town_plan
from solver.results.heat_density import mwh_per_hectare
from solver.study.declaration import District
from solver.study.shapes import DistrictShape
from solver.study.study import Study
from solver.text.formats import number, percent, rounded
from solver.text.language import _

Figures = list[tuple[str, str]]


@dataclass(frozen=True)
class Card:
    """What the window shows beside the map for one district. Each figure is a name and its value as text."""

    today: Figures
    verdict: str = ""  # this and the next only with a plan
    in_stage: Figures | None = None


def _today(study: Study, shape: DistrictShape) -> Figures:
    row, trench = study.row(District, shape.name), trenches_of(study).get(shape.name)
    figures = [
        (_("Buildings"), number(row.buildings or shape.buildings)),
        (_("Heat used"), f"{rounded(row.heat_use)} {_('GWh/year')}"),
        (_("Heat use per hectare"), f"{rounded(mwh_per_hectare(study, shape))} MWh"),
    ]
    if trench:
        figures.append((_("Heat use per metre"), f"{rounded(row.heat_use * 1e6 / trench)} kWh"))
        figures.append((_("Trench"), f"{number(trench)} m"))
    return figures


def card_of(study: Study, shape: DistrictShape, plan: Plan | None, stage: int) -> Card:
    """A district's figures today, and with a plan also its verdict and its figures in the stage with this index."""
    if plan is None:
        return Card(_today(study, shape))
    district = next(each for each in town_plan(plan).districts if each.name == shape.name)
    network, own = next(each for each in networks_in(plan, stage) if each.name == shape.name), district.stages[stage]
    figures = [(name, percent(round(share, 2))) for name, share in shares_by_kind(plan, district, stage)]
    main = main_option(district.options, own.shares)
    if main and (cost := own.costs.get(main.name)) and cost.total is not None:
        figures.append((_("Cost of heat"), f"{number(cost.total)} {study.currency}/MWh"))
    if network.sold_kwh_per_metre:
        figures.append((_("Heat sold per metre"), f"{rounded(network.sold_kwh_per_metre)} kWh"))
    if network.loss_share is not None:
        figures.append((_("Share lost"), percent(round(network.loss_share, 2))))
    return Card(_today(study, shape), verdict_text(district), figures)
