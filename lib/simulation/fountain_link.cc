// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/fountain_link.h"

#include "channel/erasure.h"
#include "coding/fountain/plane_decoder.h"
#include "simd/decisions.h"
#include "simulation/modem_simulator.h"
#include "transport/packet_parameters.h"
#include "util/checks.h"

#include <gnuradio/iterlink/limits.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

namespace gr::iterlink {
namespace {

//! The LT code corrects most bit planes at this error rate, with the paper's redundancy.
constexpr double correctable_ber = 5e-3;

int packets_made(const settings& chosen)
{
    return static_cast<int>(
        std::lround(chosen.real("packets") * (1 + chosen.real("redundancy"))));
}

int packets_radiated(const settings& chosen, int lt_rounds)
{
    const int packets =
        erasure_channel(chosen.real("erasure"), 0).survivor_count(packets_made(chosen));
    if (packets == 0)
        refuse("erasure {} leaves no packet to send", chosen.text("erasure"));
    if (lt_rounds > 0)
        in_range("the packets sent with lt_rounds", packets, 1,
                 2 * limits::block_packets);
    return packets;
}

struct experiment {
    settings chosen;
    std::function<modem(int frame_bits)> make_modem;
    int lt_rounds;

    packet_format packets = packets_of(
        chosen, chosen.integer("packet_bits"), packets_radiated(chosen, lt_rounds));
    modem inner = inner_modem();

    //! With rounds to spare, the LT code need not wait until the loop has stalled.
    modem inner_modem() const
    {
        modem parts = make_modem(packets.frame_bits());
        if (parts.code->data_bits() < packets.frame_bits())
            refuse("this link sends its {} bits of packets in one frame, and this code "
                   "has only {} data bits",
                   packets.frame_bits(), parts.code->data_bits());
        if (lt_rounds >= 4 && parts.loop.settled_ber > 0)
            parts.loop.settled_ber = correctable_ber;
        return parts;
    }

    std::int64_t file_bits() const
    {
        return std::int64_t{ chosen.integer("packets") } * packets.packet_bits();
    }
};

class fountain_simulator final : public simulator
{
public:
    explicit fountain_simulator(experiment link)
        : d_link(std::move(link)),
          d_packet_bytes(d_link.packets.packet_bytes()),
          d_modem(d_link.inner),
          d_data(d_link.inner.code->data_bits())
    {
    }

    frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) override
    {
        random_stream random(seed, frame);
        const fountain_code fountain{ d_link.chosen.integer("packets"),
                                      d_link.packets.packet_bytes(), random.next() };
        const std::vector<std::uint8_t> file = random_file(fountain, random);
        const std::vector<std::uint32_t> indices =
            erasure_channel(d_link.chosen.real("erasure"), random.next())
                .survivors(packets_made(d_link.chosen));

        std::vector<std::uint8_t> sent(indices.size() * d_packet_bytes);
        fountain_encoder encoder(fountain, file);
        for (std::size_t index = 0; index < indices.size(); ++index)
            encoder.encode(indices[index], packet(std::span(sent), index));
        const std::size_t frame_bits = d_link.packets.frame_bits();
        d_link.packets.pack(sent, std::span(d_data).first(frame_bits));

        const decoded_frames& decoded =
            d_modem.send(d_data, snr_db, random, frame, d_watcher);
        std::span<const float> llrs = decoded.posteriors;
        if (d_link.lt_rounds > 0)
            llrs = correct(fountain, indices, decoded);
        const selected_packets received = d_link.packets.select(llrs.first(frame_bits));
        fountain_decoder decoder(fountain, fountain_method_of(d_link.chosen));
        for (const int index : received.kept)
            if (decoder.add(indices[index], packet(std::span(received.bytes), index)))
                break;

        const auto wrong = [&](std::size_t index) {
            return std::memcmp(&sent[index * d_packet_bytes],
                               &received.bytes[index * d_packet_bytes],
                               d_packet_bytes) != 0;
        };
        frame_counts counts{ { "bits", d_link.file_bits() },
                             { "bit_errors", differing_bits(file, decoder.source()) },
                             { "packets", std::ssize(indices) },
                             { "wrong_kept", std::count_if(received.kept.begin(),
                                                           received.kept.end(), wrong) },
                             { "passes", decoded.total_passes() } };
        std::int64_t& packet_errors = counts["packet_errors"];
        for (std::size_t index = 0; index < indices.size(); ++index)
            packet_errors += wrong(index) ? 1 : 0;
        counts["frame_errors"] = !decoder.whole() || counts["bit_errors"] > 0 ? 1 : 0;
        return counts;
    }

private:
    //! The LT code joins the loop: the bits that it solves become a priori LLRs. The
    //! rounds end when neither it nor the loop gains any more.
    std::span<const float> correct(const fountain_code& fountain,
                                   std::span<const std::uint32_t> indices,
                                   const decoded_frames& decoded)
    {
        const std::span<const float> llrs = decoded.posteriors;
        const packet_format& format = d_link.packets;
        plane_decoder planes(fountain, indices, format.packet_bits(),
                             format.frame_bits() / format.packets());
        d_known.assign(llrs.size(), 0);
        double errors_before = INFINITY;
        for (int rounds = d_link.lt_rounds; rounds > 0; --rounds) {
            const bool helped = planes.solve(llrs, d_known, rounds > 1) > 0;
            if (planes.done() || rounds == 1)
                break;
            const double errors = simd::expected_errors(llrs);
            const bool stalled =
                errors > 0.99 * std::exchange(errors_before, errors) ||
                errors > correctable_ber * static_cast<double>(llrs.size());
            if (stalled && !helped)
                break;
            d_modem.resume(d_known);
        }
        std::transform(d_known.begin(), d_known.end(), llrs.begin(), d_known.begin(),
                       [](float known, float llr) { return known != 0 ? known : llr; });
        return d_known;
    }

    template <class Byte>
    std::span<Byte> packet(std::span<Byte> packets, std::size_t index) const
    {
        return packets.subspan(index * d_packet_bytes, d_packet_bytes);
    }

    std::vector<std::uint8_t> random_file(const fountain_code& fountain,
                                          random_stream& random) const
    {
        std::vector<std::uint8_t> file(fountain.source_packets * d_packet_bytes);
        for (std::uint8_t& byte : file)
            byte = static_cast<std::uint8_t>(random.next());
        const int spare_bits = -d_link.packets.packet_bits() & 7;
        for (std::size_t end = d_packet_bytes; end <= file.size(); end += d_packet_bytes)
            file[end - 1] &= 0xff << spare_bits;
        return file;
    }

    static std::int64_t differing_bits(std::span<const std::uint8_t> a,
                                       std::span<const std::uint8_t> b)
    {
        std::int64_t count = 0;
        for (std::size_t index = 0; index < a.size(); ++index)
            if (a[index] != b[index])
                count += std::popcount(static_cast<unsigned>(a[index] ^ b[index]));
        return count;
    }

    experiment d_link;
    std::size_t d_packet_bytes;
    modem_simulator d_modem;
    std::vector<std::uint8_t> d_data;
    std::vector<float> d_known;
};

class fountain_link final : public link
{
public:
    explicit fountain_link(experiment made) : d_link(std::move(made)) {}

    double bits_per_slot() const override
    {
        return static_cast<double>(d_link.file_bits()) / d_link.inner.slots();
    }

    link_outline outline() const override { return link_outline::of(d_link.inner); }

    std::vector<link_figure> figures() const override
    {
        return { { "per", "packet_errors", "packets" },
                 { "wrong_kept", "wrong_kept" },
                 { "mean_passes", "passes", "frames" } };
    }

    std::unique_ptr<simulator> make_simulator() const override
    {
        return std::make_unique<fountain_simulator>(d_link);
    }

    std::unique_ptr<exit_probe> make_probe() const override
    {
        // A whole file would make every measurement slow, and little better.
        constexpr int most_bits = 1 << 16;
        const modem parts =
            d_link.make_modem(std::min(d_link.packets.frame_bits(), most_bits));
        return std::make_unique<exit_probe>(parts,
                                            std::make_unique<simulated_channel>(parts));
    }

private:
    experiment d_link;
};

} // namespace

link::sptr make_fountain_link(const settings& chosen,
                              const std::function<modem(int frame_bits)>& make_modem,
                              int lt_rounds)
{
    return std::make_shared<fountain_link>(experiment{ chosen, make_modem, lt_rounds });
}

} // namespace gr::iterlink
