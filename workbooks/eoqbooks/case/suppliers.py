"""The suppliers: one spelling for each, and what the Suppliers tables say of them."""

from eoqbooks.case.drafts import Supplier, currencies_of, disagreement
from eoqbooks.case.exchange import Exchange
from eoqbooks.columns import OF_AN_ORDER, SUPPLIERS
from eoqbooks.problems import Problems, listed
from eoqbooks.reading.currencies import sign_of
from eoqbooks.reading.keys import supplier_key
from eoqbooks.reading.tables import Rank, Table
from eoqbooks.reading.values import BAD

# The others are your own costs, and in your own currency.
_IN_ITS_CURRENCY = ("freight", "min_order_value", "free_freight_from")


class Suppliers(dict[str, Supplier]):
    """By supplier_key."""

    def named(self, name: str) -> Supplier:
        if (key := supplier_key(name)) not in self:
            self[key] = Supplier(name)
        return self[key]

    def take_terms(self, tables: list[Table], exchange: Exchange, problems: Problems) -> None:
        """Of those that are known already. A reply's terms replace the others."""
        for table in sorted(tables, key=lambda table: table.rank):
            strays = []
            for record, name in enumerate(table.column("supplier")):
                if isinstance(name, str) and (supplier := self.get(supplier_key(name))):
                    _take_row(supplier, table, record, exchange, problems)
                elif isinstance(name, str):
                    strays.append(name)
                elif name is None:
                    problems.error(
                        table.place(record, "supplier"), "supplier is blank.", "Type its name."
                    )
            if strays and len(table.values) > 1 and table.rank is not Rank.REPLY:
                found = f"These suppliers have no quote, so their terms were not used: {listed(strays)}."
                problems.warn(table.source, found, "Check their spelling.")


def _take_row(
    supplier: Supplier, table: Table, record: int, exchange: Exchange, problems: Problems
) -> None:
    row = {
        name: values[record] for name, values in table.values.items() if values[record] is not None
    }
    signs = currencies_of([(table, record)])
    if isinstance(row.get("currency"), str):
        signs.setdefault(sign_of(row["currency"]), table.place(record, "currency"))
    rate = exchange.rate_of(signs)
    if rate is None and any(row.get(name) for name in _IN_ITS_CURRENCY):
        supplier.signs |= signs
    is_reply = table.rank is Rank.REPLY
    is_rival = any(other.rank is table.rank for other, _ in supplier.origin)
    supplier.origin.insert(0, (table, record))
    for name, value in row.items():
        if name in _IN_ITS_CURRENCY and value is not BAD:
            value *= rate or 1.0
        if name == "supplier" or (is_reply and name not in OF_AN_ORDER):
            continue
        terms = supplier.of_an_order if name in OF_AN_ORDER else supplier.terms
        before = terms.get(name, value)
        if (
            is_rival
            and before != value
            and BAD not in (before, value)
            and not SUPPLIERS.columns[name].minor
        ):
            found = f"{disagreement(name, value, before)} in another row of {supplier.name}."
            problems.error(table.place(record, name), found, "Keep one.", f"two of {name}")
            value = BAD
        terms[name] = value
        supplier.replied |= {name} if is_reply else set()
