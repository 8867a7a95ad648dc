# SPDX-License-Identifier: GPL-3.0-or-later
"""The module as a user gets it: installed to a fresh prefix, and used through GRC."""

import json
import re
import runpy
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from radios import B210, UNTIL
import yaml

SUPPORT = Path(__file__).parents[1] / "support"


@pytest.fixture(scope="module")
def compiled(prefix, execute, tmp_path_factory):
    folder = tmp_path_factory.mktemp("compiled")
    examples = sorted(prefix.glob("share/gnuradio/examples/iterlink/*.grc"))
    assert examples
    execute("grcc", "-o", folder, *examples)
    return folder


def test_the_import_works_first_in_a_new_interpreter(prefix, execute):
    script = "from gnuradio import iterlink; print(open('/proc/self/maps').read())"
    maps = execute(sys.executable, "-c", script).stdout.splitlines()
    ours = [line for line in maps if "libgnuradio-iterlink" in line]
    assert ours and all(str(prefix) in line for line in ours)


def test_a_failed_import_shows_its_cause(prefix, execute):
    (library,) = prefix.glob("lib/**/libgnuradio-iterlink.so.*")
    hidden = library.rename(library.with_name("hidden"))
    try:
        done = execute(sys.executable, "-c", "from gnuradio import iterlink", status=1)
    finally:
        hidden.rename(library)
    assert "libgnuradio-iterlink" in done.stderr.splitlines()[-1]


def test_the_installed_command_needs_no_environment(prefix, execute, root):
    done = execute("env", "-i", prefix / "bin/iterlink", "transfer", root / "LICENSE", "out")
    assert "arrived whole" in done.stdout


def test_the_command_the_blocks_the_examples_and_a_cpp_project_work(prefix, root):
    done = subprocess.run([root / "tests/install/use", prefix], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_packages_have_the_modules_version(root):
    from gnuradio.iterlink import __version__

    assert f"gr-iterlink ({__version__})" in (root / "debian/changelog").read_text()
    assert f"version: {__version__}\n" in (root / ".conda/recipe/meta.yaml").read_text()


@pytest.fixture
def drive(compiled, execute):
    def run(example, *stages):
        driver = SUPPORT / "drive_qt_example.py"
        done = execute("xvfb-run", "-a", sys.executable, driver, compiled, example, *stages)
        return json.loads(done.stdout.splitlines()[-1])

    return run


def test_the_qt_example_follows_its_slider(drive):
    good, hopeless, recovered = drive(
        "lt_dstbc_loopback", "7,bytes,1", "2,frames,20", "16,bytes,200000"
    )
    assert good["effective snr db"] > hopeless["effective snr db"] + 1
    assert 0 < good["bytes"] < recovered["bytes"]


@pytest.mark.parametrize("example", ["bicm_loopback", "qostbc_loopback"])
def test_the_coherent_examples_deliver_packets(drive, example):
    (shown,) = drive(example, "20,packets seen,50")
    assert shown["packets kept"] > 0.5 * shown["packets seen"]


def test_the_ofdm_example_decodes_through_its_multipath(drive):
    (shown,) = drive("ofdm_loopback", "30,packets seen,40")
    assert shown["packets kept"] == shown["packets seen"] >= 40


def test_the_multilevel_example_protects_level_2_best(drive):
    (shown,) = drive("sp_mlc_levels", "3.5,frames,200")
    assert shown["level 2 ber"] < shown["level 4 ber"] / 3


def test_the_source_code_example_decodes_its_symbols(drive):
    (shown,) = drive("vlc_cm_loopback", "9,symbols,20000")
    assert shown["doubtful frames"] < shown["frames"] / 4


def test_the_relay_example_forwards_until_the_noise_is_too_strong(drive):
    good, hopeless = drive("pnc_relay", "3,bytes,1", "-1,exchanges,60")
    assert good["forwarded"] == good["exchanges"]
    assert hopeless["forwarded"] < hopeless["exchanges"] - 20


def test_the_picture_example_gains_from_passes(prefix, execute, tmp_path):
    script = prefix / "share/gnuradio/examples/iterlink/vlc_picture.py"
    done = execute(sys.executable, script, "--save", tmp_path / "passes.png")
    one, four = map(float, re.findall(r"([\d.]+)% of symbols", done.stdout))
    assert one > 1 > 100 * four
    assert (tmp_path / "passes.png").stat().st_size > 10000


def test_the_turbo_code_beats_gr_fecs_own_code_in_the_same_flowgraph(compiled, execute):
    script = f"""
import sys, time
sys.path.insert(0, "{compiled}")
from PyQt5 import QtWidgets
from gnuradio import blocks
from fec_turbo_code import fec_turbo_code
application, example = QtWidgets.QApplication([]), fec_turbo_code()
sinks = blocks.vector_sink_f(), blocks.vector_sink_f()
example.connect(example.cc_mean, sinks[0])
example.connect(example.turbo_mean, sinks[1])
example.start()
while min(len(sink.data()) for sink in sinks) < 2:
    time.sleep(0.01)
example.stop()
example.wait()
print(*(sum(sink.data()[:2]) / 2e5 for sink in sinks))"""
    done = execute("xvfb-run", "-a", sys.executable, "-c", script)
    convolutional, turbo = map(float, done.stdout.splitlines()[-1].split())
    assert 3e-3 < convolutional < 1.2e-2 and turbo < 2e-4


@pytest.mark.parametrize("ebn0, decoded", [(3, 20), (0, 0)])
def test_gnu_radios_synchronisers_feed_the_ccsds_decoder(prefix, execute, ebn0, decoded):
    script = prefix / "share/gnuradio/examples/iterlink/ccsds_receiver.py"
    printed = execute(sys.executable, script, "--ebn0", ebn0).stdout
    assert printed.splitlines()[-1] == f"{decoded} of 20 frames decoded"
    # The standard gives the start of its randomiser's sequence.
    assert np.packbits(runpy.run_path(script)["randomiser"]()[:40]).tobytes().hex() == "ff480ec09a"


@pytest.mark.parametrize("bits, curves", [(1024, 12), (128, 7)])
def test_the_comparison_draws_the_codes_beside_the_limit(prefix, execute, tmp_path, bits, curves):
    script = prefix / "share/gnuradio/examples/iterlink/compare_codes.py"
    done = execute(sys.executable, script, tmp_path / "codes.png", "--frames", 20, "--bits", bits)
    assert len(done.stdout.splitlines()) == curves
    assert (tmp_path / "codes.png").stat().st_size > 10000
    limit = runpy.run_path(script)["normal_approximation"]
    # A long code of rate 1/2 reaches the capacity of BPSK, at 0.187 dB.
    assert limit(0.18, 2 * 10**8, 10**8) > 0.99 and limit(0.195, 2 * 10**8, 10**8) < 0.01


def test_the_spectra_are_drawn_under_their_masks(prefix, execute, tmp_path):
    script = prefix / "share/gnuradio/examples/iterlink/spectra.py"
    lines = execute(sys.executable, script, tmp_path / "spectra.png").stdout.splitlines()
    assert [-70 < int(line.split()[-4]) < -45 for line in lines] == [True, True]


def run_on_virtual_usrp(execute, offline, prefix, air, script):
    (modules,) = prefix.glob("lib*/python*/*/gnuradio/iterlink/uhd_modules")
    settings = f"ITERLINK_VIRTUAL_USRP=air={air},doppler=0.0002,carrier_offset=0.02"
    execute(*offline, "env", f"UHD_MODULE_PATH={modules}", settings, "bash", "-ec", script)


def test_the_usrp_examples_carry_a_file(prefix, compiled, execute, offline, root, tmp_path):
    run_on_virtual_usrp(
        execute, offline, prefix, tmp_path / "air",
        f"""{UNTIL}
        {sys.executable} {compiled}/usrp_transmit.py --path {root}/LICENSE \\
            --device {B210},serial=S &
        {sys.executable} {compiled}/usrp_receive.py --path {tmp_path}/out \\
            --device {B210},serial=R &
        until_same {root}/LICENSE {tmp_path}/out""",
    )
    assert (tmp_path / "out").read_bytes() == (root / "LICENSE").read_bytes()


def test_the_usrp_relay_example_swaps_files(prefix, compiled, execute, offline, root, tmp_path):
    run_on_virtual_usrp(
        execute, offline, prefix, tmp_path / "air",
        f"""{UNTIL}
        cd {tmp_path}; {sys.executable} {compiled}/usrp_relay.py --device {B210} \\
            --a-path {root}/README.md --b-path {root}/MANIFEST.md &
        until_same at_a.bin {root}/MANIFEST.md; until_same at_b.bin {root}/README.md""",
    )
    assert (tmp_path / "at_a.bin").read_bytes() == (root / "MANIFEST.md").read_bytes()
    assert (tmp_path / "at_b.bin").read_bytes() == (root / "README.md").read_bytes()


def test_the_udp_example_carries_datagrams(prefix, compiled, execute, offline, tmp_path):
    (tmp_path / "user.py").write_text("""
import socket
own = socket.socket(type=socket.SOCK_DGRAM)
own.bind(("127.0.0.1", 5001))
own.settimeout(0.5)
for _ in range(80):
    own.sendto(b"hello" * 200, ("127.0.0.1", 5000))
    try:
        exit(own.recv(65536) != b"hello" * 200)
    except TimeoutError:
        pass
exit(1)""")
    run_on_virtual_usrp(
        execute, offline, prefix, tmp_path / "air",
        f"""ip link set lo up; timeout -s KILL 50 {sys.executable} {compiled}/udp_packets.py &
        trap 'kill $!' EXIT; {sys.executable} {tmp_path}/user.py""",
    )


def test_the_chat_example_shows_the_other_ends_lines(prefix, execute, offline, tmp_path):
    chat = f"timeout 50 {sys.executable} {prefix}/share/gnuradio/examples/iterlink/chat.py"
    run_on_virtual_usrp(
        execute, offline, prefix, tmp_path / "air",
        f"""cd {tmp_path}
        talk() {{
            for _ in $(seq 200); do [[ -s a && -s b ]] || {{ echo $1; sleep 0.2; }}; done
        }}
        talk $'ping\\e' | {chat} --tx-freq 1e9 --rx-freq 2e9 --usrp {B210},serial=A >a &
        talk pong | {chat} --tx-freq 2e9 --rx-freq 1e9 --usrp {B210},serial=B >b
        wait $!""",
    )
    for name, text in (("a", "pong"), ("b", "ping?")):
        assert {line.split("dB] ")[1] for line in (tmp_path / name).open()} == {f"{text}\n"}


def test_every_block_has_a_definition_that_builds_with_its_defaults(execute, prefix, tmp_path):
    from gnuradio import gr, iterlink

    definitions = [yaml.safe_load(path.read_text()) for path in prefix.rglob("*.block.yml")]
    for definition in definitions:
        summary, _, parameters = definition["documentation"].partition("\nParameters:\n")
        assert len(summary) > 60
        for each in definition["parameters"]:
            assert f"\n{each['label']}: " in parameters
            assert each.get("dtype") != "bool" or each["options"] == ["True", "False"]
    ids = {definition["id"] for definition in definitions}
    for name, value in vars(iterlink).items():
        if isinstance(value, type) and issubclass(value, (gr.gr_python.block, gr.hier_block2)):
            assert f"iterlink_{name}" in ids

    driver = SUPPORT / "build_grc_blocks.py"
    done = execute("xvfb-run", "-a", sys.executable, driver, tmp_path, *sorted(ids))
    assert json.loads(done.stdout.splitlines()[-1]) == {
        link.name: iterlink.transfer_link(link.name).parameters for link in iterlink.link_types()
    } | {"pnc": iterlink.two_way_link().parameters}
