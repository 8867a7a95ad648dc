# SPDX-License-Identifier: GPL-3.0-or-later
"""Users' own parts and functions give right results, or are refused."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from coded_words import noisy_llrs
from gnuradio import iterlink

QPSK = iterlink.constellation.named("qpsk")
RAYLEIGH = iterlink.fading_model.rayleigh
CODE = iterlink.interleaved_code(
    iterlink.trellis_code(iterlink.trellis.convolutional([0o133, 0o171]), 1018)
)


def link_with(signal=None, code=CODE, **channel):
    signal = signal or iterlink.space_time_code(QPSK)
    config = iterlink.fading_config(RAYLEIGH, signal.tx_antennas, **channel)
    return iterlink.link.composed("mine", code, signal, config, 2)


def counts_of(link, **options):
    return iterlink.sweep(link, **{"ebn0": 1.5, "frames": 200} | options).points[0]["counts"]


def test_a_subclass_with_a_method_is_refused():
    class Rician(iterlink.fading_config):
        def apply(self, symbols):
            return symbols

    class Mine(iterlink.space_time_code):
        def encode(self, bits):
            return super().encode(bits)

    class Usual(iterlink.fading_config):
        def __init__(self):
            super().__init__(RAYLEIGH)

    signal = iterlink.space_time_code(QPSK)
    with pytest.raises(TypeError, match="Rician.apply would be ignored"):
        iterlink.link.composed("mine", CODE, signal, Rician(RAYLEIGH))
    with pytest.raises(TypeError, match="Mine.encode would be ignored"):
        iterlink.link.composed("mine", CODE, Mine(QPSK), Usual())
    usual = iterlink.link.composed("mine", CODE, signal, Usual(), 2)
    assert counts_of(usual) == counts_of(link_with())


@pytest.mark.parametrize(
    "code", [iterlink.nr_ldpc_code(1024, 512), iterlink.lte_turbo_code(512, 1024)]
)
@pytest.mark.parametrize("in_steps", [False, True])
def test_a_decoder_that_threads_share_gives_each_its_own_results(code, in_steps):
    shared = code.decoder()

    def link_of(decoder_for):
        def send(snr_db, random):
            data, decoder = random.integers(0, 2, 512, np.uint8), decoder_for()
            llrs = noisy_llrs(code.encode(data), snr_db, random)
            if not in_steps:
                return data, decoder.decode(llrs)
            decoder.reset()
            decoder.update(coded_prior=llrs)
            return data, decoder.update(coded_prior=llrs)[0]

        return iterlink.custom_link("mine", 0.5, send)

    alone = counts_of(link_of(code.decoder), ebn0=1, jobs=1)
    assert 0 < alone["frame_errors"] < 150
    assert counts_of(link_of(lambda: shared), ebn0=1, jobs=4) == alone


def test_a_custom_code_may_return_one_decoder_to_every_thread():
    inner = iterlink.nr_ldpc_code(1024, 512)
    shared = inner.decoder()
    first, second = (
        link_with(code=iterlink.interleaved_code(code))
        for make in (inner.decoder, lambda: shared)
        for code in [iterlink.custom_code(512, 1024, inner.encode, make)]
    )
    assert counts_of(second, ebn0=3, jobs=4) == counts_of(first, ebn0=3, jobs=1)


def test_a_frame_cannot_move_to_another_thread():
    decoder = iterlink.nr_ldpc_code(1024, 512).decoder()
    decoder.update(coded_prior=np.ones(1024))
    with ThreadPoolExecutor(1) as pool, pytest.raises(RuntimeError, match="call reset"):
        pool.submit(decoder.update).result()


def test_a_loop_of_stages_serves_one_thread_at_a_time():
    class Inner:
        data_size = coded_size = 1024
        intrusion = None

        def update(self, data_prior, coded_prior):
            with ThreadPoolExecutor(1) as pool:
                self.intrusion = pool.submit(loop.decode, coded_prior).exception()
            return coded_prior, None

    inner, outer = Inner(), iterlink.nr_ldpc_code(1024, 512).decoder()
    loop = iterlink.iteration_loop(inner, iterlink.interleaver.random(1024), outer, 1)
    assert (loop.decode(np.full(1024, -5.0)) < 0).all()
    assert "another thread is using this stage" in str(inner.intrusion)


@pytest.mark.parametrize(
    "result, message",
    [
        ((np.zeros(9), np.full(9, np.nan)), "NaN"),
        ((np.array([-1, 1]), np.array([-1.0, 1.0])), "as 0 and 1"),
        ((np.zeros((2, 3)), np.ones((3, 2))), r"\(3, 2\) for \(2, 3\)"),
    ],
)
def test_a_bad_result_of_send_is_an_error(result, message):
    with pytest.raises(ValueError, match=message):
        counts_of(iterlink.custom_link("mine", 1, lambda *_: result))


def test_a_batch_counts_as_its_frames():
    def send(snr_db, random):
        return np.zeros((50, 20)), random.normal(-1, 10 ** (-snr_db / 20) / 2**0.5, (50, 20))

    link = iterlink.custom_link("mine", 1, send)
    counts = counts_of(link, ebn0=4, frames=4010)
    assert (counts["frames"], counts["bits"]) == (4010, 80200)
    assert counts["frame_errors"] / 4010 == pytest.approx(1 - (1 - 0.0125) ** 20, abs=0.02)
    assert counts == counts_of(link, ebn0=4, frames=4010, jobs=1)
    assert iterlink.replay(link, counts["first_failed_frame"], ebn0=4).counts["frame_errors"] == 1


def test_a_source_code_is_fed_its_sources_symbols():
    named = iterlink.vlc_link(points=256)
    link = iterlink.link.composed("mine", named.code, named.signal, named.channel, 4)
    assert counts_of(link) == counts_of(iterlink.link("vlc-cm", points=256))
    alone = iterlink.interleaved_code(named.frame)
    assert counts_of(link_with(code=alone), ebn0=60)["frame_errors"] == 0
    with pytest.raises(ValueError, match="use the link vlc-cm"):
        iterlink.air_link.composed("mine", alone, named.signal)


def test_the_channel_must_hold_over_a_space_time_block():
    alamouti = iterlink.space_time_code(QPSK, iterlink.space_time_scheme.alamouti)
    for hold in (1, 3):
        with pytest.raises(ValueError, match="set hold to a multiple of 2"):
            link_with(alamouti, hold=hold)
    assert counts_of(link_with(alamouti, hold=2), ebn0=30)["bit_errors"] == 0


def test_a_fade_that_lasts_a_frame_has_an_outage_and_no_threshold():
    link = link_with(hold=1024)
    assert iterlink.predicted_threshold(link) is None
    closed_form = 1 - np.exp(-(2**link.bits_per_slot - 1) / 10)
    assert iterlink.outage(link, 10) == pytest.approx(closed_form)
    two = iterlink.link("bicm", bits=1018, channel="block", rx_antennas=2)
    assert iterlink.outage(link_with(hold=1024, rx_antennas=2), 10) == iterlink.outage(two, 10)
    assert iterlink.predicted_threshold(link_with(hold=512)) is None
