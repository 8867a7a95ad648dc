// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/iterlink/iteration/iteration_loop.h>

namespace gr::iterlink {

//! A receiver that does a little work before or after another.
class wrapped_stage : public iterative_stage
{
public:
    std::size_t data_size() const override { return d_inner->data_size(); }
    std::size_t coded_size() const override { return d_inner->coded_size(); }
    bool gives_coded_extrinsic() const override { return false; }
    void reset() override { d_inner->reset(); }
    int passes_used() const override { return d_inner->passes_used(); }

    soft_symbols expect(const constellation& points) override
    {
        return d_inner->expect(points);
    }

protected:
    explicit wrapped_stage(std::unique_ptr<iterative_stage> inner)
        : d_inner(std::move(inner))
    {
    }

    std::unique_ptr<iterative_stage> d_inner;
};

} // namespace gr::iterlink
