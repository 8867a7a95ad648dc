// SPDX-License-Identifier: GPL-3.0-or-later
#include "coding/ldpc/qc_decoder.h"

#include "coding/llr.h"
#include "simd/decoding/quasi_cyclic.h"
#include "simd/llrs.h"

#include <bit>
#include <utility>

namespace gr::iterlink {
namespace {

// Sum-product keeps plain LLRs, and min-sum has them in fixed point.
void convert(std::span<const float> llrs, std::span<float> messages)
{
    std::copy(llrs.begin(), llrs.end(), messages.begin());
}

void convert(std::span<const float> llrs, std::span<simd::fixed_llr> messages)
{
    simd::to_fixed_point(llrs, messages);
}

void convert(std::span<const simd::fixed_llr> messages, std::span<float> llrs)
{
    simd::from_fixed_point(messages, llrs);
}

template <class Message>
Message saturated(decltype(Message() + Message()) value)
{
    using limits = std::numeric_limits<Message>;
    return static_cast<Message>(
        std::clamp<decltype(value)>(value, limits::lowest(), limits::max()));
}

//! Short words go side by side, until a layer has enough vectors to be worth its set-up.
std::size_t batch_words(const qc_layout& layout, std::size_t lanes)
{
    constexpr std::size_t enough_checks = 512;
    const std::size_t wanted =
        std::max<std::size_t>(1, enough_checks / layout.matrix.lifting());
    return std::min({ std::bit_floor(wanted), lanes,
                      std::bit_floor<std::size_t>(layout.config.codewords) });
}

//! For each layer, the parity columns that no other layer has.
std::vector<std::vector<std::size_t>>
own_parity_columns(const std::vector<simd::qc_layer>& layers,
                   std::size_t data_columns,
                   std::size_t columns)
{
    std::vector<int> degrees(columns);
    for (const simd::qc_layer& layer : layers)
        for (const simd::circulant& block : layer.edges)
            ++degrees[block.column];
    std::vector<std::vector<std::size_t>> own(layers.size());
    for (std::size_t index = 0; index < layers.size(); ++index)
        for (const simd::circulant& block : layers[index].edges)
            if (block.column >= data_columns && degrees[block.column] == 1)
                own[index].push_back(block.column);
    return own;
}

//! Bits that follow each other both in the whole word and as it is sent.
struct run {
    std::size_t first;
    std::size_t sent;
    std::size_t bits;
};

std::vector<run> sent_runs(const qc_layout& layout)
{
    const std::size_t lifting = layout.matrix.lifting();
    std::vector<run> runs;
    for (std::size_t index = 0; index < layout.sent_columns.size(); ++index) {
        const std::size_t first = layout.sent_columns[index] * lifting;
        if (runs.empty() || runs.back().first + runs.back().bits != first)
            runs.push_back({ first, index * lifting, 0 });
        runs.back().bits += lifting;
    }
    return runs;
}

template <class Message>
void copy_strided(const Message* from,
                  std::size_t from_stride,
                  Message* to,
                  std::size_t to_stride,
                  std::size_t count)
{
#pragma GCC unroll 8
    for (std::size_t index = 0; index < count; ++index)
        to[index * to_stride] = from[index * from_stride];
}

template <class Message>
class qc_decoder final : public siso
{
public:
    explicit qc_decoder(std::shared_ptr<const qc_layout> layout)
        : d_layout(std::move(layout)),
          d_words(d_layout->config.codewords),
          d_lifting(d_layout->matrix.lifting()),
          d_columns(d_layout->matrix.block_columns()),
          d_batch_words(batch_words(*d_layout, simd::lanes_of(sizeof(Message)))),
          d_totals(d_columns,
                   d_lifting * d_batch_words,
                   std::min<std::size_t>(d_columns, limits::check_weight)),
          d_batches(d_layout->config.keep_messages ? (d_words - 1) / d_batch_words + 1
                                                   : 1),
          d_priors(d_columns * d_totals.lifting),
          d_llrs(d_columns * d_lifting),
          d_word(d_llrs.size()),
          d_data(d_layout->data_indices.size())
    {
        std::size_t edges = 0;
        for (const std::vector<int>& shifts : d_layout->matrix.shifts()) {
            simd::qc_layer layer{ {}, edges };
            for (std::size_t column = 0; column < d_columns; ++column)
                if (shifts[column] != qc_matrix::zero_block)
                    layer.edges.push_back({ column, shifts[column] * d_batch_words });
            edges += layer.edges.size();
            if (!layer.edges.empty())
                d_layers.push_back(std::move(layer));
        }
        d_own_columns = own_parity_columns(d_layers, d_data_columns, d_columns);
        for (batch& each : d_batches) {
            each.messages.resize(edges * d_totals.padded_lifting);
            each.extrinsics.resize(d_priors.size());
        }
    }

    std::size_t data_size() const override { return d_words * d_data.size(); }
    std::size_t coded_size() const override { return d_words * d_layout->sent_bits(); }
    void reset() override { d_first_update = true; }
    decoding_report report() const override { return d_report; }

private:
    //! What a batch keeps from one update to the next.
    struct batch {
        simd::buffer<Message> messages;
        std::size_t messages_used = 0;    //!< all behind these are 0
        simd::buffer<Message> extrinsics; //!< the sum of the messages to each bit
        std::size_t columns_used = 0; //!< the extrinsics of all further ones count as 0
    };

    void compute(const soft_io& io) override
    {
        d_report = { 0, true };
        for (std::size_t first = 0; first < d_words; first += d_batch_words)
            decode_batch(io, first, d_batches[first / d_batch_words % d_batches.size()]);
        d_report.iterations /= static_cast<double>(d_words);
        d_first_update = !d_layout->config.keep_messages;
    }

    void decode_batch(const soft_io& io, std::size_t first_word, batch& kept)
    {
        const ldpc_config& config = d_layout->config;
        const std::size_t words = std::min(d_batch_words, d_words - first_word);
        for (std::size_t word = 0; word < words; ++word)
            read(io, first_word + word);
        choose_layers();
        start(kept);

        std::uint64_t pending = (std::uint64_t{ 1 } << words) - 1;
        for (int iteration = 1; pending != 0; ++iteration) {
            simd::iterate_layers(d_active_layers, d_totals, kept.messages.data());
            const bool last = iteration == config.iterations;
            if (!config.stop_early && !last)
                continue;
            const std::uint64_t solved =
                simd::satisfied_words(d_active_layers, d_totals, d_batch_words, pending);
            const std::uint64_t finished =
                last ? pending : solved | words_with_valid_crc(pending & ~solved);
            for (std::size_t word = 0; word < words; ++word)
                if ((finished >> word & 1) != 0) {
                    write(io, first_word + word,
                          config.stop_early && (solved >> word & 1) != 0);
                    d_report.iterations += iteration;
                }
            if (finished != solved)
                d_report.parity_valid = false;
            pending &= ~finished;
        }
        if (config.keep_messages)
            keep_extrinsics(kept);
    }

    std::span<Message> column_of(simd::buffer<Message>& values, std::size_t column) const
    {
        return std::span(values).subspan(column * d_totals.lifting, d_totals.lifting);
    }

    //! A layer sends only zeros while a parity column that no other layer has is unknown.
    void choose_layers()
    {
        const auto is_unknown = [&](std::size_t column) {
            const auto priors = column_of(d_priors, column);
            return priors[0] == 0 && std::count(priors.begin(), priors.end(),
                                                Message()) == std::ssize(priors);
        };
        d_active_layers.clear();
        d_idle_columns.clear();
        d_active_columns = d_data_columns;
        for (std::size_t index = 0; index < d_layers.size(); ++index) {
            const std::vector<std::size_t>& own = d_own_columns[index];
            if (std::any_of(own.begin(), own.end(), is_unknown)) {
                d_idle_columns.insert(d_idle_columns.end(), own.begin(), own.end());
            } else {
                d_active_layers.push_back(&d_layers[index]);
                d_active_columns =
                    std::max(d_active_columns, d_layers[index].edges.back().column + 1);
            }
        }
    }

    void start(batch& kept)
    {
        if (d_first_update) {
            std::fill_n(kept.messages.begin(), std::exchange(kept.messages_used, 0), 0);
            kept.columns_used = 0;
        }
        for (std::size_t column = 0; column < d_active_columns; ++column) {
            std::span<Message> totals = column_of(d_priors, column);
            if (column < kept.columns_used) {
                const auto extrinsics = column_of(kept.extrinsics, column);
                std::transform(totals.begin(), totals.end(), extrinsics.begin(),
                               extrinsics.begin(), [](Message prior, Message extrinsic) {
                                   return saturated<Message>(prior + extrinsic);
                               });
                totals = extrinsics;
            }
            d_totals.write(column, totals.data());
        }
        kept.columns_used = std::max(kept.columns_used, d_active_columns);
        if (d_active_layers.empty())
            return;
        const simd::qc_layer& last = *d_active_layers.back();
        kept.messages_used =
            std::max(kept.messages_used,
                     (last.first_edge + last.edges.size()) * d_totals.padded_lifting);
    }

    void keep_extrinsics(batch& kept)
    {
        for (std::size_t column = 0; column < d_active_columns; ++column) {
            const auto priors = column_of(d_priors, column);
            std::transform(priors.begin(), priors.end(), d_totals.read(column),
                           column_of(kept.extrinsics, column).begin(),
                           [](Message prior, Message total) {
                               return saturated<Message>(total - prior);
                           });
        }
    }

    //! A CRC is not worth computing until the first layer holds.
    std::uint64_t words_with_valid_crc(std::uint64_t pending)
    {
        if (d_layout->crc == crc_type::none || d_active_layers.empty())
            return 0;
        pending = simd::satisfied_words(std::span(d_active_layers).first(1), d_totals,
                                        d_batch_words, pending);
        for (std::size_t word = 0; word < d_batch_words; ++word)
            if ((pending >> word & 1) != 0) {
                collect_posteriors(word, d_data_columns);
                if (!crc_holds(d_layout->crc, data_posteriors()))
                    pending ^= std::uint64_t{ 1 } << word;
            }
        return pending;
    }

    void read(const soft_io& io, std::size_t word)
    {
        const qc_layout& layout = *d_layout;
        const auto received = part_of(io.coded_prior, word, layout.sent_bits());
        for (const int column : layout.matrix.punctured())
            std::fill_n(&d_llrs[column * d_lifting], d_lifting, 0.0F);
        for (const run& each : d_sent_runs)
            simd::add_llrs(received.empty() ? received
                                            : received.subspan(each.sent, each.bits),
                           {}, std::span(d_llrs).subspan(each.first, each.bits));
        const auto data = part_of(io.data_prior, word, d_data.size());
        for (std::size_t bit = 0; bit < data.size(); ++bit)
            d_llrs[layout.data_indices[bit]] += clipped(data[bit]);
        for (const int index : layout.shortened_indices)
            d_llrs[index] = -2 * limits::llr;

        if (d_batch_words == 1)
            return convert(d_llrs, std::span(d_priors));
        convert(d_llrs, std::span(d_word));
        copy_strided(d_word.data(), 1, &d_priors[word % d_batch_words], d_batch_words,
                     d_word.size());
    }

    //! Puts the a posteriori LLRs of a word's first columns into d_llrs.
    void collect_posteriors(std::size_t word, std::size_t columns)
    {
        Message* out = d_word.data();
        for (std::size_t column = 0; column < columns; ++column, out += d_lifting) {
            const Message* totals = d_totals.read(column) + word % d_batch_words;
            if (d_batch_words == 1)
                std::copy_n(totals, d_lifting, out);
            else
                copy_strided(totals, d_batch_words, out, 1, d_lifting);
        }
        convert(std::span<const Message>(d_word.data(), out),
                std::span(d_llrs).first(columns * d_lifting));
    }

    std::span<const float> data_posteriors()
    {
        if (d_layout->data_come_first())
            return std::span(d_llrs).first(d_data.size());
        std::transform(d_layout->data_indices.begin(), d_layout->data_indices.end(),
                       d_data.begin(), [&](int index) { return d_llrs[index]; });
        return d_data;
    }

    void write(const soft_io& io, std::size_t word, bool certain)
    {
        collect_posteriors(word, io.coded_extrinsic.empty() ? d_data_columns
                                                            : d_active_columns);
        simd::subtract_priors(data_posteriors(),
                              part_of(io.data_prior, word, d_data.size()), certain,
                              part_of(io.data_extrinsic, word, d_data.size()));
        if (io.coded_extrinsic.empty())
            return;
        const auto received = part_of(io.coded_prior, word, d_layout->sent_bits());
        const auto extrinsics = part_of(io.coded_extrinsic, word, d_layout->sent_bits());
        const std::size_t active_end = d_active_columns * d_lifting;
        for (const run& each : d_sent_runs) {
            const std::size_t bits =
                std::clamp(active_end, each.first, each.first + each.bits) - each.first;
            simd::subtract_priors(std::span(d_llrs).subspan(each.first, bits),
                                  received.empty() ? received
                                                   : received.subspan(each.sent, bits),
                                  certain, extrinsics.subspan(each.sent, bits));
            std::fill_n(extrinsics.begin() + each.sent + bits, each.bits - bits, 0.0F);
            for (const std::size_t column : d_idle_columns)
                if (const std::size_t first = column * d_lifting;
                    first >= each.first && first < each.first + bits)
                    std::fill_n(&extrinsics[each.sent + first - each.first], d_lifting,
                                0.0F);
        }
    }

    std::shared_ptr<const qc_layout> d_layout;
    std::size_t d_words;
    std::size_t d_lifting;
    std::size_t d_columns; //!< block columns
    //! Up to the last one with data.
    std::size_t d_data_columns = d_layout->data_indices.back() / d_lifting + 1;
    std::size_t d_batch_words;
    simd::qc_columns<Message> d_totals;
    std::vector<simd::qc_layer> d_layers;
    std::vector<std::vector<std::size_t>> d_own_columns; //!< of each layer
    std::vector<run> d_sent_runs = sent_runs(*d_layout);
    std::vector<const simd::qc_layer*> d_active_layers;
    std::vector<std::size_t> d_idle_columns; //!< the own columns of the other layers
    std::size_t d_active_columns = 0; //!< up to the last with data or in an active layer
    std::vector<batch> d_batches;
    simd::buffer<Message> d_priors; //!< of a batch, with its words interleaved bit by bit
    // One word, on the way in and out.
    simd::buffer<float> d_llrs;
    simd::buffer<Message> d_word;
    simd::buffer<float> d_data;
    bool d_first_update = true;
    decoding_report d_report;
};

} // namespace

std::unique_ptr<siso> make_qc_decoder(std::shared_ptr<const qc_layout> layout)
{
    if (layout->config.algorithm == ldpc_algorithm::min_sum)
        return std::make_unique<qc_decoder<simd::fixed_llr>>(std::move(layout));
    return std::make_unique<qc_decoder<float>>(std::move(layout));
}

} // namespace gr::iterlink
