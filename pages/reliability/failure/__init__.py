"""The Reliability page's tabs on failure probability from gases."""

from components.page import Tab
from pages.reliability.failure import classifiers, model, probability

_DETAILS = (
    Tab("failure-model", "Failure model", model.render),
    Tab("classifiers", "Classifiers", classifiers.render),
)
TABS = (Tab("failure", "Likeness to faults", probability.render, more=_DETAILS),)
