# SPDX-License-Identifier: GPL-3.0-or-later
"""`rx FOLDER` stores every file that arrives, under a safe name of its own."""

import json
import os

import numpy as np
import pytest
from flowgraphs import finish
from gnuradio import blocks, gr, iterlink
from lossy_air import bursts_needed, bursts_of, random_file
from pdus import Inbox

NAMES = {
    "photo 1.jpg": "photo 1.jpg",
    "Größe 日本語.txt": "Größe 日本語.txt",
    "../../up": "up",
    "/etc/passwd": "passwd",
    "C:\\Users\\me\\letter.doc": "letter.doc",
    "..": "unnamed",
    ".bashrc": "_.bashrc",
    ".iterlink-partial": "_.iterlink-partial",
    "-rf": "_-rf",
    "a\nb\x1b[2J\0$(c)": "a_b_[2J__(c)",
    "report\u202efdp.exe": "report_fdp.exe",
    os.fsdecode(b"caf\xe9.txt"): "caf_.txt",
    "." + "é" * 125 + ".png": "_." + "é" * 124 + ".png",
}


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def record(path, *bursts):
    np.concatenate([each.ravel() for each in bursts]).tofile(path)
    return path


def test_every_name_becomes_a_plain_one_in_the_folder(tmp_path):
    sent = [bursts_of(safe.encode(), tmp_path, name, rounds=1) for name, safe in NAMES.items()]
    heard = record(tmp_path / "heard.cf32", *sent)
    report = iterlink.receive_file(f"{tmp_path}/in/", recording=heard)
    assert report.whole and [each["name"] for each in report.stored] == list(NAMES.values())
    assert contents(tmp_path / "in") == {safe: safe.encode() for safe in NAMES.values()}
    assert sorted(os.listdir(tmp_path)) == ["heard.cf32", "in"]
    assert len(os.listdir(tmp_path / "in")) == len(NAMES)


def test_tx_sends_the_name_without_its_folder(command, tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "letter.txt").write_text("Hello")
    for words in ([tmp_path / "letter.txt"], ["-"], ["-", "--name", "piped.txt"]):
        command.json("tx", *words, "--to", tmp_path / "air", "--link", "bicm", input=b"piped")
        done = command.run("rx", tmp_path / "in", "--from", tmp_path / "air")
        assert (done.returncode, done.stderr) == (0, b"")
    assert b"Stored 'piped.txt': 5 bytes" in done.stdout and b"1 file arrived" in done.stdout
    wanted = {"letter.txt": b"Hello", "unnamed": b"piped", "piped.txt": b"piped"}
    assert contents(tmp_path / "in") == wanted


def test_no_file_is_replaced_or_stored_twice(tmp_path):
    (folder := tmp_path / "in").mkdir()
    (folder / "a.txt").write_text("mine")
    (folder / "a-1.txt").symlink_to(tmp_path / "elsewhere")
    (folder / "a-2.txt").mkdir()
    first, second = (bursts_of(text, tmp_path, "a.txt") for text in (b"one", b"two"))
    heard = record(tmp_path / "heard.cf32", first, second, first)
    for was_there in (False, True):
        assert iterlink.receive_file(folder, recording=heard).stored == [
            {"name": f"a-{number}.txt", "bytes": 3, "was_there": was_there} for number in (3, 4)
        ]
        assert contents(folder) == {"a.txt": b"mine", "a-3.txt": b"one", "a-4.txt": b"two"}
    assert not (tmp_path / "elsewhere").exists()


def test_senders_that_take_turns_all_arrive_and_one_that_is_cut_goes_on_later(command, tmp_path):
    (folder := tmp_path / "in").mkdir()
    files = {f"{number}.bin": random_file(40000, number) for number in range(7)}
    *sent, cut = (bursts_of(data, tmp_path, name) for name, data in files.items())
    part = int(0.7 * bursts_needed(files["6.bin"]))
    heard = record(tmp_path / "heard.cf32", cut[:part], np.stack(sent, axis=1))
    done = command.run("rx", folder, "--from", heard, "--json")
    *lines, last = map(json.loads, done.stdout.splitlines())
    assert done.returncode == 1 and b"1 unfinished file are kept in" in done.stderr
    assert (last["files"], last["unfinished_files"], last["whole"]) == (6, 1, False)
    told = [each for line in lines for each in line["stored"]]
    assert told == last["stored"][: len(told)] and len(contents(folder)) == 6
    assert command.run("rx", folder, "--from", record(heard, cut[-part:])).returncode == 0
    assert contents(folder) == files and len(os.listdir(folder)) == 7


def test_the_block_stores_files_too(tmp_path):
    (folder := tmp_path / "in").mkdir()
    samples = np.concatenate([bursts_of(b"text", tmp_path, name).ravel() for name in "ab"])
    flowgraph, receiver = gr.top_block(), iterlink.radio_receiver(target=folder)
    flowgraph.connect(blocks.vector_source_c(samples), receiver)
    files = Inbox(flowgraph, receiver, "files")
    finish(flowgraph)
    assert contents(folder) == {"a": b"text", "b": b"text"}
    assert len(files.messages()) == 2 and files.last()["name"] == "b"


@pytest.mark.parametrize(
    "words, cause",
    [
        ("rx nowhere/in/ --from - --format cf32", "cannot write 'nowhere/in/'"),
        ("tx - --stream --name a --to air", "--name cannot apply to a stream"),
        (f"tx - --name {'a' * 256} --to air", "name must be from 0 to 255, not 256"),
    ],
    ids=range(3),
)
def test_wrong_usage_is_refused(words, cause, command, tmp_path):
    assert cause in command.refusal(*words.split(), cwd=tmp_path, input=b"")
    assert list(tmp_path.iterdir()) == []
