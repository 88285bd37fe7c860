"""Each district's verdict in words, what else decides it, and the few lines that the Summary has room for."""

from solver.model.plan import Plan
from solver.report.blocks import Block, Text
from solver.report.words.names import fuel_label, fuel_phrase
from solver.report.words.plans import kind_of
from solver.report.words.rules import limit_phrase
from solver.results.district_obstacles import Obstacle, ObstacleKind
from solver.results.district_plans import DistrictPlan, town_plan
from solver.results.district_verdicts import SEEN, Group, Verdict, groups_of, verdict_of
from solver.study.declaration import DISTRICT_HEAT, Heating
from solver.study.provenance.names import OPENERS
from solver.text.formats import listed, number, percent, with_percent_sign
from solver.text.language import N_, _, named, named_alone, ngettext, sentences

VERDICTS = "District verdicts"
_ONE_BY_ONE = 12  # districts in the Summary
# No verb agrees with an option's name, which may be a plural such as "Heat pumps".
_OBSTACLES: dict[ObstacleKind, str] = {
    "not on offer": N_("The study allows no new {option} by then."),
    "forced": N_("The district's heating was decided beforehand."),
    "Max share": N_("The study allows no larger share for {option}."),
    "allows none": N_("There is no room for {option} under {rules}."),
    "no pipe": N_("The study allows no pipe that is large enough for {option}."),
    "Pace": N_("The change to {option} already goes as fast as the study allows."),
    "margin": N_("Each further MWh would cost the town {cost} {unit} with {option}, and {main_cost} with {main}."),
    "other stages": N_("Over all the years, heat costs {cost} {unit} with {option}, and {main_cost} with {main}."),
    "margin over stages": N_(
        "Over all the years, each further MWh would cost the town {cost} {unit} with {option}, and {main_cost} with "
        "{main}."
    ),
    "in service": N_(
        "What is installed is paid for, so going on with {main} costs {main_cost} {unit}, and a change to "
        "{option} {cost}."
    ),
    "later payments": N_(
        "With renewals and the value left at the end, heat costs {cost} {unit} with {option}, and {main_cost} with "
        "{main}."
    ),
    "Investment limit": N_("The investment limit leaves no money for {option}."),
    "estimate": N_("No network runs, so the figure for {option} is only an estimate."),
    "too close": N_("It is too close to call between {main} and {option}."),
    "whole town": N_(
        "These figures do not settle it: a change to {option} would also change the town's plants and what their "
        "energy costs."
    ),
}


def _whole_percent(share: float) -> str:
    return with_percent_sign(number(100 * share))


def _opening(option: str) -> str:
    """An option's name at the start of a sentence, where our own lower-case names take a capital."""
    return OPENERS.get(name := named_alone(option), name)


def _called(district: DistrictPlan, row: Heating, *, opening: bool) -> str:
    """An option's name. A district's only option on the network is just called district heat."""
    if [each for each in district.options if each.fuel == DISTRICT_HEAT] != [row]:
        return _opening(row.option) if opening else row.option
    return fuel_label(DISTRICT_HEAT) if opening else fuel_phrase(DISTRICT_HEAT)


def _main_label(verdict: Verdict, connected: bool) -> str:
    """The text for a district's main heating, with blanks for its name, its share and its years."""
    part = verdict.share < 1 - SEEN or (verdict.kind == "grows" and verdict.today >= SEEN)
    if verdict.kind == "keeps":
        forms = _("Keeps {heating}."), _("Keeps {heating} for {share}."), _("Keeps {heating}, {share} connected.")
    elif verdict.start is None:
        forms = "{heating}.", _("{heating} for {share}."), _("{heating}, {share} connected.")
    elif verdict.start == verdict.reached:
        forms = (
            _("{heating} from {year}."),
            _("{heating} from {year}, for {share}."),
            _("{heating} from {year}, {share} connected."),
        )
    elif connected:
        return _("{heating} from {year}, {share} connected by {reached}.")
    else:
        return _("{heating} from {year}, for {share} by {reached}.")
    return forms[1 + connected if part else 0]


def verdict_text(district: DistrictPlan) -> str:
    """Such as `District heat from 2030, 85% connected by 2040. Heat pumps for 15%. With Attic insulation.`"""
    verdict = verdict_of(district)
    if (main := verdict.main) is None:
        return _("Not built by the last stage.")
    label = _main_label(verdict, main.fuel == DISTRICT_HEAT).format(
        heating=named(_called(district, main, opening=verdict.kind != "keeps")),
        share=_whole_percent(verdict.share),
        year=verdict.start,
        reached=verdict.reached,
    )
    moved = verdict.today >= SEEN and abs(verdict.share - verdict.today) > SEEN
    others = (
        _("{heating} for {share}.").format(heating=_called(district, row, opening=True), share=_whole_percent(share))
        for row, share in verdict.others
    )
    done = [
        _("{retrofit} on {share} of its area").format(retrofit=name, share=percent(share)) if share < 1 - 1e-6 else name
        for name, share in district.retrofits.items()
    ]
    return sentences(
        label,
        _("Its share today is {share}.").format(share=_whole_percent(verdict.today)) if moved else "",
        *others,
        _("With {retrofits}.").format(retrofits=listed(done, 3)) if done else "",
    )


def obstacle_text(obstacle: Obstacle, currency: str, *, plain: bool = False) -> str:
    """Why a cheaper option is not the main one. With `plain`, for a councillor."""
    cost, main_cost = map(number, obstacle.costs or (0.0, 0.0))
    names = {"option": obstacle.option.option, "main": obstacle.main.option}
    limits = listed(limit_phrase(*each, plain=plain) for each in obstacle.limits)
    return sentences(
        _(_OBSTACLES[obstacle.kind]).format(
            cost=cost, main_cost=main_cost, unit=f"{currency}/MWh", rules=limits, **names
        ),
        _("That counts the cost of keeping to {rules}.").format(rules=limits) if limits and obstacle.costs else "",
    )


def _group_text(group: Group, total: int) -> str:
    count, years = len(group.districts), group.starts
    if len(years) > 1:
        words = _(
            "{heating}: {count} of {total} districts, which use {share} of the heat, starting between {first} and "
            "{last} ({names})."
        )
    elif years:
        words = ngettext(
            "{heating}: {count} of {total} districts, which uses {share} of the heat, from {first} ({names}).",
            "{heating}: {count} of {total} districts, which use {share} of the heat, from {first} ({names}).",
            count,
        )
    else:
        words = ngettext(
            "{heating}: {count} of {total} districts, which uses {share} of the heat ({names}).",
            "{heating}: {count} of {total} districts, which use {share} of the heat ({names}).",
            count,
        )
    return words.format(
        heating=_opening(group.heating) if group.heating else _("Not built by the last stage"),
        count=number(count),
        total=number(total),
        share=_whole_percent(group.share),
        first=min(years, default=None),
        last=max(years, default=None),
        names=listed((each.name for each in group.districts), 3),
    )


def verdict_lines(plan: Plan) -> list[str]:
    """A line with each district's verdict; of many districts, a line for each main option."""
    districts = town_plan(plan).districts
    if len(districts) <= _ONE_BY_ONE:
        return [f"{named(each.name)}: {verdict_text(each)}" for each in districts]
    lines = [_group_text(group, len(districts)) for group in groups_of(districts, kind_of(plan.study))]
    if count := sum(bool(each.retrofits) for each in districts):
        words = ngettext(
            "Buildings are retrofitted in {count} of them.", "Buildings are retrofitted in {count} of them.", count
        )
        lines.append(words.format(count=number(count)))
    return lines


def district_summary(plan: Plan) -> list[Block]:
    """The Summary's part on the districts."""
    lines = verdict_lines(plan)
    if len(plan.study.districts) > _ONE_BY_ONE:
        lines.append(_("Each district's own verdict is under {page}.").format(page=VERDICTS))
    return [Text(_("How each district is heated"), "heading"), *map(Text, lines)]
