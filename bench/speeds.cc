// SPDX-License-Identifier: GPL-3.0-or-later
// Speeds on one core, from CPU time. A shared machine's speed drifts, so every job is
// timed in each of several rounds, right after the unit. An argument picks the jobs whose
// names hold it.
#include "gr_fec_peer.h"
#include "gr_trellis_peer.h"
#include "itpp_peer.h"

#include <gnuradio/iterlink/channel/noise.h>
#include <gnuradio/iterlink/coding/fountain/fountain.h>
#include <gnuradio/iterlink/coding/ldpc/ldpc_code.h>
#include <gnuradio/iterlink/coding/nr/nr_codes.h>
#include <gnuradio/iterlink/coding/trellis/bcjr.h>
#include <gnuradio/iterlink/coding/turbo/turbo_codes.h>
#include <gnuradio/iterlink/links/registry.h>
#include <gnuradio/iterlink/simd/instruction_set.h>

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <ctime>
#include <filesystem>
#include <fstream>

#include <unistd.h>

namespace gr::iterlink {
namespace {

constexpr int rounds = 7;
constexpr double seconds_a_job = 0.2;
//! A frame of `transfer`. The peers get short frames, on which they are fastest.
constexpr int our_steps = 1 << 16;
constexpr int peer_steps = 1024;
constexpr int ldpc_iterations = 20;

//! Runs a job, and returns its information Mbit/s.
using measurement = std::function<double()>;

measurement timed(double bits, const std::function<void()>& job)
{
    return [=] {
        job(); // fills the caches, and allocates
        const std::clock_t start = std::clock();
        double seconds = 0;
        int runs = 0;
        for (; seconds < seconds_a_job; ++runs) {
            job();
            seconds = static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
        }
        return bits * runs / seconds / 1e6;
    };
}

//! The all-zero word of a rate-1/2 code at an Eb/N0 of 2 dB.
std::vector<float> noisy_llrs(int steps)
{
    constexpr float mean = 3.17F;
    std::vector<sample> pairs(steps, { -mean, -mean });
    gaussian_noise(1).add(pairs, 4 * mean);
    const auto llrs = as_floats(pairs);
    return { llrs.begin(), llrs.end() };
}

measurement our_bcjr(const trellis& graph, bcjr_algorithm algorithm, int steps)
{
    const std::shared_ptr<siso> decoder =
        make_bcjr(graph, { .steps = steps, .algorithm = algorithm });
    return timed(steps, [decoder, prior = noisy_llrs(steps),
                         data = std::vector<float>(steps),
                         coded = std::vector<float>(2 * steps)]() mutable {
        decoder->update(
            { .coded_prior = prior, .data_extrinsic = data, .coded_extrinsic = coded });
    });
}

measurement gr_trellis(const trellis& graph, bool exact)
{
    const int steps = peer_steps * (exact ? 512 : 4096) / graph.states();
    return [=] {
        return steps /
               peers::run_gr_trellis(graph, exact, peer_steps, std::vector<float>(steps),
                                     noisy_llrs(steps))
                   .seconds /
               1e6;
    };
}

measurement lt_decoding(fountain_method method)
{
    constexpr int packets = 10000;
    constexpr int packet_bytes = 15;
    const fountain_code code{ packets, packet_bytes, 1 };
    std::vector<std::uint8_t> source(packets * packet_bytes);
    std::generate(source.begin(), source.end(),
                  [byte = 1U]() mutable { return (byte *= 69069) >> 24; });
    fountain_encoder encoder(code, source);
    std::vector<std::array<std::uint8_t, packet_bytes>> coded(4 * packets);
    for (std::size_t index = 0; index < coded.size(); ++index)
        encoder.encode(index, coded[index]);

    // Each run starts at another packet, and so solves another system.
    return timed(8.0 * packets * packet_bytes, [=, first = 0]() mutable {
        fountain_decoder decoder(code, method);
        first = (first + 997) % (2 * packets);
        for (int index = first; !decoder.add(index, coded.at(index));)
            ++index;
        if (decoder.source() != source)
            throw std::runtime_error("the LT decoder gave a wrong source");
    });
}

//! Each frame counts as `weight` times its data bits.
measurement our_decoder(const channel_code& code, double weight = 1)
{
    const std::shared_ptr<siso> decoder = code.make_decoder();
    return timed(weight * code.data_bits(),
                 [decoder, prior = noisy_llrs(code.coded_bits() / 2),
                  data = std::vector<float>(code.data_bits())]() mutable {
                     decoder->reset();
                     decoder->update({ .coded_prior = prior, .data_extrinsic = data });
                 });
}

measurement our_ldpc(const parity_matrix& matrix, ldpc_algorithm algorithm, int codewords)
{
    return our_decoder(ldpc_code(matrix, { .iterations = ldpc_iterations,
                                           .algorithm = algorithm,
                                           .stop_early = false,
                                           .keep_messages = false,
                                           .codewords = codewords }),
                       ldpc_iterations);
}

measurement
whole_link(const std::string& name, double ebn0_db, const parameter_values& given = {})
{
    const link::sptr built = make_link(name, given);
    const std::shared_ptr<simulator> frames = built->make_simulator();
    const double snr_db = ebn0_db + 10 * std::log10(built->bits_per_slot());
    const auto bits = static_cast<double>(frames->run(snr_db, 1, 0).at("bits"));
    const int batch = bits < 1e4 ? 64 : 1;
    return timed(bits * batch, [=, frame = 0]() mutable {
        frame += batch;
        frames->run_frames(snr_db, 1, frame, frame + batch, [](const frame_counts&) {});
    });
}

//! The peers read their matrix from a file.
struct temporary_alist {
    explicit temporary_alist(const parity_matrix& matrix)
    {
        close(mkstemp(path.data()));
        std::ofstream(path) << matrix.alist();
    }
    ~temporary_alist() { std::remove(path.c_str()); }

    std::string path = std::filesystem::temp_directory_path() / "iterlink-XXXXXX";
};

struct row {
    std::string job;
    measurement ours;
    measurement gnuradio = nullptr;
    measurement itpp = nullptr;
};

row bcjr_row(const char* job, bool recursive, int first, int second, bool exact)
{
    const trellis graph = recursive ? trellis::rsc(first, second)
                                    : trellis::convolutional({ first, second });
    return { job,
             our_bcjr(graph, exact ? bcjr_algorithm::exact : bcjr_algorithm::max_log,
                      our_steps),
             gr_trellis(graph, exact),
             timed(peer_steps, peers::itpp_pass(recursive, first, second, exact,
                                                noisy_llrs(peer_steps))) };
}

row turbo_row(const char* job, int bits, int words, bool exact)
{
    constexpr int iterations = 6;
    const auto algorithm = exact ? bcjr_algorithm::exact : bcjr_algorithm::max_log;
    const auto code = lte_turbo_code(bits, {}, { iterations, algorithm, false, words });
    return { job, our_decoder(*code), nullptr,
             timed(bits, peers::itpp_turbo(exact, iterations,
                                           noisy_llrs((3 * bits + 12) / 2))) };
}

row nr_row(const char* job, int bits, int words, ldpc_algorithm algorithm)
{
    return { job, our_decoder(*nr_ldpc_code(2 * bits, bits, {},
                                            { 10, algorithm, false, true, words })) };
}

//! The machine's other load only ever slows a job, and slows some jobs more than others.
double best_of(const std::vector<double>& speeds)
{
    return speeds.empty() ? 0 : *std::max_element(speeds.begin(), speeds.end());
}

std::string shown(double speed)
{
    return speed == 0 ? ""
                      : fmt::format("{:.{}f}", speed,
                                    speed < 10    ? 2
                                    : speed < 100 ? 1
                                                  : 0);
}

void print_speeds(std::string_view wanted)
{
    const trellis rsc = trellis::rsc(035, 023);
    const measurement unit = gr_trellis(rsc, false);
    const parity_matrix matrix = parity_matrix::progressive_edge_growth(2560, 1280);
    // Noise alone, so that the peers run all their iterations too.
    std::vector<sample> noise(1280);
    gaussian_noise(1).add(noise, 8);
    const std::vector<float> hopeless(as_floats(noise).begin(), as_floats(noise).end());
    const temporary_alist alist(matrix);
    std::vector<row> rows{
        bcjr_row("BCJR, 16 states, max-log", true, 035, 023, false),
        bcjr_row("BCJR, 16 states, exact", true, 035, 023, true),
        bcjr_row("BCJR, 64 states, max-log", false, 0133, 0171, false),
        bcjr_row("BCJR, a user's 16 states, max-log", true, 031, 027, false),
        bcjr_row("BCJR, a user's 16 states, exact", true, 031, 027, true),
        { "BCJR, 16 states, max-log, 1,024 bits",
          our_bcjr(rsc, bcjr_algorithm::max_log, peer_steps) },
        { "LDPC iteration, sum-product, 16 words",
          our_ldpc(matrix, ldpc_algorithm::sum_product, 16),
          timed(1280 * ldpc_iterations,
                peers::gr_fec_ldpc(alist.path, ldpc_iterations, hopeless)),
          timed(1280 * ldpc_iterations,
                peers::itpp_ldpc(alist.path, ldpc_iterations, hopeless)) },
        { "LDPC iteration, min-sum, 16 words",
          our_ldpc(matrix, ldpc_algorithm::min_sum, 16) },
        { "LDPC iteration, sum-product, 1 word",
          our_ldpc(matrix, ldpc_algorithm::sum_product, 1) },
        turbo_row("LTE decoder, 6,144 bits, max-log", 6144, 1, false),
        turbo_row("LTE decoder, 6,144 bits, exact", 6144, 1, true),
        turbo_row("LTE decoder, 16 x 40 bits, max-log", 40, 16, false),
        nr_row("NR decoder, 8,448 bits, min-sum", 8448, 1, ldpc_algorithm::min_sum),
        nr_row("NR decoder, 8,448 bits, sum-product", 8448, 1,
               ldpc_algorithm::sum_product),
        nr_row("NR decoder, 512 bits, min-sum", 512, 1, ldpc_algorithm::min_sum),
        nr_row("NR decoder, 16 x 64 bits, min-sum", 64, 16, ldpc_algorithm::min_sum),
        { "LT inactivation, 10,000 x 15 bytes",
          lt_decoding(fountain_method::inactivation) },
        { "LT peeling, 10,000 x 15 bytes", lt_decoding(fountain_method::peeling) },
        { "Whole lt-dstbc sweep at 7 dB", whole_link("lt-dstbc", 7) },
        { "The same, preset=best at 4.4 dB",
          whole_link("lt-dstbc", 4.4, { { "preset", "best" } }) },
        { "Whole qostbc sweep at SNR 14 dB",
          whole_link("qostbc", 14 - 10 * std::log10(506 / 256.0)) },
        { "Whole sp-mlc sweep at 5 dB", whole_link("sp-mlc", 5) },
        { "Whole bicm sweep at 4 dB", whole_link("bicm", 4) },
        { "Whole vlc-cm sweep, 16QAM at 5.5 dB",
          whole_link("vlc-cm", 5.5, { { "modulation", "16qam" } }) },
        { "Whole pnc sweep at SNR 1.5 dB",
          whole_link("pnc", 1.5 - 10 * std::log10(2 / 3.0)) },
        { "The same, joint with Gray",
          whole_link("pnc", 1.5 - 10 * std::log10(2 / 3.0),
                     { { "decoder", "joint" }, { "labelling", "gray" } }) },
    };

    std::erase_if(rows, [&](const row& each) {
        return each.job.find(wanted) == std::string::npos;
    });
    if (rows.empty())
        throw std::invalid_argument("no job has that in its name");

    constexpr auto line = "| {:<38} | {:>11} | {:>6} | {:>10} | {:>6} |\n";
    fmt::print("Information Mbit/s on one core, with {}. A unit is gr-trellis on the "
               "first row.\n\n",
               instruction_set());
    fmt::print(line, "Job", "gr-iterlink", "Units", "GNU Radio", "IT++");
    fmt::print("|{:-<40}|{:->13}|{:->8}|{:->12}|{:->8}|\n", "", ":", ":", ":", ":");
    struct speeds {
        std::vector<double> ours, gnuradio, itpp;
    };
    std::vector<speeds> measured(rows.size());
    std::vector<double> units;
    for (int round = 0; round < rounds; ++round) {
        for (std::size_t index = 0; index < rows.size(); ++index) {
            units.push_back(unit());
            measured[index].ours.push_back(rows[index].ours());
            if (rows[index].gnuradio)
                measured[index].gnuradio.push_back(rows[index].gnuradio());
            if (rows[index].itpp)
                measured[index].itpp.push_back(rows[index].itpp());
        }
    }
    // The unit ran far more often. This rank is where the best of a row's few would lie.
    std::sort(units.begin(), units.end());
    const double unit_speed = units[units.size() * rounds / (rounds + 1)];
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const auto& [ours, gnuradio, itpp] = measured[index];
        fmt::print(line, rows[index].job, shown(best_of(ours)),
                   shown(best_of(ours) / unit_speed), shown(best_of(gnuradio)),
                   shown(best_of(itpp)));
    }
    fmt::print("\nThe unit was {} Mbit/s.\n", shown(unit_speed));
}

} // namespace
} // namespace gr::iterlink

int main(int count, char** words)
try {
    // These make gr-trellis count its own thread's CPU time.
    setenv("GR_CONF_PERFCOUNTERS_ON", "True", 1);
    setenv("GR_CONF_PERFCOUNTERS_CLOCK", "thread", 1);
    gr::iterlink::print_speeds(count > 1 ? words[1] : "");
} catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
}
