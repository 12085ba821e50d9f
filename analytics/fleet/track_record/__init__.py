"""The fleet's own history, replayed: what the list would have caught, and what it missed."""

from analytics.fleet.track_record import words
from analytics.fleet.track_record.past import Trial
from analytics.fleet.track_record.record import ORDERS, Miss, Score, TrackRecord, score
from analytics.fleet.track_record.replaying import replay
from analytics.fleet.track_record.running import (
    finished_record,
    moved_today,
    reported_record,
    track_record,
)

__all__ = [
    "ORDERS",
    "Miss",
    "Score",
    "TrackRecord",
    "Trial",
    "finished_record",
    "moved_today",
    "replay",
    "reported_record",
    "score",
    "track_record",
    "words",
]
