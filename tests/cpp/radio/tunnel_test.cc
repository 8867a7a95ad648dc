// SPDX-License-Identifier: GPL-3.0-or-later
#include "radio/packets/burst_scanner.h"
#include "radio/packets/tunnel_station.h"
#include "testing.h"

namespace gr::iterlink::testing {

//! Two stations at 1 MS/s. Only their bursts are simulated, and not the noise between.
class two_stations
{
public:
    two_stations()
    {
        restart(0, 1);
        restart(1, 2);
    }

    void restart(int side, std::uint16_t sender)
    {
        d_ends[side].emplace(end{ tunnel_station({ .sender = sender }) });
    }

    tunnel_status status(int side) const { return d_ends[side]->station.status(d_now); }

    //! The first sends a packet every 0.1 s. Returns when the first of them arrived.
    double run(double seconds, double snr_db, std::size_t packet_bytes = 100)
    {
        constexpr std::int64_t step = 2000;
        double first_arrival = INFINITY;
        const bytes packet(packet_bytes, ++d_runs);
        for (std::int64_t passed = 0; passed < std::llround(seconds * 1e6);
             passed += step) {
            d_now += step;
            if (passed % 100000 == 0)
                d_ends[0]->station.offer(packet, d_now);
            for (const bytes& arrived : carry(0, snr_db))
                if (arrived == packet)
                    first_arrival =
                        std::min(first_arrival, 1e-6 * static_cast<double>(passed));
            carry(1, snr_db);
        }
        return first_arrival;
    }

private:
    struct end {
        tunnel_station station;
        pdu_assembler assembler{ pdu_service::tunnel };
        std::int64_t busy_until = 0;
    };

    std::vector<bytes> carry(int side, double snr_db)
    {
        end& from = *d_ends[side];
        end& to = *d_ends[1 - side];
        auto burst =
            from.busy_until <= d_now ? from.station.next_burst(d_now) : std::nullopt;
        if (!burst)
            return {};
        from.busy_until = d_now + std::ssize((*burst)[0]);
        if (snr_db < -10)
            return {};
        d_noise.add((*burst)[0], 0.08 / std::pow(10, snr_db / 10));
        burst_scanner scanner(1);
        std::vector<received_burst> found = scanner.add(spans_of<const sample>(*burst));
        if (found.empty())
            found = scanner.finish();
        if (found.empty())
            return {};
        const pdu_burst_data decoded = d_reader.read(found[0]);
        const found_records records = find_records(decoded.data);
        return to.station.hear(decoded, records.damaged, to.assembler.add(records),
                               d_now);
    }

    std::array<std::optional<end>, 2> d_ends;
    pdu_reader d_reader;
    gaussian_noise d_noise{ 1 };
    std::int64_t d_now = 0;
    std::uint8_t d_runs = 0;
};

TEST(a_tunnel_adapts_and_comes_back_after_a_fade_or_a_restart)
{
    two_stations link;
    CPPUNIT_ASSERT(link.run(0.6, 14) < 0.1);
    CPPUNIT_ASSERT_EQUAL(std::string("64qam 5/8"), link.status(0).mode);
    CPPUNIT_ASSERT_DOUBLES_EQUAL(3.75 * 350 / 576 * 1e6, link.status(0).air_rate, 1e4);

    CPPUNIT_ASSERT(std::isinf(link.run(5, -100)));
    CPPUNIT_ASSERT(!link.status(0).hears_peer && link.status(0).sent.dropped > 30);
    CPPUNIT_ASSERT(link.run(0.6, 5.8) < 0.3);
    CPPUNIT_ASSERT_EQUAL(std::string("16qam 5/12"), link.status(0).mode);

    for (const int side : { 1, 0 }) {
        link.restart(side, static_cast<std::uint16_t>(10 + side));
        CPPUNIT_ASSERT(link.run(0.3, 5.8) < 0.2);
        CPPUNIT_ASSERT_EQUAL(std::int64_t{ 1 }, link.status(1 - side).peer_restarts);
    }
}

TEST(a_tunnel_follows_a_sudden_fall_of_the_snr)
{
    two_stations link;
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
