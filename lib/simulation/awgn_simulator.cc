// SPDX-License-Identifier: GPL-3.0-or-later
#include "simulation/awgn_simulator.h"

#include "coding/batch_siso.h"
#include "coding/bit_slices.h"
#include "modulation/observations.h"
#include "simd/buffer.h"
#include "simd/signal/gaussian.h"
#include "simulation/channels/simulated_channel.h"

namespace gr::iterlink {
namespace {

//! The energy of each bit, if each is the sign of an axis, and the axes are orthogonal
//! and equally long.
std::optional<float> antipodal_energy(const constellation& points)
{
    constexpr float tolerance = 1e-5F;
    const std::vector<sample>& at = points.symbols();
    if (points.symbols_per_point() != 1 || at.size() > 4)
        return std::nullopt;
    for (std::size_t label = 0; label < at.size(); ++label)
        if (std::abs(at[label] + at[at.size() - 1 - label]) > tolerance)
            return std::nullopt;
    const sample axis = (at[1] - at[0]) / 2.0F;
    if (at.size() == 4 &&
        std::abs(std::abs((at[2] - at[0]) * std::conj(axis) / 2.0F) - std::norm(axis)) +
                std::abs(std::real((at[2] - at[0]) * std::conj(axis))) >
            tolerance)
        return std::nullopt;
    return std::norm(axis);
}

//! Fills one slice from each of up to eight streams.
void draw_slices(std::span<random_stream> randoms, std::span<std::uint8_t> sliced)
{
    for (std::size_t first = 0; first < sliced.size(); first += 64) {
        std::array<std::uint64_t, most_slices> words{};
        for (std::size_t frame = 0; frame < randoms.size(); ++frame)
            words[frame] = randoms[frame].next();
        // The same byte of the eight words is a square of bits, which this transposes.
        const auto swap_blocks = [&](std::size_t size, std::uint64_t mask) {
            for (std::size_t word = 0; word < words.size(); ++word) {
                if ((word & size) != 0)
                    continue;
                const auto moved = (words[word] >> size ^ words[word + size]) & mask;
                words[word] ^= moved << size;
                words[word + size] ^= moved;
            }
        };
        swap_blocks(4, 0x0f0f0f0f0f0f0f0f);
        swap_blocks(2, 0x3333333333333333);
        swap_blocks(1, 0x5555555555555555);
        std::memcpy(&sliced[first], words.data(),
                    std::min(sizeof words, sliced.size() - first));
    }
}

void add_to_rows(std::span<const std::uint8_t> sliced,
                 std::size_t first_lane,
                 std::span<simd::bit_row> rows)
{
    std::transform(sliced.begin(), sliced.end(), rows.begin(), rows.begin(),
                   [=](simd::bit_row eight, simd::bit_row row) {
                       return row | eight << first_lane;
                   });
}

//! For a code without a batch_stream_decoder of its own.
class batch_by_batch final : public batch_stream_decoder
{
public:
    batch_by_batch(const channel_code& code,
                   std::unique_ptr<batch_siso> decoder,
                   std::size_t lanes)
        : d_decoder(std::move(decoder)),
          d_lanes(lanes),
          d_llrs(code.coded_bits() * lanes),
          d_posteriors(code.data_bits() * lanes),
          d_decisions(code.data_bits())
    {
    }

    std::size_t lanes() const override { return d_lanes; }

    void decode(batch_stream& frames) override
    {
        for (std::size_t batch = 0; batch * d_lanes < frames.frames(); ++batch) {
            const lane_mask active =
                simd::first_lanes(std::min(d_lanes, frames.frames() - batch * d_lanes));
            frames.next(d_llrs);
            const std::span<float> wanted = frames.posteriors(batch);
            const std::span<float> posteriors = wanted.empty() ? d_posteriors : wanted;
            d_decoder->reset(simd::first_lanes(d_lanes));
            d_decoder->update({ .coded_prior = d_llrs, .data_extrinsic = posteriors },
                              active);
            simd::decide_rows(posteriors, d_decisions);
            frames.take(batch, active, d_decisions);
        }
    }

private:
    std::unique_ptr<batch_siso> d_decoder;
    std::size_t d_lanes;
    simd::buffer<float> d_llrs;
    simd::buffer<float> d_posteriors;
    std::vector<simd::bit_row> d_decisions;
};

class awgn_simulator final : public simulator, private batch_stream
{
public:
    awgn_simulator(const modem& parts,
                   float bit_energy,
                   std::unique_ptr<batch_stream_decoder> decoder)
        : d_owner(parts.code),
          d_code(*parts.code->as_channel_code()),
          d_bit_energy(bit_energy),
          d_decoder(std::move(decoder)),
          d_lanes(d_decoder->lanes()),
          d_sliced_data(d_code.data_bits()),
          d_sliced_word(d_code.coded_bits()),
          d_word(d_code.coded_bits())
    {
        d_counts["bits"] = d_code.data_bits();
        d_counts["passes"] = 1;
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
        // The matched filter gives y = +/- sqrt(E) + n, where n has a variance of N0 / 2.
        // The LLR is 4 sqrt(E) y / N0.
        const double noise = noise_variance(snr_db);
        const double amplitude = std::sqrt(d_bit_energy);
        const double gain = 4 * amplitude / std::max(noise, 1.0 / highest_snr);
        d_run = { static_cast<float>(gain * amplitude),
                  static_cast<float>(gain * gain * noise / 2),
                  seed,
                  first,
                  end - first,
                  &take };
        d_decoder->decode(*this);
    }

    std::size_t batch_frames() const override { return d_lanes; }

private:
    struct run_state {
        float llr_mean = 0; //!< for a 1
        float llr_variance = 0;
        std::uint64_t seed = 0;
        std::uint64_t first = 0;
        std::size_t frames = 0;
        const counts_taker* take = nullptr;
        std::size_t filled = 0;   //!< batches
        std::size_t reported = 0; //!< batches
    };

    struct open_batch {
        std::vector<simd::bit_row> data;
        simd::buffer<float> posteriors; //!< for a watcher
        lane_mask undecided = 0;
        std::array<int, simd::most_lanes> errors{};
    };

    std::size_t frames() const override { return d_run.frames; }

    float typical_llr() const override
    {
        return std::hypot(d_run.llr_mean, std::sqrt(d_run.llr_variance));
    }

    std::span<float> posteriors(std::size_t batch) override
    {
        return d_open[batch % most_open].posteriors;
    }

    std::size_t frames_in(std::size_t batch) const
    {
        return std::min(d_lanes, d_run.frames - batch * d_lanes);
    }

    void next(std::span<float> llrs) override
    {
        const std::size_t batch = d_run.filled++;
        const std::size_t used = frames_in(batch);
        open_batch& open = d_open[batch % most_open];
        open.data.assign(d_sliced_data.size(), 0);
        open.posteriors.resize(d_watcher ? open.data.size() * d_lanes : 0);
        open.undecided = simd::first_lanes(used);
        open.errors.fill(0);
        std::fill(d_word.begin(), d_word.end(), 0);

        std::array<simd::noise_seed, simd::most_lanes> seeds{};
        d_randoms.clear();
        for (std::size_t lane = 0; lane < d_lanes; ++lane) {
            random_stream& random =
                d_randoms.emplace_back(d_run.seed, d_run.first + batch * d_lanes + lane);
            seeds[lane] = { random.next(), random.next() };
        }
        for (std::size_t lane = 0; lane < used; lane += most_slices) {
            const std::size_t slices = std::min<std::size_t>(most_slices, used - lane);
            draw_slices(std::span(d_randoms).subspan(lane, slices), d_sliced_data);
            d_code.encode_sliced(d_sliced_data, d_sliced_word, static_cast<int>(slices));
            add_to_rows(d_sliced_data, lane, open.data);
            add_to_rows(d_sliced_word, lane, d_word);
        }
        simd::noisy_llr_rows(d_word, std::span(seeds).first(d_lanes), d_run.llr_mean,
                             d_run.llr_variance, llrs);
    }

    void take(std::size_t batch,
              lane_mask lanes,
              std::span<const simd::bit_row> decisions) override
    {
        open_batch& open = d_open[batch % most_open];
        const auto counted = static_cast<simd::bit_row>(lanes);
        const auto wrong_in = [&](std::size_t bit) {
            return (decisions[bit] ^ open.data[bit]) & counted;
        };
        // Most frames have no error, and this loop without a branch tells that quickly.
        simd::bit_row any = 0;
        for (std::size_t bit = 0; bit < decisions.size(); ++bit)
            any |= wrong_in(bit);
        for (std::size_t bit = 0; any != 0 && bit < decisions.size(); ++bit)
            simd::for_each_lane(wrong_in(bit),
                                [&](std::size_t lane) { ++open.errors[lane]; });
        open.undecided &= ~lanes;
        while (d_run.reported < d_run.filled &&
               d_open[d_run.reported % most_open].undecided == 0)
            report(d_run.reported++);
    }

    void report(std::size_t batch)
    {
        const open_batch& open = d_open[batch % most_open];
        for (std::size_t lane = 0; lane < frames_in(batch); ++lane) {
            if (d_watcher)
                show(open, lane);
            d_bit_errors = open.errors[lane];
            d_frame_errors = open.errors[lane] > 0 ? 1 : 0;
            (*d_run.take)(d_counts);
        }
    }

    void show(const open_batch& open, std::size_t lane) const
    {
        std::vector<std::uint8_t> sent(open.data.size());
        std::vector<float> llrs(sent.size());
        for (std::size_t bit = 0; bit < sent.size(); ++bit) {
            sent[bit] = open.data[bit] >> lane & 1;
            llrs[bit] = open.posteriors[bit * d_lanes + lane];
        }
        d_watcher(sent, llrs);
    }

    frame_code::sptr d_owner; //!< of d_code
    const channel_code& d_code;
    float d_bit_energy;
    std::unique_ptr<batch_stream_decoder> d_decoder;
    std::size_t d_lanes;
    run_state d_run;
    std::array<open_batch, most_open> d_open;
    std::vector<random_stream> d_randoms;
    std::vector<std::uint8_t> d_sliced_data;
    std::vector<std::uint8_t> d_sliced_word;
    std::vector<simd::bit_row> d_word;
    frame_counts d_counts;
    std::int64_t& d_bit_errors = d_counts["bit_errors"];
    std::int64_t& d_frame_errors = d_counts["frame_errors"];
};

} // namespace

std::unique_ptr<simulator> make_awgn_simulator(const modem& parts)
{
    const channel_code* code = parts.code->as_channel_code();
    const auto bit_energy = antipodal_energy(parts.signal.points());
    if (code == nullptr || !bit_energy || !has_only_noise(parts) || parts.loop.passes > 1)
        return nullptr;
    for (const std::size_t lanes : batch_widths(code->coded_bits())) {
        auto decoder = code->make_batch_decoder(lanes);
        if (!decoder)
            continue;
        auto stream = decoder->make_stream();
        if (!stream)
            stream = std::make_unique<batch_by_batch>(*code, std::move(decoder), lanes);
        return std::make_unique<awgn_simulator>(parts, *bit_energy, std::move(stream));
    }
    return nullptr;
}

} // namespace gr::iterlink
