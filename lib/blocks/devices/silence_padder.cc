// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/devices/silence_padder.h"

#include "blocks/support/stream_block.h"

namespace gr::iterlink {
namespace {

class silence_padder_impl final : public stream_block<silence_padder>
{
public:
    silence_padder_impl(int antennas, int before, int behind)
        : gr::block(
              "silence_padder", ports<gr_complex>(antennas), ports<gr_complex>(antennas)),
          stream_block(antennas),
          d_antennas(antennas),
          d_before(before),
          d_behind(behind)
    {
    }

private:
    void take(const gr_vector_int& available,
              const gr_vector_const_void_star& inputs) override
    {
        emit_zeros(std::exchange(d_before, 0));
        const int items = common_items(available);
        std::size_t port = 0;
        for (const auto samples : port_spans<const gr_complex>(inputs, items))
            emit(port++, samples);
        consume_each(items);
    }

    void finish() override { emit_zeros(d_behind); }

    void emit_zeros(int count)
    {
        for (int port = 0; port < d_antennas; ++port)
            emit(port, std::vector<gr_complex>(count));
    }

    int d_antennas;
    int d_before;
    int d_behind;
};

} // namespace

silence_padder::sptr silence_padder::make(int antennas, int before, int behind)
{
    return gnuradio::make_block_sptr<silence_padder_impl>(antennas, before, behind);
}

} // namespace gr::iterlink
