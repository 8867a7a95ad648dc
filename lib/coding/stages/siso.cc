// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/iterlink/coding/siso.h>

#include "coding/stages/frame_stream.h"
#include "simd/batch.h"
#include "simd/llrs.h"
#include "util/checks.h"

namespace gr::iterlink {

void siso::update(const soft_io& io, lane_mask active)
{
    active &= simd::first_lanes(lanes());
    const auto check = [&](const char* name, std::size_t size, std::size_t expected) {
        if (size != 0)
            require_size(name, size, expected * lanes());
    };
    check("data_prior", io.data_prior.size(), data_size());
    check("coded_prior", io.coded_prior.size(), coded_size());
    check("data_extrinsic", io.data_extrinsic.size(), data_size());
    check("coded_extrinsic", io.coded_extrinsic.size(), coded_size());
    check("data_posterior", io.data_posterior.size(), data_size());
    if (!io.coded_extrinsic.empty() && !gives_coded_extrinsic())
        refuse("this stage gives no coded_extrinsic");
    if (io.data_posterior.empty())
        return compute(io, active);

    // Without a priori LLRs the extrinsic LLRs are the a posteriori ones already.
    const auto extrinsic =
        io.data_extrinsic.empty() ? io.data_posterior : io.data_extrinsic;
    compute({ io.data_prior,
              io.coded_prior,
              extrinsic,
              io.coded_extrinsic,
              {},
              io.after_pass },
            active);
    if (!io.data_prior.empty() || !io.data_extrinsic.empty())
        simd::add_llrs(extrinsic, io.data_prior, io.data_posterior);
}

void siso::decode(frame_stream& frames)
{
    for (std::size_t number = 0; number < frames.batches(); ++number) {
        const frame_batch batch = frames.open(number, 0);
        reset();
        update(batch.io, batch.lanes);
        simd::for_each_lane(batch.lanes, [&](std::size_t lane) {
            frames.finish(batch, lane, *this, lane);
        });
        frames.close(batch);
    }
}

} // namespace gr::iterlink
