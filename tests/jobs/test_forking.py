import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from cleanbench.jobs.forking import Forker

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Jobs are forked only on Linux.")


@pytest.fixture
def run(tmp_path):
    forker = Forker()

    def run_code(code, name="job", **environment):
        script, said = tmp_path / f"{name}.py", tmp_path / f"{name}.txt"
        script.write_text(f"import os, sys\nsys.stdout = open({str(said)!r}, 'w')\n{code}")
        forker.run(str(script), environment)
        return said.read_text().strip()

    yield run_code
    forker.close()


def test_a_later_job_finds_the_libraries_loaded_but_nothing_that_a_job_did(run):
    code = "print('numpy' in sys.modules, 'wave' in sys.modules, os.environ.get('X'))\n"
    code += "import numpy, wave\nprint(hasattr(numpy, 'mark'))\nnumpy.mark = 1"
    assert run(code, X="x").split() == ["False", "False", "x", "False"]
    assert run(code).split() == ["True", "False", "None", "False"]


def test_unseeded_draws_differ_between_jobs_as_they_do_between_processes(run):
    assert len({run("import numpy.random\nprint(numpy.random.rand())") for _ in range(3)}) == 3


@pytest.mark.parametrize(
    ("code", "status"), [("1 / 0", 1), ("sys.exit(3)", 3), ("os.kill(os.getpid(), 9)", -9)]
)
def test_a_job_that_fails_or_is_killed_says_how_and_the_next_one_runs(run, code, status):
    with pytest.raises(subprocess.CalledProcessError) as failed:
        run(code)
    assert failed.value.returncode == status
    assert run("print(1)") == "1"


def test_jobs_run_at_the_same_time(run, tmp_path):
    os.mkfifo(pipe := str(tmp_path / "pipe"))
    with ThreadPoolExecutor(2) as pool:
        heard = pool.submit(run, f"print(open({pipe!r}).read())", "listener")
        pool.submit(run, f"with open({pipe!r}, 'w') as pipe: pipe.write('hello')", "speaker")
        assert heard.result(60) == "hello"


def test_a_server_that_was_killed_is_replaced(run):
    server = int(run("print(open(f'/proc/{os.getppid()}/stat').read().split(') ')[1].split()[1])"))
    os.kill(server, signal.SIGKILL)
    os.waitid(os.P_PID, server, os.WEXITED | os.WNOWAIT)
    assert run("print(1)") == "1"
