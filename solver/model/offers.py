"""One hourly model in which rows can be repriced, ruled out or required, without being stated anew."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from solver.engine.decompose.variants import Variant
from solver.engine.program import Floats, Ints
from solver.model.build import Question, build
from solver.model.limits import MILLION
from solver.model.linear import Linear
from solver.model.year import BALANCES
from solver.study.declaration import Heating, Retrofit, Store
from solver.study.study import Measure, Study, same_row


@dataclass(frozen=True, eq=False)
class Price:
    """What a row's investment adds to each variable's cost, and to its weight in each Investment limit."""

    cost: Floats
    limited: dict[int, Floats]


class Offers:
    """The program of a study in which these rows are left to the model, with variants of it for break-evens.

    `program` has one more constraint for each of the rows, which bounds how much of it is taken over all the stages.
    """

    def __init__(self, study: Study, rows: Sequence[Measure]) -> None:
        self.study, self.rows = study, rows
        self.model = build(Question(study, soft=frozenset(BALANCES)))
        own, columns = self.model.program, [self.columns(row) for row in rows]
        self._first_row, added = len(own.row_low), np.repeat(np.arange(len(rows)), list(map(len, columns)))
        self.program = replace(
            own,
            rows=np.append(own.rows, added + self._first_row),
            columns=np.concatenate([own.columns, *columns]),
            values=np.append(own.values, np.ones(len(added))),
            row_low=np.append(own.row_low, np.zeros(len(rows))),
            row_high=np.append(own.row_high, np.full(len(rows), np.inf)),
        )

    def columns(self, row: Measure) -> Ints:
        """The variables of its size or share: for each stage in which it is offered, one for each option."""
        what = "retrofit" if isinstance(row, Retrofit) else "heating built" if isinstance(row, Heating) else "new size"
        found = [year.chosen[what, row.name][1].columns for year in self.model.years if (what, row.name) in year.chosen]
        return np.concatenate([np.zeros(0, dtype=np.int64), *found])

    def price(self, row: Measure, *, quoted: bool) -> Price:
        """What the row's net investment adds to the program; with `quoted`, its price before Avoided cost."""

        def dense(amount: Linear) -> Floats:
            return np.bincount(amount.columns, amount.values, len(self.program.cost)).astype(np.float64)

        cost, limited = np.zeros(len(self.program.cost)), dict[int, Floats]()
        for year in self.model.years:
            for order in (order for order in year.orders if same_row(order.row, row)):
                cost += dense(order.present_value + order.avoided * (order.worth * quoted))
                if order.built != year.stage.start:  # only a first purchase counts for the Investment limit
                    continue
                for limit in (int(rule.rows[0]) for rule in year.rules if rule.limit == "Investment limit"):
                    weights = dense(order.net + order.avoided * float(quoted)) / MILLION
                    limited[limit] = weights + limited.get(limit, 0.0)
        return Price(cost, limited)

    def ruling_out(self, ruled_out: Sequence[Measure]) -> Variant:
        """The variant in which none of these rows is taken."""
        return Variant(ranges={self._row_of(row): (0.0, 0.0) for row in ruled_out})

    def _row_of(self, row: Measure) -> int:
        return self._first_row + next(at for at, each in enumerate(self.rows) if same_row(each, row))

    def taking(self, variant: Variant, row: Measure, least: float, most: float = np.inf) -> Variant:
        """The variant with between `least` and `most` of this row taken."""
        return replace(variant, ranges={**variant.ranges, self._row_of(row): (least, most)})

    def only(self, variant: Variant, row: Measure, column: int, share: float) -> Variant:
        """The variant in which a retrofit is taken in just one option and stage, on at least this share."""
        return replace(self.taking(variant, row, share), barred=np.setdiff1d(self.columns(row), [column]))

    def up_to(self, variant: Variant, row: Measure, size: float) -> Variant:
        """The variant with plants held off wherever a heat store of this size could not take their least heat.

        That holds anyway, but the relaxation would not see it.
        """
        if not (isinstance(row, Store) and row.serves == "heat" and self.model.switches):
            return variant
        tighter = build(Question(self.study.with_row(row, max_new_size=size)))
        pairs = zip(self.model.switches, tighter.switches, strict=True)
        off = np.concatenate([own.on[tighter.program.high[other.on] == 0] for own, other in pairs])
        return replace(variant, shut=off[self.program.high[off] > 0])

    def without(self, variant: Variant, row: Measure) -> Variant:
        """The variant with none of this row taken."""
        return self.taking(self.up_to(variant, row, 0.0), row, 0.0, 0.0)


def repriced(variant: Variant, price: Price, factor: float) -> Variant:
    """The variant with one row's investment multiplied by a factor."""
    heavier = {row: weights * (factor - 1) for row, weights in price.limited.items()}
    return replace(variant, dearer=price.cost * (factor - 1), heavier=heavier)
