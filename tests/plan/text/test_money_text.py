import pytest

from tropigui import PlanError
from tropigui.plan.model.fields import MONEY
from tropigui.plan.text.money_text import typed_money


@pytest.mark.parametrize(
    ("text", "mark", "number"),
    [
        ("1,200", ".", 1200),
        ("€1,200.50", ".", 1200.5),
        ("1.200", ",", 1200),
        ("1,200", ",", 1.2),
        ("1\u00a0200,50 €", ",", 1200.5),
        ("1.200,50 eur", ".", 1200.5),
        ("EUR 1'200.-", ".", 1200),
        ("1,20,000", ".", 120_000),
        ("12,5", ".", 12.5),
    ],
)
def test_a_sum_is_read_as_meant(text, mark, number):
    assert typed_money(text, "EUR", mark) == number * MONEY


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        *((text, "negative") for text in ("-5", "−€5", "€-5", "(5)")),
        *((text, "plan's currency") for text in ("5 USD", "₽5")),
        *((text, "not a sum") for text in ("5k", "1,2,3", "€")),
    ],
)
def test_any_other_text_gets_a_message(text, cause):
    with pytest.raises(PlanError, match=cause):
        typed_money(text, "EUR")
