// SPDX-License-Identifier: GPL-3.0-or-later
#include "links/vlc_cm.h"

#include "util/checks.h"
#include "util/lists.h"
#include "links/bicm.h"
#include "util/declare.h"
#include "simulation/symbol_link.h"
#include "iteration/frame_codes/vlc_data_code.h"
#include <gnuradio/iterlink/simulation/bit_link.h>

#include <gnuradio/iterlink/coding/repetition_code.h>
#include <gnuradio/iterlink/limits.h>
#include <gnuradio/iterlink/iteration/frame_codes/concatenated_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/iq_interleaved_code.h>
#include <gnuradio/iterlink/iteration/frame_codes/tcm_code.h>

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

//! The channel and the signal, as settings of bicm.
settings as_bicm(const settings& chosen)
{
    const std::string& labelling = chosen.text("labelling");
    return bicm::settings_for(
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
bit_interleaved(const std::string& generators, int points, int label_bits)
{
    std::vector<std::vector<int>> rows;
    for (const std::string& row : split_list(generators, ';'))
        rows.push_back(parse_numbers("polynomials", row, 8));
    const trellis graph = trellis::multi_input(rows);
    require_size("each row of polynomials", graph.coded_bits(), label_bits);
    // A trellis forgets at the pace of its redundancy.
    const int warm_up = bcjr_warm_up(graph) * (graph.data_bits() + 1) / 2;
    return std::make_shared<interleaved_code>(
        std::make_shared<trellis_code>(graph, points * graph.data_bits(),
                                       bcjr_algorithm::exact, warm_up, false),
        interleaver::random_by_place(points * label_bits, label_bits, of_modulation));
}

frame_code::sptr coded_modulation_of(const settings& chosen)
{
    const constellation points = bicm::signal_of(as_bicm(chosen)).points();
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
        code = bit_interleaved(polynomials_of(chosen), count, points.bits_per_point());
    }
    return chosen.boolean("iq")
               ? std::make_shared<iq_interleaved_code>(code, points, of_imaginary_parts)
               : code;
}

vlc_frame frame_of(const settings& chosen)
{
    const std::string& codebook = chosen.text("codebook");
    if (codebook.starts_with("file:"))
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

//! Carries bits: a file's, or without a source code a sweep's.
modem modem_of(const settings& chosen, int /*frame_bits*/ = 0)
{
    if (has_source_code(chosen))
        return bicm::modem_with(
            as_bicm(chosen),
            std::make_shared<vlc_carrier>(frame_of(chosen), [&](const vlc_frame& frame) {
                return joint_code_of(chosen, frame);
            }));
    modem alone = bicm::modem_with(as_bicm(chosen), coded_modulation_of(chosen));
    alone.loop = inner_loop_of(chosen);
    return alone;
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

} // namespace

link_type type()
{
    using namespace declare;
    std::vector<parameter> parameters{
        choice("scheme", { "ttcm", "tcm", "bicm", "bicm-id", "none" },
               "the coded modulation"),
        text("polynomials",
             { "scheme", "parity checks such as 13,6",
               "rows of generators such as 6,1,7;3,4,6" },
             "the code of the scheme, in octal"),
        integer("points", 2048, 1, 1 << 19, "constellation points in a frame"),
        boolean("iq", false, "interleave I and Q apart, so that they fade independently"),
        text("codebook",
             { "00,11,010,101,0110", "huffman", "reversible", "file:FILE", "none" },
             "each symbol's codeword, or a design for the probabilities"),
        text("probabilities", { "0.33,0.30,0.18,0.10,0.09", "any that sum to 1" },
             "of the source's symbols"),
        integer("inner_passes", 0, 0, limits::passes,
                "most runs of TTCM or BICM-ID in a pass; 0 for the scheme's 4 or 8"),
    };
    for (const parameter& each :
         bicm::shared({ "modulation", "labelling=scheme", "rx_antennas", "channel",
                        "doppler", "passes=4", "stop_early" }))
        parameters.push_back(each);
    parameters.push_back(best_preset());
    return { .name = "vlc-cm",
             .summary = "a variable-length code decoded jointly with TCM, TTCM or BICM",
             .parameters = parameters,
             .make =
                 [](const settings& chosen) {
                     return has_source_code(chosen)
                                ? make_symbol_link(vlc_link(chosen.values()))
                                : make_bit_link(modem_of(chosen));
                 },
             .make_modem = modem_of,
             .transfer_ebn0_db = 10 };
}

} // namespace gr::iterlink::vlc_cm

namespace gr::iterlink {

vlc_link::vlc_link(const parameter_values& given)
    : chosen(vlc_cm::type().parameters, given),
      frame(vlc_cm::frame_of(chosen)),
      inner(
          bicm::modem_with(vlc_cm::as_bicm(chosen), vlc_cm::joint_code_of(chosen, frame)))
{
    if (frame.code().entropy() == 0)
        refuse("probabilities must leave a choice of symbols, or Eb/N0 has no meaning");
}

double vlc_link::bits_per_slot() const
{
    return frame.code().entropy() / frame.code().mean_length() * frame.data_bits() /
           inner.slots();
}

} // namespace gr::iterlink
