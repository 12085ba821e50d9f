"""A toy kind of evidence, whole: how loud each side of the tank hums."""

from analytics.fleet.evidence.kind import AgeLimit, Aspect, Evidence, Key, Results, Source, Verdict
from analytics.fleet.evidence.parts import CORE, link

LOUD = 80


def evaluate(view):
    rows = view.readings("hum").dropna(subset="loudness")
    latest = rows.drop_duplicates(["transformer", "side"], keep="last").groupby("transformer")
    values = latest.agg(date=("date", "max"), hum_db=("loudness", "max"))
    values["summary"] = values["hum_db"].map("Hums at {:.0f} dB".format)
    loud = values[values["hum_db"] > LOUD].reset_index()
    findings = loud[["transformer"]].assign(
        level=Verdict.INVESTIGATE, code="hum", reason=loud["summary"], action="Listen closely"
    )
    return Evidence(values, findings)


SOURCES = (
    Source(
        "hum",
        "Hum",
        "/transformer",
        "hum-trend",
        ("hum",),
        evaluate,
        places=("core",),
        guidance={"hum": link([CORE], ["Loose laminations"], ["Wedge the core"])},
        keys=(Key("hum_db", float | None, "Hum, dB", 0),),
        age_limit=AgeLimit(1, "hum test", "hum_years", "A hum test is overdue after, years"),
        aspect=Aspect("Hum", {"hum_db": 1}),
        results=Results("hum", limits=lambda view: {"loudness": {"Too loud": LOUD}}),
    ),
)
