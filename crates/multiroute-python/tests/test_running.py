"""Threads, progress and Ctrl-C. Each test waits for an event, and none for a time."""

import _thread
import io
import multiprocessing
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import pytest

import pymultiroute as mr
from pymultiroute import _native, _progress, _running

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs fork and signals")


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.drawn = threading.Event()

    def isatty(self):
        return True

    def flush(self):
        self.drawn.set()


def test_calls_may_overlap_and_ask_for_different_threads(demo):
    def solve(threads):
        return mr.cut(demo, top=6, threads=threads).to_json()

    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(solve, [1, 3, None, 2]))) == 1


@posix
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_solve_after_its_parent(demo):
    ours = mr.flow(demo)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(mr.flow, [demo]).to_json() == ours.to_json()


def test_the_time_limit_returns_a_valid_answer_and_nothing_is_printed(endless, capfd, monkeypatch):
    monkeypatch.setattr(_progress, "_PATIENCE_SECONDS", 0)
    result = mr.cut(endless, method="exact", time_limit=0.2)
    assert result.status == "time-limit"
    assert mr.verify(result)
    assert tuple(capfd.readouterr()) == ("", "")


def test_python_runs_during_a_solve_and_ctrl_c_keeps_the_best_answer(endless, monkeypatch):
    terminal = Terminal()
    monkeypatch.setattr(sys, "stderr", terminal)

    def press_ctrl_c():
        terminal.drawn.wait()
        _thread.interrupt_main()

    threading.Thread(target=press_ctrl_c, daemon=True).start()
    with pytest.raises(KeyboardInterrupt) as caught:
        mr.cut(endless, method="exact")
    result = caught.value.result
    assert result is mr.Interrupted.last
    assert result.status == "interrupted"
    assert result.cut
    assert mr.verify(result)
    *lines, erased, last = terminal.getvalue().split("\r")
    assert any("s " in line.strip() for line in lines)
    assert (erased.strip(), last) == ("", "")


def test_a_second_ctrl_c_gives_the_answer_up():
    calls = []

    def wait():
        calls.append("wait")
        raise KeyboardInterrupt

    job = SimpleNamespace(start=calls.append, wait=wait, stop=lambda: calls.append("stop"))
    with pytest.raises(KeyboardInterrupt) as caught:
        _running.answer(job, "start", True, mr.Info)
    assert caught.type is KeyboardInterrupt
    assert calls == ["start", "wait", "stop", "wait", "stop"]


def test_a_job_reports_its_figures_and_starts_only_once(endless):
    job = _native.Job(["cut", "--method=exact", str(endless)])
    job.start("grid")
    while "bound" not in job.progress():
        assert job.wait() is None
    job.stop()
    with pytest.raises(RuntimeError, match="started"):
        job.start("grid")
    while (reply := job.wait()) is None:
        pass
    assert job.wait() == reply


def test_a_notebook_gets_one_line_that_is_cleared_and_quiet_gets_none(monkeypatch):
    shown = []

    def display(data, **_):
        shown.append(data["text/plain"])
        return SimpleNamespace(update=display)

    shell = SimpleNamespace(kernel=None)
    ipython = SimpleNamespace(get_ipython=lambda: shell, display=SimpleNamespace(display=display))
    monkeypatch.setitem(sys.modules, "IPython", ipython)
    monkeypatch.setattr(sys, "stderr", Terminal())
    monkeypatch.setattr(_progress, "_PATIENCE_SECONDS", 0)
    for quiet in (True, False):
        line = _progress.Line(quiet)
        line.show("searching")
        line.clear()
    assert [text.split()[1:] for text in shown] == [["searching"], []]
    assert sys.stderr.getvalue() == ""


@posix
def test_the_command_answers_ctrl_c_as_the_binary_does(endless):
    line = [sys.executable, "-m", "pymultiroute", "cut", endless, "--method=exact", "-v"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(line, **pipes) as process:
        assert any("solving" in logged for logged in process.stderr)
        process.send_signal(signal.SIGINT)
        printed, _ = process.communicate()
    assert process.returncode == 130
    assert printed.startswith("Cutting")
