// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bindings.h"

#include <gnuradio/sync_block.h>

namespace gr::iterlink {

template <class Block>
using block_class =
    py::class_<Block,
               std::conditional_t<std::is_base_of_v<gr::sync_block, Block>,
                                  gr::sync_block,
                                  gr::block>,
               std::shared_ptr<Block>>;

template <class Block, class... Arguments>
auto bind_block(py::module_& module, const char* name, const Arguments&... arguments)
{
    // Our blocks inherit virtually, which pybind11 handles as multiple inheritance.
    block_class<Block> bound(module, name, py::multiple_inheritance());
    bound.def(py::init(&Block::make), arguments...);
    return bound;
}

} // namespace gr::iterlink
