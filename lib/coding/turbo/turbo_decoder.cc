// SPDX-License-Identifier: GPL-3.0-or-later
// The turbo decoder for the words of one frame.
#include "coding/llr.h"
#include "coding/turbo/turbo_iterations.h"
#include "simd/llrs.h"

namespace gr::iterlink {
namespace {

template <class Message>
class windowed_turbo_decoder final : public siso, private turbo_iterations<Message>
{
public:
    explicit windowed_turbo_decoder(
        const std::shared_ptr<const parallel_concatenation>& parts)
        : base(parts, 1, parts->config.codewords, true),
          d_words(d_parts->config.codewords),
          d_batches((d_words + d_layout.words - 1) / d_layout.words),
          d_llrs(d_parts->word_bits()),
          d_messages(d_llrs.size()),
          d_from_first(d_data_bits),
          d_from_second(d_data_bits)
    {
    }

    std::size_t data_size() const override { return d_words * d_data_bits; }
    std::size_t coded_size() const override { return d_words * d_llrs.size(); }
    void reset() override { d_first_update = true; }
    decoding_report report() const override { return { d_mean_iterations }; }

private:
    using base = turbo_iterations<Message>;
    using base::all_cells;
    using base::d_data_bits;
    using base::d_layout;
    using base::d_parts;
    using base::d_second_cell_of;
    using base::tail_cells;
    using typename base::batch;
    using format = message_format<Message>;

    void compute(const soft_io& io) override
    {
        std::size_t iterations = 0;
        for (std::size_t first = 0; first < d_words; first += d_layout.words)
            iterations += decode_batch(io, first, d_batches[first / d_layout.words]);
        d_mean_iterations =
            static_cast<double>(iterations) / static_cast<double>(d_words);
        d_first_update = false;
    }

    //! Returns the iterations of all its words together.
    std::size_t decode_batch(const soft_io& io, std::size_t first_word, batch& kept)
    {
        const std::size_t words = std::min(d_layout.words, d_words - first_word);
        for (std::size_t word = 0; word < words; ++word)
            read(io, first_word + word);
        if (d_first_update)
            base::forget(kept);

        std::size_t iterations = 0;
        std::uint64_t pending = (std::uint64_t{ 1 } << words) - 1;
        for (int iteration = 1; pending != 0; ++iteration) {
            base::iterate(kept);
            const std::uint64_t finished =
                iteration == d_parts->config.iterations
                    ? pending
                    : finished_words(io, first_word, kept, pending);
            for (std::size_t word = 0; word < words; ++word)
                if ((finished >> word & 1) != 0) {
                    write(io, first_word + word, kept);
                    iterations += iteration;
                }
            pending &= ~finished;
        }
        return iterations;
    }

    std::uint64_t finished_words(const soft_io& io,
                                 std::size_t first_word,
                                 const batch& kept,
                                 std::uint64_t pending)
    {
        if (!d_parts->config.stop_early)
            return 0;
        if (d_parts->crc == crc_type::none)
            return base::converged(kept, pending);
        std::uint64_t valid = 0;
        for (std::size_t word = 0; word < d_layout.words; ++word) {
            if ((pending >> word & 1) == 0)
                continue;
            const std::span<float> posteriors = from_both_decoders(word, kept);
            simd::add_llrs(posteriors, systematic_llrs(io, first_word + word),
                           posteriors);
            simd::add_llrs(posteriors, data_llrs(io, first_word + word), posteriors);
            valid |= (crc_holds(d_parts->crc, posteriors) ? std::uint64_t{ 1 } : 0)
                     << word;
        }
        return valid;
    }

    std::span<const float> systematic_llrs(const soft_io& io, std::size_t word) const
    {
        return part_of(part_of(io.coded_prior, word, d_llrs.size()), 0, d_data_bits);
    }

    std::span<const float> data_llrs(const soft_io& io, std::size_t word) const
    {
        return part_of(io.data_prior, word, d_data_bits);
    }

    void read(const soft_io& io, std::size_t word)
    {
        const std::span<float> systematic = std::span(d_llrs).first(d_data_bits);
        simd::add_llrs(part_of(io.coded_prior, word, d_llrs.size()), {}, d_llrs);
        if (!io.data_prior.empty())
            simd::add_llrs(systematic, data_llrs(io, word), systematic);
        format::from_llrs(d_llrs, d_messages);

        const auto scatter = [&](std::size_t start, std::span<const std::uint32_t> cells,
                                 Message* to) {
            const Message* from = &d_messages[start];
            to += word % d_layout.words;
#pragma GCC unroll 8
            for (const std::uint32_t cell : cells)
                to[cell] = *from++;
        };
        base::distribute(scatter);
    }

    //! One word's LLRs in these cells.
    void collect(std::span<const std::uint32_t> cells,
                 const Message* from,
                 std::size_t word,
                 float* llrs)
    {
        gather(cells, 1, from + word % d_layout.words, d_messages.data());
        format::to_llrs(std::span(d_messages).first(cells.size()),
                        { llrs, cells.size() });
    }

    //! The sum of both decoders' extrinsic LLRs of the data, as the second one saw it.
    std::span<float> from_both_decoders(std::size_t word, const batch& kept)
    {
        collect(all_cells().first(d_data_bits), kept[0].extrinsic.data(), word,
                d_from_first.data());
        collect(d_second_cell_of, kept[1].extrinsic.data(), word, d_from_second.data());
        base::add_second(d_from_first, d_from_second);
        return d_from_first;
    }

    void write(const soft_io& io, std::size_t word, const batch& kept)
    {
        const std::span<const float> both = from_both_decoders(word, kept);
        simd::add_llrs(both, systematic_llrs(io, word),
                       part_of(io.data_extrinsic, word, d_data_bits));
        if (io.coded_extrinsic.empty())
            return;
        const auto coded = part_of(io.coded_extrinsic, word, d_llrs.size());
        simd::add_llrs(both, data_llrs(io, word), coded.first(d_data_bits));
        collect(tail_cells(), kept[0].extrinsic.data(), word, &coded[d_data_bits]);
        collect(tail_cells(), kept[1].extrinsic.data(), word,
                &coded[d_parts->second_tail_start()]);
        base::each_parity_stream([&](std::size_t start, auto& own, std::size_t cell) {
            collect(all_cells(), &own.parity_extrinsic[cell], word, &coded[start]);
        });
        simd::add_llrs(coded.subspan(d_data_bits), {}, coded.subspan(d_data_bits));
    }

    std::size_t d_words;
    std::vector<batch> d_batches;
    // One word in its natural order, on the way in and out.
    std::vector<float> d_llrs;
    simd::buffer<Message> d_messages;
    std::vector<float> d_from_first;
    std::vector<float> d_from_second;
    bool d_first_update = true;
    double d_mean_iterations = 0;
};

} // namespace

std::unique_ptr<siso>
make_turbo_decoder(const std::shared_ptr<const parallel_concatenation>& parts)
{
    if (parts->config.algorithm == bcjr_algorithm::max_log)
        return std::make_unique<windowed_turbo_decoder<simd::fixed_llr>>(parts);
    return std::make_unique<windowed_turbo_decoder<float>>(parts);
}

} // namespace gr::iterlink
