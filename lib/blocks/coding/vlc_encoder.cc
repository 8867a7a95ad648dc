// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/vlc_encoder.h>

#include "blocks/support/ports.h"
#include "blocks/support/tag_carrier.h"

#include <algorithm>

namespace gr::iterlink {
namespace {

class vlc_encoder_impl final : public vlc_encoder
{
public:
    explicit vlc_encoder_impl(const vlc_frame& frame)
        : gr::block("vlc_encoder", ports<std::uint8_t>(1), ports<std::uint8_t>(1)),
          d_frame(frame)
    {
    }

    bool start() override
    {
        if (outputs_are_new(*this))
            d_written = d_bits.size();
        return true;
    }

    void forecast(int /*noutput_items*/, gr_vector_int& required) override
    {
        required[0] = d_written < d_bits.size() || ended() ? 0 : 1;
    }

    int general_work(int noutput_items,
                     gr_vector_int& available,
                     gr_vector_const_void_star& inputs,
                     gr_vector_void_star& outputs) override
    {
        if (d_written == d_bits.size()) {
            const auto symbols = port_spans<const std::uint8_t>(inputs, available[0])[0];
            const std::size_t taken = take(symbols);
            d_tags.take(0, taken);
            consume_each(static_cast<int>(taken));
            if (taken == symbols.size() && !ended())
                return 0;
            if (d_symbols.empty())
                return WORK_DONE;
            d_bits.resize(d_frame.data_bits());
            d_frame.pack(d_symbols, d_bits);
            d_tags.give_all({ nitems_written(0), d_bits.size() });
            d_symbols.clear();
            d_length = 0;
            d_written = 0;
        }
        const std::size_t count =
            std::min<std::size_t>(noutput_items, d_bits.size() - d_written);
        std::copy_n(&d_bits[d_written], count, static_cast<std::uint8_t*>(outputs[0]));
        d_written += count;
        return static_cast<int>(count);
    }

private:
    bool ended() const { return d_refused || input_drained(*this, 0); }

    //! Returns how many of the symbols the frame has room for.
    std::size_t take(std::span<const std::uint8_t> symbols)
    {
        std::size_t taken = 0;
        try {
            for (; taken < symbols.size() && !d_refused; ++taken) {
                const int bits =
                    static_cast<int>(d_frame.code().codeword(symbols[taken]).size());
                if (d_length + bits > d_frame.capacity())
                    break;
                d_length += bits;
                d_symbols.push_back(symbols[taken]);
            }
        } catch (const std::invalid_argument& error) {
            d_logger->error("stopped at item {}: {}", nitems_read(0) + taken,
                            error.what());
            d_refused = true;
        }
        return taken;
    }

    vlc_frame d_frame;
    std::vector<std::uint8_t> d_symbols;
    int d_length = 0; //!< of their codewords
    std::vector<std::uint8_t> d_bits;
    std::size_t d_written = 0;
    bool d_refused = false;
    tag_carrier d_tags{ *this };
};

} // namespace

vlc_encoder::sptr vlc_encoder::make(const vlc_frame& frame)
{
    return gnuradio::make_block_sptr<vlc_encoder_impl>(frame);
}

} // namespace gr::iterlink
