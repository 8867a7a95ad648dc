// SPDX-License-Identifier: GPL-3.0-or-later
#include "link/lt_dstbc.h"

#include "checks.h"
#include "coding/random.h"
#include "link/declare.h"
#include "simd/buffer.h"

#include <gnuradio/iterlink/channel/erasure.h>
#include <gnuradio/iterlink/channel/fading.h>
#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/coding/trellis_code.h>
#include <gnuradio/iterlink/limits.h>
#include <gnuradio/iterlink/modulation/differential_alamouti.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

namespace gr::iterlink::lt_dstbc {

packet_format packets_of(const settings& chosen, int packet_bits, int packets)
{
    return { packet_bits,
             packets,
             chosen.text("selector") == "crc" ? selector_type::crc : selector_type::llr,
             { .drop = chosen.real("drop"),
               .min_llr = static_cast<float>(chosen.real("min_llr")) } };
}

interleaved_code code_of(const settings& chosen, const packet_format& packets)
{
    // A point carries two data bits, so an odd frame gets one more, a zero.
    const int data_bits = packets.frame_bits() + packets.frame_bits() % 2;
    const auto algorithm =
        chosen.text("bcjr") == "exact" ? bcjr_algorithm::exact : bcjr_algorithm::max_log;
    return interleaved_code(
        std::make_shared<trellis_code>(trellis::rsc(035, 023), data_bits, algorithm));
}

constellation points_of(const settings& chosen)
{
    return constellation::sphere_packing(chosen.text("labelling"));
}

loop_config loop_of(const settings& chosen)
{
    return { .passes = chosen.integer("passes"),
             .stop_early = chosen.boolean("stop_early") };
}

fountain_method fountain_method_of(const settings& chosen)
{
    return chosen.text("lt_decoder") == "peeling" ? fountain_method::peeling
                                                  : fountain_method::inactivation;
}

namespace {

int packets_made(const settings& chosen)
{
    return static_cast<int>(
        std::lround(chosen.real("packets") * (1 + chosen.real("redundancy"))));
}

int packets_radiated(const settings& chosen)
{
    const int packets =
        erasure_channel(chosen.real("erasure"), 0).survivor_count(packets_made(chosen));
    if (packets == 0)
        refuse("erasure {} leaves no packet to send", chosen.text("erasure"));
    return packets;
}

struct design {
    settings chosen;
    constellation points = points_of(chosen);
    packet_format packets =
        packets_of(chosen, chosen.integer("packet_bits"), packets_radiated(chosen));
    interleaved_code code = code_of(chosen, packets);

    std::int64_t file_bits() const
    {
        return std::int64_t{ chosen.integer("packets") } * packets.packet_bits();
    }
    std::size_t symbols() const { return points.symbols_for(code.coded_bits()); }
    std::size_t slots() const
    {
        return differential_alamouti::slots_for(points, code.coded_bits());
    }
};

class file_simulator final : public simulator
{
public:
    explicit file_simulator(design link)
        : d_link(std::move(link)),
          d_packet_bytes(d_link.packets.packet_bytes()),
          d_loop(d_link.code.make_receiver(d_link.points, loop_of(d_link.chosen))),
          d_data(d_link.code.data_bits()),
          d_coded(d_link.code.coded_bits()),
          d_samples(d_link.slots()),
          d_llrs(d_link.code.data_bits())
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
        for (std::size_t place = 0; place < indices.size(); ++place)
            encoder.encode(indices[place], packet(std::span(sent), place));
        transmit(sent, noise_variance(snr_db), random);

        const selected_packets received = receive();
        fountain_decoder decoder(fountain, fountain_method_of(d_link.chosen));
        for (const int place : received.kept)
            if (decoder.add(indices[place], packet(std::span(received.bytes), place)))
                break;

        const auto wrong = [&](std::size_t place) {
            return std::memcmp(&sent[place * d_packet_bytes],
                               &received.bytes[place * d_packet_bytes],
                               d_packet_bytes) != 0;
        };
        frame_counts counts{ { "bits", d_link.file_bits() },
                             { "bit_errors", differing_bits(file, decoder.source()) },
                             { "packets", std::ssize(indices) },
                             { "wrong_kept", std::count_if(received.kept.begin(),
                                                           received.kept.end(), wrong) },
                             { "passes", d_loop->passes_used() } };
        std::int64_t& packet_errors = counts["packet_errors"];
        for (std::size_t place = 0; place < indices.size(); ++place)
            packet_errors += wrong(place) ? 1 : 0;
        counts["frame_errors"] = !decoder.whole() || counts["bit_errors"] > 0 ? 1 : 0;
        return counts;
    }

private:
    template <class Byte>
    std::span<Byte> packet(std::span<Byte> packets, std::size_t place) const
    {
        return packets.subspan(place * d_packet_bytes, d_packet_bytes);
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

    //! Leaves the received frame in d_samples. A piece at a time stays in the cache.
    void transmit(std::span<const std::uint8_t> packets,
                  double noise_power,
                  random_stream& random)
    {
        d_link.packets.pack(packets,
                            std::span(d_data).first(d_link.packets.frame_bits()));
        d_link.code.encode(d_data, d_coded);
        std::span<sample> received(d_samples);
        std::span<sample> symbols = received.last(d_link.symbols());
        d_link.points.map(d_coded, symbols);

        differential_alamouti::encoder encoder;
        clarke_channel fading(differential_alamouti::antennas, 1,
                              d_link.chosen.real("doppler"), random.next());
        gaussian_noise noise(random.next());
        std::array<std::array<sample, 1024>, differential_alamouti::antennas> pieces;
        for (std::size_t first = 0; first < received.size(); first += pieces[0].size()) {
            const auto piece = received.subspan(
                first, std::min(pieces[0].size(), received.size() - first));
            const std::array antennas{ std::span(pieces[0]).first(piece.size()),
                                       std::span(pieces[1]).first(piece.size()) };
            encoder.encode(first == 0
                               ? piece.subspan(differential_alamouti::reference_slots)
                               : piece,
                           antennas);
            fading.apply(
                std::array<std::span<const sample>, 2>{ antennas[0], antennas[1] },
                std::array{ piece });
            noise.add(piece, noise_power);
        }
    }

    selected_packets receive()
    {
        const auto observations = std::span(d_samples).first(d_link.symbols());
        differential_alamouti::detect(d_link.points,
                                      std::array{ std::span<const sample>(d_samples) },
                                      observations);
        d_loop->reset();
        d_loop->update(
            { .coded_prior = as_floats(observations), .data_extrinsic = d_llrs });
        return d_link.packets.select(
            std::span(d_llrs).first(d_link.packets.frame_bits()));
    }

    design d_link;
    std::size_t d_packet_bytes;
    std::unique_ptr<iteration_loop> d_loop;
    std::vector<std::uint8_t> d_data;
    std::vector<std::uint8_t> d_coded;
    simd::buffer<sample> d_samples;
    simd::buffer<float> d_llrs;
};

class file_link final : public link
{
public:
    explicit file_link(const settings& chosen) : d_design{ chosen } {}

    double bits_per_slot() const override
    {
        return static_cast<double>(d_design.file_bits()) /
               static_cast<double>(d_design.slots());
    }

    std::vector<link_figure> figures() const override
    {
        return { { "per", "packet_errors", "packets" },
                 { "wrong_kept", "wrong_kept" },
                 { "mean_passes", "passes", "frames" } };
    }

    std::unique_ptr<simulator> make_simulator() const override
    {
        return std::make_unique<file_simulator>(d_design);
    }

private:
    design d_design;
};

} // namespace

link_type type()
{
    using namespace declare;
    return {
        "lt-dstbc",
        "LT code, RSC code and sphere packing over differential Alamouti",
        {
            integer("packets", 10000, 1, limits::block_packets,
                    "source packets in an LT block"),
            integer("packet_bits", 120, 1, 65536, "source bits in a packet"),
            real("redundancy", 0.3, 0, 100,
                 "extra LT packets, as a share of the source packets"),
            real("erasure", 0.1, 0, 1, "share of packets lost before the transmitter"),
            text("labelling", { "anti-gray", "gray", "anti-gray-steep", "16 hex digits" },
                 "which point carries each label"),
            integer("passes", 9, 1, limits::passes, "most runs of demapper and decoder"),
            boolean("stop_early", true, "end a frame when another pass would not help"),
            choice("bcjr", { "exact", "max-log" }, "the channel decoder's arithmetic"),
            real("doppler", 0.01, 0, 0.5, "largest Doppler shift, in cycles a time slot"),
            choice("receiver", { "differential" }, "how blocks are detected"),
            choice("selector", { "llr", "crc" },
                   "how sound packets are told from wrong ones"),
            real("drop", 0.06, 0, 1,
                 "share of a frame's packets that the llr selector drops"),
            real("min_llr", 0, 0, limits::llr,
                 "the llr selector also drops a packet with a weaker bit"),
            choice("lt_decoder", { "inactivation", "peeling" },
                   "how the LT code is solved"),
        },
        [](const settings& chosen) -> link::sptr {
            return std::make_shared<file_link>(chosen);
        }
    };
}

} // namespace gr::iterlink::lt_dstbc
