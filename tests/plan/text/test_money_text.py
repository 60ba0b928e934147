import pytest

from tests.plans import make, task
from tropigui import PlanError
from tropigui.columns.column import Spelling
from tropigui.columns.table import entered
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


def priced(field, text, **settings):
    plan = make([task("A", 1)], resources=[{"id": "r"}, {"id": "s", "material": "m"}], **settings)
    part = "resources" if field == "rate" else "tasks"
    plan = entered(plan, part, 0, field, text, Spelling())
    return getattr(getattr(plan, part), field)[0] / MONEY, plan.currency


@pytest.mark.parametrize(
    ("field", "text", "number", "currency"),
    [
        ("rate", "320/day", 32, ""),
        ("rate", "£320 a day", 32, "GBP"),
        ("rate", "1,500 EUR per week", 30, "EUR"),
        ("rate", "$25/hr", 25, "USD"),
        ("rate", "3000 руб. в день", 300, "RUB"),
        ("rate", "12/m", 12, ""),
        ("rate", "£25", 25, "GBP"),
        ("rush_cost", "50/h", 500, ""),
        ("fixed_cost", "1 200 €", 1200, "EUR"),
    ],
)
def test_a_price_may_name_its_time_and_the_first_sign_is_the_currency(
    field, text, number, currency
):
    assert priced(field, text, hours_per_day=10) == (number, currency)


def test_a_sign_never_changes_a_currency_and_an_unknown_time_is_refused():
    assert priced("rate", "$5", currency="CAD") == (5, "CAD")
    for field, text in (("rate", "£5"), ("rate", "5/shift"), ("rush_cost", "5/m")):
        with pytest.raises(PlanError, match=r"plan's currency|not a price"):
            priced(field, text, currency="EUR")
