# SPDX-License-Identifier: GPL-3.0-or-later
import pytest
from flowgraphs import random_values
from radios import SET_UPS, follow_the_manual


@pytest.mark.parametrize("set_up", SET_UPS)
def test_the_manuals_commands_deliver_a_megabyte(bench, set_up):
    print(follow_the_manual(bench, set_up, random_values(10**6).tobytes(), seconds=300))
