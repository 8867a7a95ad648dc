// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/packets/tunnel_station.h"
#include "radio/station/station.h"
#include "testing.h"

namespace gr::iterlink::testing {

//! Stations at 1 MS/s. The first hears all others, and they hear it. Only their bursts
//! are simulated, and not the noise between.
class stations
{
public:
    explicit stations(int count = 2) : d_ends(count)
    {
        for (int side = 0; side < count; ++side)
            restart(side, static_cast<std::uint16_t>(1 + side));
    }

    void restart(int side, std::uint16_t sender)
    {
        d_ends[side].emplace(end{ tunnel_station({ .sender = sender }) });
    }

    tunnel_status status(int side) const { return d_ends[side]->station.status(d_now); }
    void offer(int side, const bytes& packet)
    {
        d_ends[side]->station.offer(packet, d_now);
    }
    //! The first no longer hears it.
    void fade(int side, bool is_faded) { d_ends[side]->is_faded = is_faded; }
    const std::vector<bytes>& arrived(int side) const { return d_ends[side]->arrived; }

    //! The first sends a packet every 0.1 s. Returns when the second got the first of
    //! them.
    double run(double seconds, double snr_db, std::size_t packet_bytes = 100)
    {
        constexpr std::int64_t step = 2000;
        double first_arrival = INFINITY;
        const bytes packet(packet_bytes, ++d_runs);
        for (std::int64_t passed = 0; passed < std::llround(seconds * 1e6);
             passed += step) {
            d_now += step;
            if (passed % 100000 == 0)
                offer(0, packet);
            for (int side = 0; side < std::ssize(d_ends); ++side)
                carry(side, snr_db);
            if (!arrived(1).empty() && arrived(1).back() == packet)
                first_arrival =
                    std::min(first_arrival, 1e-6 * static_cast<double>(passed));
        }
        return first_arrival;
    }

private:
    struct end {
        tunnel_station station;
        pdu_assembler assembler{ pdu_service::tunnel };
        std::int64_t busy_until = 0;
        bool is_faded = false;
        std::vector<bytes> arrived{};
    };

    void carry(int side, double snr_db)
    {
        end& from = *d_ends[side];
        auto burst =
            from.busy_until <= d_now ? from.station.next_burst(d_now) : std::nullopt;
        if (!burst)
            return;
        from.busy_until = d_now + std::ssize((*burst)[0]);
        if (snr_db < -10 || from.is_faded)
            return;
        d_noise.add((*burst)[0], 0.08 / std::pow(10, snr_db / 10));
        const std::vector<received_burst> found =
            station(1).hear(spans_of<const sample>(*burst), true);
        if (found.empty())
            return;
        const pdu_burst_data decoded = read_pdus(d_reader, found[0]);
        const found_records records = find_records(decoded.data);
        for (int other = 0; other < std::ssize(d_ends); ++other) {
            if ((other == 0) == (side == 0))
                continue;
            end& to = *d_ends[other];
            for (bytes& packet : to.station.hear(decoded, records.damaged,
                                                 to.assembler.add(records), d_now))
                to.arrived.push_back(std::move(packet));
        }
    }

    std::vector<std::optional<end>> d_ends;
    burst_reader d_reader;
    gaussian_noise d_noise{ 1 };
    std::int64_t d_now = 0;
    std::uint8_t d_runs = 0;
};

TEST(a_tunnel_adapts_and_comes_back_after_a_fade_or_a_restart)
{
    stations link;
    CPPUNIT_ASSERT(link.run(0.6, 14) < 0.1);
    CPPUNIT_ASSERT_EQUAL(std::string("64qam 5/8"), link.status(0).mode);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(3.75 * 350 / 576 * 1e6, link.status(0).air_rate, 1e4);

    CPPUNIT_ASSERT(std::isinf(link.run(5, -100)));
    CPPUNIT_ASSERT(!link.status(0).hears_peer && link.status(0).sent.dropped > 30);
    CPPUNIT_ASSERT(link.run(0.6, 5.8) < 0.3);
    CPPUNIT_ASSERT_EQUAL(std::string("16qam 5/12"), link.status(0).mode);

    for (const int side : { 1, 0 }) {
        link.restart(side, static_cast<std::uint16_t>(10 + side));
        // The old one is given up after 0.6 s of silence.
        const double recovery = link.run(1, 5.8);
        CPPUNIT_ASSERT(recovery > 0.45 && recovery < 0.85);
        CPPUNIT_ASSERT_EQUAL(std::int64_t{ 1 }, link.status(1 - side).peer_restarts);
    }
}

TEST(a_third_end_of_a_tunnel_is_counted_and_gets_nothing)
{
    stations link(3);
    link.run(0.3, 20);
    for (std::uint8_t number = 0; number < 10; ++number) {
        link.offer(1, { 1, number });
        link.offer(2, { 2, number });
        link.run(0.1, 20);
    }
    CPPUNIT_ASSERT_EQUAL(std::size_t{ 13 }, link.arrived(1).size());
    CPPUNIT_ASSERT_EQUAL(std::size_t{ 10 }, link.arrived(0).size());
    for (std::uint8_t number = 0; number < 10; ++number)
        CPPUNIT_ASSERT((link.arrived(0)[number] == bytes{ 1, number }));
    CPPUNIT_ASSERT(link.arrived(2).empty() && link.status(2).peer_is_taken);
    const tunnel_status first = link.status(0);
    CPPUNIT_ASSERT(first.other_bursts > 10 && first.other_bursts < 20);
    CPPUNIT_ASSERT(first.other_sender == 3 && first.peer_restarts == 0);

    link.fade(1, true);
    link.run(1, 20);
    CPPUNIT_ASSERT(link.status(2).is_up && link.status(1).peer_is_taken);
}

TEST(a_tunnel_follows_a_sudden_fall_of_the_snr)
{
    stations link;
    link.run(0.5, 25);
    CPPUNIT_ASSERT(link.run(1, 3, 1000) < 1);
    CPPUNIT_ASSERT(link.status(0).mode.starts_with("qpsk"));
}

TEST(modes_that_share_their_modems_send_what_each_sends_alone)
{
    const pdu_modulator first(tunnel_modes()[0].link(1, {}));
    for (const tunnel_mode& mode : tunnel_modes()) {
        pdu_modulator alone(mode.link(1, {}));
        pdu_modulator sharing(mode.link(1, {}), &first);
        // All modes then ask for frames of the same length.
        const bytes data(alone.room_within(1024), 0x5a);
        CPPUNIT_ASSERT(alone.burst(data, 0) == sharing.burst(data, 0));
    }
}

TEST(damage_that_the_snr_does_not_explain_slows_a_tunnel_down)
{
    // Whatever it measures, this radio loses every burst of more than 2 bits a slot.
    mode_chooser chooser;
    int damaged_late = 0;
    for (int burst = 0; burst < 2000; ++burst) {
        const double bits = tunnel_modes()[chooser.wanted_mode()].bits_per_slot();
        chooser.note_burst(15, 1, bits, bits > 2, 0.03 * burst);
        damaged_late += burst >= 1000 && bits > 2 ? 1 : 0;
    }
    CPPUNIT_ASSERT_DOUBLES_EQUAL(1000.0 / 26, damaged_late, 3);
}

} // namespace gr::iterlink::testing
