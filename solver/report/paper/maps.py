"""The report's maps, each under the sentence that says what to see in it. Loaded only for a study with a map."""

from collections import Counter
from dataclasses import replace

from solver.model.plan import Plan
from solver.report.pages.districts.maps import hectare_map, metre_map, plan_map
from solver.report.paper.parts import Exhibit, Part, detail
from solver.results.district_plans import main_option, town_plan
from solver.results.heat_density import PER_METRE, heat_share_from
from solver.results.pipes import trench_in_service
from solver.study.declaration import DISTRICT_HEAT
from solver.text.formats import number, percent
from solver.text.language import _, ngettext, sentences

_AT_A_GLANCE = 12  # districts; of more, the first page says how many get the network


def _network(plan: Plan, stage: int) -> str:
    districts = town_plan(plan).districts
    mains = Counter(main.fuel for each in districts if (main := main_option(each.options, each.stages[stage].shares)))
    words = ngettext(
        "District heat is the main heating in {count} of {total} district.",
        "District heat is the main heating in {count} of {total} districts.",
        len(districts),
    )
    return words.format(count=number(mains[DISTRICT_HEAT]), total=number(len(districts)))


def _stage_text(plan: Plan, stage: int) -> str:
    metres = trench_in_service(plan.stages[stage])
    trench = _("The pipes in service take {length} km of trench.").format(length=number(metres / 1000, 1))
    return sentences(_network(plan, stage), trench if metres else "")


def first_map(plan: Plan, emissions: str) -> list[Part]:
    """For the first page: the town as the plan leaves it."""
    block, many = plan_map(plan), len(plan.study.districts) > _AT_A_GLANCE
    words = sentences(_network(plan, -1) if many or not emissions else "", emissions)
    return [Exhibit(words, replace(block, low=True, cropped=True))] if block else []


def district_maps(plan: Plan) -> list[Part]:
    """Heat per metre for the chapter on districts, and heat per hectare and each stage for the Appendix."""
    study, limit = plan.study, PER_METRE[1]
    if not ((by_metre := metre_map(study)) and (by_hectare := hectare_map(study))):
        return []
    dense = _(
        "A network pays best where much heat is sold for each metre of trench. Streets with {limit} kWh a metre or "
        "more have {share} of the districts' heat use."
    ).format(limit=number(limit), share=percent(round(heat_share_from(study, limit), 2)))
    area = _("Each district's heat use is divided by its built-up area, before any retrofits.")
    stages = ((at, plan_map(plan, at, laying=True)) for at in range(len(plan.stages)))
    return [
        Exhibit(dense, replace(by_metre, cropped=True)),
        detail(Exhibit(area, by_hectare)),
        *(detail(Exhibit(_stage_text(plan, at), block)) for at, block in stages if block),
    ]
