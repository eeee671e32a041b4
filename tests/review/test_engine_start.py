"""Where the engine has little room or cannot load, the command still works or names the cause."""

import subprocess
import sys

import pytest

from tests.review.workbooks import PRACTICE, workbook

needs_ulimit = pytest.mark.skipif(sys.platform != "linux", reason="It limits the address space as Linux does")


def check_after(statement, folder):
    (folder / "in.xlsx").write_bytes(workbook({"A1": (f"=ROUND({PRACTICE},1)", 302.7)}))
    script = f"{statement}\nfrom xl_surcharge.__main__ import run\nraise SystemExit(run())"
    command = [sys.executable, "-c", script, "check", folder / "in.xlsx"]
    return subprocess.run(command, capture_output=True, text=True)


def limited_to(megabytes):
    return f"import resource; resource.setrlimit(resource.RLIMIT_AS, ({megabytes} * 2**20,) * 2)"


@needs_ulimit
def test_it_works_in_far_less_than_4_gb(tmp_path):
    done = check_after(limited_to(640), tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr


@needs_ulimit
def test_too_low_a_limit_is_named(tmp_path):
    done = check_after(limited_to(400), tmp_path)
    assert done.returncode == 2
    assert "ulimit -v" in done.stderr


@pytest.mark.parametrize(
    "statement",
    ["import platform; platform.machine = lambda: 'x86'", "import sys; sys.modules['wasmtime'] = None"],
)
def test_an_engine_that_cannot_load_gets_one_message(tmp_path, statement):
    done = check_after(statement, tmp_path)
    assert done.returncode == 2
    (message,) = done.stderr.splitlines()
    assert "wasmtime" in message
    assert "64-bit Python" in message
