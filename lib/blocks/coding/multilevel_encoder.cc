// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/multilevel_encoder.h>

#include "blocks/support/frame_block.h"

namespace gr::iterlink {
namespace {

class multilevel_encoder_impl final
    : public frame_block<multilevel_encoder, std::uint8_t, std::uint8_t>
{
public:
    explicit multilevel_encoder_impl(const multilevel_code& code)
        : gr::block("multilevel_encoder",
                    ports<std::uint8_t>(static_cast<int>(code.levels().size())),
                    ports<std::uint8_t>(1)),
          frame_block(code.level_bits(), code.coded_bits(), short_frame::pad_with_zeros),
          d_code(code)
    {
    }

private:
    void process(const frames<std::uint8_t>& in, frames<std::uint8_t>& out) override
    {
        std::vector<std::uint8_t> data;
        for (const auto& level : in)
            data.insert(data.end(), level.begin(), level.end());
        out[0].resize(d_code.coded_bits());
        d_code.encode(data, out[0]);
    }

    multilevel_code d_code;
};

} // namespace

multilevel_encoder::sptr multilevel_encoder::make(const multilevel_code& code)
{
    return gnuradio::make_block_sptr<multilevel_encoder_impl>(code);
}

} // namespace gr::iterlink
