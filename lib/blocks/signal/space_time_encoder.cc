// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/space_time_encoder.h>

#include "blocks/support/frame_block.h"

namespace gr::iterlink {
namespace {

class space_time_encoder_impl final
    : public frame_block<space_time_encoder, sample, sample>
{
public:
    space_time_encoder_impl(const space_time_code& signal, int frame_bits)
        : gr::block("space_time_encoder",
                    ports<sample>(1),
                    ports<sample>(signal.tx_antennas())),
          frame_block({ signal.points().symbols_for(frame_bits) },
                      signal.slots_for(frame_bits),
                      short_frame::pad_with_zeros),
          d_signal(signal),
          d_slots(signal.slots_for(frame_bits))
    {
    }

private:
    void process(const frames<sample>& in, frames<sample>& out) override
    {
        for (auto& antenna : out)
            antenna.resize(d_slots);
        differential_alamouti::encoder memory;
        d_signal.encode(in[0], std::vector<std::span<sample>>(out.begin(), out.end()),
                        memory);
    }

    space_time_code d_signal;
    int d_slots;
};

} // namespace

space_time_encoder::sptr space_time_encoder::make(const space_time_code& signal,
                                                  int frame_bits)
{
    return gnuradio::make_block_sptr<space_time_encoder_impl>(signal, frame_bits);
}

} // namespace gr::iterlink
