"""Every transfer here goes to a server of the test's own, on the loopback interface."""

import errno
import gc
import os
import socket
import threading
from functools import partial
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from mne.datasets import eegbci

from cleanbench.errors import DownloadError
from cleanbench.recordings.eegmmidb import download
from studies import CLEANBENCH, ENVIRONMENT, QUICK, finished, write_config

# pooch leaves the connection of a failed transfer open.
pytestmark = pytest.mark.filterwarnings("ignore::ResourceWarning")

CONTENT = b"0" * 5000


class Faulty(BaseHTTPRequestHandler):
    def do_GET(self):
        fault = self.server.fault
        if fault == "silent":
            self.server.ended.wait(30)
            return
        self.send_response(fault if isinstance(fault, int) else 200)
        self.send_header("Content-Length", str(len(CONTENT)))
        self.end_headers()
        self.wfile.write(CONTENT[:2000] if fault in ("cut", "stalled") else CONTENT)
        if fault == "stalled":
            self.server.ended.wait(30)

    def log_message(self, *_):
        pass


def address_of(port):
    return f"http://127.0.0.1:{port}/files/eegmmidb/1.0.0/"


@pytest.fixture
def closed_port():
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))  # It is ours, and nothing listens on it.
        yield held.getsockname()[1]


@pytest.fixture
def point_at(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("pooch.core.time.sleep", lambda seconds: None)
    monkeypatch.setattr("pooch.downloaders.DEFAULT_TIMEOUT", 10)
    load = eegbci.load_data
    return lambda port: monkeypatch.setattr(
        eegbci, "load_data", partial(load, base_url=address_of(port))
    )


@pytest.fixture
def server(point_at):
    with ThreadingHTTPServer(("127.0.0.1", 0), Faulty) as served:
        served.fault, served.ended = None, threading.Event()
        threading.Thread(target=served.serve_forever, args=[0.01]).start()
        point_at(served.server_port)
        yield served
        served.ended.set()
        served.shutdown()
    gc.collect()  # Those connections are to warn here, and not in a later test.


def failure(folder):
    with pytest.raises(DownloadError) as caught:
        download(1, 3, folder / "S001R03.edf")
    said = str(caught.value)
    assert said.startswith("S001R03.edf could not be downloaded.") and "\n" not in said
    assert not list(folder.iterdir())
    return said


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (404, "HTTP error 404"),
        (503, "HTTP error 503"),
        ("cut", "cut off"),
        ("silent", "timed out"),
        ("stalled", "timed out"),
        (None, "wrong checksum"),
    ],
)
def test_a_failed_transfer_says_why_and_leaves_nothing(server, tmp_path, monkeypatch, fault, cause):
    server.fault = fault
    if cause == "timed out":
        monkeypatch.setattr("pooch.downloaders.DEFAULT_TIMEOUT", 0.1)
    said = failure(tmp_path)
    assert cause in said and "`eegmmidb.folder`" in said


def test_no_network(point_at, closed_port, tmp_path):
    point_at(closed_port)
    assert "cannot be reached (Connection refused)" in failure(tmp_path)


def test_a_full_disk_and_then_room_again(server, tmp_path, monkeypatch):
    def fill(descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("pooch.core.hash_matches", lambda *arguments, **keys: True)
    with monkeypatch.context() as full:
        full.setattr(os, "fsync", fill)
        assert f"no room to write {tmp_path / 'S001R03.edf'}" in failure(tmp_path)
    download(1, 3, tmp_path / "S001R03.edf")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [CONTENT]


OFFLINE = """
import requests

def send(adapter, request, **keys):
    with open({attempts!r}, "a") as attempts:
        attempts.write("x")
    raise requests.exceptions.ConnectionError("offline")

requests.adapters.HTTPAdapter.send = send
"""


def test_a_run_ends_in_words_and_a_rerun_tries_again(tmp_path, closed_port):
    attempts, mock = tmp_path / "attempts", tmp_path / "mock"
    mock.mkdir()
    (mock / "sitecustomize.py").write_text(OFFLINE.format(attempts=str(attempts)))
    environment = ENVIRONMENT | {
        "PYTHONPATH": f"{mock}{os.pathsep}{ENVIRONMENT['PYTHONPATH']}",
        # Should the mock not take hold, a request still goes no further than this port.
        **dict.fromkeys(["https_proxy", "HTTPS_PROXY"], f"http://127.0.0.1:{closed_port}"),
        **dict.fromkeys(["no_proxy", "NO_PROXY"], ""),
    }
    config = {key: value for key, value in QUICK.items() if key != "recordings"}
    write_config(tmp_path, config | {"eegmmidb": {"runs": [3]}, "pipelines": ["filter_only"]})
    for _ in range(2):
        attempts.write_text("")
        said = finished(tmp_path, [*CLEANBENCH, "run", "--cores", "1"], 1, env=environment)
        log = (tmp_path / "results" / "logs" / "download" / "S001R03.log").read_text()
        for text in (said, log):
            assert "S001R03.edf could not be downloaded. PhysioNet cannot be reached." in text
            assert "Traceback" not in text
        assert attempts.read_text() and not list(tmp_path.rglob("*.edf*"))
