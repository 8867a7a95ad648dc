// SPDX-License-Identifier: GPL-3.0-or-later
// The loops that keep their messages in one layout, against loops of the general stages.
#include "testing.h"

#include "coding/trellis/shift_register.h"
#include "detection/frame_detector.h"
#include "detection/observations.h"
#include "iteration/frame_codes/ttcm_constituents.h"
#include "iteration/long_frames/message_store.h"
#include "iteration/long_frames/ratio_loop.h"
#include "simulation/channels/simulated_channel.h"

#include <gnuradio/iterlink/coding/trellis/trellis_code.h>
#include <gnuradio/iterlink/iteration/relay_modem.h>

namespace gr::iterlink::testing {

//! The share of the LLRs under `largest` that are further apart than `tolerance`.
static double
share_apart(const llrs& expected, const llrs& found, float largest, float tolerance)
{
    double apart = 0;
    double compared = 0;
    for (std::size_t bit = 0; bit < expected.size(); ++bit)
        if (std::abs(expected[bit]) < largest) {
            ++compared;
            apart += std::abs(expected[bit] - found[bit]) > tolerance ? 1 : 0;
        }
    CPPUNIT_ASSERT(compared > 0.2 * static_cast<double>(expected.size()));
    return apart / compared;
}

TEST(a_message_store_is_an_interleaver_both_ways)
{
    for (const std::size_t bits : { 5, 16384, 70001 }) {
        const std::size_t cells = (bits / 16 + 1) * 16;
        const std::size_t decoder_cells = cells + 20000;
        std::vector<std::uint32_t> partners =
            interleaver::random(static_cast<int>(decoder_cells), bits).sources();
        partners.resize(bits);
        partners.resize(cells, message_store::no_partner);
        const auto value_of = [](std::size_t cell) {
            return static_cast<simd::short_ratio>(cell % 65521);
        };
        message_store messages(partners, decoder_cells);

        std::vector<simd::short_ratio> expected(decoder_cells, simd::known_zero);
        messages.open(message_store::demapper, false);
        for (std::size_t cell = 0; cell < cells; ++cell) {
            CPPUNIT_ASSERT_EQUAL(
                simd::unknown_bit,
                std::exchange(*messages.cells_from(cell), value_of(cell)));
            if (cell < bits)
                expected[partners[cell]] = value_of(cell);
        }
        messages.close();

        messages.open(message_store::decoder, true);
        for (std::size_t cell = 0; cell < decoder_cells; ++cell)
            CPPUNIT_ASSERT_EQUAL(expected[cell], std::exchange(*messages.cells_from(cell),
                                                               value_of(3 * cell)));
        messages.close();

        messages.open_to_read(message_store::demapper);
        for (std::size_t cell = 0; cell < cells; ++cell)
            CPPUNIT_ASSERT_EQUAL(cell < bits ? value_of(3UL * partners[cell])
                                             : simd::unknown_bit,
                                 *messages.cells_from(cell));
    }
}

TEST(the_loop_of_a_long_frame_gives_the_llrs_of_the_general_one)
{
    struct link_case {
        const char* modulation;
        const char* labelling;
        space_time_config space_time;
        double snr_db;
    };
    const space_time_config tracked{ .scheme = space_time_scheme::differential,
                                     .tracked_antennas = 1 };
    for (const link_case& each : { link_case{ "sp16", "set-partition", {}, 0 },
                                   link_case{ "16qam", "set-partition", {}, 3 },
                                   link_case{ "sp16", "gray", tracked, 2 } }) {
        const auto outer = std::make_shared<trellis_code>(trellis::rsc(035, 023), 66002);
        const auto code = std::make_shared<interleaved_code>(outer);
        const space_time_code signal(
            constellation::named(each.modulation, each.labelling), each.space_time);
        const loop_config config{ 2, false };
        const fading_config fading{ .model = signal.coherent() ? fading_model::none
                                                               : fading_model::clarke,
                                    .tx_antennas = signal.tx_antennas(),
                                    .doppler = 0.01 };
        random_stream random(4);
        simulated_channel channel({ code, signal, fading, config });
        channel.send(random_bits(random, code->data_bits()), each.snr_db, random);
        frame_detector detector(make_detector(signal), code->coded_bits());
        const auto observations = as_floats(detector.observe(channel, 0));

        const auto fast = make_ratio_loop(*code, *make_detector(signal), config);
        iteration_loop general(make_detector(signal)->make_stage(code->coded_bits()),
                               code->order(), outer->make_decoder(), config);
        // The second update resumes, with a priori LLRs.
        for (const llrs& prior : { llrs(), random_llrs(random, code->data_bits(), 1) }) {
            llrs expected(code->data_bits());
            llrs found(expected.size());
            general.update({ prior, observations, expected });
            fast->update({ prior, observations, found });
            CPPUNIT_ASSERT_DOUBLES_EQUAL(0, share_apart(expected, found, 8, 0.15F), 0.01);
        }
    }
}

TEST(the_relays_xor_decoder_gives_the_llrs_of_the_general_stages)
{
    for (const char* modulation : { "bpsk", "qpsk", "8psk" }) {
        const constellation points = constellation::named(modulation, "gray");
        relay_decoding decoding;
        decoding.loop = { 3, false };
        // One window holds the frame, and so nothing lags.
        const relay_modem parts(20, superposed_signal(points), decoding);
        random_stream random(6);
        const llrs observations = random_llrs(random, 6UL * parts.slots(), 1.5);
        llrs expected(parts.data_bits());
        llrs found(expected.size());
        iteration_loop(parts.uplink().code->make_loop_stages(parts.signal()).inner,
                       parts.code().order(), parts.code().repetition().make_decoder(),
                       decoding.loop)
            .update({ .coded_prior = observations, .data_extrinsic = expected });
        parts.uplink().make_receiver()->update(
            { .coded_prior = observations, .data_extrinsic = found });
        assert_close(expected, found, 0.01);
    }
}

//! By brute force, the probabilities of each pair of bits: the XOR and the second node's.
class pair_demapper final : public siso
{
public:
    explicit pair_demapper(const relay_modem& parts)
        : siso({ 4UL * parts.coded_bits(), 6UL * parts.slots(), 1, false }),
          d_pairs(pair_table_of(parts.signal().points(), true))
    {
    }

private:
    void compute(const soft_io& io, lane_mask /*active*/) override
    {
        const std::size_t bits = d_pairs.bits / 2;
        std::fill(io.data_extrinsic.begin(), io.data_extrinsic.end(), 0.0F);
        for (std::size_t slot = 0; slot < coded_size() / 6; ++slot)
            for (std::size_t label = 0; label < 1U << d_pairs.bits; ++label) {
                const auto at = [&](std::size_t bit) {
                    return 4 * (slot * bits + bit) + (label >> 2 * bit & 3);
                };
                const float* terms = &d_pairs.coefficients[6 * label];
                for (std::size_t bit = 0; bit < bits; ++bit) {
                    float weight = std::exp(std::inner_product(
                        terms, terms + 6, &io.coded_prior[6 * slot], 0.0F));
                    for (std::size_t other = 0; other < bits && !io.data_prior.empty();
                         ++other)
                        weight *= other == bit ? 1 : io.data_prior[at(other)];
                    io.data_extrinsic[at(bit)] += weight;
                }
            }
        for (auto pair = io.data_extrinsic.begin(); pair != io.data_extrinsic.end();
             pair += 4)
            std::transform(pair, pair + 4, pair,
                           [most = *std::max_element(pair, pair + 4)](float weight) {
                               return weight / most;
                           });
    }

    simd::point_table d_pairs;
};

//! The XOR's LLRs by a joint decoder of the general stages, on probabilities of pairs.
static llrs decode_pairs(const relay_modem& parts, const llrs& observations, int passes)
{
    const std::size_t size = 4UL * parts.data_bits();
    const auto hop = std::static_pointer_cast<const interleaved_code>(parts.hop().code);
    iteration_loop inner(std::make_unique<pair_demapper>(parts), hop->order().widened(4),
                         make_symbol_bcjr(to_trellis(shift_register::accumulator{ 2 }),
                                          { .steps = parts.coded_bits() }),
                         { parts.decoding().demapper_passes, false });
    const interleaver order = parts.code().order().widened(4);
    llrs copies(3 * size, 1);
    llrs priors(copies.size());
    llrs extrinsics(copies.size());
    llrs products(size);
    for (int pass = 0; pass < passes; ++pass) {
        order.interleave(copies, priors);
        inner.update({ priors, observations, extrinsics });
        order.deinterleave(extrinsics, copies);
        for (std::size_t at = 0; at < size; ++at)
            products[at] = copies[at] * copies[at + size] * copies[at + 2 * size];
        for (std::size_t at = 0; at < copies.size(); ++at)
            copies[at] = products[at % size] / copies[at];
    }
    llrs found;
    for (std::size_t at = 0; at < size; at += 4)
        found.push_back(std::log((products[at + 1] + products[at + 3]) /
                                 (products[at] + products[at + 2])));
    return found;
}

TEST(the_relays_joint_decoder_gives_the_llrs_of_the_general_stages)
{
    for (const char* modulation : { "bpsk", "qpsk", "8psk" }) {
        const relay_modem parts(
            20, superposed_signal(constellation::named(modulation, "gray")),
            { { 3, false }, 2, true });
        random_stream random(6);
        const llrs observations = random_llrs(random, 6UL * parts.slots(), 0.7);
        llrs found(parts.data_bits());
        parts.uplink().make_receiver()->update(
            { .coded_prior = observations, .data_extrinsic = found });
        assert_close(decode_pairs(parts, observations, 3), found, 0.01);
    }
}

TEST(the_repeat_accumulate_decoder_gives_the_llrs_of_the_general_stages)
{
    for (const int repeats : { 1, 2, 3, 7 }) {
        const repeat_accumulate_code code(9, repeats, 2, false);
        iteration_loop general(make_bcjr(to_trellis(shift_register::accumulator{ 1 }),
                                         { .steps = code.coded_bits() }),
                               code.order(), code.repetition().make_decoder(),
                               { 2, false });
        const auto decoder = code.make_decoder();
        random_stream random(7);
        // The second update resumes from the first, and the third starts afresh.
        for (int update = 0; update < 3; ++update) {
            if (update == 2) {
                general.reset();
                decoder->reset();
            }
            const llrs data = random_llrs(random, code.data_bits(), 1);
            const llrs coded = random_llrs(random, code.coded_bits(), 1);
            const auto outputs_of = [&](siso& stage) {
                llrs both(data.size() + coded.size());
                stage.update({ data, coded, std::span(both).first(data.size()),
                               std::span(both).last(coded.size()) });
                return both;
            };
            assert_close(outputs_of(general), outputs_of(*decoder), 0.01);
        }
    }
}

TEST(the_compiled_ttcm_constituents_give_the_probabilities_of_the_general_decoder)
{
    for (const std::vector<int>& checks :
         { std::vector{ 011, 02, 04, 010 }, std::vector{ 013, 06 } })
        for (const int points : { 2, 46, 3002 }) {
            const trellis graph = trellis::ungerboeck(checks);
            const std::size_t words = 1U << graph.data_bits();
            const interleaver order = interleaver::random_by_place(points, 2, 1);
            random_stream random(8);
            const auto probabilities = [&](std::size_t count) {
                llrs drawn = random_llrs(random, count, 2);
                std::transform(drawn.begin(), drawn.end(), drawn.begin(),
                               [](float llr) { return std::exp(llr - 2); });
                return drawn;
            };
            const llrs likelihoods = probabilities(2 * words * (points + 2));
            const llrs priors = probabilities(words * (points + 2));
            llrs found(priors.size());
            // The second run has the windows' edges from the first.
            auto compiled = ttcm_constituents::make(graph, order).value();
            for (int run = 0; run < 2; ++run)
                compiled.decode(1, likelihoods.data(), priors.data(), found.data());

            llrs own_priors;
            llrs own_likelihoods;
            const std::vector<std::uint32_t> sources = order.sources();
            for (const std::size_t point : sources) {
                own_priors.insert(own_priors.end(), &priors[point * words],
                                  &priors[(point + 1) * words]);
                for (std::size_t label = 0; label < 2 * words; ++label)
                    own_likelihoods.push_back(
                        point % 2 == 1 ? likelihoods[2 * point * words + label] : 1);
            }
            llrs expected(own_priors.size());
            make_symbol_bcjr(graph, { .steps = points })
                ->update({ own_priors, own_likelihoods, expected });
            // Only the ratios among a point's values have a meaning.
            const auto scaled = [words](const llrs& all, std::size_t point) {
                llrs own(&all[point * words], &all[point * words] + words);
                const float largest = *std::max_element(own.begin(), own.end());
                for (float& value : own)
                    value /= largest;
                return own;
            };
            for (std::size_t step = 0; step < sources.size(); ++step)
                assert_close(scaled(expected, step), scaled(found, sources[step]), 0.005);
        }
}

} // namespace gr::iterlink::testing
