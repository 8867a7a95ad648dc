# SPDX-License-Identifier: GPL-3.0-or-later
"""The order in which the folders of the library and the Python packages may use each other."""

import ast
import re
from collections import Counter
from graphlib import TopologicalSorter

from gnuradio import iterlink

LAYERS = [
    "util", "simd", "coding", "modulation", "channel", "detection", "iteration", "waveform",
    "transport", "simulation", "links", "radio", "blocks", "virtual_usrp",
]
# A transport lies beside the waveform, and must know nothing of samples.
FORBIDDEN = {
    "waveform": {"coding/fountain"},
    "transport": {"samples.h", "modulation", "channel", "detection", "iteration", "waveform"},
}
PACKAGES = ["iterlink_python", "checks", "native", "io", "flowgraphs", "display", "devices",
            "experiments", "papers", "qt", "cli"]
MOST_SOURCES = 20


def cpp_files(root):
    """Each with its layer."""
    for top in (root / "lib", root / "include/gnuradio/iterlink"):
        for path in top.rglob("*.[hc]*"):
            yield path, path.relative_to(top).parts[0]


def includes(root):
    for path, layer in cpp_files(root):
        for name in re.findall(r'^#include ([<"].*)[>"]', path.read_text(), re.MULTILINE):
            yield path, layer, name


def own_includes(root):
    for path, layer, name in includes(root):
        if match := re.match(r'("|<gnuradio/iterlink/)(.*)', name):
            yield path, layer, match[2]


def rank(folder):
    return LAYERS.index(folder) if folder in LAYERS else -1


def test_every_folder_has_its_place(root):
    def folders(path):
        return {each.name for each in path.iterdir() if each.is_dir()} - {"__pycache__"}

    assert folders(root / "lib") == set(LAYERS)
    assert folders(root / "include/gnuradio/iterlink") < set(LAYERS)
    assert folders(root / "python/iterlink") - {"bindings"} < set(PACKAGES)


def test_a_folder_uses_only_those_before_it(root):
    ours = list(own_includes(root))
    assert len(ours) > 500
    late = [(path, used) for path, layer, used in ours if rank(used.split("/")[0]) > rank(layer)]
    assert late == []


def test_waveforms_know_no_packets_and_transports_no_samples(root):
    assert [
        (path, used)
        for path, layer, used in own_includes(root)
        if used.startswith(tuple(FORBIDDEN.get(layer, ())))
    ] == []


def test_the_radio_knows_its_waveforms_in_one_place(root):
    users = {
        path.name
        for path, layer, used in own_includes(root)
        if used.startswith(("waveform/single_carrier/", "waveform/ofdm/"))
        and layer in ("radio", "blocks")
    }
    assert users == {"waveforms.cc"}


def test_only_the_blocks_use_gnu_radios_runtime(root):
    harmless = r"<gnuradio/(iterlink/|attributes\.h|gr_complex\.h|fft/fft\.h)"
    assert [
        (path, name)
        for path, layer, name in includes(root)
        if layer != "blocks"
        and re.match("<(gnuradio|pmt)/", name)
        and not re.match(harmless, name)
    ] == []


def test_public_headers_need_no_private_one(root):
    public = [(path, name) for path, _, name in includes(root) if root / "include" in path.parents]
    assert [(path, name) for path, name in public if name.startswith(('"', "<hwy"))] == []


def test_only_the_links_own_folder_names_a_link(root):
    names = "|".join(link.name.replace("-", "[-_]") for link in iterlink.link_types())
    sources = [path for path, layer in cpp_files(root) if layer != "links"]
    sources += (root / "python/iterlink/bindings").rglob("*.[hc]*")
    # That released function has a link in its name, and its binding must spell it.
    texts = {path: path.read_text().replace("qostbc_feedback_bound", "") for path in sources}
    assert len(texts) > 300
    assert [path for path, text in texts.items() if re.search(names, text)] == []


def test_no_code_asks_for_a_stages_class(root):
    assert [path for path, _ in cpp_files(root) if "dynamic_cast" in path.read_text()] == []


def test_no_folder_is_crowded(root):
    sizes = Counter(
        path.parent
        for top in ("lib", "include", "python", "tests")
        for path in (root / top).rglob("*")
        if path.suffix in (".h", ".cc", ".py")
    )
    assert {folder: size for folder, size in sizes.items() if size > MOST_SOURCES} == {}


def python_imports(root):
    """What each module imports of the package, even inside a function."""
    top = root / "python/iterlink"
    graph = {}
    for path in top.rglob("*.py"):
        parts = path.relative_to(top).with_suffix("").parts
        used = graph[".".join(parts).removesuffix(".__init__")] = set()
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.ImportFrom) and node.level:
                base = [*parts[: -node.level], *filter(None, [node.module])]
                for name in node.names:
                    is_module = not base or top.joinpath(*base, f"{name.name}.py").exists()
                    used.add(".".join([*base, name.name] if is_module else base))
    return graph


def test_a_python_package_uses_only_those_before_it(root):
    def order(module):
        return PACKAGES.index(module.split(".")[0])

    graph = python_imports(root)
    del graph["__init__"]
    assert sum(map(len, graph.values())) > 150
    assert [
        (module, used) for module in graph for used in graph[module] if order(used) > order(module)
    ] == []


def test_the_python_modules_have_no_import_cycle(root):
    order = list(TopologicalSorter(python_imports(root)).static_order())
    assert order.index("experiments.limits") < order.index("experiments.curve_plots")
    assert order.index("experiments.curve_plots") < order.index("experiments.sweeps")
