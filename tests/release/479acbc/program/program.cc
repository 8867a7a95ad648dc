// SPDX-License-Identifier: GPL-3.0-or-later
// A user's program, written against a release. It must build and run unchanged.
#include "every_header.h"

#include <gnuradio/blocks/vector_sink.h>
#include <gnuradio/blocks/vector_source.h>
#include <gnuradio/top_block.h>

#include <algorithm>
#include <cmath>
#include <fstream>
#include <iostream>

#define CHECK(...) check(static_cast<bool>(__VA_ARGS__), #__VA_ARGS__, __LINE__)

namespace {

namespace il = gr::iterlink;
using bytes = std::vector<std::uint8_t>;
using floats = std::vector<float>;
using samples = std::vector<il::sample>;

int failures = 0;

void check(bool holds, const char* text, int line)
{
    if (holds)
        return;
    ++failures;
    std::cerr << "line " << line << ": " << text << '\n';
}

bytes pattern(std::size_t size, unsigned below = 2)
{
    bytes values(size);
    std::uint32_t state = 1;
    for (auto& value : values)
        value = ((state = state * 1664525 + 1013904223) >> 16) % below;
    return values;
}

floats llrs_of(const bytes& bits)
{
    floats llrs;
    for (const auto bit : bits)
        llrs.push_back(bit ? 8 : -8);
    return llrs;
}

bytes decided(const floats& llrs)
{
    bytes bits;
    for (const float llr : llrs)
        bits.push_back(llr > 0);
    return bits;
}

// The user's own classes override only what the release left pure.
class own_decoder : public il::siso
{
public:
    std::size_t data_size() const override { return 64; }
    std::size_t coded_size() const override { return 64; }

private:
    void compute(const il::soft_io& io) override
    {
        for (std::size_t i = 0; i < io.data_extrinsic.size(); ++i)
            io.data_extrinsic[i] = -io.coded_prior[i];
        std::fill(io.coded_extrinsic.begin(), io.coded_extrinsic.end(), 0.0F);
    }
};

class own_code : public il::channel_code
{
public:
    int data_bits() const override { return 64; }
    int coded_bits() const override { return 64; }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override
    {
        for (std::size_t i = 0; i < data.size(); ++i)
            coded[i] = data[i] ^ 1;
    }
    std::unique_ptr<il::siso> make_decoder() const override
    {
        return std::make_unique<own_decoder>();
    }
};

// This one overrides every optional function too.
class own_stage : public il::iterative_stage
{
public:
    explicit own_stage(std::unique_ptr<il::siso> demapper)
        : d_demapper(std::move(demapper))
    {
    }
    std::size_t data_size() const override { return d_demapper->data_size(); }
    std::size_t coded_size() const override { return d_demapper->coded_size(); }
    bool gives_coded_extrinsic() const override { return false; }
    void reset() override { d_demapper->reset(); }
    int passes_used() const override { return 1; }
    il::soft_symbols expect(const il::constellation&) override
    {
        return { .means = {}, .variances = {} };
    }

private:
    void compute(const il::soft_io& io) override { d_demapper->update(io); }

    std::unique_ptr<il::siso> d_demapper;
};

class own_frame_code : public il::frame_code
{
public:
    int data_bits() const override { return 64; }
    int coded_bits() const override { return 64; }
    void encode(std::span<const std::uint8_t> data,
                std::span<std::uint8_t> coded) const override
    {
        std::copy(data.begin(), data.end(), coded.begin());
    }
    std::unique_ptr<il::iterative_stage>
    make_receiver(const il::space_time_code& signal,
                  const il::loop_config&) const override
    {
        return std::make_unique<own_stage>(signal.make_demapper(64));
    }
};

class own_simulator : public il::simulator
{
public:
    il::frame_counts run(double, std::uint64_t, std::uint64_t) override
    {
        if (d_watcher)
            d_watcher(pattern(8), llrs_of(pattern(8)));
        return { { "bits", 8 }, { "bit_errors", 0 }, { "frame_errors", 0 } };
    }
};

class own_link : public il::link
{
public:
    double bits_per_slot() const override { return 1; }
    std::vector<il::link_figure> figures() const override
    {
        return { { "length", "bits", "frames", false },
                 { .name = "all", .count = "bits", .per = "", .listed = true } };
    }
    std::unique_ptr<il::simulator> make_simulator() const override
    {
        return std::make_unique<own_simulator>();
    }
    std::unique_ptr<il::exit_probe> make_probe() const override { return nullptr; }
};

bool round_trip(const il::channel_code& code)
{
    const bytes data = pattern(code.data_bits());
    bytes coded(code.coded_bits());
    code.encode(data, coded);
    const floats prior = llrs_of(coded);
    floats decoded(data.size());
    const std::unique_ptr<il::siso> decoder = code.make_decoder();
    decoder->reset();
    decoder->update({ .coded_prior = prior, .data_extrinsic = decoded });
    return decided(decoded) == data;
}

bool carries(const il::link& link)
{
    const il::frame_counts counts = link.make_simulator()->run(30, 0, 0);
    return counts.at("bits") > 0 && counts.at("bit_errors") == 0;
}

bool carries(il::frame_code::sptr code, const il::constellation& points)
{
    return carries(*il::make_bit_link({ std::move(code),
                                        il::space_time_code(points),
                                        { il::fading_model::none },
                                        { 2 } }));
}

// An initialiser by position gives a wrong field its value if the order has changed.
void structs()
{
    const il::bcjr_config bcjr{ 10, 2, 1, 3, il::bcjr_algorithm::max_log, 16 };
    CHECK(bcjr.steps == 10 && bcjr.tail_steps == 2 && bcjr.first_state == 1 &&
          bcjr.last_state == 3 && bcjr.warm_up == 16);
    CHECK(il::bcjr_config{}.last_state == il::bcjr_config::any_state);
    const il::ldpc_config ldpc{ 7, il::ldpc_algorithm::min_sum, false, true, 2, 5 };
    CHECK(ldpc.iterations == 7 && !ldpc.stop_early && ldpc.keep_messages &&
          ldpc.codewords == 2 && ldpc.data_bits == 5);
    CHECK(il::ldpc_config{}.iterations == 20 &&
          il::ldpc_config{}.algorithm == il::ldpc_algorithm::sum_product);
    const il::loop_config loop{ 3, false, nullptr, 0.25 };
    CHECK(loop.passes == 3 && !loop.stop_early && !loop.after_pass &&
          loop.settled_ber == 0.25);
    CHECK(il::loop_config{}.passes == 1 && il::loop_config{}.stop_early);
    const il::fading_config fading{ il::fading_model::rayleigh, 2, 3, 0.25, 4 };
    CHECK(fading.tx_antennas == 2 && fading.rx_antennas == 3 && fading.doppler == 0.25 &&
          fading.hold == 4 && fading.paths() == 6);
    CHECK(il::fading_config{}.model == il::fading_model::clarke);
    const il::space_time_config space{ il::space_time_scheme::quasi_orthogonal, 0.5,
                                       il::pair_detector::matched, 1 };
    CHECK(space.rotation == 0.5 && space.tracked_antennas == 1 &&
          il::space_time_config{}.detector == il::pair_detector::joint);
    const il::sender_config sender{ 1, 2, 0.5, true, 3, 4, 5 };
    CHECK(sender.payload_bytes == 1 && sender.block_packets == 2 &&
          sender.redundancy == 0.5 && sender.acknowledged && sender.max_redundancy == 3 &&
          sender.patience == 4 && sender.fewest_spare_packets == 5);
    const il::relay_decoding decoding{ { 5 }, 2, true };
    CHECK(decoding.loop.passes == 5 && decoding.demapper_passes == 2 && decoding.joint);
    const il::llr_selection selection{ 0.25, 2.0F };
    CHECK(selection.drop == 0.25 && selection.min_llr == 2);
    const il::fountain_code fountain{ 1, 2, 3 };
    CHECK(fountain.source_packets == 1 && fountain.packet_bytes == 2 &&
          fountain.seed == 3);
    const il::bit_error_sums sums{ 1, 2, 3, 4, 5, 6 };
    CHECK(sums.frames == 1 && sums.frame_errors == 2 && sums.bits == 3 &&
          sums.errors == 4 && sums.squares == 5 && sums.worst == 6);
    const il::impairment_config air{ 1,  2,  3,  4,  5,  6,  7,  true, 9,  10, 11,
                                     12, 13, 14, 15, 16, 17, 18, 19,   20, 21 };
    CHECK(air.snr_db == 1 && air.delay == 2 && air.skew == 3 && air.carrier_offset == 4 &&
          air.carrier_skew == 5 && air.clock_ppm == 6 && air.phase_noise == 7 &&
          air.fading);
    CHECK(air.doppler == 9 && air.dead_antenna == 10 && air.start_fade_db == 11 &&
          air.start_fade_symbols == 12 && air.burst_loss == 13 && air.burst_repeat == 14);
    CHECK(air.overflow_every == 15 && air.overflow_samples == 16 && air.dc_offset == 17 &&
          air.iq_gain_db == 18 && air.iq_phase == 19 && air.bits == 20 &&
          air.level_db == 21);
    const il::interval range{ 0.25, 0.5 };
    const il::error_bound bound{ 0.25, 0.5 };
    const il::exit_probe::decoded decoded{ 0.25, 0.5 };
    CHECK(range.low == bound.ber && range.high == bound.fer &&
          decoded.information == 0.25 && decoded.ber == 0.5);

    CHECK(il::limits::file_bytes >= std::int64_t{ 1 } << 40 &&
          il::limits::block_packets >= 1 << 16 && il::limits::block_bytes >= 1 << 26);
    CHECK(il::limits::packet_bits >= 1 << 20 && il::limits::coded_bits >= 1 << 24 &&
          il::limits::trellis_states >= 1024 && il::limits::ldpc_length >= 1 << 17);
    CHECK(il::limits::check_weight >= 120 && il::limits::antennas >= 4 &&
          il::limits::passes >= 1000 && il::limits::llr == 30);
    CHECK(il::packet_header_bytes == 14 && il::samples_per_symbol == 2 &&
          il::burst_amplitude == 0.4F);
    CHECK(!il::instruction_set().empty() && !il::instruction_sets().empty());
}

void codes()
{
    const auto graph = il::trellis::rsc(035, 023);
    CHECK(graph.states() == 16 && graph.data_bits() == 1 && graph.coded_bits() == 2 &&
          graph.next_state(0, 0) == 0 && graph.output(0, 0) == 0);
    CHECK(il::trellis::multi_input({ { 7, 5 } }) == il::trellis::convolutional({ 7, 5 }));
    CHECK(il::trellis::from_fsm(2, 2, { 0, 1, 1, 0 }, { 0, 1, 1, 0 }) ==
          il::trellis(1, 1, { 0, 1, 1, 0 }, { 0, 1, 1, 0 }));
    std::ofstream("code.fsm") << "2 2 2\n\n0 1\n1 0\n\n0 1\n1 0\n";
    CHECK(il::trellis::read_fsm("code.fsm").states() == 2 &&
          il::trellis::ungerboeck({ 013, 06 }).states() == 8);
    CHECK(il::make_bcjr(graph, { .steps = 10, .tail_steps = 4 })->coded_size() == 28);
    CHECK(il::make_symbol_bcjr(graph, { .steps = 10 })->data_size() == 20 &&
          il::bcjr_warm_up(graph) > 0);

    const il::channel_code::sptr mother = std::make_shared<il::trellis_code>(graph, 100);
    CHECK(mother->coded_bits() == 208 && round_trip(*mother));
    CHECK(
        round_trip(il::trellis_code(graph, 100, il::bcjr_algorithm::max_log, 32, false)));
    CHECK(round_trip(il::punctured_code(mother, { 1, 1, 1, 0 })) &&
          il::padded(mother, 100)->coded_bits() == 300);
    CHECK(round_trip(il::repetition_code(50, 3)) &&
          round_trip(il::repeat_accumulate_code(100, 3)) && round_trip(own_code()));

    const auto matrix = il::parity_matrix::progressive_edge_growth(96, 48);
    std::ofstream("code.alist") << matrix.alist();
    CHECK(il::parity_matrix::read_alist("code.alist") ==
          il::parity_matrix(matrix.columns(), matrix.rows()));
    CHECK(matrix.by_column()[0].size() == 3 &&
          il::parity_matrix::irregular(std::vector<int>(40, 3), 20).columns() == 40);
    CHECK(round_trip(il::ldpc_code(matrix)) &&
          round_trip(il::ldpc_code(matrix, { .iterations = 5, .codewords = 2 })));
    CHECK(il::ldpc_code::of_size(96, 48)->data_places().size() == 48);

    const auto order = il::interleaver::random(256, 5);
    CHECK(order.sources()[0] == 108 && order.widened(2).size() == 512 &&
          il::interleaver(order.sources()).size() == 256);
    CHECK(il::interleaver::random_by_place(8, 2, 0).sources()[0] % 2 == 0);
    bytes shuffled(256);
    floats restored(256);
    order.interleave(pattern(256), shuffled);
    order.deinterleave(llrs_of(shuffled), restored);
    CHECK(decided(restored) == pattern(256));
}

void packets_and_sources()
{
    const il::fountain_code code{ .source_packets = 20, .packet_bytes = 8, .seed = 1 };
    const bytes source = pattern(160, 256);
    il::fountain_encoder encoder(code, source);
    il::fountain_decoder decoder(code), peeler(code, il::fountain_method::peeling);
    bytes packet(8);
    for (std::uint32_t index = 0; index < 500 && !peeler.whole(); ++index) {
        encoder.encode(index, packet);
        decoder.add(index, packet);
        peeler.add(index, packet);
    }
    CHECK(decoder.source() == source &&
          decoder.packets_taken() <= peeler.packets_taken() &&
          il::highest_degree(code, 50) > 1);

    const il::packet_format format(64, 20, il::selector_type::crc);
    bytes bits(format.frame_bits());
    format.pack(source, bits);
    const il::selected_packets selected = format.select(llrs_of(bits));
    CHECK(selected.bytes == source && selected.kept.size() == 20 &&
          format.packet_bytes() == 8);
    const il::relay_format relayed(96);
    bytes frame(96), unpacked(relayed.packet_bytes());
    relayed.pack(packet, true, frame);
    CHECK(relayed.unpack(llrs_of(frame), unpacked) && unpacked == packet);

    const auto standard = il::variable_length_code::standard();
    const bytes symbols = pattern(20, 5);
    CHECK(standard.estimate(llrs_of(standard.encode(symbols))) == symbols);
    CHECK(standard.codeword(2) == "010" && standard.longest() == 4 &&
          standard.entropy() < standard.mean_length());
    CHECK(il::variable_length_code(standard.codewords(), standard.probabilities())
              .tree()[0][0]
              .symbol == il::variable_length_code::branch::none);
    CHECK(il::variable_length_code::huffman({ 2, 1, 1 }).longest() == 2 &&
          il::variable_length_code::reversible({ 2, 1, 1 }).longest() >= 2);
    const il::vlc_frame framing(standard, 200);
    bytes framed(200);
    CHECK(framing.pack(symbols, framed) == 20 &&
          framing.read_length(llrs_of(framed)).bits <= framing.capacity());
    CHECK(il::levenshtein_distance(framing.unpack(llrs_of(framed)), symbols) == 0);
}

void one_frame_by_hand()
{
    const auto points = il::constellation::named("qpsk");
    CHECK(points.bits_per_point() == 2 && points.constant_modulus() &&
          il::constellation::named(points.text()).symbols().size() == 4);
    CHECK(il::constellation({ -1.0F, 1.0F }).bits_per_point() == 1 &&
          il::constellation::from_gnuradio(points.symbols(), 1, {}).symbols_per_point() ==
              1);
    const il::space_time_code signal(points,
                                     { .scheme = il::space_time_scheme::alamouti });
    CHECK(signal.coherent() && signal.tx_antennas() == 2 && signal.block_slots() == 2 &&
          signal.block_bits() == 4);

    const il::interleaved_code code(std::make_shared<own_code>());
    const bytes data = pattern(64);
    bytes coded(64);
    code.encode(data, coded);
    samples symbols(points.symbols_for(64)), gains(64),
        observations(signal.observations_for(64));
    points.map(coded, symbols);
    std::vector<samples> sent(2, samples(signal.slots_for(64))), heard(1, sent[0]);
    il::differential_alamouti::encoder memory;
    signal.encode(symbols, il::spans_of<il::sample>(sent), memory);
    il::fading_channel channel({ .tx_antennas = 2, .doppler = 0.01, .hold = 2 }, 1);
    channel.set_doppler(0.02);
    channel.apply(il::spans_of<const il::sample>(sent), il::spans_of<il::sample>(heard),
                  gains);
    channel.end_hold();
    il::gaussian_noise(1).add(heard[0], il::noise_variance(50));
    signal.detect(il::spans_of<const il::sample>(heard), gains, il::noise_variance(50),
                  observations);

    int seen = 0;
    il::iteration_loop loop(
        signal.make_demapper(64), code.order(), code.code().make_decoder(),
        { .passes = 2, .stop_early = false, .after_pass = [&](std::span<const float>) {
             ++seen;
         } });
    floats llrs(64);
    loop.update({ {}, il::as_floats(observations), llrs, {} });
    CHECK(decided(llrs) == data && loop.passes_used() == 2 && seen == 2 &&
          !loop.gives_coded_extrinsic());

    std::vector<samples> blind(il::differential_alamouti::antennas,
                               samples(32 + il::differential_alamouti::reference_slots));
    const auto sphere = il::constellation::sphere_packing();
    sphere.map(coded, symbols);
    il::differential_alamouti::encoder().encode(symbols, il::spans_of<il::sample>(blind));
    blind.resize(1);
    const il::space_time_code differential(sphere,
                                           { il::space_time_scheme::differential });
    observations.resize(differential.observations_for(64));
    CHECK(differential.detect_blindly(il::spans_of<const il::sample>(blind),
                                      observations) > 0);
    CHECK(il::differential_alamouti::detect(sphere, il::spans_of<const il::sample>(blind),
                                            observations) > 0);
}

void links()
{
    const auto qpsk = il::constellation::named("qpsk", "set-partition");
    const il::channel_code::sptr own = std::make_shared<own_code>();
    const il::frame_code::sptr plain = std::make_shared<own_frame_code>();
    CHECK(carries(plain, qpsk) &&
          carries(std::make_shared<il::interleaved_code>(own, 3), qpsk));
    CHECK(carries(std::make_shared<il::multilevel_code>(std::vector{ own, own }), qpsk));
    const auto tcm = std::make_shared<il::tcm_code>(std::vector{ 013, 06 }, 64);
    CHECK(carries(tcm, qpsk) &&
          carries(std::make_shared<il::iq_interleaved_code>(tcm, qpsk), qpsk));
    CHECK(carries(std::make_shared<il::concatenated_code>(il::interleaved_code(own), tcm,
                                                          il::loop_config{}),
                  qpsk));

    const il::parameter size{ "size", il::parameter::kind::integer, "3", "a size", 1, 9 };
    const il::parameter big{ .name = "big",
                             .type = il::parameter::kind::boolean,
                             .default_value = "false",
                             .help = "",
                             .choices = {},
                             .implies = { { .when = { { "big", "true" } },
                                            .then = { { "size", "9" } } } } };
    const il::settings chosen({ size, big }, { { "big", "true" } });
    CHECK(chosen.integer("size") == 9 && chosen.real("size") == 9 &&
          chosen.boolean("big") && chosen.has("big") && chosen.values().size() == 2 &&
          !size.accepted().empty());
    const il::link_type type{ "own",
                              "a link",
                              { size },
                              [](const il::settings&) -> il::link::sptr {
                                  return std::make_shared<own_link>();
                              },
                              nullptr,
                              3.0 };
    int watched = 0;
    const auto simulator = type.make(chosen)->make_simulator();
    simulator->watch(
        [&](std::span<const std::uint8_t>, std::span<const float>) { ++watched; });
    CHECK(simulator->run(0, 0, 0).at("bits") == 8 && watched == 1 &&
          type.transfer_ebn0_db == 3);

    CHECK(il::link_types().size() >= 6 &&
          carries(*il::make_link("lt-dstbc", { { "packets", "200" } })));
    for (const char* name : { "bicm", "qostbc", "sp-mlc", "vlc-cm", "pnc" })
        CHECK(il::find_link_type(name).name == name && carries(*il::make_link(name)));
    const il::link_type& bicm = il::find_link_type("bicm");
    CHECK(bicm.make_modem(il::settings(bicm.parameters, {}), 1024).slots() == 1030);

    const std::unique_ptr<il::exit_probe> probe = il::make_link("bicm")->make_probe();
    probe->send(10, 0, 4096);
    CHECK(probe->levels() == 1 && probe->demapper(0) > 0.9 &&
          probe->inner({ 0.5 })[0] > 0.9 && probe->outer(0, 0.9).information > 0.9);
    CHECK(probe->predicted_ber() < 0.01 && probe->trajectory().size() == 1 &&
          probe->level_capacities().size() == 2 && probe->labels_per_slot() == 1);
    CHECK(il::frame_error_interval(100, 10).low < 0.1 &&
          il::bit_error_interval({ 100, 1, 1000, 2, 4, 2 }).high > 0.002);
    CHECK(il::outage_probability(10, 1, 1, 1) < 0.1 &&
          il::qostbc_feedback_bound(20).ber < 0.01);
}

void radios_and_relays()
{
    const il::air_link air;
    const il::transfer_link& transfer = air.transfer();
    CHECK(transfer.name == "lt-dstbc" && air.tx_antennas() == 2 &&
          air.chosen().text("preset") == "best" &&
          air.bits_per_symbol() < transfer.bits_per_slot());
    CHECK(!il::air_link::parameters("bicm").empty() &&
          !il::transfer_link::parameters("bicm").empty() &&
          !il::two_way_link::parameters().empty() &&
          !il::impairment_parameters().empty());
    auto burst =
        air.burst(pattern(air.burst_packets() * transfer.packets.packet_bytes(), 256), 0);
    CHECK(static_cast<int>(burst[0].size()) == air.burst_samples());
    il::impairments impaired(il::impairments_from({ { "delay", "100" } }), 2, 1, 0);
    impaired.set_snr_db(20);
    il::impairments::streams heard =
        impaired.apply(il::spans_of<const il::sample>(burst));
    heard[0].resize(heard[0].size() + 50000);
    const il::sample_format format("cf32_le");
    const std::span raw(reinterpret_cast<const std::uint8_t*>(heard[0].data()),
                        heard[0].size() * format.item_bytes());
    std::vector<samples> decoded(format.channels(), samples(heard[0].size()));
    format.decode(raw, il::spans_of<il::sample>(decoded));
    CHECK(decoded == heard && il::best_snr_db(raw, format).value_or(0) > 5);

    const il::two_way_link link;
    const bytes packet = pattern(link.format.packet_bytes(), 256), zeros(packet.size());
    samples both(link.modem.slots()), gains(2 * both.size()),
        observations(il::superposed_signal::observations_per_slot * both.size());
    il::two_way_paths().apply(link.modulate(zeros, false), link.modulate(packet, true),
                              both, gains);
    link.modem.signal().detect(both, gains, 0.1, observations);
    const il::relay_modem modem(link.modem.data_bits(),
                                il::superposed_signal(link.modem.signal().points()));
    floats llrs(modem.data_bits());
    modem.make_relay_receiver()->update(
        { .coded_prior = il::as_floats(observations), .data_extrinsic = llrs });
    bytes relayed(packet.size());
    CHECK(link.format.unpack(llrs, relayed) && relayed == packet);
    CHECK(modem.hop().slots() == modem.slots() && modem.decoding().demapper_passes == 3 &&
          link.paths.gain() == 1 && link.burst_frames() == 10);
}

void every_block()
{
    const il::transfer_link link("bicm"), blind;
    const il::space_time_code& signal = link.inner.signal;
    const int bits = link.inner.code->coded_bits();
    const il::two_way_link two_way;
    const il::vlc_link source;
    const il::channel_code::sptr own = std::make_shared<own_code>();
    const il::multilevel_code levels({ own, own });
    std::ofstream("sent") << "a file";

    const std::vector<gr::basic_block_sptr> blocks{
        il::burst_decoder::make(),
        il::burst_decoder::make(2, true, { { "passes", "3" } }),
        il::burst_synchroniser::make(),
        il::burst_synchroniser::make(2),
        il::burst_transmitter::make(il::air_link("bicm")),
        il::burst_transmitter::make(il::air_link("bicm", { { "padding", "64" } }), 1e6,
                                    0.2),
        il::channel_decoder::make(il::interleaved_code(own)),
        il::differential_detector::make(blind.inner.signal,
                                        blind.inner.code->coded_bits()),
        il::lt_decoder::make(64),
        il::lt_file_source::make("sent", il::air_link().sender()),
        il::lt_file_source::make("sent", il::air_link().sender(), 1),
        il::multilevel_encoder::make(levels),
        il::multistage_decoder::make(levels, signal, { 2 }),
        il::node_station::make(two_way, false, 1e6),
        il::node_transmitter::make(two_way, true),
        il::relay_station::make(two_way, 1e6),
        il::relay_transmitter::make(two_way),
        il::sample_decoder::make(il::sample_format("ci8", 2)),
        il::soft_demapper::make(signal, bits),
        il::soft_demapper::make(signal, bits, true),
        il::vlc_decoder::make(source.frame),
        il::vlc_encoder::make(source.frame),
        il::awgn::make(3),
        il::fading::make({}),
        il::turbo_decoder::make(link.inner.code, signal, {}, 2),
    };
    CHECK(std::count(blocks.begin(), blocks.end(), nullptr) == 0 &&
          source.bits_per_slot() > 0);
    CHECK(il::fec_encoder(own)->get_output_size() == 64 &&
          il::fec_decoder(own)->get_input_size() == 64);
    il::node_receiver::make(two_way, 3)->set_snr_db(4);
    il::relay_decoder::make(two_way, 3)->set_snr_db(4);
    il::relay_demapper::make(two_way, 3)->set_snr_db(4);
    il::radio_channel::make({ .snr_db = 9, .carrier_offset = 0.01 }, 2)->set_snr_db(4);
    const il::two_way_channel::sptr paths = il::two_way_channel::make(3);
    paths->set_snr_db(4);
    paths->set_path(0.5, 1);

    const il::packet_erasure::sptr erasure =
        il::packet_erasure::make(link.packets.packet_bytes(), 0.5);
    const il::fading::sptr fading = il::fading::make(link.inner.channel, 1, true);
    const il::awgn::sptr noise = il::awgn::make(0, link.bits_per_slot(), 1, 2);
    const il::coherent_detector::sptr detector =
        il::coherent_detector::make(signal, bits, 0);
    erasure->set_probability(0);
    fading->set_doppler(0);
    noise->set_ebn0_db(15);
    detector->set_snr_db(15);
    const bytes file = pattern(1000, 256);
    const auto sink = gr::blocks::vector_sink_b::make();
    const std::vector<gr::basic_block_sptr> chain{
        gr::blocks::vector_source_b::make(file),
        il::lt_encoder::make(
            { .payload_bytes = link.sender.payload_bytes, .block_packets = 100 }),
        erasure,
        il::packet_framer::make(link.packets),
        il::channel_encoder::make(link.inner.code),
        il::modulator::make(signal.points(), bits),
        il::space_time_encoder::make(signal, bits),
        fading,
        noise,
        detector,
        il::turbo_decoder::make(link.inner.code, signal, link.inner.loop),
        il::packet_selector::make(link.packets),
        il::lt_decoder::make(link.sender.payload_bytes, link.lt_method, false),
        sink,
    };
    const auto flowgraph = gr::make_top_block("released");
    for (std::size_t i = 1; i < chain.size(); ++i)
        flowgraph->connect(chain[i - 1], 0, chain[i], 0);
    flowgraph->connect(fading, 1, detector, 1);
    flowgraph->run();
    CHECK(sink->data() == file);
}

} // namespace

int main()
{
    for (const auto part : { structs, codes, packets_and_sources, one_frame_by_hand,
                             links, radios_and_relays, every_block })
        part();
    std::cout << failures << " checks failed\n";
    return failures == 0 ? 0 : 1;
}
