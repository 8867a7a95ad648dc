// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "bindings.h"

namespace gr::iterlink {

//! C++ threads copy and drop it without the GIL.
using shared_object = std::shared_ptr<py::object>;

inline shared_object shared(py::object object)
{
    return { new py::object(std::move(object)), [](py::object* held) {
                const py::gil_scoped_acquire locked;
                delete held;
            } };
}

} // namespace gr::iterlink
