// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include "util/interruption.h"

#include <gnuradio/hier_block2.h>
#include <gnuradio/iterlink/limits.h>
#include <gnuradio/iterlink/simd/instruction_set.h>

namespace {

//! Connects messages inside `box`, which may be one end, without making it own itself.
void msg_connect_unowned(const gr::basic_block_sptr& box,
                         const gr::basic_block_sptr& source,
                         const std::string& source_port,
                         const gr::basic_block_sptr& sink,
                         const std::string& sink_port)
{
    const gr::basic_block_sptr unowned(gr::basic_block_sptr(), box.get());
    dynamic_cast<gr::hier_block2&>(*box).msg_connect(
        source == box ? unowned : source, source_port, sink == box ? unowned : sink,
        sink_port);
}

} // namespace

PYBIND11_MODULE(iterlink_python, module)
{
    using namespace gr::iterlink;

    // It registers the base classes of our blocks.
    py::module_::import("gnuradio.gr");

    module.attr("__version__") = ITERLINK_VERSION;

    module.attr("max_file_bytes") = limits::file_bytes;
    module.def("instruction_set", &instruction_set);
    module.def("instruction_sets", &instruction_sets);
    module.def("msg_connect_unowned", &msg_connect_unowned);
    // Python runs its signal handlers only when it is asked to.
    set_interruption_check([] {
        if (PyGILState_Check() != 0 && PyErr_CheckSignals() != 0)
            throw py::error_already_set();
    });
    bind_kit(module);
    bind_more_codes(module);
    bind_standard_codes(module);
    bind_modulation(module);
    bind_source_codes(module);
    bind_stages(module);
    bind_array_methods(module);
    bind_experiments(module);
    bind_links(module);
    bind_flowgraph_links(module);
    bind_blocks(module);
    bind_radio(module);
    bind_pdus(module);
    bind_measurement(module);
}
