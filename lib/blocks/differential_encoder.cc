// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/differential_encoder.h>

#include "blocks/frame_block.h"

#include <gnuradio/iterlink/modulation/differential_alamouti.h>

namespace gr::iterlink {
namespace {

class differential_encoder_impl final
    : public frame_block<differential_encoder, sample, sample>
{
public:
    differential_encoder_impl(const constellation& points, int frame_bits)
        : gr::block("differential_encoder",
                    ports<sample>(1),
                    ports<sample>(differential_alamouti::antennas)),
          frame_block({ points.symbols_for(frame_bits) },
                      differential_alamouti::slots_for(points, frame_bits),
                      short_frame::pad_with_zeros),
          d_slots(differential_alamouti::slots_for(points, frame_bits))
    {
    }

private:
    void process(const frames<sample>& in, frames<sample>& out) override
    {
        for (auto& antenna : out)
            antenna.resize(d_slots);
        differential_alamouti::encoder().encode(
            in[0], std::vector<std::span<sample>>(out.begin(), out.end()));
    }

    int d_slots;
};

} // namespace

differential_encoder::sptr differential_encoder::make(const constellation& points,
                                                      int frame_bits)
{
    return gnuradio::make_block_sptr<differential_encoder_impl>(points, frame_bits);
}

} // namespace gr::iterlink
