// SPDX-License-Identifier: GPL-3.0-or-later
// A variable-length source code, decoded jointly with a coded modulation.
#include "iteration/frame_codes/vlc_data_code.h"
#include "links/modem_parts.h"
#include "simulation/symbol_link.h"
#include "util/checks.h"
#include "util/lists.h"

#include <gnuradio/iterlink/coding/repetition_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/concatenated_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/iq_interleaved_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/tcm_code.h>
#include <gnuradio/iterlink/limits.h>
#include <gnuradio/iterlink/links/vlc_link.h>

namespace gr::iterlink::vlc_cm {
namespace {

enum interleaver_seed : std::uint64_t {
    of_source_bits,
    of_modulation,
    of_imaginary_parts
};

struct scheme {
    const char* labelling;
    int inner_passes;
    std::map<std::string, const char*> polynomials; //!< by modulation
};

const std::map<std::string, scheme> schemes{
    { "tcm",
      { "set-partition", 1, { { "qpsk", "117,26" }, { "16qam", "101,16,64,0" } } } },
    { "ttcm", { "set-partition", 4, { { "qpsk", "13,6" }, { "16qam", "11,2,4,10" } } } },
    { "bicm",
      { "gray", 1, { { "qpsk", "133,171" }, { "16qam", "6,1,0,7;3,4,1,6;2,3,7,4" } } } },
    { "bicm-id",
      { "set-partition",
        8,
        { { "qpsk", "15,17" }, { "16qam", "4,4,4,4;0,6,2,4;0,2,5,5" } } } },
    { "none", { "gray", 1, {} } },
};

settings common_of(const settings& chosen)
{
    const std::string& labelling = chosen.text("labelling");
    return modem_settings(
        chosen, { { "labelling", labelling == "scheme"
                                     ? schemes.at(chosen.text("scheme")).labelling
                                     : labelling } });
}

loop_config inner_loop_of(const settings& chosen)
{
    const int passes = chosen.integer("inner_passes");
    return { passes > 0 ? passes : schemes.at(chosen.text("scheme")).inner_passes,
             chosen.boolean("stop_early") };
}

std::string polynomials_of(const settings& chosen)
{
    if (chosen.text("polynomials") != "scheme")
        return chosen.text("polynomials");
    const auto& known = schemes.at(chosen.text("scheme")).polynomials;
    if (!known.contains(chosen.text("modulation")))
        refuse("scheme {} has codes for qpsk and 16qam; for another modulation, set "
               "polynomials",
               chosen.text("scheme"));
    return known.at(chosen.text("modulation"));
}

frame_code::sptr
bit_interleaved_code(const std::string& generators, int points, int label_bits)
{
    std::vector<std::vector<int>> rows;
    for (const std::string& row : split_list(generators, ';'))
        rows.push_back(parse_numbers("polynomials", row, 8));
    const trellis graph = trellis::multi_input(rows);
    require_size("each row of polynomials", graph.coded_bits(), label_bits);
    // The state metrics of a high-rate code converge more slowly, so the BCJR warm-up
    // grows as 1 / (1 - rate).
    const int warm_up = bcjr_warm_up(graph) * (graph.data_bits() + 1) / 2;
    return std::make_shared<interleaved_code>(
        std::make_shared<trellis_code>(graph, points * graph.data_bits(),
                                       bcjr_algorithm::exact, warm_up, false),
        interleaver::random_by_place(points * label_bits, label_bits, of_modulation));
}

frame_code::sptr coded_modulation_of(const settings& chosen)
{
    const constellation points = signal_of(common_of(chosen)).points();
    const std::string& name = chosen.text("scheme");
    const int count = chosen.integer("points");
    frame_code::sptr code;
    if (name == "none") {
        if (chosen.text("polynomials") != "scheme")
            refuse("scheme none takes no polynomials");
        code = std::make_shared<interleaved_code>(
            std::make_shared<repetition_code>(count * points.bits_per_point(), 1),
            of_modulation);
    } else if (name.ends_with("tcm")) {
        const std::vector<int> checks =
            parse_numbers("polynomials", polynomials_of(chosen), 8);
        require_size("polynomials", checks.size(), points.bits_per_point());
        code = std::make_shared<tcm_code>(checks, count, name == "ttcm", of_modulation);
    } else {
        code =
            bit_interleaved_code(polynomials_of(chosen), count, points.bits_per_point());
    }
    return chosen.boolean("iq")
               ? std::make_shared<iq_interleaved_code>(code, points, of_imaginary_parts)
               : code;
}

bool names_file(const std::string& codebook) { return codebook.starts_with("file:"); }

vlc_frame frame_of(const settings& chosen)
{
    const std::string& codebook = chosen.text("codebook");
    if (names_file(codebook))
        return { variable_length_code::read(codebook.substr(5)),
                 coded_modulation_of(chosen)->data_bits() };
    const std::vector<double> probabilities =
        parse_reals("probabilities", chosen.text("probabilities"));
    std::vector<std::string> words = split_list(codebook);
    if (codebook == "huffman" || codebook == "reversible")
        words = (codebook == "huffman" ? variable_length_code::huffman(probabilities)
                                       : variable_length_code::reversible(probabilities))
                    .codewords();
    return { { words, probabilities }, coded_modulation_of(chosen)->data_bits() };
}

frame_code::sptr joint_code_of(const settings& chosen, const vlc_frame& frame)
{
    return std::make_shared<concatenated_code>(
        interleaved_code(std::make_shared<vlc_frame>(frame), of_source_bits),
        coded_modulation_of(chosen), inner_loop_of(chosen));
}

bool has_source_code(const settings& chosen) { return chosen.text("codebook") != "none"; }

//! A modem for arbitrary bits: those of a file, or of a sweep without a source code.
modem make_modem(const settings& chosen, int /*frame_bits*/)
{
    if (has_source_code(chosen))
        return modem_with(common_of(chosen),
                          std::make_shared<vlc_data_code>(
                              frame_of(chosen), [&](const vlc_frame& frame) {
                                  return joint_code_of(chosen, frame);
                              }));
    modem alone = modem_with(common_of(chosen), coded_modulation_of(chosen));
    alone.loop = inner_loop_of(chosen);
    return alone;
}

link::sptr make_sweep(const settings& chosen)
{
    return make_bit_link(
        has_source_code(chosen)
            ? modem_with(common_of(chosen), joint_code_of(chosen, frame_of(chosen)))
            : make_modem(chosen, 0));
}

std::int64_t frame_slots(const settings& chosen, int /*frame_bits*/)
{
    const space_time_code signal = signal_of(common_of(chosen));
    return slots_of(signal, std::int64_t{ signal.points().bits_per_point() } *
                                chosen.integer("points"));
}

parameter best_preset()
{
    parameter preset = declare::preset(
        { { "scheme", "bicm-id" }, { "passes", "60" }, { "inner_passes", "1" } });
    preset.implies.insert(
        preset.implies.end(),
        { { { { "preset", "best" }, { "modulation", "16qam" } },
            { { "scheme", "tcm" } } },
          { { { "preset", "best" }, { "modulation", "16qam" }, { "scheme", "tcm" } },
            { { "polynomials", "23,4,16,0" } } },
          { { { "preset", "best" }, { "modulation", "qpsk" }, { "scheme", "bicm-id" } },
            { { "polynomials", "23,35" } } } });
    return preset;
}

std::vector<parameter> parameters()
{
    using namespace declare;
    const std::vector<parameter> own{
        choice("scheme", { "ttcm", "tcm", "bicm", "bicm-id", "none" },
               "the coded modulation"),
        text("polynomials",
             { "scheme", "parity checks such as 13,6",
               "rows of generators such as 6,1,7;3,4,6" },
             "the code of the scheme, in octal"),
        integer("points", 2048, 1, 1 << 19, "constellation points in a frame"),
        boolean("iq", false, "interleave I and Q apart, so that they fade independently"),
        or_file(
            names_file,
            text("codebook",
                 { "00,11,010,101,0110", "huffman", "reversible", "file:FILE", "none" },
                 "each symbol's codeword, or a design for the probabilities")),
        not_with("codebook", { "file:*", "none" },
                 text("probabilities",
                      { "0.33,0.30,0.18,0.10,0.09", "any that sum to 1" },
                      "of the source's symbols")),
        as(role::iterations,
           integer(
               "inner_passes", 0, 0, limits::passes,
               "most inner iterations of TTCM or BICM-ID; 0 for the scheme's 4 or 8")),
    };
    return joined(
        { own,
          shared_parameters(
              { "modulation", "labelling=scheme", "rx_antennas", "channel", "doppler" }),
          { not_with("codebook", { "none" }, shared_parameters({ "passes=4" })[0]) },
          shared_parameters({ "stop_early" }),
          { best_preset() } });
}

} // namespace

link_declaration declaration()
{
    return {
        .type = { .name = vlc_link::name(),
                  .summary =
                      "a variable-length code decoded jointly with TCM, TTCM or BICM",
                  .parameters = parameters(),
                  .make = make_sweep,
                  .make_modem = make_modem,
                  .transfer_ebn0_db = 10 },
        .transfer_parameters = with_file_transport(parameters()),
        .air = { 5, "packet_bits=2048 selector=crc passes=4 labelling=scheme "
                    "modulation=qpsk scheme=ttcm polynomials=scheme points=2048 iq=false "
                    "codebook=00,11,010,101,0110 probabilities=0.33,0.30,0.18,0.10,0.09 "
                    "inner_passes=0" },
        .frame_slots = frame_slots,
    };
}

} // namespace gr::iterlink::vlc_cm

namespace gr::iterlink {

const char* vlc_link::name() { return "vlc-cm"; }

const link_use vlc_link::use{
    "vlc_link", "a source's own symbols",
    [](const link_declaration& link) {
        if (&link != &find_link(name()))
            refuse("a source's own symbols needs the link {}, and not {}", name(),
                   link.type.name);
        return link.type.parameters;
    }
};

vlc_link::vlc_link(const parameter_values& given)
    : vlc_link(link_choice(use, name(), given))
{
}

vlc_link::vlc_link(const link_choice& link)
    : choice(link.for_use(use)),
      chosen(choice.chosen()),
      frame(vlc_cm::frame_of(chosen)),
      inner(modem_with(vlc_cm::common_of(chosen), vlc_cm::joint_code_of(chosen, frame)))
{
    bits_per_slot(); // refuses a source without entropy
}

double vlc_link::bits_per_slot() const { return entropy_per_slot(frame, inner); }

} // namespace gr::iterlink
