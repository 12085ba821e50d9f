"""What people do about a verdict."""

from analytics.fleet.work import alarms

__all__ = ["alarms"]
