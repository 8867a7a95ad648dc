// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/radio/sample_decoder.h>

#include "blocks/support/ports.h"

namespace gr::iterlink {
namespace {

class sample_decoder_impl final : public sample_decoder
{
public:
    explicit sample_decoder_impl(const sample_format& format)
        : gr::sync_decimator("sample_decoder",
                             ports<std::uint8_t>(1),
                             ports<sample>(format.channels()),
                             format.item_bytes()),
          d_format(format)
    {
        buffer_whole_bursts(*this);
    }

    int work(int items,
             gr_vector_const_void_star& inputs,
             gr_vector_void_star& outputs) override
    {
        d_format.decode({ static_cast<const std::uint8_t*>(inputs[0]),
                          items * d_format.item_bytes() },
                        port_spans<sample>(outputs, items));
        return items;
    }

private:
    sample_format d_format;
};

} // namespace

sample_decoder::sptr sample_decoder::make(const sample_format& format)
{
    return gnuradio::make_block_sptr<sample_decoder_impl>(format);
}

} // namespace gr::iterlink
