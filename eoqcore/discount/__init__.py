"""Price breaks, inspection errors and backorders: Lin and Chen (2011), extended."""

from eoqcore.discount.breaks import ByBreak
from eoqcore.discount.model import DiscountLot, discount_lot

__all__ = ["ByBreak", "DiscountLot", "discount_lot"]
