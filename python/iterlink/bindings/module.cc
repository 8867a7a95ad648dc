// SPDX-License-Identifier: GPL-3.0-or-later
#include "bindings.h"

#include <gnuradio/iterlink/limits.h>
#include <gnuradio/iterlink/simd/instruction_set.h>

PYBIND11_MODULE(iterlink_python, module)
{
    using namespace gr::iterlink;

    // It registers the base classes of our blocks.
    py::module_::import("gnuradio.gr");

    module.attr("__version__") = ITERLINK_VERSION;

    module.attr("max_file_bytes") = limits::file_bytes;
    module.def("instruction_set", &instruction_set,
               "The instruction set in use. ITERLINK_SIMD caps it.");
    module.def("instruction_sets", &instruction_sets,
               "The instruction sets that this machine can run, best first.");
    bind_kit(module);
    bind_more_codes(module);
    bind_modulation(module);
    bind_source_codes(module);
    bind_stages(module);
    bind_array_methods(module);
    bind_experiments(module);
    bind_links(module);
    bind_flowgraph_links(module);
    bind_blocks(module);
    bind_radio(module);
}
