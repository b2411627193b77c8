"""Demand that differs by period: Wagner and Whitin (1958), with defects, breaks and limits."""

from eoqcore.schedule.model import LotSchedule, lot_schedule

__all__ = ["LotSchedule", "lot_schedule"]
