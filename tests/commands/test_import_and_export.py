import json

from tests.reading import INPUTS


def test_import_reports_counts_and_lists_refusals(run, workspace, tmp_path):
    result = run("import", INPUTS / "cell-values.csv", "--refused", tmp_path / "refused.csv")
    assert "6 added, 0 updated, 0 unchanged, 1 skipped, 1 refused" in result.stdout
    assert "“-3” (cell-values.csv, row 6, column h2)" in result.stderr
    assert "7,date,2025-06-31,not a date" in (tmp_path / "refused.csv").read_text("utf-8")


def test_ambiguous_dates_stop_the_command_and_name_the_flags(run, workspace):
    result = run("import", INPUTS / "ambiguous-dates.csv")
    assert (result.exit_code, workspace.store.version()) == (1, 0)
    assert "03/04/2025" in result.stderr
    assert "--day-first or --month-first" in result.stderr
    run("import", INPUTS / "ambiguous-dates.csv", "--month-first")
    assert run("export", "oil").stdout.splitlines()[1].startswith("A,2025-03-04,main,lab,0,10,")


def test_the_message_gives_an_answer_that_works(run, workspace, tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("Date,Furan\n2024-03-18,0.5\n")
    assert '--answer "unit:Furan=ppm"' in run("import", path, "--transformer", "T1").stderr
    words = ["--transformer", "T1", "--answer", "unit:Furan=ppm", "--fleet", "North"]
    report = json.loads(run("import", path, *words, "--format", "json").stdout)
    assert (report["added"], report["fleet"], report["new_transformers"]) == (1, "North", ["T1"])
    assert workspace.store.read("oil")["furan"].tolist() == [500]


def test_a_dry_run_stores_nothing(run, workspace):
    assert "4 added" in run("import", INPUTS / "clean.csv", "--dry-run").stdout
    assert workspace.store.version() == 0


def test_export_and_template_files(run, workspace, tmp_path):
    run("import", INPUTS / "toa-export.csv")
    for name in ("oil.csv", "oil.xlsx"):
        run("export", "oil", "--all", "-o", tmp_path / name)
        assert "0 added, 0 updated, 6 unchanged" in run("import", tmp_path / name).stdout
    assert run("template", "vibration").stdout == "transformer,date,rms (mm/s),rmsd (mm/s)\n"
