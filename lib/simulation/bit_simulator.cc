// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/bit_simulator.h"

#include "coding/llr.h"
#include "iteration/frame_receiver.h"
#include "simulation/channels/antipodal_noise.h"

#include <gnuradio/iterlink/channel/noise.h>

namespace gr::iterlink {
namespace {

class bit_simulator final : public simulator
{
public:
    bit_simulator(const modem& parts, std::unique_ptr<random_frames> source)
        : d_code(parts.code),
          d_source(std::move(source)),
          d_receiver(parts, most_lanes),
          d_level_bits(d_code->level_bits())
    {
        d_counts["bits"] = d_code->data_bits();
        for (std::size_t level = 0; level < d_level_bits.size(); ++level) {
            d_counts[level_count("bits ", level)] = d_level_bits[level];
            d_level_errors.push_back(&d_counts[level_count("errors ", level)]);
        }
        const std::size_t vector = simd::lanes_of(sizeof(float));
        const auto noise = antipodal_noise::of(parts);
        if (noise && parts.loop.passes == 1 &&
            parts.detection->shape().is_matched_filter &&
            d_code->coded_bits() <= most_batch_bits) {
            const channel_code::sptr code = d_code->as_interleaved_code()->shared_code();
            d_decoder = code->make_decoder(most_lanes);
            if (d_decoder->lanes() < vector)
                d_decoder = widened_decoder(code, vector);
            d_llrs.emplace(*code, *noise, d_decoder->lanes());
        }
        d_batch = d_llrs ? d_decoder->lanes()
                         : std::max(d_receiver.lanes(), noise ? vector : 1);
        // Frames are encoded eight at a time. If they differ in their iterations, lanes
        // stand idle at the end of a group, so that a long group wastes less.
        constexpr std::size_t most_bits = 1 << 19;
        const std::size_t wanted = parts.loop.passes > 1 ? 32 : d_batch == 1 ? 8 : 1;
        d_group = d_batch * std::clamp<std::size_t>(
                                most_bits / (d_batch * d_code->coded_bits()), 1, wanted);
    }

    frame_counts run(double snr_db, std::uint64_t seed, std::uint64_t frame) override
    {
        run_frames(snr_db, seed, frame, frame + 1, [](const frame_counts& /*counts*/) {});
        return d_counts;
    }

    void run_frames(double snr_db,
                    std::uint64_t seed,
                    std::uint64_t first,
                    std::uint64_t end,
                    const counts_taker& take) override
    {
        if (d_llrs) {
            const auto take_frame = [&, frame = first](int errors,
                                                       const decoding_report& report,
                                                       auto sent, auto llrs) mutable {
                if (d_watcher)
                    d_watcher(frame++, sent, llrs);
                take(count(errors, report));
            };
            d_llrs->start({ noise_variance(snr_db), seed, first, end - first, take_frame,
                            d_watcher != nullptr });
            return d_decoder->decode(*d_llrs);
        }
        for (; first < end; first += std::min<std::uint64_t>(d_group, end - first))
            run_group(snr_db, seed, first, std::min<std::uint64_t>(d_group, end - first),
                      take);
    }

    std::size_t batch_frames() const override { return d_batch; }

private:
    void run_group(double snr_db,
                   std::uint64_t seed,
                   std::uint64_t first,
                   std::size_t frames,
                   const counts_taker& take)
    {
        d_randoms.clear();
        for (std::size_t frame = 0; frame < frames; ++frame)
            d_randoms.emplace_back(seed, first + frame);
        const std::size_t bits = d_code->data_bits();
        const std::span<const std::uint8_t> data = d_source->draw(snr_db, d_randoms);
        d_source->offer(frames);
        const frame_observer show = [&](std::size_t frame, int /*pass*/,
                                        std::span<const float> llrs) {
            d_watcher(first + frame, part_of(data, frame, bits), llrs);
        };
        const decoded_frames& decoded =
            d_receiver.decode(*d_source, d_watcher ? show : nullptr);
        for (std::size_t frame = 0; frame < frames; ++frame) {
            const auto sent = part_of(data, frame, bits);
            const auto llrs = part_of(std::span(decoded.posteriors), frame, bits);
            const int errors = count_bit_errors(sent, llrs);
            for (std::size_t level = 0, bit = 0; level < d_level_bits.size();
                 bit += d_level_bits[level++])
                *d_level_errors[level] =
                    errors == 0 ? 0
                                : count_bit_errors(sent.subspan(bit, d_level_bits[level]),
                                                   llrs.subspan(bit));
            take(count(errors, decoded.reports[frame]));
        }
    }

    const frame_counts& count(int errors, const decoding_report& report)
    {
        d_bit_errors = errors;
        d_frame_errors = errors > 0 ? 1 : 0;
        d_passes = std::max(1, report.passes);
        d_report = report;
        return d_counts;
    }

    frame_code::sptr d_code;
    std::unique_ptr<random_frames> d_source;
    frame_receiver d_receiver;
    // Where the detector would only scale the same noise, these take the place of both.
    std::optional<antipodal_llrs> d_llrs;
    std::unique_ptr<siso> d_decoder;
    std::vector<int> d_level_bits;
    std::size_t d_batch = 1;
    std::size_t d_group = 1; //!< the frames that are prepared together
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
    return std::make_unique<bit_simulator>(parts, std::move(source));
}

} // namespace gr::iterlink
