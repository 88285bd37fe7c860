"""How numbers are written."""

import pytest

from solver.text.formats import percent, roughly, rounded


@pytest.mark.parametrize(
    ("write", "value", "text"),
    [
        (percent, 0.0994, "9.9%"),
        (percent, 0.09996, "10%"),
        (percent, 0.9996, "99.9%"),
        (rounded, 9.994, "9.99"),
        (rounded, -99.96, "-100"),
        (rounded, 52_783, "52,783"),
        (roughly, 0.99996, "1.00"),
        (roughly, 52_783, "52,800"),
    ],
)
def test_a_number_that_rounds_up_gains_no_digit(write, value, text):
    assert write(value) == text
