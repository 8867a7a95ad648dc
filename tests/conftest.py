# SPDX-License-Identifier: GPL-3.0-or-later
import json
import os
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from gnuradio import blocks, gr
from hypothesis import settings
from radios import Bench

# The tests start Python about a thousand times. Each start would otherwise compile our package
# again, and spin up threads for a matrix library that we hardly use.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
os.environ["OPENBLAS_NUM_THREADS"] = "1"

settings.register_profile("seeded", derandomize=True, database=None, deadline=None)
settings.load_profile("seeded")


class Command:
    """The `iterlink` command of the build tree."""

    path = Path(os.environ["ITERLINK_BUILD"], "bin", "iterlink")
    python = sys.executable

    def run(self, *words, env=None, timeout=300, **options):
        return subprocess.run(
            [self.path, *map(str, words)],
            capture_output=True,
            timeout=timeout,
            env={**os.environ, **(env or {})},
            **options,
        )

    def json(self, *words, **options):
        done = self.run(*words, "--json", **options)
        assert (done.returncode, done.stderr) == (0, b"")
        return json.loads(done.stdout)

    def refusal(self, *words, **options):
        """The one line with which bad input is refused."""
        done = self.run(*words, **options)
        assert (done.returncode, done.stdout) == (2, b"")
        (line,) = done.stderr.decode().splitlines()
        return line

    def peak_megabytes(self, *words):
        """Measured from a small parent, since a child starts with its parent's peak."""
        probe = (
            "import resource, subprocess, sys;"
            "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL);"
            "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
        )
        command = [sys.executable, "-c", probe, self.path, *map(str, words)]
        return int(subprocess.check_output(command)) * 1024 / 1e6


@pytest.fixture(scope="session")
def command():
    # In newer GNU Radio a user's very first flowgraph logs a line, which is not the command's.
    flowgraph = gr.top_block()
    flowgraph.connect(blocks.vector_source_b([0]), blocks.null_sink(1))
    flowgraph.run()
    return Command()


@pytest.fixture(scope="session")
def root():
    return Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def offline():
    """The start of a command that has no network, since UHD looks for devices on it."""
    for words in (["unshare", "-n"], ["unshare", "-rn"]):
        if subprocess.run([*words, "true"], capture_output=True).returncode == 0:
            return words
    pytest.skip("unshare cannot cut the network off here")


@pytest.fixture
def bench(command, offline, tmp_path):
    """Starts commands on virtual radios."""
    with closing(Bench(command, offline, tmp_path)) as started:
        yield started


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """A fresh installation of the build tree."""
    path = tmp_path_factory.mktemp("prefix")
    subprocess.check_output(["cmake", "--install", os.environ["ITERLINK_BUILD"], "--prefix", path])
    return path


@pytest.fixture(scope="session")
def execute(prefix, tmp_path_factory):
    """Runs a program that can find only that installation."""
    home = tmp_path_factory.mktemp("home")
    (package,) = prefix.glob("lib*/python*/*/gnuradio")
    environment = {
        "PATH": os.environ["PATH"],
        "HOME": str(home),
        "XDG_RUNTIME_DIR": str(home),
        "PYTHONPATH": str(package.parent),
        "GRC_BLOCKS_PATH": str(prefix / "share/gnuradio/grc/blocks"),
    }

    def run(*words, status=0, cwd=home, timeout=60):
        done = subprocess.run(
            list(map(str, words)), env=environment, cwd=cwd, capture_output=True, text=True,
            timeout=timeout,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    return run
