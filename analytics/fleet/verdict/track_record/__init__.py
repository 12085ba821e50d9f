"""The fleet's own history, replayed: what the list would have caught, and what it missed."""

from analytics.fleet.verdict.track_record import words
from analytics.fleet.verdict.track_record.past import Trial
from analytics.fleet.verdict.track_record.record import ORDERS, Miss, Score, TrackRecord, score
from analytics.fleet.verdict.track_record.replaying import replay
from analytics.fleet.verdict.track_record.running import (
    finished_record,
    moved_today,
    reported_record,
    track_record,
)
from analytics.fleet.verdict.track_record.words import SCORE_HEADS

__all__ = [
    "ORDERS",
    "SCORE_HEADS",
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
