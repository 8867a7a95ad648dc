// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/blocks/turbo_decoder.h>

#include "blocks/coding/decoding_block.h"

namespace gr::iterlink {
namespace {

class turbo_decoder_impl final : public decoding_block<turbo_decoder>
{
public:
    turbo_decoder_impl(const modem& parts, int threads)
        : gr::block("turbo_decoder", ports<sample>(1), ports<float>(1)),
          decoding_block(
              parts, parts.detection->observations_for(parts.code->coded_bits()), threads)
    {
    }

private:
    job job_for(antenna_symbols frames) override
    {
        return [frames = std::move(frames)](frame_receiver& receiver) {
            return std::move(receiver.decode_observations(frames[0]));
        };
    }
};

} // namespace

turbo_decoder::sptr turbo_decoder::make(const frame_code::sptr& code,
                                        const space_time_code& signal,
                                        const loop_config& loop,
                                        int threads)
{
    return gnuradio::make_block_sptr<turbo_decoder_impl>(
        modem{ not_null("code", code), signal, {}, loop }, threads);
}

} // namespace gr::iterlink
