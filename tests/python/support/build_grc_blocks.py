# SPDX-License-Identifier: GPL-3.0-or-later
"""Has GRC generate a flowgraph of the given blocks at their defaults, and builds it.

It prints the parameters of the links that GRC's defaults make.
"""

import importlib
import json
import sys
from pathlib import Path

import yaml
from gnuradio import gr
from gnuradio.grc.core.platform import Platform
from PyQt5 import QtWidgets

CHANGED = {
    "iterlink_coherent_detector": {"signal": "mlc.signal", "frame_bits": "mlc.code.coded_bits"},
    "variable_iterlink_air_link": {
        "link_name": "bicm", "code": "wifi:648,1/2", "modulation": "16apsk"
    },
}
VARIABLES = {
    "variable_iterlink_link": "link",
    "variable_iterlink_packet_format": "packets",
    "variable_iterlink_constellation": "points",
    "variable_iterlink_space_time_code": "stc",
    "variable_iterlink_sp_mlc_link": "mlc",
    "variable_iterlink_ldpc_code": "ldpc",
    "variable_iterlink_vlc_link": "vlc",
    "variable_iterlink_two_way_link": "two_way",
    "variable_iterlink_air_link": "air",
    "variable_iterlink_trellis_code": "code",
}


def main(folder, *ids):
    states = {"coordinate": [0, 0], "rotation": 0, "state": "enabled"}
    path = Path(folder, "all_blocks.grc")
    description = {
        "options": {"parameters": {"id": "all_blocks"}, "states": states},
        "blocks": [
            {"name": VARIABLES.get(id, f"{id}_0"), "id": id, "states": states}
            | {"parameters": CHANGED.get(id, {})}
            for id in ids
        ],
        "metadata": {"file_format": 1},
    }
    path.write_text(yaml.dump(description))

    platform = Platform(name="test", prefs=gr.prefs(), version=gr.version())
    platform.build_library()
    flowgraph = platform.make_flow_graph(str(path))
    flowgraph.rewrite()
    flowgraph.validate()
    errors = [error for error in flowgraph.get_error_messages() if "not connected" not in error]
    assert not errors, errors
    platform.Generator(flowgraph, folder).write()

    sys.path.insert(0, folder)
    application = QtWidgets.QApplication([])
    built = importlib.import_module("all_blocks").all_blocks()
    assert CHANGED["variable_iterlink_air_link"].items() - built.air.parameters.items() == {
        ("link_name", "bicm")
    }
    links = [value for value in vars(built).values() if hasattr(value, "lt_method")]
    print(json.dumps({link.name: link.parameters for link in links}))
    application.quit()


if __name__ == "__main__":
    main(*sys.argv[1:])
