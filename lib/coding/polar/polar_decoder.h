// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "coding/polar/polar_plan.h"

#include <gnuradio/iterlink/coding/siso.h>

#include <memory>

namespace gr::iterlink {

std::unique_ptr<siso> make_polar_decoder(std::shared_ptr<const polar_plan> plan,
                                         std::size_t list,
                                         const stage_shape& shape);

} // namespace gr::iterlink
