"""An outcome in a few sentences, for the terminal and the top of the Summary."""

from eoqbooks.problems import counted
from eoqbooks.report.outcome import Outcome

BASELINES = {
    "saving_vs_today": "today's suppliers and lots",
    "saving_vs_list": "buying on list price with the classic lot",
}


def headline(outcome: Outcome) -> list[str]:
    total = len(outcome.decisions)
    lines = [
        f"Decided {total - outcome.undecided:,} of {counted(total, 'item')},"
        f" at a yearly cost of {outcome.yearly_cost:,.0f}."
    ]
    for column, policy in BASELINES.items():
        if (saving := outcome.saving(column)).items:
            verb = "saves" if saving.amount >= 0 else "costs an extra"
            scope = (
                "" if saving.items == outcome.awarded else f", on {counted(saving.items, 'item')}"
            )
            amount = f"{abs(saving.amount):,.0f} a year ({abs(saving.share):.1%})"
            lines.append(f"That {verb} {amount} against {policy}{scope}.")
    return lines


def actions(outcome: Outcome) -> str:
    ways = outcome.inspections
    suppliers = counted(sum(score.items_won > 0 for score in outcome.scores), "supplier")
    switches = (
        f" Change supplier for {counted(outcome.switches, 'item')}." if outcome.switches else ""
    )
    who = {"buyer": "by you", "supplier": "by the supplier", "none": "none"}
    inspections = (f"{who[way]} for {counted(ways[way], 'item')}" for way in who if ways[way])
    return f"Buy from {suppliers}.{switches} Inspection: {', '.join(inspections)}."
