from datetime import timedelta

from analytics.fleet.intake import watch
from app import create_app
from components.context import context
from pages.data import watched


def test_the_tab_leads_with_what_is_wrong(workspace, tmp_path, monkeypatch):
    app = create_app()
    (folder := tmp_path / "drop").mkdir()
    watcher = watch.FolderWatcher(workspace, folder)

    def shown():
        with app.server.test_request_context():
            return str(watched.render(context("", "/data")))

    assert "No folder is watched" in shown()
    watcher.look(0)
    assert "No file has arrived yet" in shown()
    (folder / "report.pdf").write_text("%PDF-1.7")
    watcher.look(1)
    watcher.look(4)
    assert "1 file of 1 could not be imported" in shown() and "It is a PDF" in shown()
    monkeypatch.setattr(watched, "now", lambda: watch.utc_now() + timedelta(hours=1))
    assert "has not been looked at since" in shown()
    app.server.extensions["workspace"].close()
