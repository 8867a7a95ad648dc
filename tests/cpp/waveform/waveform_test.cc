// SPDX-License-Identifier: GPL-3.0-or-later
#include "testing.h"

#include "radio/station/station.h"
#include "waveform/ofdm/acquisition/sync_detector.h"
#include "waveform/single_carrier/single_carrier.h"
#include "waveform/wiener_smoother.h"

namespace gr::iterlink::testing {

TEST(the_smoother_finds_the_noise_and_leaves_its_share_of_it)
{
    samples truth(3000);
    const samples ones(truth.size(), 1);
    fading_channel({ .doppler = 0.05 }, 1)
        .apply(std::array{ std::span(ones) }, std::array{ std::span(truth) });
    antenna_symbols tracks{ truth };
    gaussian_noise(2).add(tracks[0], 0.1);
    const smoothing_report report = smooth(tracks, 2, 0.3);
    double error = 0;
    for (std::size_t item = 0; item < truth.size(); ++item)
        error += std::norm(tracks[0][2 * item] - truth[item]) / 3000;
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.1, report.noise, 0.01);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.1, report.kept, 0.03);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.01, error, 0.004);
}

// A false alarm costs a search for the frequency offset and three attempts at a header.
TEST(antennas_that_hear_the_same_raise_no_false_sync_words)
{
    samples heard(1 << 19);
    gaussian_noise(3).add(heard, 1);
    std::copy_n(&heard[256000], 256, &heard[256256]);
    sample_store store(2);
    store.add(std::array<std::span<const sample>, 2>{ heard, heard });
    std::deque<ofdm::repetition> found;
    ofdm::sync_detector(2).examine(store, store.end(), found);
    CPPUNIT_ASSERT_EQUAL(std::size_t{ 1 }, found.size());
    CPPUNIT_ASSERT_EQUAL(std::int64_t{ 256000 }, found[0].time);
}

// No code and no packet is involved: the waveform must carry any symbols.
TEST(a_waveform_gives_back_its_frames_with_their_channel)
{
    const waveform::sptr carrier = single_carrier::make_waveform();
    const frame_layout layout{ .slots = 500, .tx_antennas = 2 };
    const burst_label label{ 19, "any text", 201 };
    const std::array paths{ sample(0.8F, 0.1F), sample(-0.3F, 0.5F) };
    antenna_symbols frames(2, samples(std::size_t{ 3 } * layout.slots));
    gaussian_noise(1).add(frames[0], 0.5);
    gaussian_noise(2).add(frames[1], 0.5);

    const antenna_symbols sent = carrier->modulate(label, layout, frames);
    CPPUNIT_ASSERT_EQUAL(carrier->size(label, layout, 3).samples, int(sent[0].size()));
    samples heard(sent[0].size() + 10000);
    for (std::size_t item = 0; item < sent[0].size(); ++item)
        heard[item] = paths[0] * sent[0][item] + paths[1] * sent[1][item];
    gaussian_noise(3).add(heard, 0.32e-3); // an SNR of 30 dB at a path gain of 1
    const auto found = station(1).hear(std::array{ std::span<const sample>(heard) });
    CPPUNIT_ASSERT(found.size() == 1 && found[0].label.same_link(label) &&
                   found[0].label.number == 201);
    CPPUNIT_ASSERT_EQUAL(3, carrier->frames_in(found[0], layout));
    CPPUNIT_ASSERT_EQUAL(0, carrier->frames_in(found[0], { 400, 2 }));

    samples symbols(frames[0].size()), channel(2 * symbols.size());
    const double variance = carrier->demodulate(found[0], layout)
                                ->read(0, std::array{ std::span(symbols) }, channel);
    double error = 0;
    for (std::size_t slot = 0; slot < symbols.size(); ++slot)
        error += std::norm(symbols[slot] - channel[2 * slot] * frames[0][slot] -
                           channel[2 * slot + 1] * frames[1][slot]) /
                 static_cast<double>(symbols.size());
    // The payload's power of 0.495 is scaled to 1, and the noise with it.
    CPPUNIT_ASSERT_DOUBLES_EQUAL(0.0024, error, 0.0007);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(error, variance, 0.3 * error);
}

//! The received and the lost, of bursts that are 1 long, given as numbers and times.
static void assert_counts(std::initializer_list<std::pair<int, double>> bursts,
                          std::int64_t received,
                          std::int64_t lost)
{
    burst_counter counter;
    for (const auto& [number, start] : bursts) {
        received_burst burst{ .label = { .number = number },
                              .start = start,
                              .length = 1 };
        counter.add(burst);
    }
    CPPUNIT_ASSERT_EQUAL(received, counter.received());
    CPPUNIT_ASSERT_EQUAL(lost, counter.lost());
}

TEST(a_gap_in_the_numbering_is_lost_bursts_unless_the_sender_started_again)
{
    assert_counts({ { 0, 0 }, { 1, 1 }, { 4, 4 } }, 3, 2);
    assert_counts({ { 0, 0 }, { 4, 1 } }, 2, 3);       // an overflow took the time too
    assert_counts({ { 2, 2 } }, 1, 2);                 // the first ones were missed
    assert_counts({ { 57, 0.6 }, { 58, 1.6 } }, 2, 0); // the receiver started late
    assert_counts({ { 253, 0 }, { 0, 3.05 } }, 2, 2);  // the numbers wrap
    assert_counts({ { 0, 0 }, { 200, 202 } }, 2, 199); // a long fade
    assert_counts({ { 200, 0 }, { 0, 900 } }, 2, 0);   // the sender started again
    assert_counts({ { 9, 0 }, { 3, 900 } }, 2, 3);     // and its first were missed
    assert_counts({ { 0, 0 }, { 0, 1 }, { 1, 2 } }, 3, 0);    // a burst came twice
    assert_counts({ { 0, 0 }, { 0, -0.1 }, { 1, 1 } }, 2, 0); // one was read twice
}

} // namespace gr::iterlink::testing
