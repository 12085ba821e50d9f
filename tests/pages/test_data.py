import tempfile
import time

import pytest

from analytics.fleet.intake.importing import uploads
from analytics.records.readers import limits
from app import create_app
from tests.reading import INPUTS
from tests.support import Drawn


@pytest.fixture
def app(workspace, tmp_path, monkeypatch):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    made = create_app(tmp_path / "default.db")
    yield made
    made.server.extensions["workspace"].close()


def post(app, name, data=None, upload=""):
    data = (INPUTS / name).read_bytes() if data is None else data
    query = {"name": name, "upload": upload}
    return app.server.test_client().post("/upload", query_string=query, data=data)


def test_an_empty_store_and_the_downloads(app):
    assert "Drop files here" in Drawn(app, "/data").text
    assert "Nothing of yours" in Drawn(app, "/data?tab=history").text
    assert "finished or has expired" in Drawn(app, "/data?upload=../x").text
    client = app.server.test_client()
    links = [link for link in Drawn(app, "/data?tab=export").links if "/oil." in link]
    assert [client.get(link).status_code for link in links] == [200] * 4
    assert client.get("/download/template/nothing.csv").status_code == 400


def test_the_preview_and_the_list_of_refusals(app, workspace):
    token = post(app, "cell-values.csv").json["upload"]
    post(app, "toa-export.csv", upload=token)
    page = Drawn(app, f"/data?upload={token}")
    assert "2 files would add 12 rows." in page.text
    assert "< 0.5" in page.text
    refused = app.server.test_client().get(next(link for link in page.links if "refused" in link))
    assert "cell-values.csv,,6,h2,'-3," in refused.text
    assert workspace.store.version() == 0


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"%PDF-1.4", "it is a PDF"), (b"", "empty"), (b"Foo,Bar\n1,2\n", "no known table")],
)
def test_a_file_that_cannot_be_read_says_why(app, data, cause):
    token = post(app, "a.csv", data).json["upload"]
    assert cause in Drawn(app, f"/data?upload={token}").text


def test_an_oversized_upload_is_refused_and_removed(app, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_UPLOAD_BYTES", 100)
    answer = post(app, "clean.csv")
    assert (answer.status_code, "One upload may hold" in answer.text) == (400, True)
    assert list(tmp_path.glob("trafoscope-upload-*")) == []


def test_a_large_upload_goes_on_in_the_background_and_in_another_process(
    app, workspace, monkeypatch
):
    monkeypatch.setattr(uploads, "_QUICK_BYTES", 0)
    token = post(app, "clean.csv").json["upload"]
    assert "Reading the files" in Drawn(app, f"/data?upload={token}").text
    upload = uploads.Upload(token)
    while (work := upload.preview(workspace, None)).status == "running":
        time.sleep(0.02)
    assert work.result["outcome"]["added"] == 4
    upload.store(workspace, None, "test")
    while upload.storing(workspace).status == "running":
        time.sleep(0.02)
    assert "Imported." in Drawn(app, f"/data?upload={token}").text
    assert len(workspace.store.read("oil")) == 4
