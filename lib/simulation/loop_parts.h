// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "util/random.h"

#include <gnuradio/iterlink/iteration/modem.h>

#include <functional>
#include <optional>

namespace gr::iterlink {

struct probed_frame {
    std::vector<std::uint8_t> between{}; //!< the inner stage's data
    std::vector<std::uint8_t> labels{};  //!< the demapper's
    std::vector<float> observations{};
};

struct outer_part {
    std::unique_ptr<siso> decoder;
    std::vector<std::uint32_t> places; //!< of its coded bits in the inner stage's data
};

//! A receiver taken apart, for an exit_probe.
struct loop_parts {
    std::function<probed_frame(double snr_db, random_stream& random)> send;
    std::unique_ptr<siso> demapper;
    int group_bits; //!< that are demapped together
    int slots;
    int passes;
    std::unique_ptr<siso> inner{};
    std::vector<outer_part> outers{};
    std::optional<space_time_code> relabellable{}; //!< if the inner stage is its demapper
};

using data_source =
    std::function<void(random_stream& random, std::span<std::uint8_t> data)>;

//! Without a source, the data are random bits.
loop_parts parts_of(const modem& parts, const data_source& source = {});

outer_part behind_interleaver(std::unique_ptr<siso> decoder, const interleaver& order);

} // namespace gr::iterlink
