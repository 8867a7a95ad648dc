// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/bit_simulator.h"

#include "coding/bit_slices.h"
#include "coding/llr.h"
#include "simulation/watched_receiver.h"

namespace gr::iterlink {
namespace {

class bit_simulator final : public simulator
{
public:
    template <class Modem>
    bit_simulator(const Modem& parts,
                  const frame_code& code,
                  const loop_config& loop,
                  std::unique_ptr<random_frames> source)
        : d_source(std::move(source)),
          d_receiver(parts, batching::always),
          d_data_bits(code.data_bits()),
          d_level_bits(code.level_bits()),
          d_group(group_for(code, loop, d_receiver.lanes()))
    {
        d_counts["bits"] = code.data_bits();
        for (std::size_t level = 0; level < d_level_bits.size(); ++level) {
            d_counts[level_count("bits ", level)] = d_level_bits[level];
            d_level_errors.push_back(&d_counts[level_count("errors ", level)]);
        }
    }

    frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) override
    {
        run_group(snr_db, seed, frame, 1, [](const frame_counts& /*counts*/) {});
        return d_counts;
    }

    void run_frames(double snr_db,
                    std::uint64_t seed,
                    std::uint64_t first,
                    std::uint64_t end,
                    const counts_taker& take) override
    {
        // The LLRs of every iteration are kept for a watcher, so it gets small groups.
        const std::size_t group = d_watcher ? d_receiver.lanes() : d_group;
        for (; first < end; first += std::min<std::uint64_t>(group, end - first))
            run_group(snr_db, seed, first, std::min<std::uint64_t>(group, end - first),
                      take);
    }

    std::size_t batch_frames() const override { return d_receiver.lanes(); }

private:
    //! Frames are encoded eight at a time. If they differ in their iterations, lanes
    //! stand idle at the end of a group, so that a long group wastes less.
    static std::size_t
    group_for(const frame_code& code, const loop_config& loop, std::size_t lanes)
    {
        constexpr std::size_t most_bits = 1 << 19;
        const std::size_t fitting = most_bits / (lanes * code.coded_bits());
        const std::size_t wanted = lanes == 1 ? most_slices : loop.passes == 1 ? 1 : 32;
        return lanes * std::clamp<std::size_t>(fitting, 1, wanted);
    }

    void run_group(double snr_db,
                   std::uint64_t seed,
                   std::uint64_t first,
                   std::size_t frames,
                   const counts_taker& take)
    {
        d_randoms.clear();
        for (std::size_t frame = 0; frame < frames; ++frame)
            d_randoms.emplace_back(seed, first + frame);
        d_data = d_source->draw(snr_db, d_randoms);
        if (d_receiver.lanes() == 1) {
            d_source->offer(1);
            for (std::size_t frame = 0; frame < frames; ++frame)
                take(count(data_of(frame),
                           d_receiver.decode(*d_source, data_of(frame), d_watcher), 0));
            return;
        }
        d_source->offer(frames);
        const decoded_frames& decoded =
            d_receiver.decode_batch(*d_source, d_watcher != nullptr);
        for (std::size_t frame = 0; frame < frames; ++frame) {
            for (int pass = 0; d_watcher && pass < decoded.passes[frame]; ++pass)
                d_watcher(data_of(frame),
                          part_of(std::span(decoded.by_pass[frame]), pass, d_data_bits));
            take(count(data_of(frame), decoded, frame));
        }
    }

    std::span<const std::uint8_t> data_of(std::size_t frame) const
    {
        return part_of(d_data, frame, d_data_bits);
    }

    const frame_counts& count(std::span<const std::uint8_t> data,
                              const decoded_frames& decoded,
                              std::size_t frame)
    {
        const auto llrs = part_of(std::span(decoded.posteriors), frame, d_data_bits);
        const int errors = count_bit_errors(data, llrs);
        d_bit_errors = errors;
        d_frame_errors = errors > 0 ? 1 : 0;
        d_passes = decoded.passes[frame];
        for (std::size_t level = 0, first = 0; level < d_level_bits.size();
             first += d_level_bits[level++])
            *d_level_errors[level] =
                errors == 0 ? 0
                            : count_bit_errors(data.subspan(first, d_level_bits[level]),
                                               llrs.subspan(first));
        return d_counts;
    }

    std::unique_ptr<random_frames> d_source;
    watched_receiver d_receiver;
    std::size_t d_data_bits;
    std::vector<int> d_level_bits;
    std::size_t d_group; //!< the frames that are prepared together
    std::span<const std::uint8_t> d_data;
    std::vector<random_stream> d_randoms;
    // Looking each count up by its name would take a noticeable share of a short frame.
    frame_counts d_counts;
    std::int64_t& d_bit_errors = d_counts["bit_errors"];
    std::int64_t& d_frame_errors = d_counts["frame_errors"];
    std::int64_t& d_passes = d_counts["passes"];
    std::vector<std::int64_t*> d_level_errors;
};

} // namespace

std::string level_count(const char* what, std::size_t level)
{
    return what + std::to_string(level + 1);
}

std::unique_ptr<simulator> make_bit_simulator(const modem& parts,
                                              std::unique_ptr<random_frames> source)
{
    modem counted = parts;
    counted.loop.data_only = true;
    return std::make_unique<bit_simulator>(counted, *parts.code, parts.loop,
                                           std::move(source));
}

std::unique_ptr<simulator> make_bit_simulator(const relay_modem& parts,
                                              std::unique_ptr<random_frames> source)
{
    return std::make_unique<bit_simulator>(parts, *parts.hop().code,
                                           parts.decoding().loop, std::move(source));
}

} // namespace gr::iterlink
