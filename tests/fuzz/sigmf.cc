// SPDX-License-Identifier: GPL-3.0-or-later
// The input is SigMF metadata. Its reader is Python, whose lines guide the search here.
#include "harness.h"

#include <pybind11/embed.h>

#include <array>
#include <iostream>

namespace py = pybind11;

[[gnu::used,
  gnu::section("__libfuzzer_extra_counters")]] static std::array<std::uint8_t, 4096>
    lines_run;

static int
count_line(PyObject* /*own*/, PyFrameObject* frame, int event, PyObject* /*value*/)
{
    static std::size_t before = 0;
    const std::size_t line = PyFrame_GetLineNumber(frame);
    ++lines_run[(line * 31 + std::exchange(before, line) * 7 + event) % lines_run.size()];
    return 0;
}

constexpr const char* reader = R"(
import tempfile
from pathlib import Path
from gnuradio.iterlink.io import sigmf
from gnuradio.iterlink.io.recording_kinds import find_recording
folder = tempfile.TemporaryDirectory()
# The sanitizer would clear a buffer of the usual size for every input.
sigmf.MAX_META_BYTES = 1 << 14

def read(text):
    path = Path(folder.name, "heard.sigmf-meta")
    path.write_bytes(text)
    try:
        found = find_recording(str(path))
    except ValueError as error:
        assert str(path) in str(error)
        return
    assert Path(found.path).parent == path.parent
    assert found.rate is None or 0 < float(found.rate) < float("inf")
    assert all(min(header) >= 0 for header in found.headers) and found.format.item_bytes
)";

void try_input(std::span<const std::uint8_t> input)
try {
    static const py::handle read = [] {
        py::initialize_interpreter(false);
        py::exec(reader);
        PyEval_SetTrace(count_line, nullptr);
        return py::globals()["read"].cast<py::object>().release();
    }();
    read(py::bytes(std::string(input.begin(), input.end())));
} catch (const py::error_already_set& error) {
    std::cerr << error.what() << '\n';
    std::abort();
}
