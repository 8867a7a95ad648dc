// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/modulator.h>

#include "blocks/support/frame_block.h"

namespace gr::iterlink {
namespace {

class modulator_impl final : public frame_block<modulator, std::uint8_t, sample>
{
public:
    modulator_impl(const constellation& points, int frame_bits)
        : gr::block("modulator", ports<std::uint8_t>(1), ports<sample>(1)),
          frame_block({ frame_bits },
                      points.symbols_for(frame_bits),
                      short_frame::pad_with_zeros),
          d_points(points),
          d_symbols(points.symbols_for(frame_bits))
    {
    }

private:
    void process(const frames<std::uint8_t>& in, frames<sample>& out) override
    {
        out[0].resize(d_symbols);
        d_points.map(in[0], out[0]);
    }

    constellation d_points;
    int d_symbols;
};

} // namespace

modulator::sptr modulator::make(const constellation& points, int frame_bits)
{
    return gnuradio::make_block_sptr<modulator_impl>(points, frame_bits);
}

} // namespace gr::iterlink
